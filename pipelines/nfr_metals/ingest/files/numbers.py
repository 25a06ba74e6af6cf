"""Numbers as people write them. The file as a whole decides the decimal mark."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.ingest.files.workbook import NUMBER

_SPACES = " \u00a0\u202f\u2009'’"
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}


def _pattern(mark: str) -> str:
    plain = rf"([0-9]+([{mark}][0-9]*)?|[{mark}][0-9]+)([eE][+-]?[0-9]{{1,3}})?"
    in_threes = rf"[1-9][0-9]{{0,2}}(([{_OTHER[mark]}][0-9]{{3}})+|([{_SPACES}][0-9]{{3}})+)([{mark}][0-9]*)?"
    return rf"^[+−-]?({plain}|{in_threes})[{_SPACES}]?%?$"


def _holds(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)


def evidence(columns: Iterable[pd.Series | pa.ChunkedArray]) -> Counter[str]:
    """How many numbers read only with a decimal point, only with a comma, or both ways ("?")."""
    counts: Counter[str] = Counter()
    for column in columns:
        cells = pc.utf8_trim_whitespace(pa.array(column) if isinstance(column, pd.Series) else column)
        cells = cells.filter(pc.or_(pc.match_substring(cells, "."), pc.match_substring(cells, ",")))
        point, comma = _holds(cells, _pattern(".")), _holds(cells, _pattern(","))
        counts.update({".": int((point & ~comma).sum()), ",": int((comma & ~point).sum())})
        counts["?"] += int((point & comma).sum())
    return counts


def decimal_mark(counts: Counter[str], delimiter: str, setting: str | None) -> str | None:
    if delimiter == ",":
        return "," if counts[","] and not counts["."] and not counts["?"] else "."
    if counts["."] or counts[","]:
        return "," if counts[","] > counts["."] else "."
    return setting


class Numbers:
    """One column, read. `values` is NaN where a cell is blank or at fault."""

    def __init__(self, column: pd.Series, mark: str | None, kind: str) -> None:
        cells = pa.array(column, pa.large_string())
        self.mark, self.kind = mark, kind
        stored = pc.starts_with(cells, NUMBER).to_numpy(zero_copy_only=False)
        self.cells = pc.utf8_ltrim(cells, NUMBER)
        self.is_number = _holds(self.cells, _pattern("."))
        digits = self.cells
        if mark == ",":
            self.is_number = np.where(stored, self.is_number, _holds(self.cells, _pattern(",")))
            swapped = pc.replace_substring(pc.replace_substring(digits, ".", ""), ",", ".")
            digits = pc.if_else(stored, digits, swapped)
        elif mark is None:
            self.is_number = self.is_number & (stored | ~_holds(self.cells, "[.,]"))
        digits = pc.if_else(self.is_number, digits, None)
        try:
            values = pc.cast(digits, pa.float64())
        except pa.ArrowInvalid:
            bare = pc.replace_substring_regex(pc.replace_substring(digits, "−", "-"), r"^\+|[^0-9.eE+-]", "")
            values = pc.cast(bare, pa.float64())
        # Adding 0 turns -0 into 0.
        self.values = values.to_numpy(zero_copy_only=False) + 0.0
        self.in_percent = self.is_number & pc.ends_with(self.cells, "%").to_numpy(zero_copy_only=False)
        if kind == "share":
            self.values[self.in_percent] = tidy(self.values[self.in_percent] / 100)
        size = np.abs(self.values)
        self.wrong = ~self.is_number | (size > limits.MAGNITUDE) | ((size > 0) & (size < limits.MAGNITUDE**-2))
        if kind not in ("share", "percent"):
            self.wrong |= self.in_percent
        if kind == "whole":
            self.wrong |= self.values != np.floor(self.values)
        self.values[self.wrong] = np.nan
        self.wrong &= (column != "").to_numpy()

    def faults(self) -> Iterator[tuple[int, str]]:
        """Position and remedy."""
        for place in np.flatnonzero(self.wrong)[: limits.FAULTS_PER_COLUMN].tolist():
            yield place, self._remedy(place)

    def _remedy(self, place: int) -> str:
        cell = self.cells.slice(place, 1)
        if self.is_number[place]:
            if self.in_percent[place] and self.kind not in ("share", "percent"):
                return "expected a plain number, not a percentage"
            return "expected a whole number" if self.kind == "whole" else "expected a size between 1e-30 and 1e15"
        if not any(_holds(cell, _pattern(mark))[0] for mark in _OTHER):
            return "expected a number" + (" or a notation key (NO, NE, NA, IE, C, NR)" * (self.kind == "amount"))
        if self.mark:
            return f"the rest of the file has a decimal {_NAMES[self.mark]}; write this number the same way"
        return (
            "this may be a decimal or thousands, and no other number in the file decides it; "
            'set decimal = "," or decimal = "." in inventory.toml (or give --decimal)'
        )


def tidy(values: Iterable[float]) -> np.ndarray:
    """Drop the binary noise of a change of unit, so that 104.9 kt is the same number as 104,900 t."""
    return np.array([float(f"{value:.15g}") for value in values], dtype=float)
