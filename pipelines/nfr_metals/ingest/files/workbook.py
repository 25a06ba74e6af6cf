"""Opening xlsx files within the limits, and reading a sheet as the user sees it."""

import datetime
import posixpath
import re
import xml.etree.ElementTree as ET
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from nfr_metals import limits
from nfr_metals.ingest.files.text import UnreadableError

NUMBER = "\ue000"
"""Marks a cell stored as a number, whose decimal mark is not in doubt."""
NO_VALUE = "a formula without a stored result: open and save the workbook"

_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FAR_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{3,}\d+|[A-Za-z]+\d{4,})["'][^>]*(?<!/)>""")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"\xd0\xcf\x11\xe0":
        raise UnreadableError("it is an old or password-protected Excel file; save it as a plain xlsx")
    return start == b"PK\x03\x04"


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def position(reference: str) -> tuple[int, int]:
    """Row and column from 0."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, column_index(letters)


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The part that holds each worksheet."""
    relations = ET.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {r.attrib["Id"]: r.attrib["Target"] for r in relations if r.attrib["Type"].endswith("/worksheet")}
    return {
        sheet.attrib["name"]: posixpath.normpath(posixpath.join("/xl", targets[value])).lstrip("/")
        for sheet in ET.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and value in targets
    }


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return NUMBER + repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        # Excel stores a time as a fraction of a day, so a full hour can come out a millisecond short.
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(value)


class Workbook:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            raise UnreadableError(f"it unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MB} MB")
        self.archive = archive
        self.parts = sheet_parts(archive)
        with path.open("rb") as file:
            self.book = CalamineWorkbook.from_filelike(file)

    @cached_property
    def _formats(self) -> dict[bytes, str]:
        """The styles that change what a number means: "%", or the zeros that pad an id."""
        if "xl/styles.xml" not in self.archive.namelist():
            return {}
        styles = ET.fromstring(self.archive.read("xl/styles.xml"))
        codes = {"9": "0%", "10": "0.00%"}
        codes |= {f.attrib["numFmtId"]: f.attrib["formatCode"] for f in styles.iterfind("{*}numFmts/{*}numFmt")}
        found = {}
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            code = re.sub(r'"[^"]*"|[\\_*].', "", codes.get(style.get("numFmtId", ""), ""))
            if "%" in code or re.fullmatch("00+", code):
                found[str(index).encode()] = "%" if "%" in code else code
        return found

    def cells(self, name: str) -> list[list[Any]]:
        """Values from A1 on. Errors and uncalculated formulas become text, so that they cannot pass for blanks."""
        xml = self.archive.read(self.parts[name])
        far = [position(reference.decode()) for reference in self._corners(xml)]
        height, width = max([1000, *(row + 1 for row, _ in far)]), max([1, *(column + 1 for _, column in far)])
        if height * width > limits.SHEET_CELLS or width > limits.COLUMNS:
            raise UnreadableError(
                f"the sheet {name} reaches past the limit of {limits.COLUMNS:,} columns or "
                f"{limits.SHEET_CELLS:,} cells; delete stray cells, or save it as CSV"
            )
        sheet = self.book.get_sheet_by_name(name)
        cells: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        for reference, text in self._special(xml, cells):
            row, column = position(reference)
            cells.extend([] for _ in range(row + 1 - len(cells)))
            cells[row].extend([""] * (column + 1 - len(cells[row])))
            cells[row][column] = text
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
            # A label merged down several rows holds for each of them.
            for line in cells[top + 1 : bottom + 1]:
                if left < min(len(line), len(cells[top])) and isinstance(cells[top][left], str):
                    line[left] = cells[top][left]
        return cells

    @staticmethod
    def _corners(xml: bytes) -> list[bytes]:
        references = _FAR_CELL.findall(xml)
        if not references:
            return []
        lowest = max(references, key=lambda name: int(name.lstrip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ")))
        columns = set(re.findall(rb'\sr="([A-Z]+)\d+"[^>]*(?<!/)>', xml))
        return [lowest, *(column + b"1" for column in columns)]

    def _special(self, xml: bytes, cells: list[list[Any]]) -> Iterator[tuple[str, str]]:
        marks = [b't="e"', b"<f", b":f>", *(b' s="%s"' % style for style in self._formats)]
        if not any(mark in xml.partition(b"sheetData>")[2].rpartition(b"sheetData>")[0] for mark in marks):
            return
        for head, body in _CELL.findall(xml):
            if not any(mark in head or mark in body for mark in marks):
                continue
            attributes = dict(_ATTRIBUTE.findall(head))
            if b"r" not in attributes:
                raise UnreadableError("its cells have no addresses; open and save it in a spreadsheet program")
            reference, stored = attributes[b"r"].decode(), re.search(rb"<(?:\w+:)?v>([^<]+)", body)
            code = self._formats.get(attributes.get(b"s", b""))
            if attributes.get(b"t") == b"e":
                yield reference, stored[1].decode() if stored else "#ERROR"
            elif not stored and re.search(rb"<(\w+:)?f\b", body) and attributes.get(b"t") != b"str":
                yield reference, NO_VALUE
            elif stored and code and attributes.get(b"t", b"n") == b"n":
                row, column = position(reference)
                text = cell_text(cells[row][column]).removeprefix(NUMBER)
                yield reference, NUMBER + (f"{Decimal(text).scaleb(2):f}%" if code == "%" else text.zfill(len(code)))


@contextmanager
def open_workbook(path: Path) -> Iterator[Workbook]:
    if path.stat().st_size > limits.WORKBOOK_BYTES:
        raise UnreadableError(f"it is larger than the limit of {limits.WORKBOOK_BYTES // limits.MB} MB; save it as CSV")
    broken = (zipfile.BadZipFile, zlib.error, ET.ParseError, CalamineError, EOFError, RuntimeError, ArithmeticError)
    try:
        with zipfile.ZipFile(path) as archive:
            yield Workbook(path, archive)
    except BaseException as error:
        # A panic in the Rust reader is no Exception.
        if isinstance(error, (*broken, LookupError, ValueError)) or type(error).__name__ == "PanicException":
            raise UnreadableError("it is not a readable xlsx workbook; open it in Excel and save it again") from error
        raise
