"""The listed plants: their ids and aliases, and the years in which they operate."""

from dataclasses import dataclass

import pandas as pd

from nfr_metals import limits
from nfr_metals.faults import nearest
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.schemas.records import group_by

_GUESSES = 100
"""Looking for the nearest id is slow, so only the first unknown ones get a guess."""


@dataclass(frozen=True)
class _Names(Cells):
    facility_id: str
    aliases: str | None


@dataclass(frozen=True)
class Span(Cells):
    """A plant in one category and process."""

    facility_id: str
    nfr: str
    process: str
    first_year: int | None
    last_year: int | None

    def holds(self, year: int) -> bool:
        return (self.first_year or limits.FIRST_YEAR) <= year <= (self.last_year or limits.LAST_YEAR)


class Plants:
    def __init__(self) -> None:
        self.ids: dict[str, str] = {}
        """From any id or alias, in lower case, to the plant's id."""
        self.stored_as_numbers: set[str] = set()
        self.spans: dict[str, list[Span]] = {}
        self.readable = True
        """False where the list itself was refused, so that an unknown id is no further fault."""

    def register(self, facilities: Records) -> None:
        rows = facilities.read(_Names)
        for row in sorted(rows, key=lambda row: row.facility_id):
            self.ids.setdefault(row.facility_id.lower(), row.facility_id)
            if facilities.raw.at[row.index, "facility_id"].startswith(NUMBER):
                self.stored_as_numbers.add(row.facility_id)
        for row in rows:
            plant = self.ids[row.facility_id.lower()]
            for alias in filter(None, (alias.strip() for alias in (row.aliases or "").split("|"))):
                if (owner := self.ids.setdefault(alias.lower(), plant)) != plant:
                    remedy = f"{alias} belongs to the plant {owner}; an id has one plant"
                    facilities.fault([row.index], "aliases", remedy)
        self.identify(facilities)
        self.spans = group_by(facilities.read(Span), lambda span: span.facility_id)

    def identify(self, records: Records) -> None:
        """Turn ids and aliases into the plant's id."""
        column = records.frame["facility_id"]
        codes, written = pd.factorize(column, use_na_sentinel=False)
        known = [self.ids.get(name.lower(), name) if isinstance(name, str) else None for name in written]
        unknown = [code for code, name in enumerate(written) if known[code] and name.lower() not in self.ids]
        rows_of_code = pd.Series(column.index).groupby(codes).indices if unknown else {}
        for count, code in enumerate(unknown if self.readable else ()):
            guess = nearest(written[code], self.ids.values(), 0.75) if count < _GUESSES else None
            remedy = "expected a plant listed in facilities" + (f" (did you mean {guess}?)" if guess else "")
            records.fault(column.index[rows_of_code[code]][:20], "facility_id", remedy)
            known[code] = None
        records.frame["facility_id"] = pd.array(known, "str").take(codes)
