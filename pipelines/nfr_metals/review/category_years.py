"""A Party's figures by category and year, each with the method and the production behind it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.library import editions
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.review import guidebook, reproduction
from nfr_metals.review.guidebook import GuidebookTable
from nfr_metals.review.reproduction import Fit, Part
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.tables.ingested import SubmittedFigure

GivenProduction = Mapping[tuple[int, str], Mapping[str, float]]
"""Tonnes by year and category, then by process."""

TIER_1, TIER_2, DUST_ONLY = "Tier 1", "Tier 2", "dust only"
NOT_REPRODUCED, TOO_FEW, NO_NUMBERS = "not reproduced", "too few pollutants", "no emissions"
GIVEN, REPRODUCED, MEDIAN = "given", "reproduced", "median"


@dataclass(frozen=True)
class Activity:
    amount_t: float
    basis: str
    """GIVEN, REPRODUCED or MEDIAN."""
    parts: tuple[Part, ...]
    """The tables that the figures are held against; none where the Guidebook has no default for this production."""


@dataclass
class CategoryYear:
    year: int
    nfr: str
    grams: dict[str, float]
    """The numbers, in the order of Annex I."""
    keys: dict[str, str]
    stated_t: float | None
    fits: list[Fit] = field(default_factory=list)
    """Those that reproduce it best."""
    activity: Activity | None = None

    @property
    def emitted(self) -> dict[str, float]:
        return {pollutant: amount for pollutant, amount in self.grams.items() if amount > 0}

    @property
    def fit(self) -> Fit | None:
        """The tables behind the figures, where more than the size fractions shows them."""
        return self.fits[0] if self.fits and not self.fits[0].is_dust_only else None

    @property
    def method(self) -> str:
        if self.fit:
            return TIER_1 if self.fit.parts[0].table.tier == 1 else TIER_2
        if self.fits:
            return DUST_ONLY
        if not (emitted := self.emitted):
            return NO_NUMBERS
        can_tell = any(reproduction.has_enough(emitted, table) for table in guidebook.all_tables(self.nfr))
        return NOT_REPRODUCED if can_tell else TOO_FEW


def _category_year(figures: list[SubmittedFigure]) -> CategoryYear:
    by_name = {figure.pollutant: figure for figure in figures}
    ordered = [by_name[name] for name in pollutants() if name in by_name]
    produced_g = by_name["activity"].value_g if "activity" in by_name else None
    return CategoryYear(
        year=figures[0].year,
        nfr=figures[0].nfr,
        grams={figure.pollutant: figure.value_g for figure in ordered if figure.value_g is not None},
        keys={figure.pollutant: figure.notation for figure in ordered if figure.notation},
        stated_t=produced_g / 1e6 if produced_g and produced_g > 0 else None,
    )


def _given_activity(one: CategoryYear, by_process: Mapping[str, float]) -> Activity:
    edition = editions.newest(one.nfr)
    producing = {process: tonnes for process, tonnes in by_process.items() if tonnes > 0}
    amount_t = sum(tonnes for process, tonnes in producing.items() if edition.adds_up(process))
    amount_t = amount_t or producing.get(edition.blank_process) or sum(producing.values())
    if one.fit and list(producing) == [edition.blank_process]:
        # A total says nothing of the mix of processes, and the figures do.
        scale = amount_t / one.fit.activity_t
        return Activity(amount_t, GIVEN, tuple(Part(part.table, part.activity_t * scale) for part in one.fit.parts))
    tables = {process: guidebook.default_table(one.nfr, process) for process in producing}
    parts = tuple(Part(table, producing[process]) for process, table in tables.items() if table)
    return Activity(amount_t, GIVEN, parts if len(parts) == len(producing) else ())


def _activity(one: CategoryYear, given: GivenProduction, series_table: GuidebookTable | None) -> Activity | None:
    if (one.year, one.nfr) in given:
        return _given_activity(one, given[one.year, one.nfr])
    if one.stated_t:
        return _given_activity(one, {editions.newest(one.nfr).blank_process: one.stated_t})
    if one.fit:
        return Activity(one.fit.activity_t, REPRODUCED, one.fit.parts)
    fit = reproduction.by_median(one.emitted, series_table) if series_table and not one.fits else None
    return Activity(fit.activity_t, MEDIAN, fit.parts) if fit and fit.implies_production else None


def _with_methods(series: Sequence[CategoryYear], given: GivenProduction) -> Iterator[CategoryYear]:
    tables = guidebook.all_tables(series[0].nfr)
    for one in series:
        one.fits = reproduction.reproducing(one.emitted, tables)
    needs_median = any(one.method == NOT_REPRODUCED for one in series)
    series_table = reproduction.best_for_series([one.emitted for one in series], tables) if needs_median else None
    for one in series:
        one.activity = _activity(one, given, series_table)
        yield one


def category_years(figures: pa.Table, given: GivenProduction) -> list[CategoryYear]:
    """Of the library's categories, by category and then by year."""
    own = figures.filter(pc.field("nfr").isin(list(editions.editions())))
    groups = group_by(to_records(SubmittedFigure, own), lambda figure: (figure.nfr, figure.year))
    found = [_category_year(groups[key]) for key in sorted(groups)]
    return [one for series in group_by(found, lambda one: one.nfr).values() for one in _with_methods(series, given)]
