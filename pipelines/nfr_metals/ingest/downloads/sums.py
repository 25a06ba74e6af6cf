"""Adding up a download's columns or rows. A sum is text like any other cell, and is validated as one."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.library.vocabulary import NOTATION_KEYS

_MOST_SUMS = 10_000


def total(cells: Sequence[str], values: Sequence[float]) -> tuple[str, int]:
    """The sum of the cells, whose `values` are NaN where they are no numbers, and the place of the one to name for it.

    A faulty cell stands for the sum, and so do numbers beside a notation key other than NO, so that they are refused.
    """
    filled = [place for place, cell in enumerate(cells) if cell]
    words = [place for place in filled if not values[place] >= 0]
    keys = {cells[place].upper() for place in words}
    if faulty := [place for place in words if cells[place].upper() not in NOTATION_KEYS]:
        return cells[faulty[0]], faulty[0]
    if len(filled) < 2 or (words == filled and len(keys) == 1):
        return next(((cells[place], place) for place in filled), ("", 0))
    if keys - {"NO"}:
        return " + ".join(cells[place].removeprefix(NUMBER) for place in filled), words[0]
    return f"{NUMBER}{math.fsum(values[place] for place in filled if place not in words):.15g}", filled[0]


def has_a_total(amounts: Iterable[float]) -> bool:
    """Whether one of the amounts is the sum of two or more others that are not 0."""
    in_order = sorted(amount for amount in amounts if amount > 0)
    sums = np.zeros(0)
    for place, amount in enumerate(in_order):
        # Among very many parts, not every choice of them is tried, but all the smaller ones together always are.
        of_several = np.append(sums, [math.fsum(in_order[:place])] * (place > 1))
        if np.isclose(of_several, amount, rtol=1e-9, atol=0).any():
            return True
        sums = np.unique(np.concatenate([sums, sums + amount, np.add(in_order[:place], amount)]))[:_MOST_SUMS]
    return False
