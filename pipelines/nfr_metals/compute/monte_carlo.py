"""Approach 2. A figure's draws depend on the seed and on its own terms alone, so no other figure changes them."""

import math
from collections.abc import Iterable
from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from nfr_metals.compute.uncertain_inputs import Input
from nfr_metals.compute.uncertain_terms import Terms

_Z_975 = NormalDist().inv_cdf(0.975)
_CACHE_BYTES = 16 * 2**20


class _Distribution(NamedTuple):
    lower: float
    upper: float
    most: float
    is_normal: bool


_Draw = tuple[int, _Distribution]
"""An input's place among those of its figure, which chooses its stream of random numbers, and its distribution."""
_Shape = tuple[tuple[float, tuple[_Draw, ...]], ...]
"""A figure without its names and its size. Most years of a series have the same, and so are drawn once."""


def _places(*figures: Terms) -> dict[str, int]:
    ids = {one.id for terms in figures for inputs in terms for one in inputs if _is_uncertain(one)}
    return {name: place for place, name in enumerate(sorted(ids))}


def _is_uncertain(one: Input) -> bool:
    return one.lower != 1 or one.upper != 1


def _draws_of(inputs: Iterable[Input], places: dict[str, int]) -> tuple[_Draw, ...]:
    return tuple(
        (places[one.id], _Distribution(one.lower, one.upper, one.most, one.is_activity))
        for one in inputs
        if _is_uncertain(one)
    )


def _shape(terms: Terms, scale: float, places: dict[str, int]) -> _Shape:
    return tuple((value / scale, _draws_of(inputs, places)) for inputs, value in terms.items())


def _interval(draws: np.ndarray) -> tuple[float, float]:
    """The 2.5th and 97.5th percentiles, each the mean of the two draws around it."""
    ordered = np.sort(draws)
    tail = max(int(0.025 * len(ordered)), 1)
    return float(ordered[tail - 1 : tail + 1].mean()), float(ordered[len(ordered) - tail - 1 :][:2].mean())


def _arrays_kept(draws: int, dtype: np.dtype) -> int:
    return max(_CACHE_BYTES // (dtype.itemsize * draws), 4)


class Sampler:
    def __init__(self, draws: int, seed: int) -> None:
        self._count, self._seed = draws, seed
        # A Latin hypercube: every input takes the same quantiles, in an order of its own. ±1 is a 95 % bound.
        quantile = NormalDist().inv_cdf
        self._grid = np.array([quantile((rank + 0.5) / draws) for rank in range(draws)]) / _Z_975
        # Every figure uses the same orders, one for each report, so small ranks let far more of them be kept.
        self._rank_type = np.min_scalar_type(draws)
        self._order = lru_cache(_arrays_kept(draws, self._rank_type))(self._new_order)
        self._quantiles = lru_cache(16)(self._new_quantiles)
        self._multiples = lru_cache(_arrays_kept(draws, self._grid.dtype))(self._new_multiples)
        self._relative_interval = lru_cache(1000)(lambda shape: _interval(self._sum(shape)))

    def interval(self, terms: Terms, value: float) -> tuple[float, float]:
        """The 95 % interval of a figure whose terms sum to `value`."""
        scale = value or 1
        lower, upper = self._relative_interval(_shape(terms, scale, _places(terms)))
        return lower * scale, upper * scale

    def ratio_interval(self, first: Terms, last: Terms) -> tuple[float, float]:
        """The 95 % interval of last / first. An input of both years is one draw."""
        places = _places(first, last)
        then, now = (self._sum(_shape(terms, 1, places)) for terms in (first, last))
        # A draw in which the first year is 0 has no trend.
        return _interval(now[then > 0] / then[then > 0])

    def _sum(self, shape: _Shape) -> np.ndarray:
        total = np.zeros(self._count)
        for value, draws in shape:
            total += math.prod(map(self._multiples, draws), start=value)
        # Recovered carbon is subtracted, and may be drawn above what went in.
        return np.maximum(total, 0)

    def _new_order(self, place: int) -> np.ndarray:
        return np.random.default_rng([self._seed, place]).permutation(self._count).astype(self._rank_type)

    def _new_multiples(self, draw: _Draw) -> np.ndarray:
        place, distribution = draw
        return self._quantiles(distribution).take(self._order(place))

    def _new_quantiles(self, distribution: _Distribution) -> np.ndarray:
        """Lognormal on each side of the value. A bound of 0 has no logarithm, so that side is normal, cut at 0."""
        below, above = np.split(self._grid, [self._count // 2])
        if distribution.is_normal:
            sides = [1 + below * (1 - distribution.lower), 1 + above * (distribution.upper - 1)]
        else:
            low = np.exp(-below * math.log(distribution.lower)) if distribution.lower > 0 else 1 + below
            sides = [low, np.exp(above * math.log(distribution.upper))]
        return np.clip(np.concatenate(sides), 0, distribution.most)
