"""The layout of one sheet of Annex I or IV, for whatever reads or fills it."""

import re
from dataclasses import dataclass, field

from nfr_metals.ingest.files.workbook import CellValue, cell_text
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.library import vocabulary
from nfr_metals.library.vocabulary import squeeze

_FEWEST_POLLUTANTS = 3
_TOP_ROWS = 25


@dataclass
class Sheet:
    """Rows and columns count from 0."""

    name: str
    year: int
    country: str
    cells: list[list[CellValue]]
    rows: dict[str, int] = field(default_factory=dict)
    """By `nfr_code`."""
    written_codes: dict[int, str] = field(default_factory=dict)
    columns: dict[str, tuple[int, float]] = field(default_factory=dict)
    """For each pollutant, its column and the grams in its unit."""
    activity_column: int | None = None
    first_row: int = 0
    """The first under the headings."""
    year_cell: tuple[int, int] | None = None

    def cell(self, row: int, column: int) -> CellValue:
        return self.cells[row][column] if column < len(self.cells[row]) else ""


@dataclass(frozen=True)
class Heading:
    """The top of a sheet, as text, down to the row of units."""

    rows: list[list[str]]

    @classmethod
    def of(cls, cells: list[list[CellValue]]) -> "Heading | None":
        """None where the sheet is not laid out as the template."""
        top = [[shown(cell_text(cell)) for cell in row] for row in cells[:_TOP_ROWS]]
        # No other kind of table names several pollutants in one row.
        counts = [len({vocabulary.find_pollutant(cell) for cell in row[2:]} - {None}) for row in top[:-1]]
        return cls(top[: counts.index(max(counts)) + 2]) if max(counts, default=0) >= _FEWEST_POLLUTANTS else None

    @property
    def labels(self) -> dict[str, str]:
        """The second column, by the words in the first."""
        return {squeeze(row[0]): row[1] for row in self.rows[:-1] if len(row) > 1}

    @property
    def year_cell(self) -> tuple[int, int] | None:
        """Its label may carry the letter of a footnote."""
        return next(
            ((index, 1) for index, row in enumerate(self.rows) if re.fullmatch("year.?", squeeze(row[0]))), None
        )
