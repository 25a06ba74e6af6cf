"""A submission as one row per figure: our long table, a WebDab export, or the EEA's CLRTAP table."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.faults import Fault, one_of
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.submissions.annex_i import key_of, nfr_code
from nfr_metals.ingest.tables import footnotes
from nfr_metals.ingest.tables.countries import unnamed_rows
from nfr_metals.ingest.tables.layouts import Layout, layouts_of, shown
from nfr_metals.ingest.tables.ledger import REFUSED
from nfr_metals.ingest.tables.reader import collect, open_source
from nfr_metals.ingest.tables.records import Part, Records
from nfr_metals.ingest.tables.source import File
from nfr_metals.library import editions, vocabulary
from nfr_metals.schemas.inputs import LONG_TABLE

Value = TypeVar("Value")

_EXPECTED_KEY = f"expected one of {', '.join(vocabulary.NOTATION_KEYS)}, or a number beside it"
_WEBDAB = Layout(
    "WebDab export",
    {"country": "ISO2", "year": "YEAR", "nfr": "SECTOR", "pollutant": "POLLUTANT", "unit": "UNIT"}
    | {"value": "NUMBER/FLAG"},
)
_LAYOUTS = [
    replace(layouts_of(LONG_TABLE)[0], name="long table"),
    _WEBDAB,
    Layout(
        "EEA CLRTAP table",
        {"country": "Country_Code|Country", "year": "Year", "nfr": "Sector_code", "pollutant": "Pollutant_name"}
        | {"value": "Emissions|value", "unit": "Unit"},
        {"notation": "Notation|Notations"},
    ),
]
_GROUP_OF_PARTIES = re.compile(r"(EU|EEA|EFTA)[\d\W_]*(UK)?|European Union.*", re.IGNORECASE)
# Annex I's columns of fuel use, and what WebDab derives.
_NO_EMISSION = re.compile(r"biomass|(liquid|solid|gaseous|other)fuels|otheractivity.*|pmcoarse")


def _each_once(column: pd.Series, read: Callable[[str], Value]) -> pd.Series:
    """Millions of cells hold a few dozen words."""
    places, words = pd.factorize(column)
    return pd.Series(np.array([read(word) for word in words], object)[places], column.index, object)


def _with_plain_keys(values: pd.Series) -> pd.Series:
    """Of several keys in one cell, the first."""
    is_word = values.str.match(r"[A-Za-z]")
    return values.mask(is_word, _each_once(values[is_word], lambda cell: key_of(cell) or cell).astype("str"))


def _pollutant(text: str) -> str:
    try:
        return vocabulary.pollutant(text, "CO2", "activity")
    except ValueError:
        return ""


class LongTable:
    """The file is read once, and its rows are held as text, by Party. Rows that name none are under ""."""

    def __init__(self, file: File, country: str | None, advance: Callable[[int], None]) -> None:
        """Only the rows of `country` are held, if one is given. `advance` is told the bytes as they are read."""
        self.file = file
        self.source = open_source(file, _LAYOUTS, "national", limits.EXPORT_BYTES)
        self.is_webdab = self.source.layout is _WEBDAB
        self.parties: set[str] = set()
        """Held or not."""
        self.other_names: set[str] = set()
        """Groups of Parties, and names that are no country's."""
        self._rows: dict[str, list[pa.Table]] = {}
        self._marks: Counter[str] = Counter()
        for chunk in self.source.chunks():
            advance((pc.sum(pc.binary_length(chunk["line"])).as_py() or 0) + len(chunk))
            self._sort(self._without_comments(chunk), country)
        unnamed = (line.as_py() for rows in self._rows.get("", []) for line in rows["line"])
        if country and self.parties - {"", country} and any(map(self.source.is_full, unnamed)):
            file.ledger.warn(unnamed_rows(self.source, country))
        if self.source.layout.kind == "published" and not (self.parties or self.other_names):
            file.ledger.warn(f"{self.source.account.name} has a header and no rows. Download it again, or remove it.")

    def _without_comments(self, chunk: pa.Table) -> pa.Table:
        is_comment = pc.starts_with(chunk["line"], "# ")
        if not pc.any(is_comment).as_py():
            return chunk
        self.source.account.skip(chunk["row"].filter(is_comment), footnotes.REASON)
        return chunk.filter(pc.invert(is_comment))

    def _sort(self, chunk: pa.Table, country: str | None) -> None:
        if "country" not in self.source.fields:
            return self._hold("", chunk)
        names = pc.dictionary_encode(chunk["country"].combine_chunks())
        places, row_numbers = names.indices.to_numpy(), chunk["row"].to_numpy()
        for place, written in enumerate(names.dictionary.to_pylist()):
            chosen, name = np.flatnonzero(places == place), shown(written)
            party = vocabulary.find_country(name) if name else ""
            if party is None:
                self._leave_out(name, chunk.take(chosen))
            elif party and country not in (None, party):
                self.parties.add(party)
                self.source.account.skip(row_numbers[chosen], "another country")
            else:
                self._hold(party, chunk.take(chosen))
        return None

    def _hold(self, party: str, rows: pa.Table) -> None:
        self.parties.add(party)
        self._rows.setdefault(party, []).append(rows)
        self._marks += numbers.evidence([rows["value"]])

    def _leave_out(self, name: str, rows: pa.Table) -> None:
        account = self.source.account
        if not any(map(shown, pc.unique(rows["pollutant"]).to_pylist())):
            return account.skip(rows["row"], footnotes.REASON)
        self.other_names.add(name[:40])
        if _GROUP_OF_PARTIES.fullmatch(name):
            return account.skip(rows["row"], "a group of Parties")
        account.skip(rows["row"], "an unknown country")
        return self.file.ledger.warn(
            f'{account.name}: "{name[:60]}" is no known country, and its rows were left out. '
            "If it is a Party, write its two-letter code."
        )

    def figures(self, party: str, faults: list[Fault]) -> pd.DataFrame | None:
        """The valid rows, with `code` as it is written. They are held no longer."""
        if party not in self._rows:
            return None
        cells = collect(self.source, self._rows.pop(party))
        cells["value"] = _with_plain_keys(cells["value"])
        self.source.decide_mark(self._marks)
        records = Records(LONG_TABLE, Part(self.source, cells))
        records.validate()
        if self.source.layout.kind == "native":
            records.count_once(["year", "nfr", "pollutant", "value", "key", "unit", "notation"])
        pollutant = self._pollutants(records)
        notation = _notations(records)
        grams = _grams(records, pollutant, notation)
        # Faults are listed only up to a limit, and the rows past it have no year.
        records.unused(records.frame.index[records.frame["year"].isna()], REFUSED)
        rows = records.valid_rows().dropna(subset="year")
        faults += records.faults()
        named = {"code": rows["nfr"], "pollutant": pollutant, "value_g": grams, "notation": notation}
        figures = rows[["year", "row", "file"]].join(pd.DataFrame(named))
        return figures[figures["value_g"].notna() | (figures["notation"] != "")]

    def _pollutants(self, records: Records) -> pd.Series:
        """Our name for each row's. The rows of other substances are dropped."""
        written = records.frame["pollutant"].dropna()
        names = _each_once(written, _pollutant).astype("str")
        for name, rows in written[names == ""].groupby(written):
            is_known = vocabulary.find_other_substance(name) or _NO_EMISSION.fullmatch(vocabulary.squeeze(name))
            if not is_known and self.source.layout.kind == "native":
                records.fault(rows.index, "pollutant", one_of(name, [*vocabulary.pollutants(), "CO2", "activity"]))
                continue
            records.skip(rows.index, "no pollutant of Annex I")
            if not is_known:
                place = self.source.account.name
                self.file.ledger.warn(f'{place}: "{name[:60]}" is no known pollutant, and its rows were left out.')
        codes = records.frame["nfr"].loc[names.index[names == "activity"]].dropna()
        is_ours = _each_once(codes, lambda code: nfr_code(code) in editions.editions()).astype(bool)
        records.skip(codes.index[~is_ours], "production outside the metal industry")
        return names.reindex(records.frame.index)


def _notations(records: Records) -> pd.Series:
    """The key in the column of values, or else that in its own column, beside a blank or a 0."""
    frame = records.frame
    written = frame["notation"].fillna("")
    beside = _each_once(written, lambda cell: key_of(cell) or "").astype("str")
    lacks_number = frame["key"].isna() & (frame["value"].fillna(0) == 0)
    is_blank = records.raw["value"].loc[frame.index] == ""
    records.fault(frame.index[is_blank & (written != "") & (beside == "")], "notation", _EXPECTED_KEY)
    records.skip(frame.index[is_blank & (written == "")], "no value")
    return frame["key"].fillna(beside.where(lacks_number, "")).reindex(records.frame.index)


def _grams(records: Records, pollutant: pd.Series, notation: pd.Series) -> pd.Series:
    frame = records.frame
    numbered = frame[(notation == "") & frame["value"].notna()]
    is_production = pollutant.loc[numbered.index] == "activity"
    grams = pd.Series(np.nan, frame.index)
    for (unit, of_production), rows in numbered["value"].groupby([numbered["unit"].fillna(""), is_production]):
        try:
            grams[rows.index] = rows * (vocabulary.production_unit_g if of_production else vocabulary.unit_g)(unit)
        except ValueError as error:
            records.fault(rows.index, "unit", str(error))
    records.unused(frame.index[(notation == "") & grams.isna()], REFUSED)
    return grams
