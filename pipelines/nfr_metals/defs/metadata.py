"""What the UI shows of a table."""

from typing import Any

import dagster as dg
import pandas as pd

from nfr_metals.schemas.frames import to_arrow
from nfr_metals.schemas.inputs import TABLES

_PREVIEW_ROWS = 10
_TYPES = {"f": "number", "i": "integer", "b": "boolean"}


def records(frame: pd.DataFrame, count: int = _PREVIEW_ROWS) -> dg.MetadataValue:
    """As a table, not as Markdown, so that users' text stays text."""
    rows = to_arrow(frame.head(count)).to_pylist()
    schema = dg.TableSchema([dg.TableColumn(name, _type(frame[name])) for name in frame.columns])
    return dg.MetadataValue.table([dg.TableRecord(row) for row in rows], schema)


def _type(column: pd.Series) -> str:
    return _TYPES.get(column.dtype.kind, "text")


def describe(name: str, frame: pd.DataFrame) -> dict[str, Any]:
    known = {column.name: column.description for column in TABLES[name].columns} if name in TABLES else {}
    columns = [dg.TableColumn(column, _type(frame[column]), known.get(column)) for column in frame.columns]
    return {
        "dagster/row_count": len(frame),
        "dagster/column_schema": dg.TableSchema(columns),
        "preview": records(frame),
    }


def describe_files(files: dict[str, Any]) -> dict[str, Any]:
    sizes = pd.DataFrame({"file": list(files), "bytes": list(files.values())}).astype({"file": "str", "bytes": "int64"})
    return describe("", sizes) | {"preview": records(sizes, 100)}
