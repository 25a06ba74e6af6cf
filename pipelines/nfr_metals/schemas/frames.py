"""Typed frames, so that an empty table still has its columns."""

from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any

import pandas as pd
import pyarrow as pa

_TYPES = {"int": pa.int64(), "float": pa.float64(), "str": pa.string(), "bool": pa.bool_()}

Row = SimpleNamespace


def typed(columns: str, rows: Iterable[Mapping[str, Any]] = ()) -> pd.DataFrame:
    """`columns` reads like "year:int nfr value:float"; a name alone is text."""
    fields = [column.partition(":") for column in columns.split()]
    schema = pa.schema([(name, _TYPES[kind or "str"]) for name, _, kind in fields])
    return to_frame(pa.Table.from_pylist(list(rows), schema))


def to_frame(table: pa.Table) -> pd.DataFrame:
    whole = pd.Int64Dtype()
    return table.to_pandas(types_mapper={pa.int64(): whole, pa.int32(): whole, pa.bool_(): pd.BooleanDtype()}.get)


def to_arrow(frame: pd.DataFrame) -> pa.Table:
    return pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)


def rows_of(table: pd.DataFrame | pa.Table) -> list[Row]:
    """Rows of plain Python values, with None for a blank."""
    arrow = to_arrow(table) if isinstance(table, pd.DataFrame) else table
    return [Row(**row) for row in arrow.to_pylist()]


def grouped(rows: Iterable[Row], *columns: str) -> dict[tuple[Any, ...], list[Row]]:
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(getattr(row, column) for column in columns), []).append(row)
    return groups
