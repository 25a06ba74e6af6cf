"""Each limit is enforced, and is the one that the docs give."""

import zipfile

import pytest

from nfr_metals import limits
from nfr_metals.limits import MB
from tests.ingest.folders import TABLES, Read, grid, save, save_workbook, start
from tests.support import ROOT, write

HEADER, ROW = "year,nfr,amount,unit,source", "2020,2C5,1,t,"


def read_text(folder, *lines):
    (start(folder) / "activity.csv").write_text("\n".join([*lines, ""]), "utf-8")
    return Read(folder)


@pytest.mark.parametrize(
    ("what", "figures"),
    [
        ("A table's file", f"{limits.TABLE_BYTES // MB} MB, {limits.TABLE_ROWS:,} rows"),
        ("A register's export, or a long table", f"{limits.EXPORT_BYTES // MB:,} MB, {limits.EXPORT_ROWS:,} rows"),
        ("A workbook", f"{limits.WORKBOOK_BYTES // MB} MB, and {limits.UNPACKED_BYTES // MB} MB unpacked"),
        ("Rows that are exact copies", f"{limits.COPIED_ROWS:,}"),
        ("A sheet", f"{limits.SHEET_CELLS:,} cells"),
        ("Columns", f"{limits.COLUMNS:,}"),
        ("A line", f"{limits.LINE_BYTES // MB} MB"),
        ("`inventory.toml`", f"{limits.SETTINGS_BYTES // MB} MB"),
        ("Rows above the header", f"{limits.HEADER_ROWS - 1}"),
        ("Years", f"{limits.YEARS}, from {limits.FIRST_YEAR} to {limits.LAST_YEAR}"),
        ("Draws", f"100 to {limits.DRAWS:,}"),
    ],
)
def test_the_docs_give_the_limits_of_the_code(what, figures):
    assert f"| {what} | {figures}" in (ROOT / "docs" / "limits.md").read_text("utf-8")


@pytest.mark.parametrize("rows_before", [0, 20_000])
def test_a_line_may_reach_its_limit_and_no_further(folder, rows_before):
    before = [HEADER, *[",,,," + " " * 20] * rows_before]
    assert read_text(folder, *before, ROW.ljust(MB, "x")).refusal == ""
    assert "limit of 1 MB" in read_text(folder, *before, ROW.ljust(MB + 1, "x")).refusal


def test_ninety_nine_rows_may_stand_above_the_header(folder):
    assert read_text(folder, *["Title"] * 99, HEADER, ROW).refusal == ""
    assert "first 100 rows" in read_text(folder, *["Title"] * 100, HEADER, ROW).refusal


def test_a_table_may_have_a_thousand_columns(folder):
    assert read_text(folder, HEADER + "," * 995, ROW).refusal == ""
    assert "limit of 1,000 columns" in read_text(folder, HEADER + "," * 996, ROW).refusal


@pytest.mark.parametrize(
    ("name", "size", "phrase"),
    [
        ("factors.csv", limits.TABLE_BYTES, "limit of 200 MB"),
        ("releases.csv", limits.EXPORT_BYTES, "limit of 4,096 MB"),
        ("national.csv", limits.EXPORT_BYTES, "limit of 4,096 MB"),
        ("inventory.xlsx", limits.WORKBOOK_BYTES, "limit of 100 MB"),
        ("inventory.toml", limits.SETTINGS_BYTES, "limit of 1 MB"),
    ],
)
def test_a_file_past_its_size_is_refused_unread(folder, name, size, phrase):
    with (start(folder, "activity", "facilities") / name).open("wb") as file:
        file.truncate(size + 1)
    assert f"{name}: it is larger than the {phrase}" in Read(folder).refusal


@pytest.mark.parametrize("limit", ["TABLE_ROWS", "EXPORT_ROWS"])
def test_too_many_rows_are_refused(folder, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 3)
    assert "limit of 3 rows" in Read(start(folder, "activity")).refusal


def test_too_many_years_are_refused(folder):
    assert "limit of 150 years" in Read(write(folder, years=(1900, 2050))).refusal


def test_a_stray_cell_far_out_is_refused_before_the_sheet_is_loaded(folder):
    save_workbook(start(folder) / "activity.xlsx", data=lambda _, sheet: sheet.write("XFD1048576", 1))
    assert "reaches past the limit" in Read(folder).refusal


def test_a_workbook_that_unpacks_to_too_much_is_refused(folder, monkeypatch):
    save(start(folder) / "activity.xlsx", grid(TABLES["activity"]))
    with zipfile.ZipFile(folder / "activity.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2 * MB))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", MB)
    assert "unpacks to more" in Read(folder).refusal
