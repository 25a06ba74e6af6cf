"""Finding the rows of a table that are footnotes. `footnotes` has the rule for a single row."""

from collections.abc import Collection, Container
from typing import TYPE_CHECKING

import pandas as pd

from nfr_metals import limits
from nfr_metals.ingest.tables import cells, footnotes
from nfr_metals.ingest.tables.scales import Label
from nfr_metals.library.vocabulary import slug
from nfr_metals.schemas.input_table import UNIT_KINDS

if TYPE_CHECKING:
    from nfr_metals.ingest.tables.records import Records

_WORD_KINDS = ("text", "id", "slug")


class _Rows:
    def __init__(self, records: "Records", faulty: Collection[tuple[int, str]], listed: Container[str] | None) -> None:
        self.records, self.faulty, self.listed = records, faulty, listed
        self.valid = records.frame.notna()
        # What a heading or a mapping supplies is valid in a footnote too, and so shows nothing.
        for number, part in enumerate(records.parts):
            for name in part.source.supplied & set(self.valid.columns):
                self.valid[name] &= records.raw["file_number"] != number

    def _shows_data(self, index: int, name: str) -> bool:
        """Whether a filled cell is valid as its column's year, code, listed id or number."""
        table, cell = self.records.table, self.records.written(index, name)
        column = table.find(name)
        if column is None or column.kind in (*UNIT_KINDS, "flag"):
            return False
        if column.kind == "id" and table.name == "facilities":
            return len(cell.split()) == 1 and not cell.endswith(":")
        if column.kind == "id":
            return self.listed is None or cell.lower() in self.listed
        if column.kind in _WORD_KINDS:
            return cells.is_known_name(name, cell) or slug(cell) in column.allowed
        return bool(self.valid.at[index, name] or (column.kind == "amount" and self.valid.at[index, "key"]))

    def describe(self, indices: list[int], needed_values: int, stands_apart: bool) -> footnotes.PossibleFootnote:
        """`indices` are the records that one row of the file has become."""
        records, first = self.records, indices[0]
        source = records.source(first)
        in_file = sorted(source.fields, key=source.fields.__getitem__)
        filled = [(first, name) for name in in_file if name in records.raw and records.written(first, name)]
        if source.across:
            amount = records.table.across or "amount"
            filled += [(index, amount) for index in indices if records.written(index, amount)]
        line = records.written(first, "line")
        return footnotes.PossibleFootnote(
            records.table.name,
            cells=[records.written(index, name) for index, name in filled],
            filled=sum(map(bool, source.cells_of(line))),
            has_valid_cell=any(self._shows_data(index, name) for index, name in filled),
            needed_values=needed_values,
            starts_with_fault=bool(filled) and filled[0] in self.faulty,
            is_sentence=source.is_sentence(line),
            is_text=(first, "text") in filled and source.fields["text"] > 0,
            stands_apart=stands_apart,
        )


def find_footnotes(records: "Records", faulty: Collection[tuple[int, str]], listed: Container[str] | None) -> list[int]:
    """The indices of the footnotes. `faulty` has the index and column of each cell that could not be read."""
    raw, rows = records.raw, _Rows(records, faulty, listed)
    needed = [column.name for column in records.table.columns if not (column.optional or column.kind in _WORD_KINDS)]
    counts = rows.valid[needed].sum(axis=1)
    lacks_values = (counts == 0) | ((counts == 1) & raw.index.isin([index for index, _ in faulty]))
    # With years across, one row of the file is several records.
    row_key: pd.Series = raw["file_number"] * 2**32 + raw["row"]
    keys = row_key[row_key.isin(row_key[lacks_values].drop_duplicates().head(2 * limits.FAULTS_PER_COLUMN))]
    found: dict[int, list[int]] = {}
    for key, indices in keys.groupby(keys).groups.items():
        source, number = records.source(indices[0]), int(raw.at[indices[0], "row"])
        stands_apart = key - 1 in found or (number - 1 > source.header_row and source.account.is_empty(number - 1))
        row = rows.describe(list(indices), int(counts[indices].max()), stands_apart)
        # What a row that `only` has chosen holds in place of an amount is a fault, and no footnote.
        is_chosen = source.layout.chooses_rows and any(raw.loc[indices, records.table.across or "amount"])
        if row.needed_values <= 1 and not is_chosen and footnotes.is_footnote(row):
            found[key] = list(indices)
            source.labels.append(Label("footnote or heading", ", ".join(row.cells)))
            if warning := footnotes.warning(row, source.file.country):
                source.file.ledger.warn(f"{source.account.name}: {warning}")
    return [index for indices in found.values() for index in indices]
