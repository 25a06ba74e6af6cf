"""Opening xlsx files within the limits, and reading a sheet as the user sees it."""

import datetime
import posixpath
import re
import xml.etree.ElementTree as ET
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

from python_calamine import CalamineError, CalamineWorkbook

from nfr_metals import limits
from nfr_metals.ingest.files.formatting import (
    SUPERSCRIPT,
    Style,
    inline_string,
    raised_strings,
    read_styles,
    with_raised_runs,
)
from nfr_metals.ingest.files.text import UnreadableError

NUMBER = "\ue000"
"""Marks a cell stored as a number, whose decimal mark is therefore known."""
NO_VALUE = "a formula that was never calculated: open and save the workbook"

_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FAR_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{3,}\d+|[A-Za-z]+\d{4,})["'][^>]*(?<!/)>""")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
_FORMULA_RESULT = re.compile(rb"<(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*<(?:\w+:)?v>([^<]+)")
_ZERO = re.compile(rb"0(\.0*)?")
_SCALED = re.compile(r"[0#],+(?![0#?,])")

CellValue: TypeAlias = str | float | bool | datetime.date | datetime.time | datetime.timedelta


@dataclass(frozen=True)
class Merge:
    """A range of merged cells. Rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    """A sheet as text, from A1 on, in rows of one length."""

    rows: list[list[str]]
    merges: list[Merge]
    struck: list[tuple[int, int]]
    """Row and column of the cells that are struck through."""
    scaled: list[tuple[int, int]]
    """Those of the numbers that are shown in thousands or millions."""
    format_texts: dict[str, list[tuple[int, int]]]
    """The cells whose number format shows a text, such as a unit, by that text."""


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


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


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


def cell_text(value: CellValue) -> str:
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


def _as_formatted(number: str, code: str) -> str:
    if "%" not in code:
        return number.zfill(len(code))
    per_cent = Decimal(number).scaleb(2)
    return f"{per_cent:+f}%" if "+" in code else f"{per_cent:f}%"


def _refuse_filled_down(name: str, xml: bytes) -> None:
    """A cell that was filled down to the end of a sheet makes a million rows, which are not worth loading."""
    start = end = xml.rfind(b"</row>")
    for _ in range(limits.COPIED_ROWS + 1):
        if (start := xml.rfind(b"</row>", 0, max(start, 0))) < 0:
            return
    without_addresses = re.sub(rb' r="\w+"', b"", xml[start:end])
    rows = set(without_addresses.split(b"</row>")[1:])
    if len(rows) == 1 and re.search(rb"<v>[^<]|<is>", rows.pop()):
        raise UnreadableError(
            f"the sheet {name} ends in more than the limit of {limits.COPIED_ROWS:,} rows that are all alike; "
            "delete the cells that were filled down below the table"
        )


class Workbook:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            raise UnreadableError(f"it unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MB} MB")
        self.archive = archive
        self.parts = sheet_parts(archive)
        with path.open("rb") as file:
            self.book = CalamineWorkbook.from_filelike(file)

    @cached_property
    def _styles(self) -> dict[bytes, Style]:
        return read_styles(self.archive)

    @cached_property
    def _formats(self) -> dict[bytes, str]:
        """The styles that change what a number means: "%", "+%" for a change, or the zeros that pad an id."""
        return {
            index: "+" * style.shows_plus + "%" if "%" in style.code else style.code
            for index, style in self._styles.items()
            if "%" in style.code or re.fullmatch("00+", style.code)
        }

    @cached_property
    def _raised_strings(self) -> dict[bytes, str]:
        return raised_strings(self.archive)

    @cached_property
    def _asks_for_recalculation(self) -> bool:
        """A program that cannot calculate stores 0 for each formula, and leaves the work to Excel."""
        settings = ET.fromstring(self.archive.read("xl/workbook.xml")).iterfind("{*}calcPr")
        return any(one.get("fullCalcOnLoad") in ("1", "true") for one in settings)

    @cached_property
    def _has_results(self) -> bool:
        """Whether any formula of the workbook has another result than 0."""
        results = (
            found[1] for part in self.parts.values() for found in _FORMULA_RESULT.finditer(self.archive.read(part))
        )
        return not all(map(_ZERO.fullmatch, results))

    def is_empty(self, name: str) -> bool:
        return not re.search(rb"<(\w+:)?(v|is|f)[\s>]", self.archive.read(self.parts[name]))

    def has_columns(self, name: str) -> bool:
        """Whether any row fills two cells. It does not load the sheet, which may be past the limits."""
        ends = re.finditer(rb"</(?:\w+:)?(v|is|row)>", self.archive.read(self.parts[name]))
        return any(b"row" not in pair for pair in pairwise(end[1] for end in ends))

    def cells(self, name: str) -> list[list[CellValue]]:
        """Values from A1 on. A label that is merged down holds for each of its rows."""
        # The Annex I that we fill asks for recalculation too, and its totals of 0 are real.
        cells, merges = self._values(name, self._asks_for_recalculation and not self._has_results)
        for merge in merges:
            for row in cells[merge.top + 1 : merge.bottom + 1]:
                if isinstance(cells[merge.top][merge.left], str):
                    row[merge.left] = cells[merge.top][merge.left]
        return cells

    def grid(self, name: str) -> Grid:
        cells, merges = self._values(name, self._asks_for_recalculation)
        struck = self._cells_in(name, [index for index, style in self._styles.items() if style.is_struck])
        scaled = self._cells_in(name, [index for index, style in self._styles.items() if _SCALED.search(style.code)])
        format_texts = {
            text: self._cells_in(name, [index for index, style in self._styles.items() if style.text == text])
            for text in sorted({style.text for style in self._styles.values() if re.search(r"\w", style.text)})
        }
        return Grid([[cell_text(cell) for cell in row] for row in cells], merges, struck, scaled, format_texts)

    def _cells_in(self, name: str, styles: list[bytes]) -> list[tuple[int, int]]:
        """The filled cells that have one of these styles."""
        styled = rb"""<(?:\w+:)?c\b([^>]*\ss\s*=\s*["'](?:%s)["'][^>]*)(?<!/)>""" % b"|".join(styles)
        heads = re.findall(styled, self.archive.read(self.parts[name])) if styles else []
        cells = (dict(_ATTRIBUTE.findall(head)) for head in heads)
        return [position(cell[b"r"].decode()) for cell in cells if b"r" in cell]

    def _values(self, name: str, zero_is_no_result: bool) -> tuple[list[list[CellValue]], list[Merge]]:
        """Errors and uncalculated formulas become text, so that they cannot pass for blanks."""
        xml = self.archive.read(self.parts[name])
        _refuse_filled_down(name, xml)
        far = [position(reference.decode()) for reference in self._corners(xml)]
        height, width = max([1000, *(row + 1 for row, _ in far)]), max([1, *(column + 1 for _, column in far)])
        if height * width > limits.SHEET_CELLS or width > limits.COLUMNS:
            raise UnreadableError(
                f"the sheet {name} reaches past the limit of {limits.COLUMNS:,} columns or "
                f"{limits.SHEET_CELLS:,} cells; delete stray cells, or save it as CSV"
            )
        sheet = self.book.get_sheet_by_name(name)
        cells: list[list[CellValue]] = sheet.to_python(skip_empty_area=False)
        for reference, text in self._special(xml, cells, zero_is_no_result):
            row, column = position(reference)
            cells.extend([] for _ in range(row + 1 - len(cells)))
            cells[row].extend([""] * (column + 1 - len(cells[row])))
            cells[row][column] = text
        width = max(map(len, cells), default=0)
        for line in cells:
            line.extend([""] * (width - len(line)))
        merges = [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or []]
        return cells, [merge for merge in merges if merge.top < len(cells) and merge.left < width]

    @staticmethod
    def _corners(xml: bytes) -> list[bytes]:
        references = _FAR_CELL.findall(xml)
        if not references:
            return []
        lowest = max(references, key=lambda name: int(name.lstrip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ")))
        columns = set(re.findall(rb'\sr="([A-Z]+)\d+"[^>]*(?<!/)>', xml))
        return [lowest, *(column + b"1" for column in columns)]

    def _special(self, xml: bytes, cells: list[list[CellValue]], zero_is_no_result: bool) -> Iterator[tuple[str, str]]:
        marks = [b't="e"', b"<f", b":f>", *(b' s="%s"' % style for style in self._formats)]
        marks += [SUPERSCRIPT, *(b"v>%s<" % number for number in self._raised_strings)]
        data = xml.partition(b"sheetData>")[2].rpartition(b"sheetData>")[0]
        if not (marks := [mark for mark in marks if mark in data]):
            return
        for head, body in map(re.Match.groups, _CELL.finditer(xml)):
            if not any(mark in head or mark in body for mark in marks):
                continue
            attributes = dict(_ATTRIBUTE.findall(head))
            if b"r" not in attributes:
                raise UnreadableError("its cells have no addresses; open and save it in a spreadsheet program")
            reference, stored = attributes[b"r"].decode(), re.search(rb"<(?:\w+:)?v>([^<]+)", body)
            code = self._formats.get(attributes.get(b"s", b""))
            if stored:
                has_result = not (zero_is_no_result and _ZERO.fullmatch(stored[1]))
            else:
                has_result = attributes.get(b"t") == b"str"
            if attributes.get(b"t") == b"e":
                yield reference, stored[1].decode() if stored else "#ERROR"
            elif attributes.get(b"t") == b"s" and stored and stored[1] in self._raised_strings:
                yield reference, self._raised_strings[stored[1]]
            elif SUPERSCRIPT in body and b"is>" in body and (rich := with_raised_runs(inline_string(body))):
                yield reference, rich
            elif not has_result and re.search(rb"<(\w+:)?f\b", body):
                yield reference, NO_VALUE
            elif stored and code and attributes.get(b"t", b"n") == b"n":
                row, column = position(reference)
                text = cell_text(cells[row][column]).removeprefix(NUMBER)
                yield reference, NUMBER + _as_formatted(text, code)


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
