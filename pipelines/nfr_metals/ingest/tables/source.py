"""An opened table. Every row that it hands out is entered in the ledger, so that no reader can lose one unseen."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files import numbers, text
from nfr_metals.ingest.files.text import UnreadableError
from nfr_metals.ingest.tables.layouts import PADDING, Layout, is_figure, shown
from nfr_metals.ingest.tables.ledger import Account, Ledger, place
from nfr_metals.ingest.tables.other_columns import OtherColumns
from nfr_metals.ingest.tables.scales import Label
from nfr_metals.library.vocabulary import squeeze

CELL_BREAK = "\x1f"
"""Joins the cells of a workbook's row into its `line`. XML cannot hold it."""
FULL_ROW = 3
"""A row that fills this many cells may be data, whatever it starts with."""


@dataclass(frozen=True)
class File:
    path: Path
    name: str
    """As messages show it. That includes the sheet, where `sheet` is set."""
    decimal: str | None = None
    code_page: str | None = None
    country: str | None = None
    """The inventory's country. The rows of other countries are left out."""
    table: str = ""
    sheet: str = ""
    """The one sheet that holds the table, in a workbook of several tables."""
    ledger: Ledger = field(default_factory=Ledger, compare=False, repr=False)

    def account(self, sheet: str = "") -> Account:
        file = self.name.removesuffix(place("", self.sheet))
        return self.ledger.account(file, sheet or self.sheet, self.table)


@contextmanager
def reading(file: File) -> Iterator[None]:
    try:
        yield
    except (UnreadableError, csv.Error, UnicodeError) as error:
        raise Refusal(Fault(file.name, str(error))) from error
    except OSError as error:
        raise Refusal(Fault(file.name, f"it cannot be read ({error.strerror}); close it in other programs")) from error


def _is_blank(cells: pa.ChunkedArray, padding: str = PADDING) -> np.ndarray:
    return np.asarray(pc.equal(pc.utf8_ltrim(cells, padding), ""), bool)


@dataclass
class Source:
    file: File
    layout: Layout
    header: list[str]
    header_row: int
    fields: dict[str, int]
    delimiter: str
    """Blank for a workbook."""
    account: Account
    _blocks: Callable[[], Iterator[pa.Table]]
    labels: list[Label] = field(default_factory=list)
    """The titles and formats, which may name a unit."""
    mark: str | None = None
    """The decimal mark, once `decide_mark` has seen the numbers."""
    is_mark_certain: bool = False
    """A number with only one reading has decided the mark."""

    def decide_mark(self, evidence: Counter[str]) -> None:
        self.mark = numbers.decimal_mark(evidence, self.delimiter, self.file.decimal)
        self.is_mark_certain = evidence.total() > 0

    @property
    def years(self) -> list[str]:
        return [name for name in self.fields if name.isdigit()]

    @property
    def figures(self) -> list[str]:
        """The fields that hold numbers."""
        return [name for name in self.fields if name in self.layout.numbers or name.isdigit()]

    @cached_property
    def across(self) -> dict[str, dict[str, str]]:
        """Where a row has several figures: the field of each, with the year or pollutant of its heading."""
        return {year: {"year": year} for year in self.years} | self.layout.amount_columns

    @cached_property
    def supplied(self) -> set[str]:
        """The fields whose values come from a heading or from the mapping, and not from a row's own cells."""
        return {name for values in (self.layout.given, *self.across.values()) for name in values} - self.fields.keys()

    def heading(self, name: str) -> str:
        """What messages call a field: a register's column goes by the file's own word."""
        if self.layout.kind == "mapped" and name in self.supplied:
            return f"{name} (as {self.layout.section} gives it)"
        is_foreign = self.layout.kind != "native" and name in self.fields
        return shown(self.header[self.fields[name]]) if is_foreign else name

    def _split(self, line: str) -> list[str]:
        is_quoted = self.delimiter and '"' in line
        return text.split(line, self.delimiter) if is_quoted else line.split(self.delimiter or CELL_BREAK)

    def cells_of(self, line: str) -> list[str]:
        return [shown(cell) for cell in self._split(line)]

    def is_full(self, line: str) -> bool:
        return sum(map(bool, self.cells_of(line))) >= FULL_ROW

    def is_sentence(self, line: str) -> bool:
        """Whether a space follows each separator, as in prose."""
        parts = line.rstrip(self.delimiter + PADDING).split(self.delimiter) if self.delimiter else []
        return len(parts) > 1 and all(part.startswith(" ") for part in parts[1:])

    def chunks(self) -> Iterator[pa.Table]:
        """The fields as text, `row` as a spreadsheet numbers it, the whole `line`, and `defect` where it is broken."""
        for block in self._blocks():
            # A row with a plain year is data. Only the others need the slower tests below.
            has_year = pc.utf8_is_digit(block["year"]) if "year" in self.fields else np.zeros(len(block), bool)
            undated = np.flatnonzero(~np.asarray(has_year, bool))
            rows = block if len(undated) == len(block) else block.take(undated)
            is_empty = _is_blank(rows["line"], PADDING + CELL_BREAK + self.delimiter + '"' * bool(self.delimiter))
            self.account.see(np.delete(block["row"].to_numpy(), undated[is_empty]))
            is_header = self._headers(rows)
            self._note_units_under_header(rows)
            dropped = undated[is_empty | is_header | self._beside_the_table(rows, is_empty)]
            chunk = block.take(np.delete(np.arange(len(block)), dropped)) if len(dropped) else block
            yield chunk
            if self.layout.kind == "native" and self.other_columns.empty_so_far:
                lines = block["line"].take(np.delete(np.arange(len(block)), undated[is_header]))
                self.other_columns.look_at(map(self._split, lines.to_pylist()))
        self.other_columns.enter(self.account, self.file.ledger)
        if self.layout.kind == "native":
            # A heading with nothing under it is a title that stands beside the header.
            self.labels += [Label("heading", self.other_columns.name(one)) for one in self.other_columns.empty_so_far]

    def _note_units_under_header(self, rows: pa.Table) -> None:
        """A download may have a row of units under its headings, which `only` or a blank id then leaves out."""
        if self.layout.kind == "mapped" and len(rows) and rows["row"][0].as_py() == self.header_row + 1:
            for name in self.figures:
                if (cell := shown(rows[name][0].as_py())) and not is_figure(cell):
                    self.labels.append(Label("heading", cell, self.heading(name) if name in self.across else ""))

    @cached_property
    def other_columns(self) -> OtherColumns:
        return OtherColumns(self.layout, self.header, self.fields, self.account.table)

    @cached_property
    def _any_heading(self) -> str:
        """A pattern that finds a cell with a required heading, whatever stands between its letters."""
        spellings = [spelling for words in self.layout.required.values() for spelling in words.split("|")]
        written = [re.escape(shown(self.header[self.fields[name]])) for name in self.layout.required]
        headings = "|".join([*(r"[\W_]*".join(squeeze(spelling)) for spelling in spellings), *written])
        edge = re.escape(self.delimiter or CELL_BREAK)
        return rf"(^|{edge})[\W\d_]*(format:\s*)?({headings})[\W_]*({edge}|$)"

    def _headers(self, rows: pa.Table) -> np.ndarray:
        """Which rows repeat the header. One that changes it is refused, as the rows under it would be misread."""
        found = np.asarray(pc.match_substring_regex(rows["line"], self._any_heading, ignore_case=True), bool).copy()
        for index in np.flatnonzero(found):
            row, cells = rows["row"][index].as_py(), self.cells_of(rows["line"][index].as_py())
            places = self.layout.match(cells)
            own = {name: [column] for name, column in self.fields.items()}
            # Headings that are merged down two rows come again in the second, without the others.
            is_second_line = row == self.header_row + 1 and all(own.get(name) == places[name] for name in places)
            if len(places) < 2 or not places.keys() & self.layout.required.keys():
                found[index] = False
            elif places == own or is_second_line:
                self.account.skip([row], "the header again")
            else:
                remedy = (
                    f"this header differs from that of row {self.header_row}; give both the same columns in the "
                    "same order, or put each block in a file of its own, in a folder named after the table"
                )
                raise Refusal(Fault(self.file.name, remedy, row, value=", ".join(filter(None, cells))))
        return found

    def _beside_the_table(self, rows: pa.Table, is_empty: np.ndarray) -> np.ndarray:
        """Which rows fill none of the columns that are read."""
        found = ~is_empty
        for name in self.fields:
            if not found.any():
                return found
            found &= _is_blank(rows[name])
        beside = rows.filter(found)
        self.account.skip(beside["row"], "only ignored columns are filled")
        if self.layout.kind != "published" and any(map(self.is_full, beside["line"].to_pylist())):
            self.file.ledger.warn(
                f"{self.account.name}: some rows stand beside the table, in columns that are not read. "
                "Move them under its header, or to a file of their own. `nfr-metals check` lists them."
            )
        return found

    def warn_of_copies(self, lines: list[str]) -> None:
        """Rows that count once may be parts of one amount, if a column that is not read tells them apart."""
        rows = [self.cells_of(line) for line in lines]
        read = {column for name, column in self.fields.items() if name != "method"}
        for column, cells in enumerate(zip_longest(*rows, fillvalue="")):
            words = sorted({cell.casefold()[:40] for cell in cells})
            if column not in read and len(words) > 1:
                heading = shown(self.header[column]) if column < len(self.header) else ""
                remedy = (
                    f"set add_rows = true under {self.layout.section}"
                    if self.layout.kind == "mapped"
                    else "add them up"
                )
                self.file.ledger.warn(
                    f'{self.account.name}: rows that differ only in the column "{heading}" ({", ".join(words[:5])}) '
                    f"were counted once. If they are parts of one amount, {remedy}; else keep one of them."
                )
                return
