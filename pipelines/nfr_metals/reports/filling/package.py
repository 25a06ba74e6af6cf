"""Changing cells in the parts of an xlsx file. All other parts stay byte for byte."""

import io
import re
import zipfile
from dataclasses import dataclass, field

from nfr_metals.ingest.files.workbook import column_letters, sheet_parts
from nfr_metals.reports.filling import sheet_xml
from nfr_metals.reports.filling.moves import Change, Moves
from nfr_metals.reports.filling.references import References
from nfr_metals.reports.filling.sheet_xml import Cell

_BOOK, _CHAIN = "xl/workbook.xml", "xl/calcChain.xml"


def summed(cell: object) -> float | None:
    """What a SUM sees: text is not added, even where it looks like a number."""
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


@dataclass
class Edits:
    """What to change in one sheet."""

    old: dict[Cell, object] = field(default_factory=dict)
    new: dict[Cell, float | str] = field(default_factory=dict)
    totals: dict[Cell, float] = field(default_factory=dict)
    """By how much each total moves. A formula there stays one."""

    def change(self, place: Cell) -> Change | None:
        old, new = self.old[place], self.new[place]
        if old == new:
            return None
        involves_text = isinstance(new, str) or (old != "" and summed(old) is None)
        move = (summed(new) or 0) - (summed(old) or 0)
        return Change(move, new, involves_text)


@dataclass(frozen=True)
class Filled:
    content: bytes
    not_updated: list[str]
    """The formulas, such as Summary!B2, whose stored result may be out of date."""
    blind_totals: list[str]
    """The totals that should have moved, but whose formula reads none of the changed cells."""
    has_pivot_tables: bool


def _address(sheet: str, place: Cell) -> str:
    return f"{sheet}!{column_letters(place[1])}{place[0] + 1}"


def _recalculating_on_opening(workbook_xml: bytes) -> bytes:
    book = re.sub(rb"""\sfullCalcOnLoad=["']\w+["']""", b"", workbook_xml)
    book, found = re.subn(rb"(<(\w+:)?calcPr)\b", rb'\1 fullCalcOnLoad="1"', book)
    if found:
        return book
    # The format fixes its place: after the last of these.
    ends = rb"</(\w+:|)(?:sheets|functionGroups|externalReferences|definedNames)>|<(\w+:|)definedNames\s*/>"
    *_, last = re.finditer(ends, book)
    return book[: last.end()] + b'<%scalcPr fullCalcOnLoad="1"/>' % (last[1] or last[2] or b"") + book[last.end() :]


def _drop_chain(parts: dict[str, bytes]) -> None:
    """Excel calls a workbook damaged whose chain lists a cell that has lost its formula."""
    if parts.pop(_CHAIN, None):
        for index in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
            parts[index] = re.sub(rb"<[^<>]*calcChain\.xml[^<>]*/>", b"", parts[index])


def _fill_parts(parts: dict[str, bytes], names: dict[str, str], edits: dict[str, Edits]) -> tuple[list[str], list[str]]:
    """Returns the formulas that were not updated, and the blind totals."""
    texts = {name: parts[part].decode() for name, part in names.items()}
    formulas = {name: sheet_xml.formulas(text) for name, text in texts.items()}
    totals = {(name, place): move for name, own in edits.items() for place, move in own.totals.items()}
    for (name, place), move in totals.items():
        if place not in formulas[name]:
            edits[name].new[place] = (summed(edits[name].old[place]) or 0) + move
    changes = {(name, place): own.change(place) for name, own in edits.items() for place in own.new}
    moves = Moves(References(parts[_BOOK]), formulas, changes, totals)
    not_updated = []
    for name, part in names.items():
        typed = edits[name].new if name in edits else {}
        results: dict[Cell, float | str | None] = {}
        for place in formulas[name] if any(changes.values()) else ():
            if place in typed or not (change := moves.of(name, place)):
                continue
            if change.value is None:
                not_updated.append(_address(name, place))
            # An old result would pass for a new one, and could tell an amount that is now C. LibreOffice
            # recalculates only what has no result.
            if change.is_certain:
                results[place] = change.value
        if typed or results:
            parts[part] = sheet_xml.rewrite(texts[name], typed, results, formulas[name]).encode()
        if typed.keys() & formulas[name].keys():
            _drop_chain(parts)
    if any(formulas.values()):
        parts[_BOOK] = _recalculating_on_opening(parts[_BOOK])
    blind = [_address(*cell) for cell, move in totals.items() if move and cell not in changes and not moves.of(*cell)]
    return not_updated, blind


def fill(archive: zipfile.ZipFile, edits: dict[str, Edits]) -> Filled:
    """`edits` go by the name of the sheet."""
    parts = {name: archive.read(name) for name in archive.namelist()}
    not_updated, blind_totals = _fill_parts(parts, sheet_parts(archive), edits)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as filled:
        for name, content in parts.items():
            filled.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 3)
    return Filled(
        buffer.getvalue(), not_updated, blind_totals, any(name.startswith("xl/pivotTables/") for name in parts)
    )
