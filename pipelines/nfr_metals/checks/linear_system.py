"""Which sums of unknowns a set of linear equations fixes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Generic, TypeVar

import numpy as np

Unknown = TypeVar("Unknown", bound=Hashable)

_ROUNDING = 1e-7


class LinearSystem(Generic[Unknown]):
    """An equation is its coefficients alone: its other side is published, and so does not matter here."""

    def __init__(self, equations: Iterable[Mapping[Unknown, float]]) -> None:
        self._equations_of: dict[Unknown, list[int]] = defaultdict(list)
        self._equations = [{name: value for name, value in equation.items() if value} for equation in equations]
        for number, equation in enumerate(self._equations):
            for unknown in equation:
                self._equations_of[unknown].append(number)
        self._bases: dict[Unknown, tuple[dict[Unknown, int], np.ndarray]] = {}

    def fixes(self, wanted: Mapping[Unknown, float]) -> bool:
        """Whether some combination of the equations gives just this weighted sum."""
        left = dict(wanted)
        while left:
            if (first := next(iter(left))) not in self._equations_of:
                return False
            columns, basis = self._basis(first)
            vector = np.zeros(len(columns))
            for unknown in [unknown for unknown in left if unknown in columns]:
                vector[columns[unknown]] = left.pop(unknown)
            if np.abs(vector - basis.T @ (basis @ vector)).max() > _ROUNDING * np.abs(vector).max():
                return False
        return True

    def _basis(self, unknown: Unknown) -> tuple[dict[Unknown, int], np.ndarray]:
        """The unknowns that equations link to this one, and an orthonormal basis of those equations.

        Most years are linked to no other, so this keeps the matrices small.
        """
        if unknown not in self._bases:
            columns, rows, waiting = {unknown: 0}, set[int](), [unknown]
            while waiting:
                for number in set(self._equations_of[waiting.pop()]) - rows:
                    rows.add(number)
                    for other in self._equations[number]:
                        if other not in columns:
                            columns[other] = len(columns)
                            waiting.append(other)
            matrix = np.zeros((len(rows), len(columns)))
            for row, number in zip(matrix, sorted(rows), strict=True):
                for other, value in self._equations[number].items():
                    row[columns[other]] = value
            matrix /= np.abs(matrix).max(axis=1, keepdims=True)
            _, sizes, directions = np.linalg.svd(matrix, full_matrices=False)
            self._bases |= dict.fromkeys(columns, (columns, directions[sizes > _ROUNDING * sizes[0]]))
        return self._bases[unknown]
