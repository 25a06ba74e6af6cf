"""What was filled, left out or kept from an earlier run."""

from collections.abc import Iterator

from nfr_metals import wording
from nfr_metals.checks.registry import check
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.findings import Finding, Severity
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.emissions import Emission, LeftOutProduction
from nfr_metals.schemas.tables.factors import GuidebookFactor
from nfr_metals.schemas.tables.ingested import Activity
from nfr_metals.schemas.tables.kept import StaleYear
from nfr_metals.schemas.tables.plants import PlantYear
from nfr_metals.schemas.tables.production import FILLED, NationalProduction
from nfr_metals.wording import figure

_EXTRAPOLATED = ("extrapolated", "trend")


def _reported_production(tables: Tables) -> list[NationalProduction]:
    return [row for row in tables.records(NationalProduction) if row.year in tables.settings.years]


@check
def stale_year(tables: Tables) -> Iterator[Finding]:
    for row in tables.records(StaleYear):
        items = row.items.split(", ")
        moved = ", ".join(items[:8]) + (" and more" if len(items) > 8 else "")
        message = f"Today's inputs would change the kept result ({moved}). Run these years again."
        yield Finding("stale-year", message, row.year, row.nfr, cause=moved)


def _far_from_given(tables: Tables, basis: str, years_from_given: int | None) -> tuple[Severity, str]:
    most = tables.settings.checks.extrapolated_years
    if basis in _EXTRAPOLATED and (years_from_given or 0) > most:
        return "warning", f"That is over {most} years from a given one. Enter the statistic, or a surrogate."
    return "info", "Enter the statistic when it is known."


@check
def production_filled(tables: Tables) -> Iterator[Finding]:
    for row in _reported_production(tables):
        if row.basis in FILLED and row.basis != "difference" and row.amount_t is not None:
            severity, remedy = _far_from_given(tables, row.fill_basis, row.years_from_given)
            message = (
                f"Production ({row.process}) is {FILLED[row.basis]}, from {row.filled_from}: "
                f"{figure(row.amount_t, 6)} t in {row.year}. {remedy}"
            )
            yield Finding("gap-filled", message, row.year, row.nfr, severity=severity, cause=row.process + row.basis)


@check
def plant_production_filled(tables: Tables) -> Iterator[Finding]:
    for row in tables.records(PlantYear):
        is_filled = row.basis in ("interpolated", *_EXTRAPOLATED)
        if is_filled and row.production_t is not None and row.year in tables.settings.years:
            severity, remedy = _far_from_given(tables, row.basis, row.years_from_given)
            message = (
                f"Production ({row.process}) is {FILLED[row.basis]}: {figure(row.production_t, 6)} t in {row.year}. "
                + remedy.replace("a surrogate", "the plant's years in facilities")
            )
            cause = row.process + row.basis
            yield Finding("gap-filled", message, row.year, row.nfr, "", row.facility_id, severity, cause)


def _remedy_for_missing(missing: NationalProduction, category: list[NationalProduction]) -> str:
    """Only the settings that would fill this very year. A missing total stands for any process."""
    given = [row for row in category if row.filled_from in ("", str(row.year)) and row.basis != "missing"]
    series = group_by(given, lambda row: row.process)
    candidates = list(series.values()) if missing.process == TOTAL else [series.get(missing.process, [])]
    remedy = "Give the amount, or NO if there was none"
    for rows in filter(None, candidates):
        end = rows[0] if missing.year < rows[0].year else rows[-1] if missing.year > rows[-1].year else None
        if end and end.amount_t is not None:
            return f'{remedy}; or set extrapolate = "nearest" or "trend", or add the table surrogates.'
    if any(row.amount_t for rows in candidates for row in rows):
        return f"{remedy}; or add the table surrogates, since no gap is filled from a notation key."
    return f"{remedy}."


@check
def production_missing(tables: Tables) -> Iterator[Finding]:
    figures = group_by(tables.records(Emission), lambda row: (row.year, row.nfr))
    with_activity = {row.nfr for row in tables.records(Activity)}
    by_category = group_by(tables.records(NationalProduction), lambda row: row.nfr)
    for row in _reported_production(tables):
        own = figures[row.year, row.nfr]
        has_numbers = any(emission.value is not None for emission in own)
        all_set = all(emission.key_origin for emission in own)
        if row.basis == "missing" and (row.nfr in with_activity or not has_numbers) and not all_set:
            remedy = _remedy_for_missing(row, by_category[row.nfr])
            process = "" if row.process == TOTAL else f" ({row.process})"
            message = f"Production{process} is not known, so it is not estimated. {remedy}"
            yield Finding("incomplete", message, row.year, row.nfr, cause=row.process + remedy)


@check
def production_keyed(tables: Tables) -> Iterator[Finding]:
    production = _reported_production(tables)
    estimated = {(row.year, row.nfr) for row in production if row.amount_t}
    for row in production:
        if row.notation and (row.year, row.nfr) in estimated:
            message = f"Production ({row.process}) is {row.notation}, so the figures leave it out. Give its amount."
            severity: Severity = "warning" if row.notation in ("NE", "C") else "info"
            yield Finding("incomplete", message, row.year, row.nfr, severity=severity, cause=row.process + row.notation)


@check
def route_missing(tables: Tables) -> Iterator[Finding]:
    summed = {(row.year, row.nfr, row.process) for row in _reported_production(tables) if row.basis == "given"}
    for where, rows in group_by(tables.records(Activity), lambda row: (row.year, row.nfr, row.process)).items():
        if where in summed and any(row.amount_t is not None for row in rows):
            for row in rows:
                if row.route and row.amount_t is None:
                    message = f"The route {row.route} has no amount and is left out. Give it, or NO if there was none."
                    yield Finding("incomplete", message, row.year, row.nfr, cause=row.route)


def _remedy_for_factor(tables: Tables, row: LeftOutProduction, at_tier_3: set[tuple[str, str]]) -> str:
    if (row.nfr, row.pollutant) in at_tier_3 and tables.settings.of(row.nfr).splice == "none":
        return 'Add a country-specific factor, or set splice = "overlap" to carry the reports to the other years.'
    return "Add a country-specific factor or facility reports."


@check
def factor_missing(tables: Tables) -> Iterator[Finding]:
    """Beside a number, or of a process that the Guidebook does not cover where others have the pollutant."""
    defaults = tables.records(GuidebookFactor)
    with_defaults = {(row.nfr, row.process) for row in defaults}
    offered = {(row.nfr, row.process, row.pollutant) for row in defaults}
    at_tier_3 = {(row.nfr, row.pollutant) for row in tables.records(Emission) if row.tier == 3}
    left_out = [
        row
        for row in tables.records(LeftOutProduction)
        if row.is_beside_number or (row.nfr, row.process) not in with_defaults
    ]
    for rows in group_by(left_out, lambda row: (row.year, row.nfr, row.pollutant)).values():
        first, share = rows[0], sum(row.share for row in rows)
        names = wording.listed(sorted({f"{row.process} {row.technology}".strip() for row in rows}))
        message = (
            f"There is no {first.pollutant} factor for {names}, so {wording.percent(share)} of production is left out "
            f"in {first.year}. {_remedy_for_factor(tables, first, at_tier_3)}"
        )
        # What the default technology lacks is the Guidebook's gap, and no fault of the compiler's.
        edition = tables.settings.edition(first.nfr)
        chosen = [row for row in rows if row.technology != edition.default_technology(row.process)]
        could_have = any((row.nfr, row.process, row.pollutant) in offered for row in chosen)
        yield Finding.about(
            first, "incomplete", message, severity="warning" if could_have else "info", cause=names, size=share
        )


@check
def category_without_factors(tables: Tables) -> Iterator[Finding]:
    with_defaults = {row.nfr for row in tables.records(GuidebookFactor)}
    estimated = {(row.year, row.nfr) for row in tables.records(Emission) if row.value is not None or row.key_origin}
    for row in _reported_production(tables):
        if row.amount_t and row.nfr not in with_defaults and (row.year, row.nfr) not in estimated:
            message = (
                "The Guidebook has no factors for this category. Add country-specific factors or facility reports."
            )
            yield Finding("incomplete", message, row.year, row.nfr, severity="info", cause="factors")
