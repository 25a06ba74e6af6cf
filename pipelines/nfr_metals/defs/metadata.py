"""What the UI shows of a table."""

from typing import Any

import dagster as dg
import pyarrow as pa

from nfr_metals.schemas.frames import Data, to_arrow
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.outputs import OUTPUTS

_PREVIEW_ROWS = 5
_TYPES = {pa.float64(): "number", pa.int64(): "integer", pa.int32(): "integer", pa.bool_(): "boolean"}


def _schema(table: pa.Table, descriptions: dict[str, str]) -> dg.TableSchema:
    return dg.TableSchema(
        [dg.TableColumn(f.name, _TYPES.get(f.type, "text"), descriptions.get(f.name)) for f in table.schema]
    )


def records(data: Data, count: int = _PREVIEW_ROWS) -> dg.MetadataValue:
    """As a table, not as Markdown, so that users' text stays text."""
    table = to_arrow(data).slice(0, count)
    if not len(table):
        return dg.MetadataValue.text("No rows.")
    return dg.MetadataValue.table([dg.TableRecord(row) for row in table.to_pylist()], _schema(table, {}))


def describe(name: str, data: Data) -> dict[str, Any]:
    table = to_arrow(data)
    known = {column.name: column.description for column in TABLES[name].columns} if name in TABLES else {}
    return {"dagster/row_count": len(table), "dagster/column_schema": _schema(table, known), "preview": records(table)}


def declared(name: str) -> dict[str, Any]:
    """A partitioned asset has its columns in its definition: repeated for every year, they take a second to log."""
    return {"dagster/column_schema": _schema(OUTPUTS[name].schema.empty_table(), {})}


def describe_files(sizes: dict[str, int]) -> dict[str, Any]:
    table = pa.table({"file": pa.array(sizes, pa.string()), "bytes": pa.array(sizes.values(), pa.int64())})
    return describe("", table) | {"preview": records(table, 100)}
