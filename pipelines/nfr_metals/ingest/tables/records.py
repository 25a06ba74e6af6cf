"""A table on its way from text to types, with the faults met so far."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from nfr_metals import limits
from nfr_metals.faults import Fault
from nfr_metals.ingest.files import text
from nfr_metals.ingest.files.numbers import Numbers
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables import cells
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.schemas import validation
from nfr_metals.schemas.frames import Row, rows_of
from nfr_metals.schemas.inputs import Column, Table

NUMBER_KINDS = ("number", "amount", "share", "percent", "whole")
_FLOAT_KINDS = (*NUMBER_KINDS, "year", "mass_unit", "production_unit", "factor_unit")
_PROSE = re.compile(r"[*†‡¹²³(\[]|#\s|\d\)|.*[^\W\d].*[\s:]", re.DOTALL)


class Records:
    """`raw` holds the cells as written, `frame` their values, with a unit as its size in grams."""

    def __init__(self, table: Table, raw: pd.DataFrame) -> None:
        """`raw` has `file`, `row`, `defect`, the file's decimal `mark`, and any of the table's columns."""
        self.table = table
        self.raw = raw.reset_index(drop=True)
        blank = pd.Series("", self.raw.index, "str")
        names = ("file", "defect", "mark", "wide", *(column.name for column in table.columns))
        self.raw = pd.DataFrame(dict(self.raw) | {n: self.raw[n].fillna("") if n in raw else blank for n in names})
        self.frame = self.raw[["file", "row"]].copy()
        self._faults: dict[tuple[int, str], str] = {}
        for column in table.columns:
            if column.name not in raw and column.kind in _FLOAT_KINDS and column.kind != "amount":
                self.frame[column.name] = np.nan
            elif column.kind in NUMBER_KINDS:
                self._read_numbers(column)
            else:
                self._read_words(column)
        self._drop_footnotes()
        broken = self.raw["defect"][self.frame.index]
        for index in broken.index[broken.isin([text.EXTRA_CELLS, text.OPEN_QUOTE])][: limits.FAULTS_PER_COLUMN]:
            self.fault([index], "", broken[index])

    def _read_numbers(self, column: Column) -> None:
        written = self.raw[column.name]
        if column.kind == "amount":
            keys = written.str.upper().str.replace(r"^([A-Z])\.([A-Z])\.?$", r"\1\2", regex=True)
            self.frame["key"] = keys.where(keys.isin(NOTATION_KEYS))
            written = written.where(self.frame["key"].isna(), "")
        values = np.full(len(written), np.nan)
        for mark in self.raw["mark"].unique():
            places = np.flatnonzero((self.raw["mark"] == mark) & (written != ""))
            numbers = Numbers(written if len(places) == len(written) else written[places], mark or None, column.kind)
            values[places] = numbers.values
            for place, remedy in numbers.faults():
                self.fault([places[place]], column.name, remedy)
        self.frame[column.name] = values

    def _read_words(self, column: Column) -> None:
        codes, spellings = pd.factorize(self.raw[column.name])
        words = [spelling.removeprefix(NUMBER) for spelling in spellings.tolist()]
        read = cells.hour_reader(words) if column.kind == "hour" else cells.READERS[column.kind]
        values: list[Any] = []
        remedies = {}
        for code, word in enumerate(words):
            try:
                values.append(read(word) if word else None)
            except ValueError as error:
                values.append(None)
                remedies[code] = str(error)
        for index in np.flatnonzero(np.isin(codes, list(remedies)))[: limits.FAULTS_PER_COLUMN * 2]:
            self.fault([index], column.name, remedies[codes[index]])
        if column.kind == "flag":
            self.frame[column.name] = np.array([bool(value) for value in values], bool)[codes]
        else:
            dtype = "float64" if column.kind in _FLOAT_KINDS else "str"
            known = pd.array([None if value == "" else value for value in values], dtype)
            self.frame[column.name] = pd.Series(known.take(codes), dtype=dtype)

    def _drop_footnotes(self) -> None:
        """A footnote starts with prose, and has nothing that would make it a row of data."""
        needed = [c.name for c in self.table.columns if not c.optional and c.kind not in ("text", "id", "slug")]
        held = self.frame[needed].notna()
        if "year" in needed:
            held["year"] &= self.raw["wide"] == ""
        counts = held.sum(axis=1)
        names = [name for name in self.raw.columns if name in {column.name for column in self.table.columns}]
        suspects = counts.index[counts == 0].union([index for index, _ in self._faults if counts[index] == 1])
        if suspects.empty:
            return
        notes = []
        for index, wide, *row in self.raw.loc[suspects, ["wide", *names]].itertuples():
            filled = [pair for pair in zip(names, row, strict=True) if pair[1] and not (wide and pair[0] == "year")]
            if filled and self._is_footnote(index, *filled[0], len(filled), counts[index]):
                notes.append(index)
        self.frame = self.frame.drop(notes)

    def _is_footnote(self, index: int, column: str, first: str, cells: int, values: int) -> bool:
        if values:
            # "Source: USGS, 2023" can put a year into the column of years.
            return (index, column) in self._faults and bool(re.match(r"[*†]|[^\W\d]+: ", first))
        if cells == 1 and self.table.name != "facilities":
            return bool(re.search(r"[^\W\d]|^[-=_`]+$", first))
        return self.table.name != "notes" and bool(_PROSE.match(first))

    def fault(self, indices: Iterable[int], column: str, remedy: str) -> None:
        """A cell keeps its first fault only: later ones follow from it."""
        for index in indices:
            self._faults.setdefault((int(index), column), remedy)

    def rows(self, *needed: str) -> list[Row]:
        """The rows whose named cells are sound, each with its `index`."""
        unsound = [index for index, column in self._faults if column in needed]
        return rows_of(self.frame.drop(unsound, errors="ignore").reset_index())

    def resolve(self, column: str, read: Callable[[Row], str], *needed: str) -> None:
        """Replace a column by its meaning, where that depends on other cells of the row."""
        values = {}
        for row in self.rows(column, *needed):
            try:
                values[row.index] = read(row) or None
            except ValueError as error:
                self.fault([row.index], column, str(error))
        unread = self.frame[column].drop(list(values))
        self.frame[column] = pd.concat([pd.Series(values, dtype="str"), unread]) if values else unread

    def place(self, index: int) -> str:
        return f"{self.raw.at[index, 'file']} row {self.raw.at[index, 'row']}"

    def written(self, index: int, column: str) -> str:
        return self.raw.at[index, column].removeprefix(NUMBER)

    def validate(self) -> None:
        for column, remedy, indices in validation.failures(self.table, self.frame):
            if remedy == validation.REPEATED:
                self.repeats(self.table.unique, indices)
            else:
                self.fault(indices, column, remedy)

    def repeats(self, key: Iterable[str], indices: Iterable[int]) -> None:
        columns = list(key)
        first = self.frame.reset_index().groupby(columns, dropna=False)["index"].transform("first")
        first.index = self.frame.index
        unsound = {index for index, column in self._faults if column in columns}
        for index in [index for index in indices if index not in unsound][: limits.FAULTS_PER_COLUMN]:
            shared = ", ".join(f"{name} {cell[:60]}" for name in columns if (cell := self.written(index, name)))
            self.fault([index], "", f"it repeats {self.place(first[index])} ({shared}); keep one of the two")

    def faults(self) -> Iterator[Fault]:
        counts: dict[str, int] = {}
        for (index, column), remedy in self._faults.items():
            counts[column] = counts.get(column, 0) + 1
            if index in self.frame.index and counts[column] <= limits.FAULTS_PER_COLUMN:
                wide = column == self.table.across and self.raw.at[index, "wide"]
                yield Fault(
                    self.raw.at[index, "file"],
                    remedy,
                    int(self.raw.at[index, "row"]),
                    self.written(index, "year") if wide else column,
                    self.written(index, column) if column else None,
                )

    def sound(self) -> pd.DataFrame:
        """The rows without a fault. Blank text is "", so that it joins; `origin` is the file and row."""
        frame = self.frame.drop([index for index, _ in self._faults], errors="ignore")
        for column in self.table.columns:
            if column.kind in ("year", "whole"):
                frame[column.name] = frame[column.name].astype("Int64")
        frame = frame.fillna({name: "" for name, dtype in frame.dtypes.items() if dtype == "str"})
        frame["origin"] = frame["file"] + " row " + frame["row"].astype("int64[pyarrow]").astype("str")
        return frame
