"""results.xlsx, the CSV files and inventory.duckdb."""

import csv
import io
import struct

import duckdb
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfr_metals.reports import results
from nfr_metals.reports.results import results_workbook
from nfr_metals.storage.formats import csv_bytes, write_database
from tests.reports.workbooks import opened
from tests.support import near, publish, write

TEXTS = ["=1+1", "{=1+1}", "007", "1-2", "µg/t", "https://example.org", "<r><t>bold</t></r>", "a;=1+1"]


def test_a_run_publishes_a_sheet_for_each_table_with_the_findings_first(folder, out):
    activity = """
        year, nfr, process,   amount, unit
        2019, 2C5, secondary, 10,     kt
        2020, 2C5, secondary, 30,     kt
    """
    run = publish(write(folder, (2019, 2020), activity=activity), out)
    book = opened((out / "results.xlsx").read_bytes())
    assert book.sheetnames[0] == "findings" and set(book.sheetnames) == {p.stem for p in (out / "tables").iterdir()}
    for sheet in book:
        assert [cell.value for cell in sheet[1]] == run.table(sheet.title).column_names
        assert (sheet.max_row, sheet.auto_filter.ref) == (len(run.table(sheet.title)) + 1, sheet.dimensions)
        assert sheet.sheet_view.pane.ySplit == 1
    assert book["findings"]["B2"].value == "warning"
    series = {row[1]: row[3:5] for row in book["time_series"].values}
    assert (series["Pb"], series["NOx"]) == ((near(10e3 * 1.1 / 1e6), near(30e3 * 1.1 / 1e6)), ("NE", "NE"))


def test_text_stays_text_and_numbers_and_flags_are_typed():
    tables = {"texts": pa.table({"text": TEXTS}), "kinds": pa.table({"n": [1], "x": [2.5e-9], "flag": [True]})}
    book = opened(results_workbook(tables), formulas=True)
    assert [(cell.value, cell.data_type) for cell in book["texts"]["A"][1:]] == [(text, "s") for text in TEXTS]
    assert [(cell.value, cell.data_type) for cell in book["kinds"][2]] == [(1, "n"), (2.5e-9, "n"), (True, "b")]


def test_a_table_longer_than_a_sheet_goes_on_in_the_next(monkeypatch):
    monkeypatch.setattr(results, "SHEET_ROWS", 2)
    book = opened(results_workbook({"long": pa.table({"n": [1, 2, 3]})}))
    assert {sheet.title: [row[0] for row in sheet.values] for sheet in book} == {
        "long": ["n", 1, 2],
        "long (2)": ["n", 3],
    }


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@settings(max_examples=150)
@given(st.lists(st.text("=+-@;,\t\n\r\"' a", max_size=6), min_size=2, max_size=2))
def test_no_text_in_a_csv_file_becomes_a_formula_whatever_the_separator(separator, texts):
    content = csv_bytes(pa.table({"first": texts[:1], "second": texts[1:]})).decode()
    cells = [cell for row in csv.reader(io.StringIO(content, newline=""), delimiter=separator) for cell in row]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_only_what_could_be_a_formula_gets_an_apostrophe():
    table = pa.table({"text": ["a;=1+1", "a; b - c"], "number": [-1.5, 2.0]})
    assert csv_bytes(table) == b"text,number\na;'=1+1,-1.5\na; b - c,2\n"


def test_the_database_has_the_storage_format_and_block_size_of_duckdb_1_0(tmp_path):
    path = tmp_path / "inventory.duckdb"
    write_database(path, {"emissions": pa.table({"value": [1.5], "notation": [""]})})
    # DuckDB's header: a checksum, "DUCK", and the storage version, which is 64 from 0.9 to 1.1.
    assert struct.unpack_from("<4sQ", path.read_bytes(), 8) == (b"DUCK", 64)
    with duckdb.connect(path, read_only=True) as database:
        assert database.sql("select block_size from pragma_database_size()").fetchall() == [(256 * 1024,)]
        assert database.sql("from emissions").fetchall() == [(1.5, None)]
