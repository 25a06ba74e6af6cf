"""Changing single cells in a worksheet's XML. Libraries that load and save a workbook lose drawings and results."""

import re
from dataclasses import dataclass
from html import escape, unescape

from nfr_metals.ingest.files.workbook import column_index, position
from nfr_metals.ingest.submissions.annex_i import column_letters

Cell = tuple[int, int]
"""Row and column, from 0."""
_ROW = re.compile(r'<(\w+:|)row\b[^>]*?\sr="(\d+)"[^>]*(?<!/)>')
_CELL = re.compile(r'<(?:\w+:)?c\b[^>]*?\sr="([A-Z]+\d+)"[^>]*?(?:/>|>.*?</(?:\w+:)?c>)', re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f\b([^>]*?)(?:/>|>([^<]*)</(?:\w+:)?f>)")
_RESULT = re.compile(r"(<(?:\w+:)?v>)[^<]*")
_ADDRESS = re.compile(r""""[^"]*"|'[^']*'|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])""")


@dataclass(frozen=True)
class Formula:
    text: str
    result: float | None
    shared: str | None


def _shifted(text: str, rows: int, columns: int) -> str:
    def shift(found: re.Match[str]) -> str:
        if not found[2]:
            return found[0]
        letters = found[2] if found[1] else column_letters(column_index(found[2]) + columns)
        return f"{found[1]}{letters}{found[3]}{int(found[4]) + (0 if found[3] else rows)}"

    return _ADDRESS.sub(shift, text)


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


def _typed_cell(prefix: str, place: Cell, old: str, value: float | str) -> str:
    style = re.search(r'\ss="\d+"', old.partition(">")[0])
    head = f'<{prefix}c r="{column_letters(place[1])}{place[0] + 1}"{style[0] if style else ""}'
    if isinstance(value, str):
        return f'{head} t="inlineStr"><{prefix}is><{prefix}t>{escape(value)}</{prefix}t></{prefix}is></{prefix}c>'
    return f"{head}><{prefix}v>{value!r}</{prefix}v></{prefix}c>"


def rewrite(xml: str, typed: dict[Cell, float | str], results: dict[Cell, float], known: dict[Cell, Formula]) -> str:
    """`typed` replaces cells, and keeps their style. `results` sets what a formula shows before it is recalculated."""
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
                old = _RESULT.sub(rf"\g<1>{results[place]!r}", old)
            cells[column] = _typed_cell(prefix, place, old, typed[place]) if place in typed else old
        pieces += [xml[done : start.end()], *(cells[column] for column in sorted(cells))]
        done = end
    if by_row:
        raise ValueError("rows without addresses")
    return "".join([*pieces, xml[done:]])
