"""A graph of tables. Each is made once, when it is first needed, after the tables that it reads."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.library.files import SQL
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.frames import Data, to_arrow
from nfr_metals.schemas.records import DECLARED, StoredTable
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.table_source import Tables

Make = Callable[["Calculation"], Data | str]
"""It returns the table, or a SELECT that gives it."""


@dataclass(frozen=True)
class Step:
    description: str
    needs: tuple[str, ...]
    make: Make


_PYTHON_STEPS: dict[str, Step] = {}


def step(*needs: str, name: str | None = None) -> Callable[[Make], Make]:
    """Register a function as the step that makes the table of its name."""

    def register(make: Make) -> Make:
        _PYTHON_STEPS[name or make.__name__] = Step(make.__doc__ or "", needs, make)
        return make

    return register


def tables_in(query: str) -> list[str]:
    """The tables that a query reads. DuckDB's parser is too slow for every start, so a test holds this to it."""
    code = re.sub(r"--.*|'[^'\n]*'", "", query).lower()
    aliased = r"\w+(?:\s+(?:as\s+)?\w+)?\s*,\s*"
    sources = re.findall(rf"(?<!distinct )\b(?:from|join)\s+((?:{aliased})*\w+)", code)
    # The arguments of a table macro are tables too.
    sources += re.findall(r"\b(?:from|join)\s+\w+\(([\w, ]+)\)", code)
    read = {source.split()[0] for listed in sources for source in listed.split(",")}
    functions, own = re.findall(r"\b(?:from|join)\s+(\w+)\s*\(", code), re.findall(r"(\w+) as \(", code)
    return sorted(read - {*functions, *own})


def _sql_step(text: str) -> Step:
    return Step(text.partition("\n")[0].removeprefix("-- "), tuple(tables_in(text)), lambda _: text)


@cache
def steps() -> dict[str, Step]:
    files = sorted(SQL.glob("*/*.sql"))
    return {path.stem: _sql_step(path.read_text("utf-8")) for path in files} | _PYTHON_STEPS


def _with_blank_text(table: pa.Table) -> pa.Table:
    columns = [pc.fill_null(column, "") if column.type == pa.string() else column for column in table.columns]
    return pa.table(columns, names=table.column_names)


class Calculation(Tables):
    """`given` holds the inputs, and overrides any step of the same name."""

    def __init__(self, settings: Settings, given: Mapping[str, Data]) -> None:
        super().__init__(settings)
        self.given = dict(given)
        # One thread adds in one order, so that the same inputs give the same bytes.
        self._database = duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False})
        for macros in sorted(SQL.glob("macros*.sql"), key=lambda path: path.stem):
            self._database.execute(macros.read_text("utf-8"))
        self._made: set[str] = set()
        self._tables: dict[str, pa.Table] = {}

    def close(self) -> None:
        self._database.close()

    def _make(self, name: str) -> None:
        if name in self._made:
            return
        if name in self.given:
            made: Data | str = self.given[name]
        else:
            for need in steps()[name].needs:
                if need in steps() or need in self.given:
                    self._make(need)
            made = steps()[name].make(self)
        if isinstance(made, str):
            self._database.execute(f'create table "{name}" as {made}')
            if name in DECLARED:
                self._blank_null_text(DECLARED[name])
        else:
            self._database.from_arrow(_with_blank_text(to_arrow(made))).create(name)
        self._made.add(name)

    def _blank_null_text(self, table: StoredTable) -> None:
        """A later stage reads the table back from the store, and must find it the same."""
        made = self._database.table(table.name).columns
        names = [column.name for column in table.columns if column.type == pa.string() and column.name in made]
        if blanked := ", ".join(f"coalesce({quoted}, '') as {quoted}" for quoted in map('"{}"'.format, names)):
            select = f"select * replace ({blanked}) from {table.name}"
            self._database.execute(f"create or replace table {table.name} as {select}")

    def table(self, name: str) -> pa.Table:
        """Blank text is "". A declared table comes in its declared order."""
        if name not in self._tables:
            self._make(name)
            table = _with_blank_text(self._database.table(name).to_arrow_table())
            if name in DECLARED and (order := DECLARED[name].order):
                keys = {column: table[column] for column in order}
                if "pollutant" in keys:
                    places = pc.index_in(table["pollutant"], pa.array(list(pollutants())))
                    keys = keys | {"pollutant": places, "other": table["pollutant"]}
                table = table.take(pc.sort_indices(pa.table(keys), [(column, "ascending") for column in keys]))
            self._tables[name] = table
        return self._tables[name]
