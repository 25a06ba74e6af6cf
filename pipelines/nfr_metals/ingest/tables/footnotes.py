"""Telling a footnote from a row of data with faults."""

import re
from dataclasses import dataclass

from nfr_metals.ingest.tables.source import FULL_ROW

REASON = "a footnote or heading"
_MARKED = re.compile(r"[*†‡¹²³⁽ᵃᵇᶜ]|#\s|\(?\w\)|[^\W\d]+\s?: ")
_PROSE = re.compile(r"[*†‡¹²³(\[]|#\s|\d\)|.*[^\W\d].*[\s:]", re.DOTALL)


@dataclass(frozen=True)
class DoubtfulRow:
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


def is_marked(cell: str) -> bool:
    """It starts like `* provisional` or `Source: ...`."""
    return bool(_MARKED.match(cell))


def is_footnote(row: DoubtfulRow) -> bool:
    if not row.cells or (row.filled >= FULL_ROW and row.has_valid_cell):
        return False
    first = row.cells[0]
    if row.needed_values:
        # "Source: USGS, 2023" can put a year into the column of years.
        return row.starts_with_fault and is_marked(first)
    # A lone id may be a plant whose other cells are missing, and a note is prose anyway.
    if len(row.cells) == 1 and row.table != "facilities":
        return bool(re.search(r"[^\W\d]|^[-=_`]+$", first))
    return row.table != "notes" and bool(_PROSE.match(first[:200]))
