"""Typed tables, so that an empty table still has its columns."""

from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa

_TYPES = {"int": pa.int64(), "float": pa.float64(), "str": pa.string(), "bool": pa.bool_()}

Row = SimpleNamespace
Data: TypeAlias = pd.DataFrame | pa.Table


def typed(columns: str, rows: Iterable[Mapping[str, Any]] = ()) -> pa.Table:
    """`columns` reads like "year:int nfr value:float"; a name alone is text."""
    fields = [column.partition(":") for column in columns.split()]
    schema = pa.schema([(name, _TYPES[kind or "str"]) for name, _, kind in fields])
    return pa.Table.from_pylist(list(rows), schema)


def names_of(columns: str) -> list[str]:
    return [column.partition(":")[0] for column in columns.split()]


def to_frame(table: pa.Table) -> pd.DataFrame:
    whole = pd.Int64Dtype()
    return table.to_pandas(types_mapper={pa.int64(): whole, pa.int32(): whole, pa.bool_(): pd.BooleanDtype()}.get)


def to_arrow(data: Data) -> pa.Table:
    if isinstance(data, pa.Table):
        return data
    return pa.table({name: pa.array(column, from_pandas=True) for name, column in data.items()})


def rows_of(data: Data) -> list[Row]:
    """Rows of plain Python values, with None for a blank."""
    return [Row(**row) for row in to_arrow(data).to_pylist()]


def grouped(rows: Iterable[Row], *columns: str) -> dict[tuple[Any, ...], list[Row]]:
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(getattr(row, column) for column in columns), []).append(row)
    return groups
