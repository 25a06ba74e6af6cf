"""What was filled, left out or kept from an earlier run."""

from collections.abc import Iterator

from nfr_metals import wording
from nfr_metals.checks.registry import about, check
from nfr_metals.compute.engine import Calculation
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.storage.formats import without_rows
from nfr_metals.wording import figure

_FILLED = {
    "interpolated": "is interpolated between the given years",
    "route-interpolated": "holds a route that is interpolated between its given years",
    "extrapolated": "is taken from the nearest given year",
}


@check
def stale_year(calculation: Calculation) -> Iterator[Finding]:
    for row in calculation.rows("stale_years"):
        moved = ", ".join(row.items[:8]) + (" and more" if len(row.items) > 8 else "")
        message = f"Today's inputs would change the kept result ({moved}). Run these years again."
        yield about(row, "stale-year", message, cause=moved)


@check
def production_filled(calculation: Calculation) -> Iterator[Finding]:
    plants = calculation.where("plant_years", "basis in ('interpolated', 'extrapolated')")
    for row in [*calculation.rows("production"), *plants]:
        if row.basis in _FILLED and row.year in calculation.settings.years:
            amount_t = row.production_t if hasattr(row, "facility_id") else row.amount_t
            message = (
                f"Production ({row.process}) {_FILLED[row.basis]}: {figure(amount_t, 6)} t in {row.year}. "
                "Enter the statistic when it is known."
            )
            yield about(row, "gap-filled", message, severity="info", cause=row.process + row.basis)


@check
def production_missing(calculation: Calculation) -> Iterator[Finding]:
    numbers = {(row.year, row.nfr) for row in calculation.rows("emissions") if row.value is not None}
    estimated = {(row.year, row.nfr) for row in calculation.rows("production") if row.amount_t}
    with_activity = {row.nfr for row in calculation.rows("activity")}
    keyed = grouped(calculation.rows("emissions"), "year", "nfr")
    for row in calculation.rows("production"):
        year = (row.year, row.nfr)
        all_set = all(figure.key_origin for figure in keyed[year])
        if row.basis == "missing" and (row.nfr in with_activity or year not in numbers) and not all_set:
            message = (
                f"Production{f' ({row.process})' * (row.process != 'total')} is not known, so it is not estimated. "
                'Give the amount, or NO if there was none, or set extrapolate = "nearest".'
            )
            yield about(row, "incomplete", message, cause=row.process)
        elif row.notation and year in estimated:
            message = f"Production ({row.process}) is {row.notation}, so the figures leave it out. Give its amount."
            severity = "warning" if row.notation in ("NE", "C") else "info"
            yield about(row, "incomplete", message, severity=severity, cause=row.process + row.notation)


@check
def route_missing(calculation: Calculation) -> Iterator[Finding]:
    key = ("year", "nfr", "process")
    summed = {(row.year, row.nfr, row.process) for row in calculation.rows("production") if row.basis == "given"}
    for where, rows in grouped(calculation.rows("activity"), *key).items():
        if where in summed and any(row.amount_t is not None for row in rows):
            for row in rows:
                if row.route and row.amount_t is None:
                    message = f"The route {row.route} has no amount and is left out. Give it, or NO if there was none."
                    yield about(row, "incomplete", message, cause=row.route)


def _left_out(calculation: Calculation) -> list[Row]:
    """Terms without a factor: in a figure that is a number, or of a process that the Guidebook does not cover."""
    left_out = calculation.where("contributions", "kind = 'not-estimated' and component = pollutant")
    covered = {(row.nfr, row.process) for row in calculation.rows("guidebook_tables")}
    with_default = {(row.nfr, row.pollutant) for row in calculation.rows("guidebook_factors")}
    keys = {
        (row.year, row.nfr, row.pollutant)
        for row in calculation.rows("emissions")
        if row.notation == "NE" and not row.key_origin and (row.nfr, row.pollutant) in with_default
    }
    uncovered = sorted({row.process for row in calculation.rows("strata") if (row.nfr, row.process) not in covered})
    others = calculation.where("terms", "kind = 'not-estimated' and list_contains(?, process)", uncovered or [""])
    return left_out + [row for row in others if (row.year, row.nfr, row.pollutant) in keys]


@check
def factor_missing(calculation: Calculation) -> Iterator[Finding]:
    offered = {(row.nfr, row.process, row.pollutant) for row in calculation.rows("guidebook_factors")}
    production = grouped((row for row in calculation.rows("production") if row.amount_t), "year", "nfr")
    left_out = (term for term in _left_out(calculation) if (term.year, term.nfr) in production)
    for (year, nfr, pollutant), terms in grouped(left_out, "year", "nfr", "pollutant").items():
        share = sum(term.activity_t for term in terms) / sum(row.amount_t for row in production[year, nfr])
        names = wording.listed(sorted({f"{term.process} {term.technology}".strip() for term in terms}))
        message = (
            f"There is no {pollutant} factor for {names}, so {wording.percent(share)} of production is left out in "
            f"{year}. Add a country-specific factor or facility reports."
        )
        severity = "warning" if any((nfr, term.process, pollutant) in offered for term in terms) else "info"
        yield Finding("incomplete", message, year, nfr, pollutant, severity=severity, cause=names, size=share)


@check
def factor_unused(calculation: Calculation) -> Iterator[Finding]:
    used = {row.factor_id for row in calculation.rows("contributions")}
    for row in calculation.rows("factors"):
        name = ":".join((row.nfr, "country", row.process, row.technology, row.pollutant))
        if name not in used and not (row.pollutant == "CO2" and calculation.settings.ghg):
            scope = f"{row.process} {row.technology}".strip() or "all processes"
            message = f"{without_rows(row.origin)}: the factor for {scope} enters no figure. Check its process."
            yield Finding("ignored-input", message, None, row.nfr, row.pollutant, severity="info")


@check
def confidential_derivable(calculation: Calculation) -> Iterator[Finding]:
    production = calculation.rows("production")
    secret = {(row.year, row.nfr) for row in production if row.is_confidential and row.amount_t}
    # The chapter prints a country's factors for the years that are not confidential.
    terms = [row for row in calculation.rows("contributions") if row.kind in ("estimate", "remainder") and row.value]
    printed = {row.factor_id for row in terms if (row.year, row.nfr) not in secret}
    public = [row for row in terms if row.factor_type == "D" or (row.factor_type == "CS" and row.factor_id in printed)]
    hidden_plants = {row.facility_id for row in calculation.rows("facilities") if row.confidential}
    reporters = grouped(calculation.where("contributions", "kind = 'report'"), "year", "nfr", "pollutant")
    remedy = "Emissions must be reported; agree with the data's owner, or report them as IE with another category."
    for (year, nfr), rows in grouped(public, "year", "nfr").items():
        if (year, nfr) in secret:
            names = ", ".join(dict.fromkeys(row.pollutant for row in rows))
            message = f"Dividing the published {names} by a public factor gives confidential production away. {remedy}"
            yield Finding("confidential-derivable", message, year, nfr)
        for row in rows:
            # The register publishes the report, so the remainder gives the reporting plant's production.
            plants = [report.facility_id for report in reporters.get((year, nfr, row.pollutant), [])]
            if len(plants) == 1 and plants[0] in hidden_plants and (year, nfr) not in secret:
                message = f"Its report, national production and a public factor give its production away. {remedy}"
                yield Finding("confidential-derivable", message, year, nfr, facility_id=plants[0])
