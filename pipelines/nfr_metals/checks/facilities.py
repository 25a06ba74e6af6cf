"""The plants' reports: whether they could be used, and whether they agree with the figures."""

import math
from collections.abc import Iterator, Sequence
from statistics import median

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.checks.one_cause import POLLUTANTS, SharedFinding
from nfr_metals.checks.plants import Plants
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import or_by_capacity, or_set
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks, Settings
from nfr_metals.schemas.tables.emissions import Emission, RemainderChoice, UnreportedEstimate
from nfr_metals.schemas.tables.ingested import WITHHELD, Estimate
from nfr_metals.schemas.tables.plant_gaps import FallenSilent
from nfr_metals.schemas.tables.plants import PlantYear, Report, UnallocatedRelease
from nfr_metals.wording import figure

_OBSTACLES = {
    "no-production": "The plant's production is not known. Give it in facility_production, with its process",
    "no-national": "There is no national production. Give it in activity",
    "not-operating": "facilities does not list the plant in this category and year. Check its years and allocation",
    "idle": "activity says that nothing was produced. Check the year's production",
    "in-total": "The Tier 1 factor of the total covers its process already. Split the total by process",
}
_CHOICE_NEEDS = {
    "tier1": "needs a Tier 1 factor and over 90 % coverage",
    "technology": "needs a known process that has a factor",
    "implied": "needs reporting plants that produce",
}


@check
def report_unusable(reports: Sequence[Report], estimates: Sequence[Estimate], settings: Settings) -> Iterator[Finding]:
    """In a category that rests on estimates, all reports that wait for one have the same cause."""
    on_estimates = {row.nfr for row in estimates}
    for row in reports:
        if row.obstacle == "no-national" and row.nfr in on_estimates and not row.is_derived and row.share > 0:
            words = f"The plants' reports of {POLLUTANTS} are not used, as there is no national production."
            advice = (
                "Give what the plants do not report, or 0, as an estimate whose covers is rest; or give the production "
                "in activity."
            )
            yield SharedFinding.of("facility-unusable", row.year, row.nfr, row.pollutant, words, advice)
            continue
        if row.obstacle in _OBSTACLES and not row.is_derived and (row.share > 0 or not row.sent_to):
            message = f"Its report ({figure(row.amount_g / 1e3)} kg in {row.year}) is not used. "
        elif row.obstacle == "no-production" and not row.is_derived:
            message = f"Its report goes to {row.sent_to}, but its production is estimated here as well. "
        else:
            continue
        other_ways = {
            "no-production": or_by_capacity(settings, row.nfr),
            "no-national": or_set(settings, row.nfr, "facilities_complete", True),
        }
        message += f"{_OBSTACLES[row.obstacle]}{other_ways.get(row.obstacle, '')}."
        yield Finding.about(row, "facility-unusable", message, facility_id=row.facility_id, cause=row.obstacle)


@check
def amount_unknown(plants: Plants, settings: Settings) -> Iterator[Finding]:
    for row in plants.to_air:
        if row.amount_g is not None or row.is_corrected or row.year not in settings.years:
            continue
        if row.pollutant == WITHHELD:
            pollutant, message = "", "The register withholds a pollutant, so no threshold is assumed for the plant."
        elif row.pollutant in pollutants():
            pollutant, message = row.pollutant, f"Its report is not used: {row.remark}."
        else:
            continue
        message += " Ask the plant for the amount, and add it to releases."
        nfr = plants.homes[row.facility_id]
        yield Finding("facility-unusable", message, row.year, nfr, pollutant, row.facility_id, cause=row.remark)


@check
def unallocated(plants: Plants, releases: Sequence[UnallocatedRelease]) -> Iterator[Finding]:
    for row in releases:
        message = (
            f"Its shares in allocation sum to {wording.apart(1 - row.share, 1, 6)[0]}, so "
            f"{figure(row.amount_g / 1e3)} kg of {row.year} are in no category. Add a row for the rest."
        )
        nfr, cause = plants.homes[row.facility_id], f"{row.share:g}"
        yield Finding(
            "unallocated", message, row.year, nfr, row.pollutant, row.facility_id, cause=cause, size=row.amount_g
        )


@check
def reports_without_national_production(
    plant_years: Sequence[PlantYear], reports: Sequence[Report], estimates: Sequence[Estimate]
) -> Iterator[Finding]:
    operating = group_by(plant_years, lambda row: (row.year, row.nfr))
    with_rest = {(row.year, row.nfr, row.pollutant) for row in estimates if row.covers == "rest"}
    used = (row for row in reports if row.is_used and (row.year, row.nfr, row.pollutant) not in with_rest)
    alone = (row for row in used if not row.has_national)
    for (year, nfr, pollutant), own in group_by(alone, lambda row: (row.year, row.nfr, row.pollutant)).items():
        if silent := len({plant.facility_id for plant in operating[year, nfr]}) - len(own):
            message = (
                f"The figure is the sum of the reports, and lacks {wording.counted(silent, 'silent plant')} in "
                f"{year}. Give national production, so that the rest can be estimated."
            )
            yield Finding("incomplete", message, year, nfr, pollutant, size=silent)


@check
def remainder_fallback(choices: Sequence[RemainderChoice], settings: Settings) -> Iterator[Finding]:
    fallen = (row for row in choices if row.is_fallback)
    for rows in group_by(fallen, lambda row: (row.year, row.nfr, row.pollutant)).values():
        row, chosen = rows[0], settings.of(rows[0].nfr).remainder
        used = wording.listed(sorted({choice.remainder_method for choice in rows}))
        message = (
            f'remainder = "{chosen}" {_CHOICE_NEEDS[chosen]}; coverage is {wording.percent(row.coverage or 0)} in '
            f"{row.year}, and {used} is used. Add reports or factors, or explain it in notes."
        )
        yield Finding.about(row, "remainder-fallback", message, cause=used, size=1 - (row.coverage or 0))


@check
def low_coverage(choices: Sequence[RemainderChoice], limits: Checks) -> Iterator[Finding]:
    least = limits.low_coverage_pct / 100
    for row in choices:
        if row.remainder_method == "implied" and above(least, row.coverage or 0):
            message = (
                f"The factor of plants that make {wording.percent(row.coverage or 0)} of production is applied to "
                f"{figure(row.remainder_t)} t in {row.year}. Add reports or a country-specific factor."
            )
            yield Finding.about(row, "low-coverage", message, cause=row.product, size=1 - (row.coverage or 0))


@check
def unreported_above_threshold(estimates: Sequence[UnreportedEstimate], settings: Settings) -> Iterator[Finding]:
    for row in estimates:
        estimate_kg, threshold_kg = wording.apart(row.estimate_g / 1e3, row.threshold_g / 1e3, 3)
        message = (
            f"It is estimated at {estimate_kg} kg in {row.year}, but did not report, so it was under {threshold_kg} "
            f"kg. Ask the plant{or_set(settings, row.nfr, 'cap_at_threshold', True)}."
        )
        yield Finding.about(
            row, "unreported-above-threshold", message, facility_id=row.facility_id, size=row.estimate_g
        )


def _rounding_g(report: Report) -> float:
    """A register gives three digits, so a report may stand half a unit of the third above the true amount."""
    whole_g = report.amount_g / report.share if report.share else 0
    return report.share * 10 ** (math.floor(math.log10(whole_g)) - 2) / 2 if whole_g else 0


@check
def facilities_exceed_total(
    reports: Sequence[Report], emissions: Sequence[Emission], limits: Checks
) -> Iterator[Finding]:
    margin = 1 + limits.facilities_margin_pct / 100
    own = (row for row in reports if not row.is_derived)
    by_figure = group_by(own, lambda row: (row.year, row.nfr, row.pollutant))
    for row in emissions:
        of_figure = by_figure.get((row.year, row.nfr, row.pollutant), [])
        reported, value = sum(report.amount_g for report in of_figure) / unit_g(row.unit), row.value or 0
        rounding = sum(map(_rounding_g, of_figure)) / unit_g(row.unit)
        if row.notation in ("", "NO", "NE", "NA") and above(reported - rounding, value * margin):
            theirs, ours = wording.apart(reported, value, 3)
            message = (
                f"The plants report {theirs} {row.unit} in {row.year}, but the category's figure is "
                f"{row.notation or f'{ours} {row.unit}'}. Use the reports, or allocate them elsewhere."
            )
            if row.decided_by == "no-estimate":
                words = f"The plants report {POLLUTANTS}, but the category's figure is NE for lack of an estimate."
                advice = "Add an estimate whose covers is rest, and the reports are used."
                yield SharedFinding.of("facilities-exceed-total", row.year, row.nfr, row.pollutant, words, advice)
            else:
                yield Finding.about(row, "facilities-exceed-total", message, size=reported - value)


@check
def facility_outlier(plants: Plants, settings: Settings) -> Iterator[Finding]:
    limits, homes = settings.checks, plants.homes
    releases = (row for row in plants.to_air if row.pollutant in pollutants())
    for (plant, pollutant), rows in group_by(releases, lambda row: (row.facility_id, row.pollutant)).items():
        amounts_g = {row.year: row.amount_g for row in rows if row.amount_g is not None}
        if len(amounts_g) <= limits.outlier_years:
            continue
        for year, amount_g in amounts_g.items():
            usual_g = median(other_g for other_year, other_g in amounts_g.items() if other_year != year)
            is_far = above(max(amount_g, usual_g), min(amount_g, usual_g) * limits.outlier_factor)
            if is_far and year in settings.years:
                message = (
                    f"It reports {figure(amount_g / 1e3)} kg in {year}, against a median of "
                    f"{figure(usual_g / 1e3)} kg in its other years. Ask the plant, and mend it in corrections."
                )
                side = "above" if amount_g > usual_g else "below"
                yield Finding(
                    "facility-outlier", message, year, homes[plant], pollutant, plant, cause=side, size=amount_g
                )


@check
def plant_fallen_silent(silent: Sequence[FallenSilent], plants: Plants) -> Iterator[Finding]:
    for row in silent:
        message = (
            f"It reported {figure(row.year_before_g / 1e3)} kg in {row.year - 1}, and nothing in {row.year}, which "
            f"would put it under the threshold of {figure(row.threshold_g / 1e3)} kg. Ask the plant, and add its "
            "report to releases; if it has closed, give it a last_year in facilities."
        )
        nfr = plants.homes[row.facility_id]
        yield Finding("facility-outlier", message, row.year, nfr, row.pollutant, row.facility_id)
