"""Telling a footnote from a row of data with faults."""

import re
from dataclasses import dataclass

from nfr_metals.ingest.tables.source import FULL_ROW
from nfr_metals.library.vocabulary import find_country

REASON = "a footnote or heading"
_LONGEST_FLAG = 3
_MARKED = re.compile(r"[*†‡¹²³⁽ᵃᵇᶜ]|#\s|\(?\w\)|[^\W\d]+\s?: ")
_PROSE = re.compile(r"[*†‡¹²³(\[]|#\s|\d\)|.*[^\W\d].*[\s:]", re.DOTALL)


@dataclass(frozen=True)
class PossibleFootnote:
    """A row that lacks most of what its table needs."""

    table: str
    cells: list[str]
    """The filled ones that are read, from left to right."""
    filled: int
    """With those in ignored columns."""
    has_valid_cell: bool
    """One is valid as its column's year, code, listed id or number."""
    needed_values: int
    """How many of the years, codes, numbers and units that its table needs are valid."""
    starts_with_fault: bool
    is_sentence: bool
    """Its cells are one text, which its own commas have cut up."""
    is_text: bool
    """It fills the column `text`, which is not the file's first."""
    stands_apart: bool
    """The row above it is empty, or is a footnote."""


def is_marked(cell: str) -> bool:
    """It starts like `* provisional` or `Source: ...`."""
    return bool(_MARKED.match(cell))


def _is_legend(row: PossibleFootnote) -> bool:
    """Such as `:, not available` or `e, estimated`, under a table of Eurostat."""
    if (row.filled >= FULL_ROW and not row.is_sentence) or row.has_valid_cell:
        return False
    # Right under the data, a few letters are more likely a code than a flag.
    if not row.stands_apart and re.search(r"\w", row.cells[0]):
        return False
    return bool(re.match(r"[^\W\d]{3}", row.cells[-1])) and len(row.cells[0]) <= _LONGEST_FLAG < len(row.cells[-1])


def is_footnote(row: PossibleFootnote) -> bool:
    if not row.cells or (row.filled >= FULL_ROW and row.has_valid_cell):
        return False
    if _is_legend(row):
        return True
    first = row.cells[0]
    if row.needed_values:
        # "Source: USGS, 2023" can put a year into the column of years.
        return row.starts_with_fault and is_marked(first)
    if row.is_text or (len(row.cells) > 1 and row.has_valid_cell and not row.is_sentence):
        return is_marked(first)
    # A single cell of words is a footnote. But in facilities it may be the id of a plant that lacks the rest.
    if len(row.cells) == 1 and row.table != "facilities":
        return bool(re.search(r"[^\W\d]|^[-=_`]+$", first))
    return row.table != "notes" and bool(_PROSE.match(first[:200]))


def warning(row: PossibleFootnote, home: str | None) -> str | None:
    """The words of the warning, where a row that passes for a footnote may be more than that."""
    written = ", ".join(row.cells)[:120]
    if home and len(row.cells) == 1 and len(written) > 2 and find_country(written) not in (None, home):
        return f'"{written}" was taken for a heading. If the rows under it are that country\'s, add a column country.'
    if len(row.cells) > (2 if row.is_sentence else 1) and not (is_marked(row.cells[0]) or _is_legend(row)):
        return f'"{written}" was taken for a footnote. Mend or remove it.'
    return None
