"""The setting or table that would mend a finding. A remedy never names a setting that is already set."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.settings import Settings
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


def or_set(settings: Settings, nfr: str, key: str, value: object) -> str:
    """A clause that offers a setting as the other way. It is blank where the category has that setting."""
    if getattr(settings.of(nfr), key) == value:
        return ""
    return ", or set " + setting(f"{key} = {json.dumps(value)}", nfr)


def or_by_capacity(settings: Settings, nfr: str) -> str:
    """The other way to a plant's production."""
    if offer := or_set(settings, nfr, "facilities_complete", True):
        return f"{offer} and give the plants' capacities"
    return ", or give every plant of its process a capacity in facilities"


@dataclass
class Remedies(View):
    settings: Settings
    production: Sequence[NationalProduction]

    def can_split_total(self, nfr: str) -> bool:
        """Shares need a year in which every process of the total is known, and something was produced."""
        edition = self.settings.edition(nfr)
        parts = [row for row in self.production if row.nfr == nfr and edition.adds_up(row.process)]
        years = {row.year for row in parts if row.amount_t} - {row.year for row in parts if row.amount_t is None}
        return bool(years) and self.settings.of(nfr).split_total == "none"

    def for_method(self, old: YearOfSeries, new: YearOfSeries) -> list[str]:
        """Sentences for a step that comes with a change of method."""
        return [*_for_total(self, old, new), *_for_reports(self, old, new), *_for_cap(old, new), *_for_co2(old, new)]

    def for_production(self, old: YearOfSeries, new: YearOfSeries) -> list[str]:
        """Sentences for a step that comes with missing or filled production."""
        return [
            *_for_missing_process(self, old, new),
            *_for_missing_process(self, new, old),
            *_for_filled_process(old),
            *_for_filled_process(new),
        ]


def _for_total(remedies: Remedies, old: YearOfSeries, new: YearOfSeries) -> Iterator[str]:
    nfr = old.nfr
    is_added_up = remedies.settings.of(nfr).tier == 1 and old.pollutant != "CO2"
    if old.is_total != new.is_total and not is_added_up:
        known = f"{(old if old.is_total else new).year} is known only as a total: "
        if remedies.can_split_total(nfr):
            yield known + "set " + setting('split_total = "shares"', nfr) + "."
        else:
            yield known + "give its production by process."


def _for_reports(remedies: Remedies, old: YearOfSeries, new: YearOfSeries) -> Iterator[str]:
    if (old.method == TIER_3) != (new.method == TIER_3) and remedies.settings.of(old.nfr).splice == "none":
        reported, estimated = (old, new) if old.method == TIER_3 else (new, old)
        # A process is not spliced from years that are totals.
        if estimated.is_total or not reported.is_total:
            splice = setting('splice = "overlap"', old.nfr)
            yield f"Of the two years, only {reported.year} has plants' reports: set {splice}."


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


def _for_missing_process(remedies: Remedies, lacking: YearOfSeries, other: YearOfSeries) -> Iterator[str]:
    produced = {row.process for row in other.production if row.amount_t}
    edition = remedies.settings.edition(lacking.nfr)
    is_tier_1 = lacking.is_total or remedies.settings.of(lacking.nfr).tier == 1
    for row in lacking.production:
        is_needed = not (is_tier_1 and edition.is_within_works(row.process))
        if row.basis == "missing" and row.process in produced and is_needed:
            remedy = "give it in activity or surrogates"
            if remedies.settings.of(row.nfr).extrapolate == "none":
                remedy = "set " + setting('extrapolate = "nearest" or "trend"', row.nfr) + f", or {remedy}"
            yield f"Production ({row.process}) of {row.year} is not known: {remedy}."


def _for_filled_process(figure: YearOfSeries) -> Iterator[str]:
    for row in figure.production:
        filled = f"Production ({row.process}) of {row.year} is {FILLED.get(row.basis)}: "
        if row.basis == "trend":
            yield filled + "change trend_years, or set " + setting('extrapolate = "nearest"', row.nfr) + "."
        elif row.basis == "surrogate":
            yield filled + "check that row of surrogates."
