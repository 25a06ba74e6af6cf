"""Which of the Guidebook's tables lie behind a submitted category, on the production that it states."""

import math
from collections.abc import Iterator
from itertools import product

from nfr_metals.library import editions
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.review import guidebook
from nfr_metals.review.guidebook import GuidebookTable
from nfr_metals.review.reproduction import TOLERANCE, Fit, Grams, Part, expected_g, fit_of
from nfr_metals.tasks.moving_in.submission import SubmittedCategory

Parts = dict[int, tuple[Part, ...]]
"""By year: each table, with the production that it holds for."""


def _candidates(nfr: str) -> list[GuidebookTable]:
    """A process outside the total, such as sinter, cannot be what Annex I gives as the activity."""
    edition = editions.newest(nfr)
    tables = guidebook.all_tables(nfr)
    return [table for table in tables if table.process == edition.blank_process or edition.adds_up(table.process)]


def _splits(grams: Grams, amount_t: float, primary: GuidebookTable, secondary: GuidebookTable) -> Iterator[Fit]:
    """Any one pollutant fixes how the production divides between two tables."""
    for pollutant, amount_g in grams.items():
        all_primary_g, all_secondary_g = (expected_g([Part(t, amount_t)], pollutant) for t in (primary, secondary))
        if all_primary_g != all_secondary_g:
            primary_t = float(f"{amount_t * (amount_g - all_secondary_g) / (all_primary_g - all_secondary_g):.10g}")
            if 0 < primary_t < amount_t:
                yield fit_of(grams, Part(primary, primary_t), Part(secondary, amount_t - primary_t))


def _best_fit(grams: Grams, amount_t: float, tables: list[GuidebookTable]) -> Fit | None:
    """As in `review`, most agreeing pollutants win, and then the single table. A default table wins a tie."""
    fits = [fit_of(grams, Part(table, amount_t)) for table in tables]
    primary, secondary = ([t for t in tables if t.process == process] for process in ("primary", "secondary"))
    fits += [fit for pair in product(primary, secondary) for fit in _splits(grams, amount_t, *pair)]

    def rank(fit: Fit) -> tuple[int, int, int, float]:
        error = sum(abs(fit.ratios[pollutant] - 1) for pollutant in fit.agreeing)
        return -len(fit.agreeing), len(fit.parts), len(fit.differing), round(error, 9)

    return min((fit for fit in fits if fit.reproduces and not fit.is_dust_only), key=rank, default=None)


def reproducing_parts(category: SubmittedCategory) -> Parts:
    """Empty unless the tables reproduce every year that has both production and emissions."""
    tables, parts = _candidates(category.nfr), {}
    numbers_g = {pollutant: category.numbers_g(pollutant) for pollutant in pollutants()}
    for year, amount_t in category.produced_t.items():
        if grams := {pollutant: series[year] for pollutant, series in numbers_g.items() if series.get(year)}:
            if not (fit := _best_fit(grams, amount_t, tables)):
                return {}
            parts[year] = fit.parts
    return parts


def unsplit_parts(category: SubmittedCategory) -> Parts:
    """All production under the table that a blank process takes, or under none."""
    process = editions.newest(category.nfr).blank_process
    tables = [table for table in guidebook.all_tables(category.nfr) if table.process == process]
    return {year: (Part(tables[0], amount_t),) for year, amount_t in category.produced_t.items() if tables}


def agrees(found_g: float, submitted_g: float, tolerance: float = TOLERANCE) -> bool:
    return abs(found_g - submitted_g) <= tolerance * min(found_g, submitted_g)


def _default_g(parts: tuple[Part, ...], pollutant: str) -> float:
    """Where the tables have no PAH4, it is the sum of its four parts."""
    amount_g = expected_g(parts, pollutant)
    if amount_g or pollutant != "PAH4":
        return amount_g
    return math.fsum(expected_g(parts, name) for name, known in pollutants().items() if known.kind == "pah")


def takes_defaults(category: SubmittedCategory, parts: Parts, pollutant: str) -> bool:
    """Whether the tables give the pollutant in every year in which it is a number beside production."""
    numbers_g = {year: value for year, value in category.numbers_g(pollutant).items() if year in category.produced_t}
    return bool(numbers_g) and all(
        value > 0 and agrees(_default_g(parts.get(year, ()), pollutant), value) for year, value in numbers_g.items()
    )
