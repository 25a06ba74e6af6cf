"""Changing single cells in a worksheet's XML. Libraries that load and save a workbook lose drawings and results."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape, unescape

from nfr_metals.ingest.files.workbook import column_index, column_letters, position

Cell = tuple[int, int]
"""Row and column, from 0."""
_ROW = re.compile(r'<(\w+:|)row\b[^>]*?\sr="(\d+)"[^>]*(?<!/)>')
_CELL = re.compile(r'<(?:\w+:)?c\b[^>]*?\sr="([A-Z]+\d+)"[^>]*?(?:/>|>.*?</(?:\w+:)?c>)', re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f\b([^>]*?)(?:/>|>([^<]*)</(?:\w+:)?f>)")
_BLOCK = r'[^>]*?\sref="([A-Z]+\d+:[A-Z]+\d+)"'
_ADDRESS = re.compile(
    r""""[^"]*"|'[^']*'|(?<![\w.$])(\$?[A-Z]{1,3}\$?\d+|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+)(?![\w(!])"""
)


@dataclass(frozen=True)
class Formula:
    text: str
    result: float | None
    shared: str | None


@dataclass(frozen=True)
class Block:
    """A rectangle of cells that belong together."""

    rows: range
    columns: range

    @classmethod
    def at(cls, reference: str) -> "Block":
        (top, left), (bottom, right) = position(reference.partition(":")[0]), position(reference.rpartition(":")[2])
        return cls(range(top, bottom + 1), range(left, right + 1))

    @property
    def corner(self) -> Cell:
        return self.rows.start, self.columns.start

    def __contains__(self, place: Cell) -> bool:
        return place[0] in self.rows and place[1] in self.columns


def merged_blocks(xml: str) -> list[Block]:
    return [Block.at(reference) for reference in re.findall(rf"<(?:\w+:)?mergeCell\b{_BLOCK}", xml)]


def array_blocks(xml: str) -> list[Block]:
    """The blocks of several cells that one formula fills: array formulas and data tables."""
    heads = (formula[1] for formula in _FORMULA.finditer(xml) if re.search(r'\st="(array|dataTable)"', formula[1]))
    return [Block.at(found[1]) for head in heads if (found := re.match(_BLOCK, head))]


def filled_cells(xml: str) -> list[Cell]:
    return [position(cell[1]) for cell in _CELL.finditer(xml) if "</" in cell[0]]


def _shifted(text: str, rows: int, columns: int) -> str:
    def shift(part: re.Match[str]) -> str:
        if part[0].startswith("$"):
            return part[0]
        return str(int(part[0]) + rows) if part[0].isdigit() else column_letters(column_index(part[0]) + columns)

    return _ADDRESS.sub(lambda found: re.sub(r"\$?([A-Z]+|\d+)", shift, found[1]) if found[1] else found[0], text)


def formulas(xml: str) -> dict[Cell, Formula]:
    """A shared formula is spelt out for each of its cells."""
    found: dict[Cell, Formula] = {}
    masters: dict[str, tuple[Cell, str]] = {}
    for formula in _FORMULA.finditer(xml):
        cell = _CELL.match(xml, xml.rfind("<", 0, formula.start()))
        if not cell:
            continue
        place, text = position(cell[1]), unescape(formula[2] or "")
        shared = re.search(r'\bsi="(\d+)"', formula[1])
        if shared:
            (row, column), master = masters.setdefault(shared[1], (place, text))
            text = text or _shifted(master, place[0] - row, place[1] - column)
        result = re.search(r"v>([-+.\deE]+)<", cell[0])
        is_number = result and not re.search(r'\st="(str|e|b|s)"', cell[0])
        found[place] = Formula(text, float(result[1]) if result and is_number else None, shared and shared[1])
    return found


def _typed_cell(prefix: str, place: Cell, old: str, value: float | str | None) -> str:
    style = re.search(r'\ss="\d+"', old.partition(">")[0])
    head = f'<{prefix}c r="{column_letters(place[1])}{place[0] + 1}"{style[0] if style else ""}'
    if value is None:
        return f"{head}/>"
    if isinstance(value, str):
        return f'{head} t="inlineStr"><{prefix}is><{prefix}t>{escape(value)}</{prefix}t></{prefix}is></{prefix}c>'
    return f"{head}><{prefix}v>{value!r}</{prefix}v></{prefix}c>"


def _with_result(prefix: str, old: str, result: float | str | None) -> str:
    """None stores the error #N/A, for a result that is not known."""
    head = re.sub(r'\st="\w+"', "", old.partition(">")[0])
    kind = ' t="e"' if result is None else ' t="str"' if isinstance(result, str) else ""
    text = "#N/A" if result is None else escape(str(result))
    formula = _FORMULA.search(old)
    return f"{head}{kind}>{formula[0] if formula else ''}<{prefix}v>{text}</{prefix}v></{prefix}c>"


def rewrite(
    xml: str,
    typed: Mapping[Cell, float | str | None],
    results: Mapping[Cell, float | str | None],
    known: Mapping[Cell, Formula],
) -> str:
    """`typed` replaces cells, or empties them with None, and keeps their style.

    `results` sets what a formula shows before it is recalculated.
    """
    # Cells that borrow the formula of a replaced cell need one of their own.
    broken = {known[place].shared for place in typed if place in known} - {None}
    unshared = {place: formula.text for place, formula in known.items() if formula.shared in broken}
    by_row: dict[int, list[int]] = {}
    for row, column in {*typed, *results, *unshared}:
        by_row.setdefault(row, []).append(column)
    pieces, done = [], 0
    for start in _ROW.finditer(xml):
        row, prefix = int(start[2]) - 1, start[1]
        if row not in by_row:
            continue
        end = xml.index(f"</{prefix}row>", start.end())
        cells = {position(cell[1])[1]: cell[0] for cell in _CELL.finditer(xml, start.end(), end)}
        for column in by_row.pop(row):
            place, old = (row, column), cells.get(column, "")
            if place in unshared and (formula := _FORMULA.search(old)):
                old = old.replace(formula[0], f"<{prefix}f>{escape(unshared[place], quote=False)}</{prefix}f>")
            if place in results:
                old = _with_result(prefix, old, results[place])
            cells[column] = _typed_cell(prefix, place, old, typed[place]) if place in typed else old
        pieces += [xml[done : start.end()], *(cells[column] for column in sorted(cells))]
        done = end
    if by_row:
        raise ValueError("rows without addresses")
    return "".join([*pieces, xml[done:]])
