"""What was filled, left out or kept from an earlier run."""

from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.checks.registry import check
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.findings import Finding, Severity
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks, Settings
from nfr_metals.schemas.tables.emissions import Emission, LeftOutProduction
from nfr_metals.schemas.tables.factors import GuidebookFactor
from nfr_metals.schemas.tables.ingested import Activity
from nfr_metals.schemas.tables.kept import StaleYear
from nfr_metals.schemas.tables.plants import PlantYear
from nfr_metals.schemas.tables.production import FILLED, NationalProduction, WholeWorksYear
from nfr_metals.wording import figure

_EXTRAPOLATED = ("extrapolated", "trend")


def _in_inventory(production: Sequence[NationalProduction], settings: Settings) -> list[NationalProduction]:
    return [row for row in production if row.year in settings.years]


def needed_production(
    production: Sequence[NationalProduction], whole_works_years: Sequence[WholeWorksYear], settings: Settings
) -> list[NationalProduction]:
    """A year whose Tier 1 factors cover a whole works lacks nothing for want of its sinter or pig iron."""
    whole_works = {(row.year, row.nfr) for row in whole_works_years}
    return [
        row
        for row in production
        if not ((row.year, row.nfr) in whole_works and settings.edition(row.nfr).is_within_works(row.process))
    ]


@check
def stale_year(stale: Sequence[StaleYear]) -> Iterator[Finding]:
    for row in stale:
        items = row.items.split(", ")
        moved = ", ".join(items[:8]) + (" and more" if len(items) > 8 else "")
        message = f"Today's inputs would change the kept result ({moved}). Run these years again."
        yield Finding("stale-year", message, row.year, row.nfr, cause=moved)


def _far_from_given(limits: Checks, basis: str, years_from_given: int | None, other_way: str) -> tuple[Severity, str]:
    most = limits.extrapolated_years
    if basis in _EXTRAPOLATED and (years_from_given or 0) > most:
        return "warning", f"That is over {most} years from a given one. Enter the statistic, or {other_way}."
    return "info", "Enter the statistic when it is known."


def _passed_over(filled: NationalProduction, given: list[NationalProduction]) -> list[int]:
    """The given years next to an interpolated one that its line ignores, as totals and processes are filled apart."""
    if filled.fill_basis != "interpolated" or not filled.is_in_total:
        return []
    before = [row.year for row in given if row.year < filled.year]
    after = [row.year for row in given if row.year > filled.year]
    neighbours = sorted(before)[-1:] + sorted(after)[:1]
    alike = {row.year for row in given if _is_from_total(row) == _is_from_total(filled)}
    return [year for year in neighbours if year not in alike]


def _is_from_total(row: NationalProduction) -> bool:
    return row.process == TOTAL or row.basis == "split"


@check
def production_filled(production: Sequence[NationalProduction], settings: Settings) -> Iterator[Finding]:
    amounts = (row for row in production if row.is_in_total and row.amount_t is not None)
    given = group_by((row for row in amounts if row.fill_basis in ("given", "difference")), lambda row: row.nfr)
    for row in _in_inventory(production, settings):
        if row.basis in FILLED and row.basis != "difference" and row.amount_t is not None:
            severity, remedy = _far_from_given(settings.checks, row.fill_basis, row.years_from_given, "a surrogate")
            if ignored := _passed_over(row, given.get(row.nfr, [])):
                has, lacks = ("processes", "a total") if _is_from_total(row) else ("a total", "its processes")
                severity, years = "warning", wording.listed([str(year) for year in ignored])
                remedy = f"That ignores {years}, for which you give {has} only. Enter the statistic, or {lacks} there."
            source = f", from {row.filled_from}" if row.filled_from else ""
            message = (
                f"Production ({row.process}) is {FILLED[row.basis]}{source}: {figure(row.amount_t, 6)} t in "
                f"{row.year}. {remedy}"
            )
            yield Finding("gap-filled", message, row.year, row.nfr, severity=severity, cause=row.process + row.basis)


@check
def plant_production_filled(plant_years: Sequence[PlantYear], settings: Settings) -> Iterator[Finding]:
    for row in plant_years:
        is_filled = row.basis in ("interpolated", "scaled", *_EXTRAPOLATED)
        if is_filled and row.production_t is not None and row.year in settings.years:
            severity, remedy = _far_from_given(
                settings.checks, row.basis, row.years_from_given, "the plant's years in facilities"
            )
            message = (
                f"Production ({row.process}) is {FILLED[row.basis]}: {figure(row.production_t, 6)} t in {row.year}. "
                + remedy
            )
            cause = row.process + row.basis
            yield Finding("gap-filled", message, row.year, row.nfr, "", row.facility_id, severity, cause)


@check
def production_keyed(
    production: Sequence[NationalProduction], whole_works_years: Sequence[WholeWorksYear], settings: Settings
) -> Iterator[Finding]:
    reported = _in_inventory(needed_production(production, whole_works_years, settings), settings)
    estimated = {(row.year, row.nfr) for row in reported if row.amount_t}
    for row in reported:
        if row.notation and (row.year, row.nfr) in estimated:
            message = f"Production ({row.process}) is {row.notation}, so the figures leave it out. Give its amount."
            severity: Severity = "warning" if row.notation in ("NE", "C") else "info"
            yield Finding("incomplete", message, row.year, row.nfr, severity=severity, cause=row.process + row.notation)


@check
def route_missing(
    production: Sequence[NationalProduction], activity: Sequence[Activity], settings: Settings
) -> Iterator[Finding]:
    summed = {(row.year, row.nfr, row.process) for row in _in_inventory(production, settings) if row.basis == "given"}
    ended = {(finding.year, finding.nfr, finding.cause) for finding in route_ended(activity, settings)}
    for where, rows in group_by(activity, lambda row: (row.year, row.nfr, row.process)).items():
        if where in summed and any(row.amount_t is not None for row in rows):
            for row in rows:
                if row.route and row.amount_t is None and (row.year, row.nfr, row.process + row.route) not in ended:
                    message = f"The route {row.route} has no amount and is left out. Give it, or NO if there was none."
                    yield Finding("incomplete", message, row.year, row.nfr, cause=row.route)


def _remedy_for_factor(settings: Settings, row: LeftOutProduction, at_tier_3: set[tuple[str, str]]) -> str:
    if (row.nfr, row.pollutant) in at_tier_3 and settings.of(row.nfr).splice == "none":
        return 'Add a country-specific factor, or set splice = "overlap" to carry the reports to the other years.'
    return "Add a country-specific factor or facility reports."


@check
def factor_missing(
    defaults: Sequence[GuidebookFactor],
    emissions: Sequence[Emission],
    left_out_production: Sequence[LeftOutProduction],
    settings: Settings,
) -> Iterator[Finding]:
    """Beside a number, or of a process that the Guidebook does not cover where others have the pollutant."""
    with_defaults = {(row.nfr, row.process) for row in defaults}
    offered = group_by(defaults, lambda row: (row.nfr, row.process, row.pollutant))
    at_tier_3 = {(row.nfr, row.pollutant) for row in emissions if row.tier == 3}
    left_out = [
        row for row in left_out_production if row.is_beside_number or (row.nfr, row.process) not in with_defaults
    ]
    for rows in group_by(left_out, lambda row: (row.year, row.nfr, row.pollutant)).values():
        first, share = rows[0], sum(row.share for row in rows)
        names = wording.listed(sorted({f"{row.process} {row.technology}".strip() for row in rows}))
        message = (
            f"There is no {first.pollutant} factor for {names}, so {wording.percent(share)} of production is left out "
            f"in {first.year}. {_remedy_for_factor(settings, first, at_tier_3)}"
        )
        # What no table of the process has is the Guidebook's gap, and no fault of the compiler's.
        could_have = {
            each.technology for row in rows for each in offered.get((row.nfr, row.process, row.pollutant), [])
        }
        if could_have:
            message += f" The Guidebook has one for {wording.listed(sorted(could_have))}, which technologies can name."
        yield Finding.about(
            first, "incomplete", message, severity="warning" if could_have else "info", cause=names, size=share
        )


@check
def category_without_factors(
    defaults: Sequence[GuidebookFactor],
    emissions: Sequence[Emission],
    production: Sequence[NationalProduction],
    settings: Settings,
) -> Iterator[Finding]:
    with_defaults = {row.nfr for row in defaults}
    estimated = {(row.year, row.nfr) for row in emissions if row.value is not None or row.key_origin}
    for row in _in_inventory(production, settings):
        if row.amount_t and row.nfr not in with_defaults and (row.year, row.nfr) not in estimated:
            message = (
                "The Guidebook has no factors for this category. Add country-specific factors or facility reports."
            )
            yield Finding("incomplete", message, row.year, row.nfr, severity="info", cause="factors")


@check
def route_ended(activity: Sequence[Activity], settings: Settings) -> Iterator[Finding]:
    """A year with a row for the whole process needs no routes."""
    for (nfr, process), rows in group_by(activity, lambda row: (row.nfr, row.process)).items():
        given = sorted((row for row in rows if row.amount_t is not None or row.notation), key=lambda row: row.year)
        routes = group_by(given, lambda row: row.route)
        whole_years = {row.year for row in routes.pop("", [])}
        for route, (*_, last) in routes.items():
            going_on = [row.year for own in routes.values() for row in own if row.amount_t and row.year > last.year]
            for year in range(last.year + 1, max(going_on, default=0) + 1) if last.amount_t else ():
                if year in settings.years and year not in whole_years:
                    message = (
                        f"The route {route} has {figure(last.amount_t or 0)} t in {last.year} and no later amount, "
                        f"while {process} production goes on. It is left out. Give its amount, or NO if it has closed."
                    )
                    yield Finding("incomplete", message, year, nfr, cause=process + route)
