"""The pandera schema of each input table: its types, allowed values, ranges and key."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd
import pandera.pandas as pa

from nfr_metals.schemas.guard import always_validating
from nfr_metals.schemas.input_table import Column, Table

REPEATED = "repeated"
_NOT_ALLOWED = "expected one of the allowed values"


@dataclass(frozen=True)
class Failure:
    column: str
    """Blank where whole rows are at fault."""
    remedy: str
    indices: pd.Index
    allowed: tuple[str, ...] = ()
    """The values that would have passed, where there is a list of them."""


def _checks(column: Column) -> Iterator[pa.Check]:
    if not (column.optional or column.blank):
        yield pa.Check(pd.Series.notna, ignore_na=False, error=f"fill it in. {column.description}")
    if column.allowed:
        yield pa.Check.isin(column.allowed, error=_NOT_ALLOWED)
    if column.above is not None:
        yield pa.Check.gt(column.above, error=f"expected a number above {column.above:g}")
    elif column.low is not None and column.high is not None:
        hint = " (write 60 % or 0.6)" if column.kind == "share" else ""
        error = f"expected a number from {column.low:g} to {column.high:g}{hint}"
        yield pa.Check.in_range(column.low, column.high, error=error)
    elif column.low is not None:
        yield pa.Check.ge(column.low, error=f"expected {column.low:g} or more")


def _in_order(frame: pd.DataFrame, small: str, large: str) -> pd.Series:
    return ~(frame[small] > frame[large])


def _is_first(frame: pd.DataFrame, key: tuple[str, ...]) -> pd.Series:
    return ~frame.duplicated(list(key))


@cache
def schema(table: Table) -> pa.DataFrameSchema:
    columns = {
        column.name: pa.Column(
            pd.StringDtype(na_value=np.nan) if column.dtype == "str" else column.dtype,
            list(_checks(column)),
            nullable=True,
            description=column.description,
        )
        for column in table.columns
    }
    # A check of whole rows is named after the column that its message shows.
    row_checks = [
        pa.Check(
            partial(_in_order, small=small, large=large), name=small, error=f"expected no more than the row's {large}"
        )
        for small, large in table.ordered
    ]
    if table.unique:
        row_checks.append(pa.Check(partial(_is_first, key=table.unique), name=REPEATED, error=REPEATED))
    return pa.DataFrameSchema(columns, checks=row_checks, name=table.name)


def failures(table: Table, frame: pd.DataFrame) -> Iterator[Failure]:
    if frame.empty:
        return
    try:
        with always_validating():
            schema(table).validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for error in errors.schema_errors:
            # A wrong type or a missing column is a fault of the reader, not of a row.
            if not isinstance(error.check_output, pd.Series):
                raise
            name = error.schema.name if isinstance(error.schema, pa.Column) else error.check.name
            remedy, column = error.check.error, table.find(name)
            allowed = column.allowed if column and remedy == _NOT_ALLOWED else ()
            failed = error.check_output.index[~error.check_output.astype(bool)]
            yield Failure(name if column else "", remedy, failed, allowed)
