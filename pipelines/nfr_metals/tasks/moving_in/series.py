"""Saying a series of years in few cells."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

_ON_THE_LINE = 2e-10
"""Nearer than the nine digits to which a figure must come back."""


@dataclass(frozen=True)
class Run:
    first_year: int
    last_year: int
    name: str


def runs(names: Mapping[int, str]) -> list[Run]:
    """A run goes on over years that are not given."""
    found = []
    for name, same in groupby(sorted(names), names.__getitem__):
        years = list(same)
        found.append(Run(years[0], years[-1], name))
    return found


def _is_straight(values: Mapping[int, float], years: list[int]) -> bool:
    first, last = years[0], years[-1]
    weights = {year: (year - first) / (last - first) for year in years[1:-1]}
    return all(
        math.isclose(values[year], values[first] * (1 - weight) + values[last] * weight, rel_tol=_ON_THE_LINE)
        for year, weight in weights.items()
    )


def anchors(values: Mapping[int, float]) -> dict[int, float]:
    """The years in which a series turns, from which interpolation gives all the others.

    The last year always stays, so that an anchor for a later year changes none of the submitted ones.
    """
    years = sorted(values)
    # Before its first anchor a factor is held, so a level start needs no anchor of its own.
    start = 0
    while start + 1 < len(years) and math.isclose(values[years[start + 1]], values[years[0]], rel_tol=_ON_THE_LINE / 2):
        start += 1
    kept = years[start : start + 1]
    for end in range(start + 2, len(years)):
        if not _is_straight(values, years[start : end + 1]):
            start = end - 1
            kept.append(years[start])
    return {year: values[year] for year in [*kept, *years[-1:]]}
