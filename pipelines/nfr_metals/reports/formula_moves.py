"""By how much each formula's result moves when some cells change. That is known for sums and differences."""

import math
import re
from collections.abc import Iterator

from nfr_metals.ingest.files.workbook import column_index
from nfr_metals.reports.sheet_xml import Cell, Formula

_RANGE = r"(?:('[^']+'|[\w.\[\]]+)!)?\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?"
_REFERENCE = re.compile(rf"(?<![\w.]){_RANGE}(?![\w(])")
_LINEAR = re.compile(rf"{_RANGE}|SUM\({_RANGE}(,{_RANGE})*\)")


def _terms(text: str) -> Iterator[tuple[int, str]]:
    """Split at each + and − outside brackets."""
    depth, sign, start = 0, 1, 0
    for found in re.finditer(r"'[^']*'|[()]|(?<![*/^])[+-]|$", text):
        depth += {"(": 1, ")": -1}.get(found[0], 0)
        if depth == 0 and found[0] in ("+", "-", ""):
            yield sign, text[start : found.start()]
            sign, start = -1 if found[0] == "-" else 1, found.end()


class Moves:
    """NaN stands for a move that only recalculating can tell."""

    def __init__(self, formulas: dict[str, dict[Cell, Formula]], changes: dict[str, dict[Cell, float]]) -> None:
        self.formulas = formulas
        self.known = {(sheet, place): move for sheet, moves in changes.items() for place, move in moves.items()}
        self.fallback: dict[tuple[str, Cell], float] = {}
        self.needs_recalculating = False
        self.rows: dict[tuple[str, int], set[int]] = {}
        for sheet, (row, column) in [*self.known, *((name, place) for name in formulas for place in formulas[name])]:
            self.rows.setdefault((sheet, column), set()).add(row)

    def _read(self, sheet: str, term: str) -> Iterator[float]:
        for other, left, top, right, bottom in _REFERENCE.findall(term):
            name = other.strip("'") or sheet
            first, last = int(top) - 1, int(bottom or top) - 1
            for column in range(column_index(left), column_index(right or left) + 1):
                for row in self.rows.get((name, column), ()):
                    if first <= row <= last and (move := self.of(name, (row, column))):
                        yield move

    def of(self, sheet: str, place: Cell) -> float:
        if (sheet, place) not in self.known:
            self.known[sheet, place] = total = 0.0
            text = re.sub(r""""[^"]*"|('[^']*')|\s""", lambda found: found[1] or "", self.formulas[sheet][place].text)
            for sign, term in _terms(text):
                if moves := list(self._read(sheet, term)):
                    total += sign * sum(moves) if _LINEAR.fullmatch(term) else math.nan
            # A total also moves where its formula names its cells in a way that is not followed here.
            if math.isnan(total) or (not total and self.fallback.get((sheet, place))):
                self.needs_recalculating = True
                total = self.fallback.get((sheet, place), math.nan)
            self.known[sheet, place] = total
        return self.known[sheet, place]
