"""Changing cells in the parts of an xlsx file. All other parts stay byte for byte."""

import io
import math
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field

from nfr_metals.ingest.files.workbook import column_letters, sheet_parts
from nfr_metals.reports.filling import sheet_xml
from nfr_metals.reports.filling.moves import Change, Moves
from nfr_metals.reports.filling.new_sheets import BOOK, CONTENT_TYPES, RELATIONS, SheetCopy, add_copy
from nfr_metals.reports.filling.references import References
from nfr_metals.reports.filling.sheet_xml import Cell

_CHAIN = "xl/calcChain.xml"


def summed(cell: object) -> float | None:
    """What a SUM sees: text is not added, even where it looks like a number."""
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def is_same(old: float, new: float) -> bool:
    """A figure that is computed again differs from its old self after the ninth digit, which outdates no formula."""
    return math.isclose(old, new, rel_tol=1e-8)


@dataclass
class Edits:
    """What to change in one sheet."""

    old: dict[Cell, object] = field(default_factory=dict)
    new: dict[Cell, float | str] = field(default_factory=dict)
    totals: dict[Cell, float] = field(default_factory=dict)
    """By how much each total moves. A formula there stays one."""

    def change(self, place: Cell) -> Change | None:
        old, new = self.old[place], self.new[place]
        was = summed(old)
        if old == new or (was is not None and not isinstance(new, str) and is_same(was, new)):
            return None
        involves_text = isinstance(new, str) or (old != "" and was is None)
        move = (summed(new) or 0) - (was or 0)
        return Change(move, new, involves_text)


@dataclass(frozen=True)
class Filled:
    content: bytes
    not_updated: list[str]
    """The formulas, such as Summary!B2, whose stored result may be out of date."""
    unmoved_totals: list[str]
    """The totals that should have moved, but whose formula reads none of the changed cells."""
    in_array_formulas: list[str]
    """The filled cells that an array formula overwrites when it is recalculated, or that took its place."""
    under_merged_cells: list[str]
    has_pivot_tables: bool


def _address(sheet: str, place: Cell) -> str:
    return f"{sheet}!{column_letters(place[1])}{place[0] + 1}"


def _recalculating_on_opening(workbook_xml: bytes) -> bytes:
    book = re.sub(rb"""\sfullCalcOnLoad=["']\w+["']""", b"", workbook_xml)
    book, found = re.subn(rb"(<(\w+:)?calcPr)\b", rb'\1 fullCalcOnLoad="1"', book)
    if found:
        return book
    # The file format wants calcPr directly after the last of these elements.
    ends = rb"</(\w+:|)(?:sheets|functionGroups|externalReferences|definedNames)>|<(\w+:|)definedNames\s*/>"
    *_, last = re.finditer(ends, book)
    return book[: last.end()] + b'<%scalcPr fullCalcOnLoad="1"/>' % (last[1] or last[2] or b"") + book[last.end() :]


def _drop_chain(parts: dict[str, bytes]) -> None:
    """The chain lists the cells with formulas. Excel calls a workbook damaged if one of them has lost its formula."""
    if parts.pop(_CHAIN, None):
        for index in (CONTENT_TYPES, RELATIONS):
            parts[index] = re.sub(rb"<[^<>]*calcChain\.xml[^<>]*/>", b"", parts[index])


def _store_results(
    parts: dict[str, bytes], names: dict[str, str], texts: dict[str, str], edits: dict[str, Edits]
) -> tuple[list[str], list[str]]:
    """Returns the formulas that were not updated, and the totals that did not move."""
    formulas = {name: sheet_xml.formulas(text) for name, text in texts.items()}
    totals = {(name, place): move for name, own in edits.items() for place, move in own.totals.items()}
    for (name, place), move in totals.items():
        if place not in formulas[name]:
            edits[name].new[place] = (summed(edits[name].old[place]) or 0) + move
    changes = {(name, place): own.change(place) for name, own in edits.items() for place in own.new}
    moves = Moves(References(parts[BOOK]), formulas, changes, totals)
    not_updated = []
    for name, part in names.items():
        typed = edits[name].new if name in edits else {}
        results: dict[Cell, float | str | None] = {}
        for place in formulas[name] if any(changes.values()) else ():
            if place in typed or not (change := moves.of(name, place)):
                continue
            if change.value is None:
                not_updated.append(_address(name, place))
            # A result that is not known becomes an error. The old one would pass for the new one, and could give
            # away an amount that is now C. LibreOffice also recalculates only cells that have no valid result.
            if change.is_certain:
                results[place] = change.value
        if typed or results:
            parts[part] = sheet_xml.rewrite(texts[name], typed, results, formulas[name]).encode()
        if typed.keys() & formulas[name].keys():
            _drop_chain(parts)
    if any(formulas.values()):
        parts[BOOK] = _recalculating_on_opening(parts[BOOK])
    unmoved = [cell for cell, move in totals.items() if move and cell not in changes and not moves.of(*cell)]
    return not_updated, [_address(*cell) for cell in unmoved]


def _in_blocks(texts: dict[str, str], edits: dict[str, Edits]) -> tuple[list[str], list[str]]:
    """The changed cells that are a part of an array formula, and those that a merged cell hides."""
    in_arrays, hidden = [], []
    for name, own in edits.items():
        places = sorted(own.new.keys() | own.totals.keys())
        for block in sheet_xml.array_blocks(texts[name]):
            in_arrays += [_address(name, place) for place in places if place in block]
        for block in sheet_xml.merged_blocks(texts[name]):
            hidden += [_address(name, place) for place in places if place in block and place != block.corner]
    return in_arrays, hidden


def fill(archive: zipfile.ZipFile, edits: dict[str, Edits], copies: Sequence[SheetCopy] = ()) -> Filled:
    """`edits` go by the name of the sheet, which may be one of the `copies`."""
    parts, names = {name: archive.read(name) for name in archive.namelist()}, sheet_parts(archive)
    for copy in copies:
        names[copy.name] = add_copy(parts, names[copy.model], copy)
    texts = {name: parts[part].decode() for name, part in names.items()}
    not_updated, unmoved_totals = _store_results(parts, names, texts, edits)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as filled:
        for name, content in parts.items():
            filled.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 3)
    has_pivot_tables = any(name.startswith("xl/pivotTables/") for name in parts)
    return Filled(buffer.getvalue(), not_updated, unmoved_totals, *_in_blocks(texts, edits), has_pivot_tables)
