"""Which of the Guidebook's tables lie behind a year's figures, and on what production."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from nfr_metals.library.vocabulary import pollutants
from nfr_metals.review.guidebook import GuidebookTable

TOLERANCE = 0.001
_FEWEST_FOR_A_TABLE, _FEWEST_FOR_A_PAIR = 3, 4
_PAIR_SHARE = 0.75
_NEAR_THE_MEDIAN = 1.5
# Two pollutants fix a pair's two amounts. The best amounts hit both, or have both at an edge of the tolerance.
_EDGE = TOLERANCE * (1 - 1e-6)
_TARGETS = 1 / (1 + _EDGE * np.array([(0, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)]))

Grams = Mapping[str, float]
"""A year's figures above 0, by pollutant."""


@dataclass(frozen=True)
class Part:
    table: GuidebookTable
    activity_t: float


@dataclass(frozen=True)
class Fit:
    """Tables on a production, held against a year's figures."""

    parts: tuple[Part, ...]
    ratios: dict[str, float]
    """The figure over what the tables give, for the pollutants that both have."""

    @property
    def tables(self) -> str:
        return "+".join(part.table.number for part in self.parts)

    @property
    def activity_t(self) -> float:
        return sum(part.activity_t for part in self.parts)

    @property
    def agreeing(self) -> list[str]:
        return [pollutant for pollutant, ratio in self.ratios.items() if abs(ratio - 1) <= TOLERANCE]

    @property
    def differing(self) -> dict[str, float]:
        return {pollutant: ratio for pollutant, ratio in self.ratios.items() if abs(ratio - 1) > TOLERANCE}

    @property
    def reproduces(self) -> bool:
        agreeing = len(self.agreeing)
        if len(self.parts) == 1:
            return agreeing >= _FEWEST_FOR_A_TABLE and 2 * agreeing > len(self.ratios)
        return agreeing >= _FEWEST_FOR_A_PAIR and agreeing >= _PAIR_SHARE * len(self.ratios)

    @property
    def implies_production(self) -> bool:
        """A median stands for the production only where at least three pollutants, and half of them, lie near it."""
        near = sum(1 / _NEAR_THE_MEDIAN <= ratio <= _NEAR_THE_MEDIAN for ratio in self.ratios.values())
        return near >= _FEWEST_FOR_A_TABLE and 2 * near >= len(self.ratios)

    @property
    def is_dust_only(self) -> bool:
        """Such an agreement shows the size fractions, and not the factor."""
        return _is_dust(self.agreeing)


def _is_dust(names: Iterable[str]) -> bool:
    return all(pollutants()[name].kind == "dust" for name in names)


def expected_g(parts: Sequence[Part], pollutant: str) -> float:
    return sum(p.activity_t * p.table.factors[pollutant].g_per_t for p in parts if pollutant in p.table.factors)


def fit_of(grams: Grams, *parts: Part) -> Fit:
    expected = {pollutant: expected_g(parts, pollutant) for pollutant in grams}
    return Fit(parts, {pollutant: grams[pollutant] / amount for pollutant, amount in expected.items() if amount})


def implied_t(grams: Grams, table: GuidebookTable) -> dict[str, float]:
    return {name: amount / table.factors[name].g_per_t for name, amount in grams.items() if name in table.factors}


def has_enough(grams: Grams, table: GuidebookTable) -> bool:
    """Whether the two have as many pollutants in common as it takes to reproduce a year."""
    return len(grams.keys() & table.factors.keys()) >= _FEWEST_FOR_A_TABLE


def _single(grams: Grams, table: GuidebookTable) -> Fit | None:
    implied = sorted(implied_t(grams, table).values())
    width = (1 + _EDGE) / (1 - _EDGE)
    groups = ([tonnes for tonnes in implied[first:] if tonnes <= low * width] for first, low in enumerate(implied))
    group: list[float] = max(groups, key=len, default=[])
    if len(group) < _FEWEST_FOR_A_TABLE:
        return None
    # The median, as far as it keeps the whole group within the tolerance.
    activity_t = min(max(median(group), group[-1] / (1 + _EDGE)), group[0] / (1 - _EDGE))
    return fit_of(grams, Part(table, activity_t))


def _pair(grams: Grams, primary: GuidebookTable, secondary: GuidebookTable) -> Fit | None:
    names = [name for name in grams if name in primary.factors or name in secondary.factors]
    if len(names) < _FEWEST_FOR_A_PAIR:
        return None
    # One row per pollutant: the part of its figure that a tonne of each process explains.
    per_tonne = np.array(
        [[expected_g([Part(t, 1)], name) / grams[name] for t in (primary, secondary)] for name in names]
    )
    first, second = (per_tonne[rows] for rows in np.triu_indices(len(names), 1))
    determinant = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    # Two pollutants in the same proportion in both tables cannot tell the processes apart.
    apart = np.abs(determinant) > 1e-9 * np.abs(first[:, 0] * second[:, 1])
    first, second, determinant = first[apart], second[apart], determinant[apart]
    # Cramer's rule, for every two pollutants and each target.
    of_primary = (_TARGETS[:, :1] * second[:, 1] - _TARGETS[:, 1:] * first[:, 1]) / determinant
    of_secondary = (_TARGETS[:, 1:] * first[:, 0] - _TARGETS[:, :1] * second[:, 0]) / determinant
    amounts = np.column_stack([of_primary.ravel(), of_secondary.ravel()])
    amounts = amounts[(amounts > 0).all(axis=1)]
    if not len(amounts):
        return None
    errors = np.abs(1 / (amounts @ per_tonne.T) - 1)
    agree = errors <= TOLERANCE
    best = amounts[np.lexsort(((errors * agree).sum(axis=1), -agree.sum(axis=1)))[0]]
    return fit_of(grams, Part(primary, float(best[0])), Part(secondary, float(best[1])))


def _fits(grams: Grams, tables: Sequence[GuidebookTable]) -> Iterator[Fit | None]:
    yield from (_single(grams, table) for table in tables)
    primary, secondary = ([t for t in tables if t.process == process] for process in ("primary", "secondary"))
    yield from (_pair(grams, *pair) for pair in itertools.product(primary, secondary))


def reproducing(grams: Grams, tables: Sequence[GuidebookTable]) -> list[Fit]:
    """The best fits, several where they tie. Most agreeing pollutants win, then a single table, then fewest others."""

    def rank(fit: Fit) -> tuple[int, int, int]:
        return -len(fit.agreeing), len(fit.parts), len(fit.differing)

    found = [fit for fit in _fits(grams, tables) if fit and fit.reproduces]
    best = min(map(rank, found), default=None)
    return [fit for fit in found if rank(fit) == best]


def by_median(grams: Grams, table: GuidebookTable) -> Fit | None:
    """The table on the median of what the pollutants imply. Too few of them, or dust alone, imply nothing."""
    implied = implied_t(grams, table)
    if len(implied) < _FEWEST_FOR_A_TABLE or _is_dust(implied):
        return None
    return fit_of(grams, Part(table, median(implied.values())))


def best_for_series(years: Sequence[Grams], tables: Sequence[GuidebookTable]) -> GuidebookTable | None:
    """The table under which the pollutants lie closest to each year's median."""

    def distance(table: GuidebookTable) -> float:
        # In powers of ten. At most one, so that a slipped unit decides nothing; a missing factor counts as much.
        total = 0.0
        for grams in years:
            ratios = fit.ratios if (fit := by_median(grams, table)) else {}
            total += sum(min(abs(math.log10(ratios[name])), 1) if name in ratios else 1 for name in grams)
        return round(total, 9)

    return min(tables, key=distance, default=None)
