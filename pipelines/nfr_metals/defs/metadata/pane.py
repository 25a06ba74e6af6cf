"""Lists and tables that fit the pane. They are no Markdown, so that users' text stays text."""

import textwrap
from collections.abc import Sequence

import dagster as dg
import pyarrow as pa

from nfr_metals.schemas.records import ORIGIN_COLUMNS, StoredTable
from nfr_metals.wording import counted, figure

Metadata = dict[str, dg.MetadataValue | str | int | float]
MOST_LINES = 50
_WIDTH_CHARACTERS, _PADDING_CHARACTERS, _LONGEST_CELL = 58, 2, 24
_ORIGINS = {
    "file": "The file that it was read from.",
    "row": "Its row there.",
    "origin": "Both, as messages cite them.",
}
_TYPES = {pa.float64(): "number", pa.int64(): "integer", pa.bool_(): "boolean"}


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> dg.MetadataValue:
    if not rows:
        return dg.MetadataValue.text("None.")
    # A record's keys must differ, and a heading such as Tier comes several times.
    names = [name + " " * header[:place].count(name) for place, name in enumerate(header)]
    records = [dg.TableRecord(dict(zip(names, row, strict=True))) for row in rows]
    return dg.MetadataValue.table(records, dg.TableSchema([dg.TableColumn(name) for name in names]))


def sentences(noun: str, lines: Sequence[str], most: int = MOST_LINES) -> dg.MetadataValue:
    """One column, so that each line has the whole width. Its heading says how many of them it shows."""
    heading = f"{most} of " * (len(lines) > most) + counted(len(lines), noun)
    return table([heading], [[line] for line in lines[:most]])


def columns(declared: StoredTable) -> dg.MetadataValue:
    """An internal column is listed only where it has a description."""
    descriptions = _ORIGINS | declared.column_descriptions
    described = [
        dg.TableColumn(own.name, _TYPES.get(own.type, "text"), descriptions.get(own.name))
        for own in declared.columns
        if own.name in descriptions or not own.rule.internal
    ]
    return dg.MetadataValue.table_schema(dg.TableSchema(described))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return figure(value, 4)
    text = "" if value is None else str(value)
    return text if len(text) <= _LONGEST_CELL else textwrap.shorten(text[: _LONGEST_CELL - 1], _LONGEST_CELL) + "…"


def _by_importance(table: pa.Table, names: Sequence[str], leading: Sequence[str]) -> list[str]:
    """The row's figure comes first, with its unit or its notation key. Where the row was read comes last."""
    numbers = [name for name in names if table[name].type == pa.float64()]
    first = {*leading, "unit", "notation", *(["value"] if "value" in names else numbers[:1])}
    last = ORIGIN_COLUMNS if "row" in names else ()
    return sorted(names, key=lambda name: (name not in first, name in last))


def preview(whole: pa.Table, count: int, leading: Sequence[str] = ()) -> Metadata:
    """The first rows, rounded, in as many columns as fit. `leading` names those that must not be left out."""
    first = whole.slice(0, count)
    cells = {name: [_cell(value) for value in first[name].to_pylist()] for name in whole.column_names}
    filled = [name for name in cells if any(cells[name])]
    kept: set[str] = set()
    width = 0
    for name in _by_importance(whole, filled, leading):
        width += max(map(len, [name, *cells[name]])) + _PADDING_CHARACTERS
        if width <= _WIDTH_CHARACTERS or name in leading:
            kept.add(name)
    header = [name for name in filled if name in kept]
    shown: Metadata = {"preview": table(header, list(zip(*(cells[name] for name in header), strict=True)))}
    if header:
        rows, across = counted(len(whole), "row"), counted(whole.num_columns, "column")
        shown["preview has"] = f"{len(first)} of {rows}, and {len(header)} of {across}."
    return shown | {"dagster/row_count": len(whole)}
