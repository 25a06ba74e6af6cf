"""The lineage holds every table that is read: the SQL's by DuckDB's own parser, and Python's by watching it."""

import json

import duckdb
import pytest

from nfr_metals.checks.registry import all_findings
from nfr_metals.compute.engine import tables_in
from nfr_metals.library.files import SQL
from nfr_metals.reports.annexes.annex_i import new_annex_i
from nfr_metals.reports.annexes.annex_vi import annex_vi
from nfr_metals.reports.chapter.documents import write_chapters
from nfr_metals.schemas.records import DECLARED
from nfr_metals.schemas.table_source import Tables
from nfr_metals.stages import graph
from tests.support import Result, write


def nodes(tree):
    if isinstance(tree, dict):
        yield tree
    for child in tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ():
        yield from nodes(child)


def parsed_tables(database, text):
    """The tables in FROM, and those that are handed to a table macro, less the query's own."""
    tree = json.loads(database.execute("select json_serialize_sql(?)", [text]).fetchone()[0])
    assert not tree["error"], tree
    read, own = set(), set()
    for node in nodes(tree):
        own |= {entry["key"].lower() for entry in node.get("cte_map", {}).get("map", [])}
        if node.get("type") == "BASE_TABLE":
            read.add(node["table_name"].lower())
        elif node.get("type") == "TABLE_FUNCTION" and node["function"]["function_name"] not in ("unnest", "range"):
            read |= {child["column_names"][0] for child in nodes(node["function"]) if "column_names" in child}
    return read - own


def test_the_lineage_of_each_query_is_what_duckdb_parses():
    with duckdb.connect() as database:
        for path in SQL.glob("*/*.sql"):
            text = path.read_text("utf-8")
            assert set(tables_in(text)) == parsed_tables(database, text), path.name


@pytest.mark.parametrize(
    "text",
    [
        "SELECT * FROM a LEFT JOIN b USING (year)",
        "select * from a as x, b y where x.year is distinct from y.year",
        "with c AS (select 'from d' from a) select * from c, b -- from e",
    ],
)
def test_capitals_and_comma_joins_are_seen(text):
    with duckdb.connect() as database:
        assert set(tables_in(text)) == parsed_tables(database, text) == {"a", "b"}


class Watched(Tables):
    def __init__(self, tables):
        super().__init__(tables.settings)
        self.tables, self.assets = tables, set()

    def table(self, name):
        self.assets.add(DECLARED[name].asset)
        return self.tables.table(name)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = write(
        tmp_path_factory.mktemp("lineage"),
        options="[ghg]",
        activity="year, nfr, process, amount, unit, confidential\n2020, 2C5, secondary, 100, kt, yes",
        facilities="facility_id, name, nfr, process\nA, Works A, 2C5, secondary",
        releases="year, facility_id, pollutant, amount, unit\n2020, A, Pb, 300, kg",
    )
    with Result(folder) as result:
        result.table("findings")
        yield result.calculation


@pytest.mark.parametrize(
    ("asset", "make", "surely_read"),
    [
        ("findings", all_findings, {"emissions", "reductants", "cems", "combustion_units", "notes"}),
        ("annex_i", new_annex_i, {"emissions", "production"}),
        ("annex_vi", annex_vi, {"facilities", "reports"}),
        ("chapter", lambda tables: write_chapters(tables, None, None, None, {}), {"emissions", "findings"}),
    ],
)
def test_every_asset_that_is_read_is_a_parent(tables, asset, make, surely_read):
    watched = Watched(tables)
    make(watched)
    assert surely_read <= watched.assets <= set(graph.parents(asset))
