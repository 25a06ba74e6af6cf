"""Reading an Annex I workbook of the 2014 or 2019 template. Rows are found by code, and columns by heading."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from nfr_metals import limits
from nfr_metals.faults import Fault
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.workbook import NUMBER, Workbook, cell_text
from nfr_metals.ingest.tables.reader import File
from nfr_metals.library import editions, vocabulary
from nfr_metals.library.vocabulary import NOTATION_KEYS, squeeze

Figure = tuple[int, str, str, float | None, str, int]
"""Year, code, pollutant, grams, key and row."""
_FEWEST_POLLUTANTS = 3
_LAST_POLLUTANT_COLUMN, _ACTIVITY_COLUMN = 29, 36


@dataclass
class Sheet:
    """Rows and columns count from 0."""

    name: str
    year: int
    country: str
    cells: list[list[Any]]
    rows: dict[str, int]
    columns: dict[str, tuple[int, float]]
    """For each pollutant, its column and the grams in its unit."""
    activity_column: int | None

    def cell(self, row: int, column: int) -> Any:
        return self.cells[row][column] if column < len(self.cells[row]) else ""


@cache
def nfr_code(text: str) -> str:
    """The 2019 spelling where there is one. WebDab puts the template's year in front of a code."""
    code = re.sub(r"^N\d\d\s+", "", text.strip())
    return editions.find_category(code) or vocabulary.find_annex_code(code) or re.sub(r"[\s.]+", "", code)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@cache
def key_of(text: str) -> str | None:
    """Of several keys in one cell, the first."""
    keys = re.split(r"[,/;\s]+", text.strip().upper())
    return keys[0] if all(key in NOTATION_KEYS for key in keys) else None


def _texts(row: list[Any]) -> list[str]:
    return [cell_text(cell).removeprefix(NUMBER) for cell in row]


def _headings_row(top: list[list[str]]) -> int | None:
    """No other kind of table names several pollutants in one row."""
    counts = [len({vocabulary.find_pollutant(cell) for cell in row[2:]} - {None}) for row in top[:-1]]
    return counts.index(max(counts)) if max(counts, default=0) >= _FEWEST_POLLUTANTS else None


def _sheet(file: File, name: str, cells: list[list[Any]], faults: list[Fault]) -> Sheet | None:
    top = [_texts(row) for row in cells[:25]]
    if (headings_row := _headings_row(top)) is None:
        return None
    units_row = headings_row + 1
    code_column = next((index for index, cell in enumerate(top[units_row]) if squeeze(cell) == "nfrcode"), 1)
    headings = list(zip(top[headings_row], top[units_row], strict=False))
    places = [(index, vocabulary.find_pollutant(heading), unit) for index, (heading, unit) in enumerate(headings)]
    place = f"{file.name}, sheet {name}"
    labels = {squeeze(row[0]): row[1].strip() for row in top[:units_row] if len(row) > 1}
    years = {text for text in (name.strip(), labels.get("year", "")) if re.fullmatch(r"(19|20)\d\d", text)}
    if len(years) != 1:
        # A summary sheet has no year, and an empty template has no figures.
        has_figures = any(isinstance(cell, float) and cell for row in cells[units_row:] for cell in row)
        if years or ("year" in labels and has_figures):
            faults.append(Fault(place, "expected one year, the same in the sheet's name and beside YEAR"))
        return None
    columns = {}
    for index, pollutant, unit in places:
        if pollutant and pollutant not in columns:
            try:
                columns[pollutant] = (index, vocabulary.unit_g(unit))
            except ValueError as error:
                faults.append(Fault(place, str(error), units_row + 1, column_letters(index), unit))
    rows: dict[str, int] = {}
    for index, row in enumerate(cells[units_row + 1 :], units_row + 1):
        code = nfr_code(row[code_column]) if len(row) > code_column and isinstance(row[code_column], str) else ""
        if code and rows.setdefault(code, index) != index:
            if editions.find_category(code):
                faults.append(Fault(place, f"{code} stands in row {rows[code] + 1} too; keep one", index + 1))
            # The 2014 template repeats the road transport codes, for fuel used.
            rows.setdefault(f"{code}(fu)", index)
    activity = [index for index, (heading, _) in enumerate(headings) if squeeze(heading).startswith("otheractivity")]
    if columns.get("PCB", (0,))[0] == _LAST_POLLUTANT_COLUMN:
        activity.append(_ACTIVITY_COLUMN)
    return Sheet(name, int(years.pop()), labels.get("country", ""), cells, rows, columns, next(iter(activity), None))


def year_sheets(file: File, book: Workbook, faults: list[Fault]) -> list[Sheet]:
    sheets: dict[int, Sheet] = {}
    for name in book.parts:
        sheet = _sheet(file, name, book.cells(name), faults)
        if sheet and sheets.setdefault(sheet.year, sheet) is not sheet:
            faults.append(Fault(file.name, f"the sheets {sheets[sheet.year].name} and {name} hold the same year"))
    return list(sheets.values())


def _activity_unit_g(label: str) -> float | None:
    """From "Lead produced [kt]" or "kt lead"."""
    for candidate in (*re.findall(r"[\[(]([^\])]+)[\])]", label), label):
        with suppress(ValueError):
            return vocabulary.production_unit_g(candidate)
    return None


def figures(file: File, sheets: list[Sheet], faults: list[Fault]) -> Iterator[Figure]:
    typed_in = []
    for sheet in sheets:
        for code, row in sheet.rows.items():
            columns = sheet.columns
            if sheet.activity_column is not None and editions.find_category(code):
                grams = _activity_unit_g(cell_text(sheet.cell(row, sheet.activity_column + 1)))
                columns = columns | ({"activity": (sheet.activity_column, grams)} if grams else {})
            for pollutant, (column, unit_g) in columns.items():
                value = sheet.cell(row, column)
                if type(value) in (float, int) and abs(value) < limits.MAGNITUDE:
                    yield sheet.year, code, pollutant, value * unit_g, "", row + 1
                elif key := key_of(text := cell_text(value)):
                    yield sheet.year, code, pollutant, None, key, row + 1
                elif text.strip(" -–\u00a0"):
                    typed_in.append((sheet, code, pollutant, row, column, unit_g, text.strip()))
    texts = pd.Series([cell[-1] for cell in typed_in], dtype="str")
    read = numbers.Numbers(texts, numbers.decimal_mark(numbers.evidence([texts]), "", file.decimal), "amount")
    remedies = dict(read.faults())
    for place, (sheet, code, pollutant, row, column, unit_g, text) in enumerate(typed_in):
        if not math.isnan(read.values[place]):
            yield sheet.year, code, pollutant, read.values[place] * unit_g, "", row + 1
        # Totals are not used, and their formulas often fail on a notation key.
        elif place in remedies and code[0].isdigit():
            where = f"{file.name}, sheet {sheet.name}"
            faults.append(Fault(where, remedies[place], row + 1, column_letters(column), text.removeprefix(NUMBER)))
