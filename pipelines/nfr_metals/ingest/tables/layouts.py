"""The headings by which a kind of file is known."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from nfr_metals.ingest.files.marks import without_mark
from nfr_metals.ingest.files.workbook import NUMBER, column_letters
from nfr_metals.library.vocabulary import squeeze
from nfr_metals.schemas.input_table import NUMBER_KINDS, Table
from nfr_metals.schemas.inputs import IN_ANY_TABLE

PADDING = " \t\n\r\u00a0\u202f\u2009\u200b\ufeff\x1a"
_YEAR_HEADING = re.compile(r"[XY]?((?:19|20)\d\d)(?:[.,]0+)?\s*(?:\*+|\(?[a-z]\)?)?")
# Newer TRI files number their headings, and WebDab's header is a comment.
_BEFORE_A_HEADING = re.compile(r"^\d+\.\s|^#\s*format:", re.IGNORECASE)


_FIGURE = re.compile(r"[<>~+−-]?\s*[.,]?\d[\d.,'’\s]*([eE][+-]?\d+)?\s?%?")


def shown(cell: str) -> str:
    """A cell as its user sees it."""
    return cell.strip(PADDING + NUMBER)


def is_figure(cell: str) -> bool:
    """Whether a cell holds a number, whatever its decimal mark."""
    return bool(_FIGURE.fullmatch(without_mark(shown(cell[:200]))))


def is_year_heading(cell: str) -> bool:
    return bool(_YEAR_HEADING.fullmatch(without_mark(shown(cell[:200]))))


def unheaded(column: int) -> str:
    """What a column without a heading is called, in a message and in a mapping."""
    return f"column {column_letters(column)}"


@dataclass(frozen=True)
class Layout:
    """A kind of file. `required` and `optional` give the headings that each of our fields may have, separated by |."""

    name: str
    required: dict[str, str]
    optional: dict[str, str] = field(default_factory=dict)
    years_across: bool = False
    kind: Literal["published", "mapped", "native"] = "published"
    """A published layout is built in, a mapped one comes from the settings, and a native one is a table of ours."""
    amounts: tuple[str, ...] = ("amount", "second_amount", "accidental", "value")
    """The fields that add up, so that one merged cell cannot stand for several."""
    numbers: tuple[str, ...] = ("amount", "second_amount", "accidental")
    """The fields that hold figures."""
    section: str = ""
    """Of a mapped layout: the heading in inventory.toml that messages point to, such as [register]."""
    given: dict[str, str] = field(default_factory=dict)
    """What the mapping gives for the fields that the file lacks."""
    amount_columns: dict[str, dict[str, str]] = field(default_factory=dict)
    """The fields that each hold the amounts of one pollutant or product, with the values that hold for them."""
    ignore: tuple[str, ...] = ()
    """The headings that the mapping leaves out on purpose; * is anything."""
    sheet: str = ""
    chooses_rows: bool = False
    """The mapping has `only`, so the rows that are left were asked for."""

    def match(self, header: Sequence[str]) -> dict[str, list[int]]:
        """The columns of each field that the header has. A year's column is the field of that name."""
        cells = [without_mark(shown(cell[:200])) for cell in header]
        if self.kind == "mapped":
            cells = [cell or unheaded(column) for column, cell in enumerate(cells)]
        headings = [squeeze(_BEFORE_A_HEADING.sub("", cell)) for cell in cells]
        # A heading that starts with _ is the user's own. Only a mapping that names it has it read.
        ignored = {squeeze(name) for name in self.ignore if "*" not in name}
        unasked = [cell.startswith("_") or heading in ignored for cell, heading in zip(cells, headings, strict=True)]
        found: dict[str, list[int]] = {}
        for name, spellings in (self.required | self.optional).items():
            is_asked_for = self.kind != "native" and name in self.required
            for spelling in (squeeze(without_mark(spelling)) for spelling in spellings.split("|")):
                if spelling in headings:
                    places = [index for index, heading in enumerate(headings) if heading == spelling]
                    if places := [index for index in places if is_asked_for or not unasked[index]]:
                        found.setdefault(name, places)
        taken = {index for places in found.values() for index in places}
        # Where no other heading marks the header, a row of figures could pass for it.
        is_data = not self.required and any(is_figure(cell) and not is_year_heading(cell) for cell in cells)
        for index, cell in enumerate(cells if self.years_across and not is_data else ()):
            if (year := _YEAR_HEADING.fullmatch(cell)) and not (unasked[index] or index in taken):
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
