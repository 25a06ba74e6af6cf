"""The plants' reports: whether they could be used, and whether they agree with the figures."""

from collections.abc import Iterator
from statistics import median

from nfr_metals import wording
from nfr_metals.checks.registry import above, check
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.emissions import Emission, RemainderChoice, UnreportedEstimate
from nfr_metals.schemas.tables.ingested import WITHHELD, Facility, RegisterYear
from nfr_metals.schemas.tables.plants import PlantYear, Report, SiteRelease, UnallocatedRelease
from nfr_metals.wording import figure

_OBSTACLES = {
    "no-production": "The plant's production is not known. Give it in facility_production (with its process), or "
    "set facilities_complete = true and give capacities.",
    "no-national": "There is no national production. Give it, or set facilities_complete = true.",
    "not-operating": "facilities does not list the plant in this category and year. Check its years and allocation.",
    "in-total": "The Tier 1 factor of the total covers its process already. Split the total by process.",
}
_CHOICE_NEEDS = {
    "tier1": "needs a Tier 1 factor and over 90 % coverage",
    "technology": "needs a known process that has a factor",
    "implied": "needs reporting plants that produce",
}


def _homes(tables: Tables) -> dict[str, str]:
    """Each plant's first category."""
    by_plant = group_by(tables.records(Facility), lambda row: row.facility_id)
    return {plant: min(row.nfr for row in rows) for plant, rows in by_plant.items()}


def _to_air(tables: Tables) -> list[SiteRelease]:
    return [row for row in tables.records(SiteRelease) if row.medium == "air"]


@check
def report_unusable(tables: Tables) -> Iterator[Finding]:
    for row in tables.records(Report):
        if row.obstacle in _OBSTACLES and not row.is_derived and (row.share > 0 or not row.sent_to):
            message = f"Its report ({figure(row.amount_g / 1e3)} kg in {row.year}) is not used. "
        elif row.obstacle == "no-production" and not row.is_derived:
            message = f"Its report goes to {row.sent_to}, but its production is estimated here as well. "
        else:
            continue
        message += _OBSTACLES[row.obstacle]
        yield Finding.about(row, "facility-unusable", message, facility_id=row.facility_id, cause=row.obstacle)


@check
def amount_unknown(tables: Tables) -> Iterator[Finding]:
    homes = _homes(tables)
    for row in _to_air(tables):
        if row.amount_g is not None or row.is_corrected or row.year not in tables.settings.years:
            continue
        if row.pollutant == WITHHELD:
            pollutant, message = "", "The register withholds a pollutant, so no threshold is assumed for the plant."
        elif row.pollutant in pollutants():
            pollutant, message = row.pollutant, f"Its report is not used: {row.remark}."
        else:
            continue
        message += " Ask the plant for the amount, and add it to releases."
        nfr = homes[row.facility_id]
        yield Finding("facility-unusable", message, row.year, nfr, pollutant, row.facility_id, cause=row.remark)


@check
def unallocated(tables: Tables) -> Iterator[Finding]:
    homes = _homes(tables)
    for row in tables.records(UnallocatedRelease):
        message = (
            f"Its shares in allocation sum to {1 - row.share:g}, so {figure(row.amount_g / 1e3)} kg of {row.year} are "
            "in no category. Add a row for the rest."
        )
        nfr, cause = homes[row.facility_id], f"{row.share:g}"
        yield Finding(
            "unallocated", message, row.year, nfr, row.pollutant, row.facility_id, cause=cause, size=row.amount_g
        )


@check
def plant_without_releases(tables: Tables) -> Iterator[Finding]:
    reporting = {row.facility_id for row in tables.records(SiteRelease)}
    if reporting or tables.records(RegisterYear):
        for plant, nfr in _homes(tables).items():
            if plant not in reporting:
                message = "releases has no row of this plant in any year. If it should, check its id and aliases."
                yield Finding("ignored-input", message, nfr=nfr, facility_id=plant, severity="info")


@check
def reports_without_national_production(tables: Tables) -> Iterator[Finding]:
    operating = group_by(tables.records(PlantYear), lambda row: (row.year, row.nfr))
    alone = (row for row in tables.records(Report) if not row.has_national and not row.obstacle)
    for (year, nfr, pollutant), reports in group_by(alone, lambda row: (row.year, row.nfr, row.pollutant)).items():
        if silent := len({plant.facility_id for plant in operating[year, nfr]}) - len(reports):
            message = (
                f"The figure is the sum of the reports, and lacks {wording.counted(silent, 'silent plant')} in "
                f"{year}. Give national production, so that the rest can be estimated."
            )
            yield Finding("incomplete", message, year, nfr, pollutant, size=silent)


@check
def plant_beside_national_production(tables: Tables) -> Iterator[Finding]:
    reporting = {(row.year, row.facility_id) for row in tables.records(Report) if not row.obstacle}
    for row in tables.records(PlantYear):
        is_beside = row.has_national and row.is_placed and not row.counted_in and not row.is_within_total
        if is_beside and row.year in tables.settings.years:
            if (row.year, row.facility_id) in reporting:
                message = f"activity has no amount for its process ({row.process}), so only reports cover it. Add one."
            elif row.production_t:
                message = f"activity has no amount for its process ({row.process}), so it is not estimated. Add one."
            else:
                continue
            yield Finding("incomplete", message, row.year, row.nfr, "", row.facility_id, cause=message)


@check
def plant_technology_unused(tables: Tables) -> Iterator[Finding]:
    for row in tables.records(PlantYear):
        counts = row.has_own_technology and row.counted_in and tables.settings.of(row.nfr).tier > 1
        if counts and row.production_t is None and row.year in tables.settings.years:
            message = (
                "Its technology enters no figure, as its production is not known. Give it in facility_production, or "
                "set facilities_complete = true and give capacities."
            )
            yield Finding("ignored-input", message, row.year, row.nfr, "", row.facility_id, "info", "technology")


@check
def remainder_fallback(tables: Tables) -> Iterator[Finding]:
    fallen = (row for row in tables.records(RemainderChoice) if row.is_fallback)
    for rows in group_by(fallen, lambda row: (row.year, row.nfr, row.pollutant)).values():
        row, chosen = rows[0], tables.settings.of(rows[0].nfr).remainder
        used = wording.listed(sorted({choice.remainder_method for choice in rows}))
        message = (
            f'remainder = "{chosen}" {_CHOICE_NEEDS[chosen]}; coverage is {wording.percent(row.coverage or 0)} in '
            f"{row.year}, and {used} is used. Add reports or factors, or explain it in notes."
        )
        yield Finding.about(row, "remainder-fallback", message, cause=used, size=1 - (row.coverage or 0))


@check
def low_coverage(tables: Tables) -> Iterator[Finding]:
    least = tables.settings.checks.low_coverage_pct / 100
    for row in tables.records(RemainderChoice):
        if row.remainder_method == "implied" and above(least, row.coverage or 0):
            message = (
                f"The factor of plants that make {wording.percent(row.coverage or 0)} of production is applied to "
                f"{figure(row.remainder_t)} t in {row.year}. Add reports or a country-specific factor."
            )
            yield Finding.about(row, "low-coverage", message, cause=row.product, size=1 - (row.coverage or 0))


@check
def unreported_above_threshold(tables: Tables) -> Iterator[Finding]:
    for row in tables.records(UnreportedEstimate):
        message = (
            f"It is estimated at {figure(row.estimate_g / 1e3)} kg in {row.year}, but did not report, so it "
            f"was under {figure(row.threshold_g / 1e3)} kg. Ask the plant, or set cap_at_threshold = true."
        )
        yield Finding.about(
            row, "unreported-above-threshold", message, facility_id=row.facility_id, size=row.estimate_g
        )


@check
def facilities_exceed_total(tables: Tables) -> Iterator[Finding]:
    margin = 1 + tables.settings.checks.facilities_margin_pct / 100
    own = (row for row in tables.records(Report) if not row.is_derived)
    reports = group_by(own, lambda row: (row.year, row.nfr, row.pollutant))
    for row in tables.records(Emission):
        reported_g = sum(report.amount_g for report in reports.get((row.year, row.nfr, row.pollutant), []))
        reported, value = reported_g / unit_g(row.unit), row.value or 0
        if row.notation in ("", "NO", "NE", "NA") and above(reported, value * margin):
            message = (
                f"The plants report {figure(reported)} {row.unit} in {row.year}, but the category's figure is "
                f"{row.notation or f'{figure(value)} {row.unit}'}. Use the reports, or allocate them elsewhere."
            )
            yield Finding.about(row, "facilities-exceed-total", message, size=reported - value)


@check
def facility_outlier(tables: Tables) -> Iterator[Finding]:
    limits, homes = tables.settings.checks, _homes(tables)
    releases = (row for row in _to_air(tables) if row.pollutant in pollutants())
    for (plant, pollutant), rows in group_by(releases, lambda row: (row.facility_id, row.pollutant)).items():
        amounts_g = {row.year: row.amount_g for row in rows if row.amount_g is not None}
        if len(amounts_g) <= limits.outlier_years:
            continue
        for year, amount_g in amounts_g.items():
            usual_g = median(other_g for other_year, other_g in amounts_g.items() if other_year != year)
            is_far = above(max(amount_g, usual_g), min(amount_g, usual_g) * limits.outlier_factor)
            if is_far and year in tables.settings.years:
                message = (
                    f"It reports {figure(amount_g / 1e3)} kg in {year}, against a median of "
                    f"{figure(usual_g / 1e3)} kg in its other years. Ask the plant, and mend it in corrections."
                )
                side = "above" if amount_g > usual_g else "below"
                yield Finding(
                    "facility-outlier", message, year, homes[plant], pollutant, plant, cause=side, size=amount_g
                )
