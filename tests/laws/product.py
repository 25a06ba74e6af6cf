"""The product's answers, in the model's terms."""

import math
import os
from collections import defaultdict

import pytest

from tests.laws.model.figures import Figure
from tests.support import Result

GRAMS = {"kt": 1e9, "t": 1e6, "kg": 1e3, "g I-TEQ": 1.0}


def seeds(count: int) -> list:
    """The quick tests try the first, and the slow ones the rest. NFR_METALS_SEEDS=100 tries that many in each test."""
    count = int(os.environ.get("NFR_METALS_SEEDS") or count)
    return [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, count))]


def figures(result: Result) -> dict[tuple[int, str, str], Figure]:
    return {
        (row["year"], row["nfr"], row["pollutant"]): (
            Figure(notation=row["notation"])
            if row["notation"]
            else Figure(row["value"] * GRAMS[row["unit"]], row["tier"])
        )
        for row in result.rows("emissions")
    }


def sums(rows: list[dict], column: str, *key: str) -> dict[tuple, float]:
    summed: dict[tuple, float] = defaultdict(float)
    for row in rows:
        summed[tuple(row[name] for name in key)] += row[column] or 0.0
    return dict(summed)


def _agree(first: object, second: object) -> bool:
    if isinstance(first, Figure) and isinstance(second, Figure):
        return (first.notation, first.tier) == (second.notation, second.tier) and _agree(first.grams, second.grams)
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-8, abs_tol=1e-15)
    return first == second


def differences(expected: dict, actual: dict) -> dict:
    """Each key at which they differ by more than rounding, with both values."""
    pairs = {key: (expected.get(key), actual.get(key)) for key in expected | actual}
    return {key: pair for key, pair in pairs.items() if not _agree(*pair)}
