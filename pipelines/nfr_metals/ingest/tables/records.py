"""A table on its way from text to types, with the faults met so far."""

import typing
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd

from nfr_metals import limits
from nfr_metals.faults import Fault, one_of
from nfr_metals.ingest.files import text
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables import columns, crt_codes, footnotes, number_warnings
from nfr_metals.ingest.tables.countries import of_own_country
from nfr_metals.ingest.tables.footnote_rows import find_footnotes
from nfr_metals.ingest.tables.header import IN_TWO_ROWS, its_columns
from nfr_metals.ingest.tables.ledger import REFUSED
from nfr_metals.ingest.tables.source import Source
from nfr_metals.schemas import validation
from nfr_metals.schemas.frames import to_arrow
from nfr_metals.schemas.input_table import NUMBER_KINDS, Column, Table
from nfr_metals.schemas.inputs import CONFIDENTIAL
from nfr_metals.schemas.records import Record, to_records

_NOT_CONFIDENTIAL = (
    "the rows of this table cannot be kept out of the reports; clear the cell, and mark the production "
    "in activity, facilities or facility_production"
)


@dataclass(frozen=True)
class Cells:
    """Some cells of a row. A subclass names the columns that a rule needs, with `| None` where they may be blank."""

    index: int


View = TypeVar("View", bound=Cells)


@dataclass(frozen=True)
class Part:
    """The rows that one file gives to a table."""

    source: Source
    cells: pd.DataFrame
    """`row`, `defect`, `line`, and any of the table's columns as text. Where a figure is one of several in its row, or
    a sum, `heading` names its column and `added_rows` its rows."""


class Records:
    """`raw` holds the cells as written, `frame` their values, with a unit as its size in grams. Both share an index."""

    def __init__(self, table: Table, *parts: Part, listed: Container[str] | None = None) -> None:
        """`listed` has the plants' ids in lower case; without it, every id in the rows is taken to be listed."""
        self.table, self.parts = table, parts
        self._faults: dict[tuple[int, str], str] = {}
        self._file_faults: list[Fault] = []
        self._unreadable: set[tuple[int, str]] = set()
        self.raw = self._joined()
        if table.find("nfr") and table.find("process"):
            remedies = crt_codes.as_category_and_process(self.raw)
            self._faults |= {(index, "process"): remedy for index, remedy in remedies.items()}
        self._raw_lists: dict[str, list[str | int]] = {}
        self.frame = self.raw[["file", "row"]].copy()
        self._is_unused = np.zeros(len(self.raw), bool)
        for column in table.columns:
            self._read(column)
        self._refuse_confidential()
        self.skip(find_footnotes(self, self._faults.keys(), listed), footnotes.REASON)
        self._warn_of_numbers()
        defects = self.raw["defect"][self.frame.index]
        for defect in (text.EXTRA_CELLS, text.OPEN_QUOTE):
            self.fault(defects.index[defects == defect], "", defect)

    def _joined(self) -> pd.DataFrame:
        frames = [
            of_own_country(part.source, part.cells, self._file_faults).assign(
                file=part.source.file.name, file_number=number, mark=part.source.mark or ""
            )
            for number, part in enumerate(self.parts)
        ]
        raw = pd.concat(frames or [pd.DataFrame(columns=["row", "file_number"], dtype="int64")], ignore_index=True)
        blank = pd.Series("", raw.index, "str")
        names = ["file", "defect", "line", "mark", "heading", "added_rows", "confidential"]
        names += [column.name for column in self.table.columns]
        return pd.DataFrame(dict(raw) | {name: raw[name].fillna("") if name in raw else blank for name in names})

    def _raw_cell(self, index: int, column: str) -> str | int:
        """A register asks row by row, which is slow in pandas."""
        if column not in self._raw_lists:
            self._raw_lists[column] = self.raw[column].tolist()
        return self._raw_lists[column][index]

    def source(self, index: int) -> Source:
        return self.parts[int(self._raw_cell(index, "file_number"))].source

    def _read(self, column: Column) -> None:
        written = self.raw[column.name]
        if column.kind == "amount":
            self.frame["key"] = columns.notation_keys(written)
            written = written.where(self.frame["key"].isna(), "")
        if column.kind in NUMBER_KINDS:
            read = columns.read_numbers(column, written, self.raw["mark"])
        else:
            read = columns.read_words(column, written)
        self.frame[column.name] = read.values
        self._faults |= {(index, column.name): remedy for index, remedy in read.remedies.items()}
        self._unreadable |= {(index, column.name) for index in read.remedies}

    def _refuse_confidential(self) -> None:
        """A wish for secrecy that the table has no way to obey."""
        if "confidential" in self.frame or not (self.raw["confidential"] != "").any():
            return
        read = columns.read_words(CONFIDENTIAL, self.raw["confidential"])
        wishes = [*np.flatnonzero(read.values).tolist(), *read.remedies]
        own = [index for index in wishes if self.source(index).layout.kind != "published"]
        self.fault(own, "confidential", _NOT_CONFIDENTIAL)

    def _warn_of_numbers(self) -> None:
        names = [column.name for column in self.table.columns if column.kind in NUMBER_KINDS]
        for number, part in enumerate(self.parts if names else ()):
            rows = self.raw[(self.raw["file_number"] == number) & self.raw.index.isin(self.frame.index)]
            units = rows["unit"] if self.table.find("unit") else None
            number_warnings.warn_of_marks(part.source, [rows[name] for name in names], units)
            number_warnings.warn_of_cut_numbers(part.source, rows["line"])
            # A column such as capacity_t has its unit in its name.
            with_unit = names if units is not None else [name for name in names if name.endswith("_t")]
            figures = rows[["row", "heading"]].assign(unit="t" if units is None else units)
            number_warnings.warn_of_labels(part.source, figures[(rows[with_unit] != "").any(axis=1)])

    def fault(self, indices: Iterable[int], column: str, remedy: str) -> None:
        """A cell keeps its first fault only: later ones follow from it."""
        for index in indices:
            self._faults.setdefault((int(index), column), remedy)

    def _by_file(self, chosen: np.ndarray) -> Iterator[tuple[Source, np.ndarray]]:
        """The row numbers of the chosen records."""
        rows, file_numbers = self.raw["row"].to_numpy(), self.raw["file_number"].to_numpy()
        for number, part in enumerate(self.parts):
            yield part.source, rows[chosen & (file_numbers == number)]

    def unused(self, indices: Iterable[int], reason: str) -> None:
        """Enter in the ledger that these change no result. A row with years across is used while any of them is."""
        chosen = self.raw.index.isin(list(indices)) & ~self._is_unused
        self._is_unused |= chosen
        for (source, rows), (_, others) in zip(self._by_file(chosen), self._by_file(~self._is_unused), strict=True):
            source.account.skip(np.setdiff1d(rows, others) if source.across else rows, reason)

    def skip(self, indices: Iterable[int], reason: str) -> None:
        """Drop these, and with them their faults."""
        if dropped := list(indices):
            self.unused(dropped, reason)
            self.frame = self.frame.drop(dropped, errors="ignore")

    def count_once(self, key: Sequence[str]) -> None:
        """Keep one of the rows that agree in `key`. Where a column that is not read tells them apart, say so."""
        rows = self.without_faults()
        rows = rows[rows.duplicated(list(key), keep=False)]
        for _, same in rows.groupby([*key, "file"], dropna=False):
            source = self.source(same.index[0])
            if len(same) > 1 and source.layout.kind != "published":
                source.warn_of_copies(self.raw["line"][same.index].tolist())
        self.skip(rows.index[rows.duplicated(list(key))], "the same as another row")

    def without_faults(self, names: Container[str] | None = None) -> pd.DataFrame:
        faulty = [index for index, column in self._faults if names is None or column in names]
        return self.frame.drop(faulty, errors="ignore") if faulty else self.frame.copy(deep=False)

    def read(self, view: type[Record]) -> list[Record]:
        """`view` is a dataclass of `index` and some columns. Rows are left out where these are faulty or lacking."""
        hints = typing.get_type_hints(view)
        names = [name for name in hints if name in self.frame]
        rows = self._typed(self.without_faults(hints)[names]).reset_index()
        needed = [name for name in names if type(None) not in typing.get_args(hints[name])]
        return to_records(view, to_arrow(rows.dropna(subset=needed)))

    def replace(self, column: str, values: Mapping[int, str]) -> None:
        """Set texts by their index; "" is a blank."""
        if values:
            self.frame.loc[list(values), column] = pd.array([value or None for value in values.values()], "str")

    def interpret(self, column: str, view: type[View], meaning: Callable[[View], str]) -> None:
        """Replace a column row by row. A ValueError from `meaning` carries the remedy for the cell."""
        values = {}
        for row in self.read(view):
            try:
                values[row.index] = meaning(row)
            except ValueError as error:
                self.fault([row.index], column, str(error))
        self.replace(column, values)

    def place(self, index: int) -> str:
        return f"{self.raw.at[index, 'file']} row {self.raw.at[index, 'row']}"

    def written(self, index: int, column: str) -> str:
        return str(self._raw_cell(index, column)).removeprefix(NUMBER)

    def validate(self) -> None:
        """Against the table's pandera schema."""
        for failure in validation.failures(self.table, self.frame):
            if failure.remedy == validation.REPEATED:
                self.repeats(self.table.unique, failure.indices)
            elif failure.allowed:
                for index in failure.indices[: limits.FAULTS_PER_COLUMN]:
                    self.fault([index], failure.column, one_of(self.written(index, failure.column), failure.allowed))
            self.fault(failure.indices if failure.column else [], failure.column, failure.remedy)

    def repeats(self, key: Sequence[str], indices: Iterable[int]) -> None:
        first = self.frame.reset_index().groupby(list(key), dropna=False)["index"].transform("first")
        first.index = self.frame.index
        faulty = {index for index, column in self._faults if column in key}
        for index in [index for index in indices if index not in faulty][: limits.FAULTS_PER_COLUMN]:
            shared = ", ".join(f"{name} {cell[:60]}" for name in key if (cell := self.written(index, name)))
            remedy = "keep one of the two"
            if section := self.source(index).layout.section:
                remedy = f"under {section}, choose one with only, or set add_rows = true if they are parts of it"
            self.fault([index], "", f"it repeats {self.place(first[index])} ({shared}); {remedy}")

    def faults(self) -> Iterator[Fault]:
        yield from self._file_faults
        counts: Counter[str] = Counter()
        misread: dict[str, Source] = {}
        for (index, column), remedy in self._faults.items():
            if counts[column] == limits.FAULTS_PER_COLUMN or index not in self.frame.index:
                continue
            counts[column] += 1
            source, row = self.source(index), int(self.raw.at[index, "row"])
            is_figure = column == (self.table.across or "amount")
            heading = (is_figure and self.written(index, "heading")) or source.heading(column)
            if (index, column) in self._unreadable and source.layout.section and column not in source.supplied:
                # A download is not to be edited, so the remedy for its cells lies in the mapping.
                remedy += f"; or say what it means in names under {source.layout.section}"
                remedy += ", or leave its rows out with only" * (column in ("nfr", "process"))
                misread[source.file.name] = source
            if row == source.header_row + 1 and self._is_all_words(index):
                yield Fault(source.file.name, f"this row has no year, code or number. {IN_TWO_ROWS}", row)
            # A value of the mapping is at fault once, and not in each row.
            is_given = column in source.layout.given and column not in source.fields
            value = self.written(index, column) if column else None
            yield Fault(source.file.name, remedy, None if is_given else row, heading, value)
        for file, source in misread.items():
            remedy = (
                f"check that columns under {source.layout.section} names the right ones. {its_columns(source.header)}"
            )
            yield Fault(file, remedy, source.header_row)

    def _is_all_words(self, index: int) -> bool:
        cells = self.source(index).cells_of(self.written(index, "line"))
        return not any(cell[:1].isdigit() for cell in cells) and bool(self.table.find("nfr") or self.table.find("year"))

    def _typed(self, frame: pd.DataFrame) -> pd.DataFrame:
        whole = [column.name for column in self.table.columns if column.kind in ("year", "whole")]
        return frame.assign(**{name: frame[name].astype("Int64") for name in whole if name in frame})

    def valid_rows(self) -> pd.DataFrame:
        """The rows without a fault, which thereby count as used. Blank text is ""; `origin` is the file and row."""
        frame = self._typed(self.without_faults())
        self.unused(self.frame.index.difference(frame.index), REFUSED)
        for source, rows in self._by_file(self.raw.index.isin(frame.index) & ~self._is_unused):
            source.account.use(rows)
        frame = frame.fillna({name: "" for name, dtype in frame.dtypes.items() if dtype == "str"})
        rows, added_rows = frame["row"].astype("int64[pyarrow]").astype("str"), self.raw["added_rows"][frame.index]
        frame["origin"] = frame["file"] + " row " + rows.mask(added_rows != "", added_rows)
        return frame
