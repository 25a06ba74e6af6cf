"""The columns that are not read. We cannot know what one means, so each that holds something is a warning."""

import json
import re
from collections.abc import Iterable, Sequence

from nfr_metals.faults import nearest
from nfr_metals.ingest.files.workbook import column_letters
from nfr_metals.ingest.tables.layouts import Layout, is_figure, shown, unheaded
from nfr_metals.ingest.tables.ledger import Account, Ledger
from nfr_metals.library.vocabulary import squeeze

_FOR_THE_READER = ("comment", "remark", "note", "name", "source")
_OF_PLANTS = ("city", "register_activity", "years_in_register", "latest_releases", "likely_same_plant", "industry")
OUR_OWN = {"facilities": _OF_PLANTS, "national": ("tier",), "previous": ("tier",)}
"""The columns that we write ourselves, with `plants` and in emissions.csv, and that may be left in these tables."""


def _folded(text: str) -> str:
    return " ".join(text.replace("’", "'").casefold().split())


def fits(pattern: str, text: str) -> bool:
    """In a pattern of the settings, * is anything, and letter case is free."""
    parts = re.split(r"\*+", _folded(pattern))
    return re.fullmatch(".*".join(map(re.escape, parts)), _folded(text)) is not None


class OtherColumns:
    def __init__(self, layout: Layout, header: Sequence[str], fields: dict[str, int], table: str) -> None:
        self._layout, self._fields, self._table = layout, fields, table
        self.headings = {
            column: shown(cell[:200]) for column, cell in enumerate(header) if column not in fields.values()
        }
        self.unexplained = [column for column in self.headings if self._is_unexplained(column)]
        self._filled: set[int] = set()

    def name(self, column: int) -> str:
        return " ".join(self.headings[column].split()) or unheaded(column)

    def _is_unexplained(self, column: int) -> bool:
        name = self.name(column)
        harmless = map(squeeze, (*_FOR_THE_READER, *OUR_OWN.get(self._table, ())))
        is_ignored = any(
            fits(one, name) or ("*" not in one and squeeze(one) == squeeze(name)) for one in self._layout.ignore
        )
        return not (self._layout.kind == "published" or name.startswith("_") or squeeze(name) in harmless or is_ignored)

    @property
    def remarks(self) -> list[int]:
        """The columns that are passed over without a warning."""
        return [column for column in self.headings if column not in self.unexplained]

    @property
    def empty_so_far(self) -> list[int]:
        return [column for column in self.unexplained if column not in self._filled]

    def look_at(self, rows: Iterable[Sequence[str]]) -> None:
        """In the compiler's own table any content counts. A download has many columns of text, so there numbers do."""
        counts, watched = is_figure if self._layout.kind == "mapped" else shown, self.empty_so_far
        for cells in rows if watched else ():
            if filled := [column for column in watched if column < len(cells) and counts(cells[column])]:
                self._filled.update(filled)
                if not (watched := self.empty_so_far):
                    return

    def _advice(self, heading: str) -> str:
        if self._layout.years_across and re.search(r"\d", heading):
            return "If it is a year, head it with the year alone"
        absent = [self._layout.heading(name) for name in self._layout.optional if name not in self._fields]
        if guess := nearest(heading, absent, 0.6):
            return f"If it is {guess}, give it that name"
        return "If it limits or scales a row, or makes it confidential, say that in the table's own columns"

    def enter(self, account: Account, ledger: Ledger) -> None:
        """A column without a heading is none until it is seen to hold something."""
        names = {
            column: heading or f"{column_letters(column)} (no heading)"
            for column, heading in self.headings.items()
            if heading or column in self._filled
        }
        account.ignored_columns = sorted(set(names.values()))
        if self._layout.kind == "native":
            for column in sorted(self._filled):
                heading = self.headings[column]
                quoted = f'"{heading}"' if heading else names[column]
                ledger.warn(
                    f"{account.name}: the column {quoted} was not read. {self._advice(heading)}. "
                    "Else start its heading with _."
                )
        elif self._filled:
            quoted = ", ".join(json.dumps(name, ensure_ascii=False) for name in sorted(map(self.name, self._filled)))
            ledger.warn(
                f"{account.name}: these columns hold numbers, and were not read: {quoted[:3000]}. Under "
                f"{self._layout.section}, map those that matter in columns or only, and list the others in ignore."
            )
