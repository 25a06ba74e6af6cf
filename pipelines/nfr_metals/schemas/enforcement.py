"""Holding a table to its declaration: its columns, their types, their rules and its key."""

from functools import cache

import pandera.pandas as pandera
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.schemas.frames import to_frame
from nfr_metals.schemas.guard import always_validating
from nfr_metals.schemas.records import DECLARED, StoredColumn

_DTYPES = {pa.int64(): "Int64", pa.float64(): "float64", pa.string(): "str", pa.bool_(): "boolean"}
_TEXT = (pa.string(), pa.large_string())


class BrokenTableError(Exception):
    """A table does not meet its declaration. That is a fault of the product, since the inputs were valid."""


def _column(column: StoredColumn) -> pandera.Column:
    rule, checks = column.rule, []
    if rule.low is not None:
        checks.append(pandera.Check.ge(rule.low))
    if rule.high is not None:
        checks.append(pandera.Check.le(rule.high))
    if rule.allowed:
        checks.append(pandera.Check.isin(rule.allowed))
    return pandera.Column(_DTYPES[column.type], checks, nullable=column.nullable)


@cache
def pandera_schema(name: str) -> pandera.DataFrameSchema:
    declared = DECLARED[name]
    columns = {column.name: _column(column) for column in declared.columns}
    return pandera.DataFrameSchema(columns, unique=list(declared.key) or None, name=name)


def _refuse_non_finite(name: str, table: pa.Table) -> None:
    """In pandas a NaN would pass for a blank."""
    for field, values in zip(table.schema, table.columns, strict=True):
        if field.type == pa.float64() and pc.all(pc.is_finite(values)).as_py() is False:
            raise BrokenTableError(f"the table {name} has a value in {field.name} that is no finite number")


def validate(name: str, table: pa.Table) -> None:
    _refuse_non_finite(name, table)
    try:
        with always_validating():
            pandera_schema(name).validate(to_frame(table), inplace=True)
    except (pandera.errors.SchemaError, pandera.errors.SchemaErrors) as error:
        detail = " ".join(str(error).split())[:400]
        raise BrokenTableError(f"the table {name} breaks its schema: {detail}") from error


def as_declared(name: str, table: pa.Table) -> pa.Table:
    """The declared columns with their declared types, and "" for blank text. A year's column of text stays too."""
    declared = {column.name: column for column in DECLARED[name].columns}
    if missing := [column for column in declared if column not in table.column_names]:
        raise BrokenTableError(f"the table {name} lacks the columns {', '.join(missing)}")
    has_years = any(column.isdigit() for column in table.column_names)
    columns = {}
    for column in table.column_names if has_years else declared:
        kind = declared[column].type if column in declared else pa.string()
        found = table[column].type
        if (kind == pa.string()) != (found in _TEXT) and table[column].null_count < len(table):
            raise BrokenTableError(f"the table {name} has {found} in {column}, where {kind} is declared")
        values = table[column].cast(kind)
        columns[column] = pc.fill_null(values, "") if kind == pa.string() else values
    return pa.table(columns).combine_chunks()


def checked(name: str, table: pa.Table) -> pa.Table:
    """The table as it is stored."""
    table = as_declared(name, table)
    if len(table):
        validate(name, table)
    return table
