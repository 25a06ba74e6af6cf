"""How each formula's result changes when some cells do. That is known for copies, sums and differences."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from nfr_metals.reports.filling.references import REFERENCE, Area, References, hides_its_cells
from nfr_metals.reports.filling.sheet_xml import Cell, Formula

_ONE_CELL = re.compile(r"(?:(?:'(?:[^':]|'')+'|[\w.]+)!)?\$?[A-Z]{1,3}\$?\d+")
_SUM = re.compile(rf"SUM\({REFERENCE}(,{REFERENCE})*\)")


@dataclass(frozen=True)
class Change:
    move: float
    """What a SUM over the cell moves by. NaN where only recalculating can tell."""
    value: float | str | None = None
    """The new content, where it is known."""
    involves_text: bool = False
    """It was or is text, which SUM skips and + fails on."""
    is_certain: bool = True
    """False for a formula such as INDIRECT, whose text does not tell whether it reads a cell that changed."""


def _terms(text: str) -> Iterator[tuple[int, str]]:
    """Split at each + and − outside brackets."""
    depth, sign, start = 0, 1, 0
    for found in re.finditer(r"'[^']*'|[()]|(?<![*/^])[+-]|$", text):
        depth += {"(": 1, ")": -1}.get(found[0], 0)
        if depth == 0 and found[0] in ("+", "-", ""):
            yield sign, text[start : found.start()]
            sign, start = -1 if found[0] == "-" else 1, found.end()


class Moves:
    """`typed` holds the cells that were changed.

    `totals` says by how much each total must move. That is used where its formula is more than sums and differences.
    """

    def __init__(
        self,
        references: References,
        formulas: dict[str, dict[Cell, Formula]],
        typed: dict[tuple[str, Cell], Change | None],
        totals: dict[tuple[str, Cell], float],
    ) -> None:
        self._references, self._formulas, self._totals = references, formulas, totals
        self._known = dict(typed)
        self._rows: dict[str, dict[int, set[int]]] = {}
        """By sheet and column, the rows that may change."""
        for sheet, (row, column) in [*typed, *((name, place) for name in formulas for place in formulas[name])]:
            self._rows.setdefault(sheet, {}).setdefault(column, set()).add(row)

    def of(self, sheet: str, place: Cell) -> Change | None:
        """None where the cell stays as it is."""
        if (sheet, place) not in self._known:
            # A formula may read itself, as the total under SUM(N:N) does.
            self._known[sheet, place] = None
            self._known[sheet, place] = self._of_formula(sheet, place)
        return self._known[sheet, place]

    def _in_area(self, area: Area) -> Iterator[Change]:
        by_column = self._rows.get(area.sheet, {})
        for column in area.columns if len(area.columns) < len(by_column) else by_column:
            for row in by_column.get(column, ()) if column in area.columns else ():
                if row in area.rows and (change := self.of(area.sheet, (row, column))):
                    yield change

    def _read(self, sheet: str, text: str) -> list[Change]:
        return [change for area in self._references.areas(sheet, text) for change in self._in_area(area)]

    def _move_of_term(self, sheet: str, term: str) -> float:
        changes = self._read(sheet, term)
        is_added = _ONE_CELL.fullmatch(term) and not any(change.involves_text for change in changes)
        if changes and not (is_added or _SUM.fullmatch(term)):
            return math.nan
        return sum(change.move for change in changes)

    def _of_formula(self, sheet: str, place: Cell) -> Change | None:
        formula = self._formulas[sheet][place]
        text = self._references.spelt_out(sheet, formula.text)
        read = self._read(sheet, text)
        if read and _ONE_CELL.fullmatch(text):
            return read[0]
        if not (read or hides_its_cells(text)):
            return None
        # A comparison or a joined text binds more loosely than + does, so its parts are no terms of a sum.
        is_sum = read and not hides_its_cells(text) and not re.search("[<>=&]", re.sub(r"'[^']*'|\(.*?\)", "", text))
        move = sum(sign * self._move_of_term(sheet, term) for sign, term in _terms(text)) if is_sum else math.nan
        if math.isnan(move):
            move = self._totals.get((sheet, place), math.nan)
        if math.isnan(move) or formula.result is None:
            return Change(math.nan, is_certain=any(change.is_certain for change in read))
        return Change(move, formula.result + move) if move else None
