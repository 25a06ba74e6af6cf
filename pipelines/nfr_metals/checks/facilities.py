"""The plants' reports: whether they could be used, and whether they agree with the figures."""

from collections.abc import Iterator
from statistics import median

from nfr_metals import wording
from nfr_metals.checks.registry import about, above, check
from nfr_metals.compute.engine import Calculation
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import grouped
from nfr_metals.wording import figure

_OBSTACLES = {
    "no-production": "The plant's production is not known. Give it in facility_production (with its process), or "
    "set facilities_complete = true and give capacities.",
    "no-national": "There is no national production. Give it, or set facilities_complete = true.",
    "not-operating": "facilities does not list the plant in this category and year. Check its years and allocation.",
}


@check
def facility_unusable(calculation: Calculation) -> Iterator[Finding]:
    for row in calculation.rows("reports"):
        if row.obstacle in _OBSTACLES and not row.is_derived:
            message = f"Its report ({figure(row.amount_g / 1e3)} kg in {row.year}) is not used. "
            yield about(row, "facility-unusable", message + _OBSTACLES[row.obstacle], cause=row.obstacle)
    homes = grouped(calculation.rows("facilities"), "facility_id")
    for row in calculation.where("site_releases", "medium = 'air' and amount_g is null and not is_corrected"):
        if row.year in calculation.settings.years and row.pollutant in pollutants():
            message = f"Its report is not used: {row.remark}. Ask the plant for the amount, and add it to releases."
            yield about(row, "facility-unusable", message, nfr=homes[row.facility_id,][0].nfr, cause=row.remark)


@check
def plant_without_releases(calculation: Calculation) -> Iterator[Finding]:
    reporting = {row.facility_id for row in calculation.rows("site_releases")}
    if reporting or calculation.rows("register_years"):
        for row in calculation.rows("facilities"):
            if row.facility_id not in reporting:
                message = "releases has no row of this plant in any year. If it should, check its id and aliases."
                yield about(row, "ignored-input", message, severity="info")


@check
def plants_missing(calculation: Calculation) -> Iterator[Finding]:
    for row in calculation.where("pool_coverage", "process is null and silent_plants > 0"):
        message = (
            f"The figure is the sum of the reports, and lacks {wording.counted(row.silent_plants, 'silent plant')} in "
            f"{row.year}. Give national production, so that the rest can be estimated."
        )
        yield about(row, "incomplete", message, size=row.silent_plants)
    reporting = {(row.year, row.facility_id) for row in calculation.rows("reports") if not row.obstacle}
    for row in calculation.where("plant_years", "pool is null and has_national"):
        if (row.year, row.facility_id) in reporting:
            message = f"activity has no amount for its process ({row.process}), so only reports cover it. Add one."
            yield about(row, "incomplete", message)


@check
def remainder_fallback(calculation: Calculation) -> Iterator[Finding]:
    for row in calculation.rows("facility_coverage"):
        chosen = calculation.settings.of(row.nfr).remainder
        used = [method for method in row.remainder_method.split("+") if method not in (chosen, "none")]
        if chosen != "auto" and used:
            why = {
                "tier1": "needs a Tier 1 factor and over 90 % coverage",
                "technology": "needs a known process that has a factor",
                "implied": "needs reporting plants that produce",
            }[chosen]
            message = (
                f'remainder = "{chosen}" {why}; coverage is {wording.percent(row.coverage)} in {row.year}, and '
                f"{wording.listed(used)} is used. Add reports or factors, or explain it in notes."
            )
            yield about(row, "remainder-fallback", message, cause=row.remainder_method, size=1 - row.coverage)


@check
def unreported_above_threshold(calculation: Calculation) -> Iterator[Finding]:
    numbers = {(row.year, row.nfr, row.pollutant) for row in calculation.rows("emissions") if row.value is not None}
    for row in calculation.where("estimates", "is_above_threshold and not is_capped"):
        if (row.year, row.nfr, row.pollutant) in numbers:
            message = (
                f"It is estimated at {figure(row.plant_estimate_g / 1e3)} kg in {row.year}, but did not report, so it "
                f"was under {figure(row.threshold_g / 1e3)} kg. Ask the plant, or set cap_at_threshold = true."
            )
            yield about(row, "unreported-above-threshold", message, size=row.plant_estimate_g)


@check
def facilities_exceed_total(calculation: Calculation) -> Iterator[Finding]:
    margin = 1 + calculation.settings.checks.facilities_margin_pct / 100
    reports = grouped((row for row in calculation.rows("reports") if not row.is_derived), "year", "nfr", "pollutant")
    for row in calculation.rows("emissions"):
        reported = sum(r.amount_g for r in reports.get((row.year, row.nfr, row.pollutant), [])) / unit_g(row.unit)
        if row.notation in ("", "NO", "NE", "NA") and above(reported, (row.value or 0) * margin):
            message = (
                f"The plants report {figure(reported)} {row.unit} in {row.year}, but the category's figure is "
                f"{row.notation or f'{figure(row.value)} {row.unit}'}. Use the reports, or allocate them elsewhere."
            )
            yield about(row, "facilities-exceed-total", message, size=reported - (row.value or 0))


@check
def facility_outlier(calculation: Calculation) -> Iterator[Finding]:
    limits = calculation.settings.checks
    homes = grouped(calculation.rows("facilities"), "facility_id")
    releases = calculation.where("site_releases", "medium = 'air' and amount_g is not null")
    for (plant, pollutant), rows in grouped(releases, "facility_id", "pollutant").items():
        for row in rows if pollutant in pollutants() and len(rows) > limits.outlier_years else ():
            usual = median(other.amount_g for other in rows if other is not row)
            far = above(max(row.amount_g, usual), min(row.amount_g, usual) * limits.outlier_factor)
            if far and row.year in calculation.settings.years:
                message = (
                    f"It reports {figure(row.amount_g / 1e3)} kg in {row.year}, against a median of "
                    f"{figure(usual / 1e3)} kg in its other years. Ask the plant, and mend it in corrections."
                )
                side = str(row.amount_g > usual)
                yield about(row, "facility-outlier", message, nfr=homes[plant,][0].nfr, cause=side, size=row.amount_g)
