"""An asset without partitions."""

import json
from collections.abc import Iterator, Mapping

import dagster as dg
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.defs.metadata import chapters, pane, results
from nfr_metals.defs.metadata.pane import Metadata
from nfr_metals.schemas.records import DECLARED
from nfr_metals.stages.stored import SETTINGS
from nfr_metals.storage.store import Store

_PREVIEW_ROWS = 5
_LEADING = {"grid": ("year", "nfr", "pollutant", "longitude", "latitude", "value", "unit")}


def file_list(sizes: Mapping[str, int]) -> Metadata:
    rows = [[name, f"{max(round(size / 1000), 1):,}"] for name, size in sizes.items()]
    return {"preview": pane.table(["file", "kB"], rows), "dagster/row_count": len(rows)}


def _in_words(asset: str, table: pa.Table) -> Metadata:
    match asset:
        case "production":
            return results.filled_years(table)
        case "recalculations":
            return results.recalculations(table)
        case "findings":
            return results.findings(table)
        case "assumptions":
            return {"assumed": results.assumption_list(table)}
        case "estimates" if len(table):
            return {"estimates": results.estimate_list(table)}
        case "inputs":
            return results.input_files(table)
        case "key_categories" if not len(table):
            return {"summary": "They were not assessed: that takes the table national, with categories beyond these."}
    return {}


def _in_reading_order(asset: str, table: pa.Table) -> pa.Table:
    if asset != "recalculations":
        return table
    return pa.concat_tables([largest_changes(table), table.filter(pc.field("reason") == "")])


def _of_table(asset: str, table: pa.Table) -> Metadata:
    declared, words = DECLARED[asset], _in_words(asset, table)
    shown = words | pane.preview(_in_reading_order(asset, table), _PREVIEW_ROWS, _LEADING.get(asset, ()))
    if asset != "inputs" and "file" in table.column_names:
        shown["files"] = ", ".join(pc.unique(table["file"]).to_pylist()) or "none"
    # Under Dagster's own key the columns stand above all else, and would push the sentences off the screen.
    key = "columns" if words else "dagster/column_schema"
    return shown | {key: pane.columns(declared)}


def _settings(values: Mapping[str, object], prefix: str = "") -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _settings(value, f"{prefix}{key}.")
        elif value is not None:
            yield f"{prefix}{key} = {json.dumps(value, ensure_ascii=False)}"


def of_asset(store: Store, asset: str) -> Metadata:
    place: Metadata = {"stored in": dg.MetadataValue.path(store.folder(asset))}
    if asset in DECLARED:
        return _of_table(asset, store.table(asset, asset)) | place
    files = store.files(asset)
    if asset == "settings":
        lines = list(_settings(json.loads(files[SETTINGS])))
        return {"preview": pane.sentences("setting", lines, len(lines)), "dagster/row_count": len(lines), **place}
    texts: Metadata = {f"chapter {name}": chapters.with_figures(files, name) for name in chapters.names(files)}
    return texts | file_list({name: len(content) for name, content in files.items()}) | place
