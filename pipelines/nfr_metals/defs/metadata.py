"""What the UI shows of a stored asset."""

import base64
import json
from collections.abc import Mapping

import dagster as dg
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.findings_table import unexplained
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.records import DECLARED, group_by, to_records
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.ingested import InputFile
from nfr_metals.schemas.tables.production import FILLED
from nfr_metals.stages.publish import Published
from nfr_metals.stages.stored import SETTINGS
from nfr_metals.storage.store import Store

Metadata = dict[str, dg.MetadataValue | str | int | float]
_PREVIEW_ROWS, _LISTED_ROWS = 5, 200
_MOST_PLOTS = 30
_TYPES = {pa.float64(): "number", pa.int64(): "integer", pa.bool_(): "boolean"}


def _schema(schema: pa.Schema, descriptions: Mapping[str, str]) -> dg.TableSchema:
    return dg.TableSchema(
        [dg.TableColumn(f.name, _TYPES.get(f.type, "text"), descriptions.get(f.name)) for f in schema]
    )


def rows(table: pa.Table, count: int = _LISTED_ROWS) -> dg.MetadataValue:
    """As a table, not as Markdown, so that users' text stays text."""
    if not len(table):
        return dg.MetadataValue.text("No rows.")
    shown = [dg.TableRecord(row) for row in table.slice(0, count).to_pylist()]
    return dg.MetadataValue.table(shown, _schema(table.schema, {}))


def _table(table: pa.Table, name: str = "", count: int = _PREVIEW_ROWS) -> Metadata:
    known = {column.name: column.description for column in TABLES[name].columns} if name in TABLES else {}
    schema = dg.MetadataValue.table_schema(_schema(table.schema, known))
    return {"dagster/row_count": len(table), "dagster/column_schema": schema, "preview": rows(table, count)}


def _files(sizes: Mapping[str, int]) -> Metadata:
    table = pa.table({"file": pa.array(sizes, pa.string()), "bytes": pa.array(sizes.values(), pa.int64())})
    return _table(table, count=_LISTED_ROWS)


def of_definition(asset: str) -> Metadata:
    """A partitioned asset has its columns in its definition: repeated for every year, they take a second to log."""
    return {"dagster/column_schema": dg.MetadataValue.table_schema(_schema(DECLARED[asset].schema, {}))}


def _chapters(files: Mapping[str, bytes]) -> Metadata:
    """The overview of several categories repeats their chapters, which would double the event's size."""
    shown: Metadata = {}
    for name in (name for name in files if name.endswith(".md") and name != "2C.md"):
        text = files[name].decode()
        for figure in (figure for figure in files if figure.endswith(".png") and f"]({figure})" in text):
            text = text.replace(f"]({figure})", f"](data:image/png;base64,{base64.b64encode(files[figure]).decode()})")
        shown[f"chapter {name.removesuffix('.md')}"] = dg.MetadataValue.md(text)
    return shown


def _filled_years(production: pa.Table) -> Metadata:
    filled = production.filter(pc.field("basis").isin(list(FILLED)))
    words = pa.array([FILLED[basis] for basis in filled["basis"].to_pylist()], pa.string())
    columns = ["year", "nfr", "process", "amount_t", "basis", "how", "filled_from", "activity_origin"]
    shown = filled.append_column("how", words).select(columns)
    return {"filled amounts": len(shown), "filled years": rows(shown, len(shown))}


def _count_partly_used(ledger: pa.Table) -> int:
    return len({row.file for row in to_records(InputFile, ledger) if row.not_used or row.ignored_columns})


def _particulars(asset: str, table: pa.Table) -> Metadata:
    match asset:
        case "production":
            return _filled_years(table)
        case "recalculations":
            return {"largest changes": rows(largest_changes(table), 15)}
        case "key_categories" if not len(table):
            return {"note": "Not assessed: that takes `national` with the last year."}
        case "findings":
            return {"warnings without explanation": len(unexplained(table))}
        case "inputs":
            return {"files with rows or columns left out": _count_partly_used(table)}
    if "file" in table.column_names:
        return {"files": ", ".join(pc.unique(table["file"]).to_pylist()) or "none"}
    return {}


def of_asset(store: Store, asset: str) -> Metadata:
    place: Metadata = {"stored in": dg.MetadataValue.path(store.folder(asset))}
    if asset in DECLARED:
        table = store.table(asset, asset)
        previewed = len(table) if asset == "inputs" else _PREVIEW_ROWS
        # The particulars come first, since a preview with long texts would push them off the screen.
        return _particulars(asset, table) | _table(table, asset, previewed) | place
    files = store.files(asset)
    if asset == "settings":
        values = json.loads(files[SETTINGS])
        table = pa.table({"key": list(values), "value": [json.dumps(value) for value in values.values()]})
        return _table(table, count=_LISTED_ROWS) | place
    return _files({name: len(content) for name, content in files.items()}) | _chapters(files) | place


def _plotted(figures: list[Emission], as_sums: bool) -> Metadata:
    numbers = [row for row in figures if row.value is not None]
    if not as_sums:
        return {f"{row.nfr} {row.pollutant} ({row.unit})": row.value or 0.0 for row in numbers}
    by_pollutant = group_by(numbers, lambda row: f"2C {row.pollutant} ({row.unit})")
    return {name: sum(row.value or 0.0 for row in own) for name, own in by_pollutant.items()}


def _by_category(figures: list[Emission]) -> dg.MetadataValue:
    lines = [
        {"pollutant": own[0].pollutant, "unit": own[0].unit}
        | {row.nfr: row.notation or f"{row.value:.6g}" for row in own}
        for own in group_by(figures, lambda row: row.pollutant).values()
    ]
    return rows(pa.Table.from_pylist(lines))


def of_years(store: Store, asset: str) -> dict[int, Metadata]:
    """The UI plots every number by year. Where they would be too many, it gets each pollutant's sum."""
    table = store.table(asset, asset)
    series = table.filter(pc.field("value").is_valid()).group_by(["nfr", "pollutant"]).aggregate([])
    years: dict[int, Metadata] = {}
    for year in pc.unique(table["year"]).to_pylist():
        own = table.filter(pc.field("year") == year)
        years[year] = {"dagster/row_count": len(own), "preview": rows(own.select(range(6)), 3)}
        if asset == "emissions":
            figures, as_sums = to_records(Emission, own), len(series) > _MOST_PLOTS
            years[year] |= _plotted(figures, as_sums) | ({"preview": _by_category(figures)} if as_sums else {})
    return years


def stale_years(store: Store) -> str:
    return wording.spans(store.table("emissions", "stale_years")["year"].to_pylist())


def of_published(result: Published) -> Metadata:
    sizes = {name: (result.folder / name).stat().st_size for name in result.files}
    return _files(sizes) | {"folder": dg.MetadataValue.path(result.folder)}
