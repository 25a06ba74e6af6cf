"""The setting or table that would mend a step between two years of one figure."""

from collections.abc import Iterator
from dataclasses import dataclass

from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.ghg import NATIONAL_BALANCE
from nfr_metals.schemas.tables.production import FILLED, NationalProduction, Production

TIER_3 = "Tier 3"


@dataclass(frozen=True)
class YearOfSeries:
    """A figure that is a number: of a pollutant, or of national process CO2."""

    year: int
    nfr: str
    pollutant: str
    value: float
    unit: str
    method: str
    """Such as "Tier 2". For CO2, the method of `national_co2`."""
    activity_t: float | None
    implied_g_per_t: float | None
    production: list[Production]
    is_capped: bool = False
    """A silent plant's estimate in it is held to the register's threshold."""

    @property
    def is_total(self) -> bool:
        return any(row.process == TOTAL and row.amount_t for row in self.production)


def setting(line: str, nfr: str) -> str:
    return f"{line} under [category.{nfr}]"


def can_split_total(tables: Tables, nfr: str) -> bool:
    """Shares need a year in which every process of the total is known, and something was produced."""
    edition = tables.settings.edition(nfr)
    parts = [row for row in tables.records(NationalProduction) if row.nfr == nfr and edition.adds_up(row.process)]
    years = {row.year for row in parts if row.amount_t} - {row.year for row in parts if row.amount_t is None}
    return bool(years) and tables.settings.of(nfr).split_total == "none"


def _for_total(tables: Tables, old: YearOfSeries, new: YearOfSeries) -> Iterator[str]:
    nfr = old.nfr
    is_added_up = tables.settings.of(nfr).tier == 1 and old.pollutant != "CO2"
    if old.is_total != new.is_total and not is_added_up:
        known = f"{(old if old.is_total else new).year} is known only as a total: "
        if can_split_total(tables, nfr):
            yield known + "set " + setting('split_total = "shares"', nfr) + "."
        else:
            yield known + "give its production by process."


def _for_reports(tables: Tables, old: YearOfSeries, new: YearOfSeries) -> Iterator[str]:
    if (old.method == TIER_3) != (new.method == TIER_3) and tables.settings.of(old.nfr).splice == "none":
        reported, estimated = (old, new) if old.method == TIER_3 else (new, old)
        # A process is not spliced from years that are totals.
        if estimated.is_total or not reported.is_total:
            yield f"Only {reported.year} has plants' reports: set " + setting('splice = "overlap"', old.nfr) + "."


def _for_cap(old: YearOfSeries, new: YearOfSeries) -> Iterator[str]:
    if old.is_capped != new.is_capped:
        yield (
            f"A silent plant is held to the threshold in {(old if old.is_capped else new).year} only: give the "
            f"register's rows of both years, or set {setting('cap_at_threshold = false', old.nfr)}."
        )


def _for_co2(old: YearOfSeries, new: YearOfSeries) -> Iterator[str]:
    if old.pollutant == "CO2" and old.method != new.method:
        if NATIONAL_BALANCE in (old.method, new.method):
            lacking = new if old.method == NATIONAL_BALANCE else old
            yield f"Add the nation's rows of {lacking.year} to reductants, or enter its CO2 per tonne in factors."
        else:
            yield "Give the plants' data for both years, or enter their CO2 per tonne in factors."


def _for_missing_process(tables: Tables, lacking: YearOfSeries, other: YearOfSeries) -> Iterator[str]:
    produced = {row.process for row in other.production if row.amount_t}
    for row in lacking.production:
        if row.basis == "missing" and row.process in produced:
            remedy = "give it in activity or surrogates"
            if tables.settings.of(row.nfr).extrapolate == "none":
                remedy = "set " + setting('extrapolate = "nearest" or "trend"', row.nfr) + f", or {remedy}"
            yield f"Production ({row.process}) of {row.year} is not known: {remedy}."


def _for_filled_process(figure: YearOfSeries) -> Iterator[str]:
    for row in figure.production:
        filled = f"Production ({row.process}) of {row.year} is {FILLED.get(row.basis)}: "
        if row.basis == "trend":
            yield filled + "change trend_years, or set " + setting('extrapolate = "nearest"', row.nfr) + "."
        elif row.basis == "surrogate":
            yield filled + "check that row of surrogates."


def method_remedies(tables: Tables, old: YearOfSeries, new: YearOfSeries) -> list[str]:
    """Sentences for a step that comes with a change of method."""
    return [*_for_total(tables, old, new), *_for_reports(tables, old, new), *_for_cap(old, new), *_for_co2(old, new)]


def production_remedies(tables: Tables, old: YearOfSeries, new: YearOfSeries) -> list[str]:
    """Sentences for a step that comes with missing or filled production."""
    return [
        *_for_missing_process(tables, old, new),
        *_for_missing_process(tables, new, old),
        *_for_filled_process(old),
        *_for_filled_process(new),
    ]
