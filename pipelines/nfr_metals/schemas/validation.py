"""The pandera schema of each input table."""

from collections.abc import Iterator
from functools import cache, partial

import pandas as pd
import pandera.pandas as pa

from nfr_metals.schemas.inputs import Column, Table

REPEATED = "repeated"


def _range(column: Column) -> pa.Check | None:
    if column.above is not None:
        return pa.Check.gt(column.above, error=f"expected a number above {column.above:g}")
    if column.low is not None and column.high is not None:
        hint = " (write 60 % or 0.6)" if column.kind == "share" else ""
        error = f"expected a number from {column.low:g} to {column.high:g}{hint}"
        return pa.Check.in_range(column.low, column.high, error=error)
    if column.low is not None:
        return pa.Check.ge(column.low, error=f"expected {column.low:g} or more")
    return None


def _in_order(frame: pd.DataFrame, small: str, large: str) -> pd.Series:
    return ~(frame[small] > frame[large])


@cache
def schema(table: Table) -> pa.DataFrameSchema:
    columns = {}
    for column in table.columns:
        checks = [check for check in [_range(column)] if check]
        if not (column.optional or column.blank):
            checks.append(pa.Check(pd.Series.notna, ignore_na=False, error=f"fill it in. {column.description}"))
        columns[column.name] = pa.Column(checks=checks, nullable=True, description=column.description)
    # A check of whole rows is named after the column that its message shows.
    row_checks = [
        pa.Check(
            partial(_in_order, small=small, large=large), name=small, error=f"expected no more than the row's {large}"
        )
        for small, large in table.ordered
    ]
    if table.unique:
        row_checks.append(pa.Check(lambda frame: ~frame.duplicated(list(table.unique)), name=REPEATED, error=REPEATED))
    return pa.DataFrameSchema(columns, checks=row_checks, name=table.name)


def failures(table: Table, frame: pd.DataFrame) -> Iterator[tuple[str, str, pd.Index]]:
    """For each failed check: its column, its remedy and the rows."""
    if frame.empty:
        return
    try:
        schema(table).validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as errors:
        for error in errors.schema_errors:
            column = error.schema.name if isinstance(error.schema, pa.Column) else error.check.name
            passed = error.check_output
            yield column, error.check.error, passed.index[~passed.astype(bool)]
