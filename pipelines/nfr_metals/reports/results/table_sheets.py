"""The sheet of one table: what each column means, its name with a filter, and the rows."""

from typing import Any

import pyarrow as pa

from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.results.text import lines, row_height, within_cell
from nfr_metals.reports.sheets import HEADING, write_text
from nfr_metals.schemas.outputs import OUTPUTS

Cell = str | float | bool | None

WARNING = {"font_color": "#9C2A00", "bg_color": "#FDE9D9"}
_FIRST_ROW = 2
SHEET_ROWS = 1_048_576 - _FIRST_ROW
"""What Excel holds under the headings. A longer table goes on in further sheets."""
_NAMING_COLUMNS = ("scenario", "year", "nfr", "pollutant")
_READ_FIRST = {
    "findings": ("severity", "status", "check", "nfr", "pollutant", "year", "last_year", "message", "explanation")
}
"""These columns stand first, so that a finding can be read without scrolling."""
_SENTENCES = {"message": 80, "explanation": 50}
"""Columns that wrap, with their widths."""
_WIDEST, _NUMBER_WIDTH = 70, 12
_HEADING_LINES = 4
_MEANING = HEADING | {"bold": False, "align": "left", "valign": "top", "bg_color": "#EEF3F8"}


def _cells(table: pa.Table, name: str) -> list[Cell]:
    cells = table[name].to_pylist()
    # A year's column of the time series holds numbers and keys, so it is stored as text.
    if name.isdigit():
        return [float(cell) if cell and cell not in NOTATION_KEYS else cell for cell in cells]
    return cells


def _meaning(table_name: str, name: str) -> str:
    if name.isdigit():
        return "Emission, in the row's unit"
    return OUTPUTS[table_name].column_descriptions.get(name, "").removesuffix(".")


def _width(name: str, meaning: str, cells: list[Cell]) -> float:
    """The filter's button takes three characters of the name's cell."""
    longest = max((len(cell) for cell in set(cells) if isinstance(cell, str)), default=0)
    numbers = _NUMBER_WIDTH if any(isinstance(cell, float) for cell in cells) else 0
    width = max(len(name) + 4, min(longest + 2, _WIDEST), numbers, *map(len, meaning.split()))
    while lines(meaning, width) > _HEADING_LINES:
        width += 1
    return width


def _column_format(name: str, kind: pa.DataType) -> dict[str, object]:
    # The indent keeps a text apart from the number on its left.
    look: dict[str, object] = {"valign": "top"} | ({"align": "left", "indent": 1} if pa.types.is_string(kind) else {})
    if name in _SENTENCES:
        look["text_wrap"] = True
    elif pa.types.is_boolean(kind):
        # Without a format, LibreOffice shows some flags as 0 and 1.
        look["num_format"] = '"TRUE";"TRUE";"FALSE"'
    elif name.isdigit():
        look["align"] = "right"
    elif name == "national_share":
        look["num_format"] = "0.0000"
    elif name.endswith("_pct"):
        look["num_format"] = "0.0#"
    return look


def _write_column(sheet: Any, table_name: str, column: int, cells: list[Cell]) -> None:
    for row, cell in enumerate(cells, _FIRST_ROW):
        if isinstance(cell, str):
            if cell:
                write_text(sheet, row, column, within_cell(cell, table_name))
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
        elif cell is not None:
            sheet.write_number(row, column, cell)


def _write_sheet(book: Any, title: str, table_name: str, table: pa.Table) -> None:
    sheet, names = (
        book.add_worksheet(title),
        list(dict.fromkeys([*_READ_FIRST.get(table_name, ()), *table.column_names])),
    )
    meanings, widths = [_meaning(table_name, name) for name in names], []
    sheet.write_row(0, 0, meanings, book.add_format(_MEANING))
    sheet.write_row(1, 0, names, book.add_format(HEADING | {"align": "left", "text_wrap": False}))
    for column, name in enumerate(names):
        cells = _cells(table, name)
        widths.append(_SENTENCES.get(name) or _width(name, meanings[column], cells))
        look = _column_format(name, table[name].type)
        sheet.set_column(column, column, widths[column], book.add_format(look))
        _write_column(sheet, table_name, column, cells)
    sheet.set_row(0, row_height(max(map(lines, meanings, widths))))
    if wrapped := [name for name in names if name in _SENTENCES]:
        for row, texts in enumerate(table.select(wrapped).to_pylist(), _FIRST_ROW):
            sheet.set_row(row, row_height(max(lines(texts[name], _SENTENCES[name]) for name in wrapped)))
    last_row = _FIRST_ROW - 1 + len(table)
    sheet.autofilter(_FIRST_ROW - 1, 0, last_row, len(names) - 1)
    sheet.freeze_panes(_FIRST_ROW, next((place for place, name in enumerate(names) if name not in _NAMING_COLUMNS), 0))
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if "severity" in names and len(table):
        column = names.index("severity")
        rule = {"type": "cell", "criteria": "==", "value": '"warning"', "format": book.add_format(WARNING)}
        sheet.conditional_format(_FIRST_ROW, column, last_row, column, rule)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0, _FIRST_ROW - 1)


def write_table(book: Any, name: str, table: pa.Table) -> None:
    for part, start in enumerate(range(0, len(table) or 1, SHEET_ROWS), 1):
        _write_sheet(book, name if part == 1 else f"{name} ({part})", name, table.slice(start, SHEET_ROWS))
