"""Numbers as people write them. The file as a whole decides the decimal mark."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.ingest.files.marks import MARK
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.schemas.findings import Finding

EITHER = ".,"
"""The mark of a file with commas between its columns, under decimal = ",": both a point and a comma are decimal."""
_SPACES = " \u00a0\u202f\u2009'’"
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_TWO_READINGS = rf"^[+−-]?[1-9][0-9]{{0,2}}[.,][0-9]{{3}}[{_SPACES}]?%?$"


def _pattern(mark: str) -> str:
    plain = rf"([0-9]+([{mark}][0-9]*)?|[{mark}][0-9]+)([eE][+-]?[0-9]{{1,3}})?"
    in_threes = rf"[1-9][0-9]{{0,2}}(([{_OTHER[mark]}][0-9]{{3}})+|([{_SPACES}][0-9]{{3}})+)([{mark}][0-9]*)?"
    return rf"^[+−-]?({plain}|{in_threes})[{_SPACES}]?%?$"


def _holds(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)


def _without_footnote_marks(cells: pa.Array) -> pa.Array:
    """10³ is a power, and stays to be refused."""
    if pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
        return cells
    bare = pc.replace_substring_regex(cells, MARK, "")
    return pc.if_else(pc.is_in(bare, pa.array(["10", ""], bare.type)), cells, bare)


def _with_a_mark(column: pd.Series | pa.ChunkedArray) -> pa.Array:
    cells = pa.array(column, pa.large_string()) if isinstance(column, pd.Series) else column
    cells = cells.filter(pc.or_(pc.match_substring(cells, "."), pc.match_substring(cells, ",")))
    return _without_footnote_marks(pc.utf8_trim_whitespace(cells))


def evidence(columns: Iterable[pd.Series | pa.ChunkedArray]) -> Counter[str]:
    """How many numbers read only with a decimal point, and how many only with a comma."""
    counts: Counter[str] = Counter()
    for cells in map(_with_a_mark, columns):
        if len(cells):
            point, comma = _holds(cells, _pattern(".")), _holds(cells, _pattern(","))
            counts.update({".": int((point & ~comma).sum()), ",": int((comma & ~point).sum())})
    return counts


def decimal_mark(counts: Counter[str], delimiter: str, setting: str | None) -> str | None:
    """The mark of most numbers wins. It is None where nothing decides, and numbers such as 2.050 are then refused."""
    if counts["."] or counts[","]:
        return "," if counts[","] > counts["."] else "."
    if delimiter == ",":
        return EITHER if setting == "," else "."
    return setting


def _overruled_reading(mark: str | None, delimiter: str, setting: str | None) -> tuple[str, str]:
    """The signs that were read otherwise than the file or the settings suggest, and why. Both are blank if none was."""
    if mark == EITHER:
        return ".,", (
            'no other number of the file decides it, so decimal = "," holds for a comma, '
            "while a point is decimal in a file with commas between the columns"
        )
    if mark and setting and mark != setting:
        # Between commas a point is decimal whatever the setting, so there the setting was not overruled.
        signs = "," if delimiter == "," and mark == "." else ".,"
        return signs, f'other numbers of the file have a decimal {_NAMES[mark]}, which overrules decimal = "{setting}"'
    if mark == delimiter == ",":
        return ".", "other numbers of the file have a decimal comma"
    return "", ""


def two_readings(file: str, columns: Iterable[pd.Series], mark: str, signs: str, why: str) -> Finding | None:
    """The warning for numbers such as 2.050 that have one of these signs, with both readings."""
    found = [cell for cells in map(_with_a_mark, columns) for cell in cells.filter(_holds(cells, _TWO_READINGS))]
    # The least, not the first, so that the message does not depend on the order of the rows.
    written = min((cell.as_py() for cell in found if set(signs) & set(cell.as_py())), default=None)
    if written is None:
        return None
    as_decimal = written.replace(",", ".").rstrip(_SPACES + "%").rstrip("0").rstrip(".")
    as_thousands = written.replace(",", "").replace(".", "").rstrip(_SPACES + "%")
    used, other = (as_decimal, as_thousands) if set(mark) & set(written) else (as_thousands, as_decimal)
    message = (
        f'{file}: "{written}" was read as {used}, not as {other}, and others like it the same way: {why}. '
        "Write such numbers without a thousands mark, and with more or fewer than three decimals."
    )
    return Finding("ambiguous-number", message)


def ambiguity(
    file: str, columns: Iterable[pd.Series], mark: str | None, delimiter: str, setting: str | None
) -> Finding | None:
    """The warning where a number with two readings was read otherwise than its file or the settings suggest."""
    signs, why = _overruled_reading(mark, delimiter, setting)
    return two_readings(file, columns, mark, signs, why) if mark and signs else None


class Numbers:
    """One column, read. `values` is NaN where a cell is blank or at fault."""

    def __init__(self, column: pd.Series, mark: str | None, kind: str) -> None:
        cells = pa.array(column, pa.large_string())
        self.mark, self.kind = mark, kind
        stored = pc.starts_with(cells, NUMBER).to_numpy(zero_copy_only=False)
        self.cells = _without_footnote_marks(pc.utf8_ltrim(cells, NUMBER))
        self.is_number = _holds(self.cells, _pattern("."))
        digits = self.cells
        if mark in (",", EITHER):
            has_point = stored | ~_holds(self.cells, ",") if mark == EITHER else stored
            self.is_number = np.where(has_point, self.is_number, _holds(self.cells, _pattern(",")))
            swapped = pc.replace_substring(pc.replace_substring(digits, ".", ""), ",", ".")
            digits = pc.if_else(has_point, digits, swapped)
        elif mark is None:
            self.is_number = self.is_number & (stored | ~_holds(self.cells, "[.,]"))
        self.values = _to_floats(pc.if_else(self.is_number, digits, None))
        self.in_percent = self.is_number & pc.ends_with(self.cells, "%").to_numpy(zero_copy_only=False)
        if kind == "share":
            self.values[self.in_percent] = tidy(self.values[self.in_percent] / 100)
        size = np.abs(self.values)
        self.out_of_size = (size > limits.MAGNITUDE) | ((size > 0) & (size < limits.MAGNITUDE**-2))
        self.wrong = ~self.is_number | self.out_of_size
        if kind not in ("share", "percent"):
            self.wrong |= self.in_percent
        if kind == "whole":
            self.wrong |= self.values != np.floor(self.values)
        self.values[self.wrong] = np.nan
        self.wrong &= (column != "").to_numpy()

    def faults(self) -> Iterator[tuple[int, str]]:
        """The position of each faulty cell, with its remedy."""
        if self.wrong.any():
            has_a_reading = _holds(self.cells, _pattern(".")) | _holds(self.cells, _pattern(","))
            for place in np.flatnonzero(self.wrong).tolist():
                yield place, self._remedy(place, has_a_reading[place])

    def _remedy(self, place: int, has_a_reading: bool) -> str:
        if self.out_of_size[place]:
            return "expected a size between 1e-30 and 1e15"
        if self.is_number[place]:
            return "expected a plain number, not a percentage" if self.in_percent[place] else "expected a whole number"
        if not has_a_reading:
            return "expected a number" + (" or a notation key (NO, NE, NA, IE, C, NR)" * (self.kind == "amount"))
        if self.mark:
            return f"the rest of the file has a decimal {_NAMES[self.mark[-1]]}; write this number the same way"
        return (
            "this may be a decimal or thousands, and no other number in the file decides it; "
            'set decimal = "," or decimal = "." in inventory.toml (or give --decimal)'
        )


def _to_floats(digits: pa.Array) -> np.ndarray:
    try:
        values = pc.cast(digits, pa.float64())
    except pa.ArrowInvalid:
        bare = pc.replace_substring_regex(pc.replace_substring(digits, "−", "-"), r"^\+|[^0-9.eE+-]", "")
        values = pc.cast(bare, pa.float64())
    # Adding 0 turns -0 into 0.
    return values.to_numpy(zero_copy_only=False) + 0.0


def tidy(values: Iterable[float]) -> np.ndarray:
    """Drop the binary noise of a change of unit, so that 104.9 kt is the same number as 104,900 t."""
    return np.array([float(f"{value:.15g}") for value in values], dtype=float)
