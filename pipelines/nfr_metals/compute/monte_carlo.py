"""Approach 2. Each input's draws depend on the seed and its id alone, so no order of rows or years changes them."""

import hashlib
import math
from dataclasses import replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from nfr_metals.compute.uncertain_terms import Input, Term

_Z_975 = NormalDist().inv_cdf(0.975)
_CACHE_BYTES = 32 * 2**20


class Sampler:
    def __init__(self, draws: int, seed: int) -> None:
        self.draws, self.seed = draws, seed
        # A Latin hypercube: every input takes the same quantiles, in an order of its own. ±1 is a 95 % bound.
        quantile = NormalDist().inv_cdf
        self.grid = np.array([quantile((rank + 0.5) / draws) for rank in range(draws)]) / _Z_975
        kept = max(_CACHE_BYTES // (8 * draws), 4)
        self.order = lru_cache(kept)(self._order)
        self.quantiles = lru_cache(4)(self._quantiles)
        self.multiples = lru_cache(kept)(self._multiples)

    def _order(self, name: str) -> np.ndarray:
        digest = hashlib.sha256(f"{self.seed}:{name}".encode()).digest()
        return np.random.default_rng(int.from_bytes(digest[:16])).permutation(self.draws)

    def _multiples(self, source: Input) -> np.ndarray | float:
        if source.lower == source.upper == 1:
            return 1.0
        return self.quantiles(replace(source, id="", label=""))[self.order(source.id)]

    def _quantiles(self, source: Input) -> np.ndarray:
        """Lognormal on each side of the value. A bound of 0 has no logarithm, so that side is normal, cut at 0."""
        below, above = np.split(self.grid, [self.draws // 2])
        if source.is_symmetric:
            sides = [1 + below * (1 - source.lower), 1 + above * (source.upper - 1)]
        else:
            low = np.exp(-below * math.log(source.lower)) if source.lower > 0 else 1 + below
            sides = [low, np.exp(above * math.log(source.upper))]
        return np.clip(np.concatenate(sides), 0, source.most)

    def figure(self, terms: list[Term]) -> np.ndarray:
        total = np.zeros(self.draws)
        for term in terms:
            passing = sum(share * math.prod(map(self.multiples, devices)) for share, devices in term.abated)
            scale = term.value * passing if term.abated else term.value
            total += scale * self.multiples(term.activity) * self.multiples(term.factor)
        return total


def interval(draws: np.ndarray) -> tuple[float, float]:
    ordered = np.sort(draws)
    tail = int(0.025 * len(ordered))
    return float(ordered[tail - 1 : tail + 1].mean()), float(ordered[len(ordered) - tail - 1 :][:2].mean())
