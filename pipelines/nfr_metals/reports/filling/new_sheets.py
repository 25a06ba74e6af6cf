"""Adding a sheet to an xlsx file, as a copy of another one with most of its cells emptied."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from html import escape, unescape
from itertools import count

from nfr_metals.reports.filling import sheet_xml
from nfr_metals.reports.filling.sheet_xml import Cell

BOOK, RELATIONS, CONTENT_TYPES = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "[Content_Types].xml"
_WORKSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_TAG = re.compile(r"""<(/?)(?:[^>"']|"[^"]*"|'[^']*')*?(/?)>""")
_SHEET = re.compile(r"""<(?:\w+:)?sheet\s(?:[^>"]|"[^"]*")*?(?:/>|></(?:\w+:)?sheet>)""")
_LINK = re.compile(r'\s(\w+:id)="([^"]*)"')


@dataclass(frozen=True)
class SheetCopy:
    model: str
    name: str
    beside: str
    """The sheet that it stands next to."""
    is_before: bool
    kept: Collection[Cell]
    """All other cells are emptied, and keep their style."""
    typed: Mapping[Cell, float | str]
    shown: Mapping[Cell, float | str]
    """As `typed`, but a formula stays, and takes this as its result."""


def _elements(xml: str) -> Iterator[str]:
    """Split XML into its outermost elements. A closing tag that was opened earlier is one too."""
    depth, start = 0, 0
    for tag in _TAG.finditer(xml):
        depth += -1 if tag[1] else 0 if tag[2] else 1
        if depth <= 0:
            yield xml[start : tag.end()]
            depth, start = 0, tag.end()


def _standing_alone(xml: str) -> str:
    """Without the drawings, comments and tables, which are other parts of the file, and tell of the model's figures."""
    head, cells, tail = re.split(r"(<(?:\w+:)?sheetData\b.*</(?:\w+:)?sheetData>)", xml, flags=re.DOTALL)
    # No two sheets may have the same identity, and two selected sheets would both take what the user types.
    head = re.sub(r'\s(codeName|tabSelected|\w+:uid)="[^"]*"', "", head)
    tail = re.sub(r"<(\w+:)?pageSetup\b[^>]*>", lambda tag: _LINK.sub("", tag[0]), tail)
    return head + cells + "".join(element for element in _elements(tail) if not _LINK.search(element))


def _copied_xml(xml: str, copy: SheetCopy) -> str:
    formulas, filled = sheet_xml.formulas(xml), sheet_xml.filled_cells(xml)
    typed: dict[Cell, float | str | None] = {place: None for place in filled if place not in copy.kept}
    typed |= {place: value for place, value in copy.shown.items() if place in filled and place not in formulas}
    typed |= copy.typed
    results = {place: value for place, value in copy.shown.items() if place in formulas}
    return _standing_alone(sheet_xml.rewrite(xml, typed, results, formulas))


def _attribute(tag: str, name: str) -> str:
    if not (found := re.search(rf'\s{name}="([^"]*)"', tag)):
        raise ValueError(f"no attribute {name}")
    return unescape(found[1])


def _listed_in_book(book: str, copy: SheetCopy, link: str) -> str:
    book = re.sub(r"(<(?:\w+:)?workbookView\b)(?![^>]*\sactiveTab=)", r'\1 activeTab="0"', book)
    tags = list(_SHEET.finditer(book))
    beside = [_attribute(tag[0], "name") for tag in tags].index(copy.beside)
    number = 1 + max(int(_attribute(tag[0], "sheetId")) for tag in tags)
    entry = re.sub(r'\sstate="\w+"', "", tags[beside][0])
    entry = re.sub(r'(?<=\sname=")[^"]*', lambda _: escape(copy.name), entry)
    entry = _LINK.sub(rf' \1="{link}"', re.sub(r'(?<=\ssheetId=")\d+', str(number), entry))
    place, at = (beside, tags[beside].start()) if copy.is_before else (beside + 1, tags[beside].end())
    # These attributes name a sheet by its place, and the sheets after the new one have moved.
    return re.sub(
        r'(\s(?:localSheetId|activeTab|firstSheet)=")(\d+)',
        lambda found: f"{found[1]}{int(found[2]) + (int(found[2]) >= place)}",
        book[:at] + entry + book[at:],
    )


def _with_last_child(xml: bytes, tag: str, attributes: str) -> bytes:
    start, _, end = xml.decode().rpartition("</")
    prefix = end[: end.find(":") + 1]
    return f"{start}<{prefix}{tag} {attributes}/></{end}".encode()


def add_copy(parts: dict[str, bytes], model_part: str, copy: SheetCopy) -> str:
    """Returns the name of the new part."""
    relations = parts[RELATIONS].decode()
    part = next(name for number in count(1) if (name := f"xl/worksheets/sheet{number}.xml") not in parts)
    link = next(f"rId{number}" for number in count(1) if f'"rId{number}"' not in relations)
    if not (kind := re.search(r'Type="[^"]*/worksheet"', relations)):
        raise ValueError("no worksheet")
    parts[part] = _copied_xml(parts[model_part].decode(), copy).encode()
    parts[BOOK] = _listed_in_book(parts[BOOK].decode(), copy, link).encode()
    target = f'Id="{link}" {kind[0]} Target="{part.removeprefix("xl/")}"'
    parts[RELATIONS] = _with_last_child(parts[RELATIONS], "Relationship", target)
    content_type = f'PartName="/{part}" ContentType="{_WORKSHEET_TYPE}"'
    parts[CONTENT_TYPES] = _with_last_child(parts[CONTENT_TYPES], "Override", content_type)
    return part
