"""A sheet is read as its user sees it. All figures are made up."""

import datetime

import pytest

from tests.ingest.folders import Read, grid, save_workbook, start

ACTIVITY = """
    year, nfr, process,   amount, unit, confidential
    2020, 2C5, primary,   100,    t,
    ,     2C5, secondary, 200,    t,
"""


@pytest.fixture
def read(folder):
    """Reads a table whose sheet a function has then worked on."""

    def read_changed(table, text, change):
        def fill(book, sheet):
            for number, row in enumerate(grid(text)):
                sheet.write_row(number, 0, [int(cell) if cell.isdigit() else cell for cell in row])
            change(sheet, book.add_format)

        start(folder, *{"activity", "facilities"} - {table})
        save_workbook(folder / f"{table}.xlsx", data=fill)
        return Read(folder)

    return read_changed


@pytest.mark.parametrize("flag", ["yes", True, 1])
def test_a_year_and_a_flag_hold_for_the_rows_that_they_are_merged_over(read, flag):
    def merge(sheet, style):
        sheet.merge_range("A2:A3", 2020, style())
        sheet.merge_range("F2:F3", flag, style())

    result = read("activity", ACTIVITY, merge)
    assert (result.column("activity", "year"), result.column("activity", "confidential")) == ([2020] * 2, [True] * 2)


def test_a_date_holds_for_the_rows_that_it_is_merged_over(read):
    cems = """
        facility_id, hour, stack, co2_pct, flow_scfh
        P1,          ,     east,  4,       1000
        P1,          ,     west,  5,       2000
    """
    hour = datetime.datetime(2020, 3, 1, 13)
    result = read("cems", cems, lambda sheet, style: sheet.merge_range("B2:B3", hour, style({"num_format": 22})))
    assert result.column("cems", "hour") == ["2020-03-01 13:00"] * 2


def test_a_number_holds_for_the_columns_that_it_is_merged_over(read):
    keys = """
        nfr, pollutant, notation, first_year, last_year
        2C5, Pb,        NE
    """
    result = read("notation_keys", keys, lambda sheet, style: sheet.merge_range("D2:E2", 2019, style()))
    assert result.column("notation_keys", "last_year") == [2019]


@pytest.mark.parametrize(("cells", "amount"), [("D2:D3", 300), ("D2:E2", ".5")])
def test_an_amount_that_is_merged_over_several_is_refused(read, cells, amount):
    activity = """
        nfr, process,   unit, 2019, 2020
        2C5, primary,   t
        2C5, secondary, t
    """
    result = read("activity", activity, lambda sheet, style: sheet.merge_range(cells, amount, style()))
    assert "row 2, column 2019" in result.refusal


def test_a_raised_digit_in_rich_text_is_a_footnote_mark(read):
    def mark(sheet, style):
        sheet.write_rich_string("A3", "2020", style({"font_script": 1}), "a)")
        sheet.write_rich_string("D3", "222400", style({"font_script": 1}), "1")

    assert read("activity", ACTIVITY, mark).column("activity", "amount_t") == [100, 222_400]


def test_a_row_that_is_struck_through_is_read_with_a_warning(read):
    result = read("activity", ACTIVITY, lambda sheet, style: sheet.write("A3", 2019, style({"font_strikeout": True})))
    assert sorted(result.column("activity", "year")) == [2019, 2020]
    assert "struck through were read like any other (year)" in result.warnings


@pytest.mark.parametrize(("code", "is_scaled"), [("#,##0,", True), ('0.0,,"M"', True), ("#,##0.00", False)])
def test_a_number_that_is_shown_in_thousands_is_a_warning(read, code, is_scaled):
    def reformat(sheet, style):
        sheet.write("A3", 2020)
        sheet.write("D3", 104_900, style({"num_format": code}))

    result = read("activity", ACTIVITY, reformat)
    assert result.column("activity", "amount_t") == [100, 104_900]
    assert ("in thousands or millions (amount)" in result.warnings) == is_scaled
