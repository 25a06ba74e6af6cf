"""Tables as CSV and DuckDB files."""

import csv
import dataclasses
import io
import re
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from nfr_metals.schemas.records import declaration

# Where the list separator is a semicolon or a tab, our quotes protect nothing: a cell starts after it, and after a
# line break.
_FORMULA = re.compile(r"""^(?='*[=+\-@\t\r])|[;\t\r\n][" ]*(?='*[=+\-@])""")
_ROWS = re.compile(r" row \d+(\+\d+)*(?=; |$)")


def number_text(value: float) -> str:
    return f"{value + 0.0:.15g}"


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    return _FORMULA.sub(r"\g<0>'", cell)


def without_rows(origin: str) -> str:
    return "; ".join(sorted(set(_ROWS.sub("", origin).split("; "))))


def _cells(column: pa.ChunkedArray, strip_rows: bool) -> list[str]:
    def text(value: str | float | None) -> str:
        if isinstance(value, str):
            return as_text(without_rows(value) if strip_rows else value)
        if isinstance(value, bool):
            return str(value).lower()
        return "" if value is None else number_text(value)

    values = column.to_pylist()
    texts = {value: text(value) for value in set(values)}
    return [texts[value] for value in values]


def csv_bytes(table: pa.Table, keep_rows: bool = False) -> bytes:
    """Origins lose their row numbers, so that sorting an input changes no byte of a table."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(table.column_names)
    columns = [_cells(table[name], name.endswith("_origin") and not keep_rows) for name in table.column_names]
    writer.writerows(zip(*columns, strict=True))
    return buffer.getvalue().encode()


def read_csv(content: bytes, record: type) -> pa.Table:
    """The columns that `record` declares, from a table that `csv_bytes` wrote. One that it lacks takes its default."""
    schema = declaration(record).schema
    table = pyarrow.csv.read_csv(
        pa.BufferReader(content),
        parse_options=pyarrow.csv.ParseOptions(newlines_in_values=True),
        convert_options=pyarrow.csv.ConvertOptions(column_types=schema, null_values=[""]),
    )
    for field in dataclasses.fields(record):
        if field.name not in table.column_names:
            default = pa.scalar(field.default, schema.field(field.name).type)
            table = table.append_column(field.name, pa.repeat(default, len(table)))
    return table.select(schema.names)


def with_nulls(table: pa.Table) -> pa.Table:
    """Inside the calculation blank text is "", so that it joins. Users get nulls."""
    columns = [
        pc.if_else(pc.equal(column, ""), None, column) if column.type in (pa.string(), pa.large_string()) else column
        for column in table.columns
    ]
    return pa.table(columns, names=table.column_names)


def write_database(path: Path, tables: dict[str, pa.Table]) -> None:
    """DuckDB 1.0 reads only its own storage format, and only in blocks of the default size."""
    try:
        with duckdb.connect(path, config={"threads": 1, "storage_compatibility_version": "v1.0.0"}) as database:
            database.begin()
            for name, table in tables.items():
                database.from_arrow(with_nulls(table)).create(name)
            database.commit()
            database.checkpoint()
    except duckdb.Error as error:
        raise OSError(0, str(error).splitlines()[0], str(path)) from error
