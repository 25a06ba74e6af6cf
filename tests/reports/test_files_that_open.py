"""The CSV files and inventory.duckdb."""

import csv
import io
import struct

import duckdb
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfr_metals.storage.formats import csv_bytes, write_database

TEXTS = ["=1+1", "{=1+1}", "007", "1-2", "µg/t", "https://example.org", "<r><t>bold</t></r>", "a;=1+1"]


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
