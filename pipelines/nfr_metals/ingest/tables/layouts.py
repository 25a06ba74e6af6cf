"""The headings by which a kind of file is known, and the search for its header."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.files.marks import without_mark
from nfr_metals.ingest.files.text import UnreadableError
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.library.vocabulary import squeeze
from nfr_metals.schemas.input_table import NUMBER_KINDS, Table
from nfr_metals.schemas.inputs import IN_ANY_TABLE

PADDING = " \t\n\r\u00a0\u202f\u2009\u200b\ufeff\x1a"
_YEAR_HEADING = re.compile(r"[XY]?((?:19|20)\d\d)(?:[.,]0+)?\s*(?:\*+|\(?[a-z]\)?)?")
# Newer TRI files number their headings, and WebDab's header is a comment.
_BEFORE_A_HEADING = re.compile(r"^\d+\.\s|^#\s*format:", re.IGNORECASE)


def shown(cell: str) -> str:
    """A cell as its user sees it."""
    return cell.strip(PADDING + NUMBER)


@dataclass(frozen=True)
class Layout:
    """For each field, its spellings, separated by |."""

    name: str
    required: dict[str, str]
    optional: dict[str, str] = field(default_factory=dict)
    years_across: bool = False
    kind: Literal["published", "mapped", "native"] = "published"
    """A published layout's other columns are known to be harmless. A native one's fields are its headings."""
    amounts: tuple[str, ...] = ("amount", "second_amount", "accidental", "value")
    """The fields that add up, so that one merged cell cannot stand for several."""
    numbers: tuple[str, ...] = ("amount",)
    """The fields that hold figures."""

    def match(self, header: Sequence[str]) -> dict[str, list[int]]:
        """The columns of each field that the header has. A year's column is the field of that name."""
        cells = [without_mark(shown(cell[:200])) for cell in header]
        headings = [squeeze(_BEFORE_A_HEADING.sub("", cell)) for cell in cells]
        found: dict[str, list[int]] = {}
        for name, spellings in (self.required | self.optional).items():
            for spelling in (squeeze(without_mark(spelling)) for spelling in spellings.split("|")):
                if spelling in headings:
                    found.setdefault(name, [index for index, cell in enumerate(headings) if cell == spelling])
        for index, cell in enumerate(cells if self.years_across else ()):
            if year := _YEAR_HEADING.fullmatch(cell):
                found.setdefault(year[1], []).append(index)
        return found

    def missing(self, found: dict[str, list[int]]) -> list[str]:
        lacks_years = self.years_across and not any(name.isdigit() for name in found)
        return [name for name in self.required if name not in found] + ["years"] * lacks_years

    def heading(self, name: str) -> str:
        """What a file of this layout calls a field."""
        return (self.required | self.optional).get(name, name).split("|")[0]


def layouts_of(table: Table) -> list[Layout]:
    """A row for each year, and where the table allows it, a column for each year."""
    names = [column.name for column in table.columns]
    columns = [*table.columns, *(column for column in IN_ANY_TABLE if column.name not in names)]
    spellings = {column: "|".join((column.name, *column.aliases)) for column in columns}
    required = {column.name: words for column, words in spellings.items() if not column.optional}
    optional = {column.name: words for column, words in spellings.items() if column.optional}
    amounts = tuple(column.name for column in columns if column.adds_up)
    numbers = tuple(column.name for column in columns if column.kind in NUMBER_KINDS)
    layouts = [Layout(table.name, required, optional, kind="native", amounts=amounts, numbers=numbers)]
    if table.across:
        others = {name: words for name, words in required.items() if name not in ("year", table.across)}
        title = f"{table.name} with a column for each year"
        yearless = {name: words for name, words in optional.items() if name != "year"}
        layouts.append(replace(layouts[0], name=title, required=others, optional=yearless, years_across=True))
    return layouts


@dataclass(frozen=True)
class Header:
    row: int
    cells: list[str]
    layout: Layout
    fields: dict[str, int]
    """The column of each field, from 0."""
    above: list[list[str]]


@dataclass(frozen=True)
class _Miss:
    score: tuple[int, int]
    row: int
    headings: list[str]
    lacking: list[str]


class NoHeader(Refusal):
    """No row fits a layout. `row` and `headings` are those of the one that came nearest."""

    row = 1
    headings: Sequence[str] = ()


class HeaderSearch:
    """Remembers the nearest miss, for the refusal."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.layouts = layouts
        self.miss = _Miss((0, 0), 1, [], [])
        self.met_limit = False

    def find(self, rows: Iterable[list[str]]) -> Header | None:
        above: list[list[str]] = []
        for number, cells in enumerate(islice(rows, limits.HEADER_ROWS), 1):
            if len(cells) > limits.COLUMNS:
                raise UnreadableError(f"row {number} has more than the limit of {limits.COLUMNS:,} columns")
            named = [shown(cell[:200]) for cell in cells if shown(cell)]
            for layout in self.layouts if named else ():
                found = layout.match(cells)
                if not (missing := layout.missing(found)):
                    if twice := [shown(cells[places[0]]) for places in found.values() if len(places) > 1]:
                        raise UnreadableError(f"row {number} has the column {twice[0]} twice; remove or rename one")
                    return Header(number, cells, layout, {name: places[0] for name, places in found.items()}, above)
                score = (sum(name in found for name in layout.required), len(named))
                if score > self.miss.score:
                    self.miss = _Miss(score, number, named, [layout.heading(name) for name in missing])
            above.append(cells)
        self.met_limit |= len(above) == limits.HEADER_ROWS
        return None

    def refusal(self, file: str) -> Refusal:
        known = "; or ".join(
            f"{layout.name} ({', '.join(map(layout.heading, layout.required))})" for layout in self.layouts
        )
        if not self.miss.headings:
            return NoHeader(Fault(file, f"it is empty; give it a header or remove it. Known layouts: {known}"))
        lacks = ", ".join(
            name + (f' (is "{guess}" meant?)' if (guess := nearest(name, self.miss.headings, 0.7)) else "")
            for name in self.miss.lacking
        )
        columns = ", ".join(self.miss.headings)[:1500]
        remedy = f"the header lacks {lacks}. Columns found: {columns}. Known: {known}"
        if self.met_limit and not self.miss.score[0]:
            remedy += f". The header must be in the first {limits.HEADER_ROWS} rows"
        refusal = NoHeader(Fault(file, remedy, self.miss.row))
        refusal.row, refusal.headings = self.miss.row, self.miss.headings
        return refusal
