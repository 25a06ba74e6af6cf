"""The columns that are not read: each is entered in the ledger, and doubted if it looks like one that is."""

import re
from collections.abc import Collection, Iterable, Sequence

from nfr_metals.faults import nearest
from nfr_metals.ingest.files.workbook import column_letters
from nfr_metals.ingest.tables.cells import is_known_name
from nfr_metals.ingest.tables.layouts import Layout, shown
from nfr_metals.ingest.tables.ledger import Account, Ledger
from nfr_metals.library.vocabulary import NOTATION_KEYS, find_country, squeeze
from nfr_metals.schemas.inputs import SOURCE_TYPES

_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d\d)")
_NUMBER = re.compile(r"\d[\d.,' ]*")
_NAMES = ("process", "technology", "abatement", "route", "medium")
_SPELLINGS_KEPT = 200


class OtherColumns:
    def __init__(self, layout: Layout, header: Sequence[str], fields: dict[str, int], home: str | None) -> None:
        """`home` is the country whose rows are wanted."""
        self._layout, self._home, self._fields = layout, home, fields
        self._headings = {
            column: shown(cell[:200]) for column, cell in enumerate(header) if column not in fields.values()
        }
        self._absent = [name for name in layout.optional if name not in fields]
        self._year_columns = [column for name, column in fields.items() if name.isdigit()]
        self._cells: dict[int, set[str]] = {}

    @property
    def need_a_look(self) -> bool:
        """A download's other columns are not the user's doing."""
        return self._layout.kind == "native" and bool(self._headings)

    def look_at(self, rows: Iterable[Sequence[str]]) -> None:
        for cells in rows:
            for column in self._headings:
                if column < len(cells) and cells[column]:
                    seen = self._cells.setdefault(column, set())
                    if len(seen) < _SPELLINGS_KEPT:
                        seen.add(cells[column][:200])

    def _by_heading(self, heading: str) -> str | None:
        if year := _YEAR.search(heading):
            return year[0] if self._year_columns else None
        absent, word = [self._layout.heading(name) for name in self._absent], squeeze(heading)
        begun = (name for name in absent if len(word) > 3 and (squeeze(name) in word or squeeze(name).startswith(word)))
        return nearest(heading, absent, 0.75) or next(begun, None)

    def _are_countries(self, cells: Collection[str]) -> bool:
        """NO, IE and RS may as well be notation keys and kinds of source."""
        codes = {find_country(cell) for cell in cells}
        are_keys = all(cell.upper() in NOTATION_KEYS or cell.upper() in SOURCE_TYPES for cell in cells)
        return None not in codes and (len(codes) > 1 or self._home not in (None, *codes)) and not are_keys

    def _by_cells(self, column: int) -> str | None:
        cells, heading = self._cells.get(column), self._headings[column]
        if not cells:
            return None
        if "country" in self._absent and self._are_countries(cells):
            return "country"
        for name in [name for name in _NAMES if name in self._absent]:
            if all(is_known_name(name, cell) for cell in cells):
                return name
        is_beside_a_year = any(abs(column - other) == 1 for other in self._year_columns)
        is_like_a_year = (is_beside_a_year and not heading) or (
            self._year_columns and re.match(r"[12]\w{2,4}$", heading)
        )
        # The first column may count the rows.
        return "a year" if is_like_a_year and column and any(map(_NUMBER.fullmatch, cells)) else None

    def _advice(self, column: int) -> str | None:
        heading = self._headings[column]
        if guess := self._by_heading(heading) or self._by_cells(column):
            return f"If it is {guess}, give it that name"
        if _YEAR.fullmatch(heading) and "year" in self._fields:
            return "The years stand in the column year; give its figures rows of their own"
        return None

    def enter(self, account: Account, ledger: Ledger) -> None:
        """A column without a heading is none until it is seen to hold something."""
        names = {
            column: heading or f"{column_letters(column)} (no heading)"
            for column, heading in self._headings.items()
            if heading or column in self._cells
        }
        account.ignored_columns = sorted(set(names.values()))
        for column, name in names.items() if self._layout.kind == "native" else ():
            if advice := self._advice(column):
                quoted = f'"{name}"' if self._headings[column] else name
                ledger.warn(f"{account.name}: the column {quoted} was not read. {advice}.")
