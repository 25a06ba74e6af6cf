"""results.xlsx: the compiler's own tables for Excel. Like tables/, it holds confidential amounts."""

import io
import math
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.sheets import HEADING, new_workbook, write_text

Cell = str | float | bool | None

SHEET_ROWS = 1_048_575
"""What Excel holds under a header. A longer table goes on in further sheets."""
_FIRST_SHEETS = ("findings", "time_series", "emissions", "recalculations", "production", "contributions")
_NAMING_COLUMNS = ("check", "severity", "year", "nfr", "pollutant")
_SENTENCES = {"findings": {"message": 100, "explanation": 70}}
"""Columns that wrap, with their widths."""
_WIDEST = 45
_LINE_POINTS, _TALLEST_POINTS = 13, 409
_NUMBER_WIDTH = 12
_WARNING = {"font_color": "#9C2A00", "bg_color": "#FDE9D9"}


def _cells(table: pa.Table, name: str) -> list[Cell]:
    cells = table[name].to_pylist()
    # A year's column of the time series holds numbers and keys, so it is stored as text.
    if name.isdigit():
        return [float(cell) if cell and cell not in NOTATION_KEYS else cell for cell in cells]
    return cells


def _width(name: str, cells: list[Cell]) -> float:
    """The filter's button takes three characters of the header."""
    longest = max((len(cell) for cell in set(cells) if isinstance(cell, str)), default=0)
    numbers = _NUMBER_WIDTH if any(isinstance(cell, float) for cell in cells) else 0
    return max(len(name) + 4, min(longest + 4, _WIDEST), numbers)


def _write_column(sheet: Any, column: int, cells: list[Cell]) -> None:
    for row, cell in enumerate(cells, 1):
        if isinstance(cell, str):
            if cell:
                write_text(sheet, row, column, cell)
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
        elif cell is not None:
            sheet.write_number(row, column, cell)


def _fit_rows(sheet: Any, table: pa.Table, widths: dict[str, int]) -> None:
    """LibreOffice does not make a row as high as its wrapped text."""
    for row, texts in enumerate(table.select(list(widths)).to_pylist(), 1):
        lines = max(math.ceil(len(texts[name] or "") / width) for name, width in widths.items())
        sheet.set_row(row, min(max(lines, 1) * _LINE_POINTS + 4, _TALLEST_POINTS))


def _column_format(table_name: str, name: str, is_text: bool) -> dict[str, object]:
    # The indent keeps a text apart from the number on its left.
    look: dict[str, object] = {"valign": "top"} | ({"align": "left", "indent": 1} if is_text else {})
    if name in _SENTENCES.get(table_name, {}):
        look["text_wrap"] = True
    elif name.isdigit():
        look["align"] = "right"
    elif name == "national_share":
        look["num_format"] = "0.00%"
    elif name.endswith("_pct"):
        look["num_format"] = "0.0#"
    return look


def _write_sheet(book: Any, title: str, table_name: str, table: pa.Table) -> None:
    sheet, names = book.add_worksheet(title), table.column_names
    sheet.write_row(0, 0, names, book.add_format(HEADING | {"align": "left", "text_wrap": False}))
    for column, name in enumerate(names):
        cells = _cells(table, name)
        width = _SENTENCES.get(table_name, {}).get(name) or _width(name, cells)
        look = _column_format(table_name, name, pa.types.is_string(table[name].type))
        sheet.set_column(column, column, width, book.add_format(look))
        _write_column(sheet, column, cells)
    if table_name in _SENTENCES:
        _fit_rows(sheet, table, _SENTENCES[table_name])
    sheet.autofilter(0, 0, len(table), len(names) - 1)
    sheet.freeze_panes(1, next((place for place, name in enumerate(names) if name not in _NAMING_COLUMNS), 0))
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if "severity" in names and len(table):
        column = names.index("severity")
        rule = {"type": "cell", "criteria": "==", "value": '"warning"', "format": book.add_format(_WARNING)}
        sheet.conditional_format(1, column, len(table), column, rule)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def results_workbook(tables: Mapping[str, pa.Table]) -> bytes:
    """A sheet for each published table. The findings come first, in their table's order, which is by weight."""
    names = [name for name in _FIRST_SHEETS if name in tables] + sorted(set(tables) - set(_FIRST_SHEETS))
    buffer = io.BytesIO()
    with new_workbook(buffer) as book:
        for name in names:
            for part, start in enumerate(range(0, len(tables[name]) or 1, SHEET_ROWS), 1):
                title = name if part == 1 else f"{name} ({part})"
                _write_sheet(book, title, name, tables[name].slice(start, SHEET_ROWS))
    return buffer.getvalue()
