"""A new inventory.xlsx: a sheet for each input table, with drop-down lists and each column's meaning."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs

from nfr_metals.reports.input_choices import Choices, all_editions, choices_of
from nfr_metals.reports.sheets import HEADING, new_workbook
from nfr_metals.schemas.input_table import Column, Row, Table
from nfr_metals.schemas.inputs import MADE_ELSEWHERE, TABLES

# The reader leaves sheets alone whose names start with _.
_START, _COLUMNS, _NAMES, _LISTS = "_start", "_columns", "_names", "_lists"
_FIRST_TABLES = (
    "activity",
    "technologies",
    "factors",
    "estimates",
    "notation_keys",
    "facilities",
    "facility_production",
    "releases",
    "notes",
)
_LAST_ROW = 99_999
_WIDE_COLUMNS = ("name", "source", "text", "response", "reason", "explanation", "abatement")
_NAME_COLUMNS = ("facility_id", "process", "technology", "route", "device", "topic", "material", "hour")
_STEPS = (
    "1. National production goes into the sheet activity, and an emission that you have from elsewhere into estimates. "
    "A sheet that you do not need may stay empty.",
    "2. Select a cell to see what its column means. Dark headings are needed, pale ones are optional. The sheet "
    f"{_NAMES} lists each category's processes and technologies.",
    "3. Set the years in inventory.toml, which is beside this file and opens in Notepad.",
    "4. Save this workbook as xlsx, and type: nfr-metals run FOLDER",
    "Put a PRTR export into a folder releases beside this file, as downloaded. Sheets whose names start with _ are "
    "not read, so keep your own working there.",
)


def _tables() -> list[Table]:
    return [TABLES[name] for name in dict.fromkeys([*_FIRST_TABLES, *TABLES])]


def _need(column: Column) -> str:
    return "optional" if column.optional else "may be blank" if column.blank else "needed"


def _write_list(book: Any, sheet: Any, top: int, widths: dict[str, int], rows: Sequence[Sequence[object]]) -> None:
    wrapped = book.add_format({"text_wrap": True, "valign": "top", "align": "left"})
    for column, width in enumerate(widths.values()):
        sheet.set_column(column, column, width, wrapped)
    sheet.write_row(top, 0, list(widths), book.add_format(HEADING | {"align": "left"}))
    for row, cells in enumerate(rows, top + 1):
        sheet.write_row(row, 0, cells)
    sheet.fit_to_pages(1, 0)


def _write_start(book: Any, sheet: Any) -> None:
    sheet.write_string(0, 0, "Inventory of the metal industry (NFR 2.C)", book.add_format({"bold": 1, "font_size": 14}))
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    for row, text in enumerate(_STEPS, 2):
        sheet.merge_range(row, 0, row, 1, text, wrapped)
        sheet.set_row(row, 28)
    top = len(_STEPS) + 3
    rows = [(table.name, table.description) for table in _tables()]
    rows += [(f"{name}.xlsx", f"{text} A file of its own, beside this one.") for name, text in MADE_ELSEWHERE.items()]
    _write_list(book, sheet, top, {"Table": 22, "One row is": 100}, rows)
    for row, table in enumerate(_tables(), top + 1):
        sheet.write_url(row, 0, f"internal:'{table.name}'!A2", string=table.name)


def _names() -> Iterator[tuple[object, ...]]:
    for edition in all_editions():
        processes = {name: edition.tables_of(name) for name in ["total"] * edition.has_total + edition.processes}
        if edition.own_processes:
            processes["(a name of your own)"] = edition.tables_of("own")
        for process, tables in processes.items():
            technologies = [table.technology for table in sorted(tables, key=lambda table: not table.is_default)]
            yield edition.nfr, edition.name, edition.guidebook, process, ", ".join(filter(None, technologies))


def _validation(
    table: Table, column: Column, sources: Mapping[Choices, str], choices: Choices | None
) -> dict[str, Any]:
    """A list never forbids: the reader takes other spellings too, and names what it cannot read."""
    rule = {"validate": "any", "input_title": column.name, "input_message": _meaning(column)[:255]}
    if column.name == "facility_id" and table.name != "facilities":
        return rule | {"validate": "list", "source": "=facilities!$A$2:$A$2000", "show_error": False}
    if choices is None:
        return rule
    warning = {"error_type": "warning", "error_message": "This is not in the list. Keep it all the same?"}
    return rule | {"validate": "list", "source": sources[choices], "show_error": choices.is_complete} | warning


def _meaning(column: Column) -> str:
    return column.description.replace("`", "")


def _write_table(book: Any, sheet: Any, table: Table, headings: list[str], rows: Sequence[Row]) -> None:
    needed = book.add_format(HEADING | {"bg_color": "#1F3F66", "font_color": "#FFFFFF", "text_wrap": False})
    optional = book.add_format(HEADING | {"text_wrap": False})
    # Excel would drop the zeros in front of an id, and make a date or a formula of some texts.
    as_typed = book.add_format({"num_format": "@"})
    by_name = {column.name: column for column in table.columns}
    for place, heading in enumerate(headings):
        column = by_name[table.across if heading.isdigit() else heading]
        width = 36 if heading in _WIDE_COLUMNS else 18 if heading in _NAME_COLUMNS else 12
        style = as_typed if column.kind in ("id", "text", "date") else None
        sheet.set_column(place, place, max(width, len(heading) + 3), style)
        sheet.write_string(0, place, heading, optional if column.optional else needed)
        if not heading.isdigit():
            sheet.write_comment(0, place, f"{_meaning(column)} ({_need(column)})", {"x_scale": 2, "font_size": 10})
        for number, row in enumerate(rows, 1):
            sheet.write(number, place, row.get(heading, ""))
    # Where the years run across, the columns that name a row stay in sight.
    sheet.freeze_panes(1, headings.index("unit") + 1 if headings[-1].isdigit() else 0)
    if rows:
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write_choices(book: Any, sheet: Any, lists: Sequence[Choices]) -> dict[Choices, str]:
    """Returns the cells that hold each list."""
    sheet.set_column(0, len(lists), 26)
    sheet.write_row(0, 0, [choices.title for choices in lists], book.add_format(HEADING))
    for place, choices in enumerate(lists):
        sheet.write_column(1, place, choices.values)
    return {each: f"='{_LISTS}'!{xl_range_abs(1, place, len(each.values), place)}" for place, each in enumerate(lists)}


def input_workbook(rows: Mapping[str, Sequence[Row]], years: Sequence[int]) -> bytes:
    """`rows` are by table. `years` are the headings of a table whose rows have their years across."""
    tables, buffer = _tables(), io.BytesIO()
    choices = choices_of(column for table in tables for column in table.columns)
    with new_workbook(buffer) as book:
        names = [_START, *(table.name for table in tables), _COLUMNS, _NAMES, _LISTS]
        sheets = {name: book.add_worksheet(name) for name in names}
        _write_start(book, sheets[_START])
        meanings = [(t.name, column.name, _need(column), _meaning(column)) for t in tables for column in t.columns]
        _write_list(book, sheets[_COLUMNS], 0, {"Table": 20, "Column": 20, "Need": 14, "Meaning": 90}, meanings)
        widths = {"nfr": 8, "Category": 44, "Guidebook": 11, "process": 22, "technology (the default first)": 60}
        _write_list(book, sheets[_NAMES], 0, widths, list(_names()))
        sources = _write_choices(book, sheets[_LISTS], list(dict.fromkeys(choices.values())))
        for table in tables:
            headings = table.headings(own := rows.get(table.name, []), years)
            _write_table(book, sheets[table.name], table, headings, own)
            for column in (column for column in table.columns if column.name in headings):
                place = headings.index(column.name)
                rule = _validation(table, column, sources, choices.get(column))
                sheets[table.name].data_validation(1, place, _LAST_ROW, place, rule)
    return buffer.getvalue()
