"""From the cells of a mapped file to those of our own table."""

import numpy as np
import pandas as pd

from nfr_metals.ingest.downloads import sums
from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.files.numbers import Numbers
from nfr_metals.ingest.registers.substances import is_null, is_withheld
from nfr_metals.ingest.tables.number_warnings import warn_of_marks
from nfr_metals.ingest.tables.reader import unpivot
from nfr_metals.ingest.tables.source import Source
from nfr_metals.schemas.downloads import fields_of


def _translated(mapping: FileMapping, field: str, cells: pd.Series) -> pd.Series:
    if not mapping.settings.names:
        return cells
    return cells.map({cell: mapping.words.meaning(field, cell) for cell in cells.unique()}).astype("str")


def _warn_of_a_total(source: Source, headings: list[str], values: np.ndarray) -> None:
    parts = np.nan_to_num(values[(values > 0).sum(axis=1) > 2])
    for column, heading in enumerate(headings if len(parts) else ()):
        if np.allclose(2 * parts[:, column], parts.sum(axis=1), rtol=0.005, atol=0):
            source.file.ledger.warn(
                f'{source.account.name}: the column "{heading}" is the sum of the others, and was added to them. '
                f"Under {source.layout.section}, give either the total or its parts."
            )


def _with_columns_added(source: Source, mapping: FileMapping, cells: pd.DataFrame) -> pd.DataFrame:
    is_register = mapping.settings.table == "releases"
    columns = [_translated(mapping, mapping.amount, cells[name]) for name in mapping.summands]
    if is_register:
        columns = [column.mask(column.map(is_null).astype(bool), "") for column in columns]
    warn_of_marks(source, columns, cells.get("unit"))
    headings = list(map(source.heading, mapping.summands))
    values = np.column_stack([Numbers(column, source.mark, "number").values for column in columns])
    _warn_of_a_total(source, headings, values)
    totals = []
    for written, numbers in zip(zip(*columns, strict=True), values.tolist(), strict=True):
        # The other parts of a release that is partly withheld would be too little.
        is_secret = is_register and any(cell.upper() == "C" or is_withheld(cell) for cell in written)
        totals.append(("C", 0) if is_secret else sums.total(written, numbers))
    return cells.assign(
        **{mapping.amount: pd.Series([text for text, _ in totals], cells.index, "str")},
        heading=pd.Series([headings[place] for _, place in totals], cells.index, "str"),
        has_blank_part=np.any([column == "" for column in columns], axis=0),
    )


def in_our_words(source: Source, mapping: FileMapping, rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each figure, with what the mapping gives for the columns that the file lacks or leaves blank."""
    cells = unpivot(source, rows, mapping.amount)
    for name, value in mapping.given.items():
        cells[name] = cells[name].replace("", value) if name in cells else pd.Series(value, cells.index, "str")
    is_sum = len(mapping.summands) > 1
    for name in fields_of(mapping.settings.table):
        if name in cells and not (is_sum and name == mapping.amount):
            cells[name] = _translated(mapping, name, cells[name])
    if "unit" in mapping.given:
        # `names` may have made the file's own unit blank.
        cells["unit"] = cells["unit"].replace("", mapping.given["unit"])
    return _with_columns_added(source, mapping, cells) if is_sum else cells
