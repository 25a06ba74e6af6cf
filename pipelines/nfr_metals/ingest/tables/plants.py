"""The listed plants: their ids and aliases, and the years in which they operate."""

import itertools

import pandas as pd

from nfr_metals.faults import nearest
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables.records import Records
from nfr_metals.schemas.frames import Row, grouped


def operates(row: Row, year: float) -> bool:
    return (row.first_year or 0) <= year <= (row.last_year or 9999)


def refuse_overlaps(records: Records, *key: str) -> None:
    for rows in grouped(records.rows(*key, "first_year", "last_year"), *key).values():
        ordered = sorted(rows, key=lambda row: row.first_year or 0)
        for earlier, later in itertools.pairwise(ordered):
            if (later.first_year or 0) <= (earlier.last_year or 9999):
                shared = ", ".join(f"{name} {getattr(later, name) or 'blank'}" for name in key)
                remedy = f"its years overlap with {records.place(earlier.index)} ({shared})"
                records.fault([later.index], "", f"{remedy}; set first_year and last_year, or keep one of the two")


class Plants:
    def __init__(self) -> None:
        self.ids: dict[str, str] = {}
        """From any id or alias, in lower case, to the plant's id."""
        self.stored_as_numbers: set[str] = set()
        self.rows: dict[str, list[Row]] = {}
        self.readable = True

    def register(self, facilities: Records) -> None:
        rows = [row for row in facilities.rows("facility_id") if row.facility_id]
        for row in sorted(rows, key=lambda row: row.facility_id):
            self.ids.setdefault(row.facility_id.lower(), row.facility_id)
            if facilities.raw.at[row.index, "facility_id"].startswith(NUMBER):
                self.stored_as_numbers.add(row.facility_id)
        for row in rows:
            plant = self.ids[row.facility_id.lower()]
            for alias in filter(None, (alias.strip() for alias in (row.aliases or "").split("|"))):
                if (owner := self.ids.setdefault(alias.lower(), plant)) != plant:
                    facilities.fault(
                        [row.index], "aliases", f"{alias} belongs to the plant {owner}; an id has one plant"
                    )
        self.identify(facilities)
        for (plant,), spans in grouped(facilities.rows("facility_id"), "facility_id").items():
            self.rows[plant] = spans

    def identify(self, records: Records) -> None:
        """Turn ids and aliases into the plant's id."""
        column = records.frame["facility_id"]
        codes, written = pd.factorize(column, use_na_sentinel=False)
        known = []
        for code, name in enumerate(written):
            known.append(self.ids.get(name.lower(), name) if isinstance(name, str) else None)
            if isinstance(name, str) and name.lower() not in self.ids and self.readable:
                guess = nearest(name, self.ids.values(), 0.75) if code < 100 else None
                remedy = "expected a plant listed in facilities" + (f" (did you mean {guess}?)" if guess else "")
                records.fault(column.index[codes == code][:20], "facility_id", remedy)
                known[-1] = None
        records.frame["facility_id"] = pd.array(known, "str").take(codes)

    def stream(self, row: Row) -> tuple[str, str] | None:
        """The one category and process that a row of production can belong to."""
        fitting = [
            span
            for span in self.rows.get(row.facility_id, [])
            if row.nfr in (None, span.nfr) and row.process in (None, span.process)
        ]
        for spans in (fitting, [span for span in fitting if operates(span, row.year)]):
            if len(streams := {(span.nfr, span.process) for span in spans}) == 1:
                return streams.pop()
        return None
