"""One pass over a register's file, which keeps the few rows that matter and notes which plants it describes."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.ingest.downloads.selection import Selection
from nfr_metals.ingest.downloads.translation import in_our_words
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import FIELDS, Register
from nfr_metals.ingest.registers.sightings import Sightings
from nfr_metals.ingest.tables.layouts import PADDING, shown
from nfr_metals.ingest.tables.reader import collect, unpivot
from nfr_metals.ingest.tables.source import Source
from nfr_metals.library.vocabulary import find_country

_ENOUGH_EVIDENCE = 100


def bare_id(written_id: str) -> str:
    """Without leading zeros, so that an id which a spreadsheet has turned into a number is caught, not dropped."""
    return written_id.lower().lstrip("0")


@dataclass(frozen=True)
class Block:
    """Some rows of a file. Each test is made once for each distinct cell, and not for each row."""

    rows: pa.Table
    register: Register
    country: str | None

    def spellings(self, field: str) -> dict[str, str]:
        """Our word for each of the field's cells."""
        cells = pc.unique(self.rows[field]).to_pylist() if field in self.rows.column_names else []
        return {cell: self.register.meaning(field, shown(cell)) for cell in cells}

    def where(self, field: str, fits: Callable[[str], object]) -> np.ndarray:
        if field not in self.rows.column_names:
            return np.zeros(len(self.rows), bool)
        fitting = [cell for cell, word in self.spellings(field).items() if fits(word)]
        return np.asarray(pc.is_in(self.rows[field], pa.array(fitting, pa.string())), bool)

    def where_id(self, field: str, known: Collection[str]) -> np.ndarray:
        """`known` has ids as `bare_id` gives them. An export has too many to look at each in Python."""
        if field not in self.rows.column_names:
            return np.zeros(len(self.rows), bool)
        cells = pc.unique(self.rows[field])
        bare = pc.utf8_ltrim(pc.ascii_lower(pc.utf8_trim(cells, PADDING + NUMBER)), "0")
        translated = self.register.mapping.settings.names if self.register.mapping else {}
        near = pa.array([*known, *map(bare_id, translated)], pa.string())
        likely = cells.filter(pc.or_(pc.is_in(bare, near), pc.invert(pc.string_is_ascii(bare)))).to_pylist()
        fitting = [cell for cell in likely if bare_id(self.register.meaning(field, shown(cell))) in known]
        return np.asarray(pc.is_in(self.rows[field], pa.array(fitting, pa.string())), bool)

    def where_pollutant(self, fits: Callable[[str | None], bool]) -> np.ndarray:
        """Where each pollutant has a column, every row fits as soon as one of the columns does."""
        register = self.register
        headed = [values["pollutant"] for values in register.layout.amount_columns.values() if "pollutant" in values]
        if any(fits(register.find_pollutant(register.meaning("pollutant", word))) for word in headed):
            return np.ones(len(self.rows), bool)
        return self.where("pollutant", lambda word: fits(register.find_pollutant(word)))

    @cached_property
    def is_foreign(self) -> np.ndarray:
        """Only in a published export is a name that we do not know surely another country's."""
        home = (self.country,) if self.register.layout.kind == "published" else (self.country, None)
        return self.where("country", lambda word: self.country and word and find_country(word) not in home)


@dataclass(frozen=True)
class Scan:
    source: Source
    register: Register
    cells: pd.DataFrame
    """The kept rows as text, in the native table's words, with a row for each year."""
    countries: set[str]
    """As the file names them."""
    sightings: Sightings
    """Other countries' plants are left out."""


def _read_ahead(blocks: Iterator[pa.Table]) -> Iterator[pa.Table]:
    """The next block is split while this one is filtered."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = reader.submit(next, blocks, None)
            yield block


def _with_given_columns(source: Source, rows: pa.Table) -> pa.Table:
    for name, value in source.layout.given.items():
        if name not in source.fields:
            rows = rows.append_column(name, pa.repeat(value, len(rows)))
    return rows


def _as_native(source: Source, register: Register, kept: pd.DataFrame) -> pd.DataFrame:
    ids = kept["facility_id"].map(shown).astype("str").str.lower() if "facility_id" in kept else ""
    kept = kept.assign(written_id=ids)
    cells = in_our_words(source, register.mapping, kept) if register.mapping else unpivot(source, kept)
    blank = pd.Series("", cells.index, "str")
    return register.convert(cells.assign(**{name: blank for name in FIELDS if name not in cells}))


def scan(source: Source, register: Register, country: str | None, keep: Callable[[Block], np.ndarray]) -> Scan:
    coordinates = [name for name in ("longitude", "latitude") if name in source.fields]
    of_amounts: Counter[str] = Counter()
    of_coordinates: Counter[str] = Counter()
    countries: set[str] = set()
    selection, sightings = Selection(source, register.mapping), Sightings(source, register)
    foreign: list[np.ndarray] = []

    def kept() -> Iterator[pa.Table]:
        for rows in _read_ahead(source.chunks()):
            if of_amounts.total() < _ENOUGH_EVIDENCE:
                of_amounts.update(numbers.evidence(rows[name] for name in source.figures))
            if not of_amounts.total() + of_coordinates.total():
                of_coordinates.update(numbers.evidence(rows[name] for name in coordinates))
            block = Block(_with_given_columns(source, selection.chosen(rows)), register, country)
            is_kept = keep(block)
            is_left_abroad = block.is_foreign & ~is_kept
            foreign.append(block.rows["row"].to_numpy()[is_left_abroad])
            countries.update(filter(None, block.spellings("country").values()))
            sightings.add(block.rows, ~is_left_abroad)
            yield block.rows.filter(is_kept)

    cells = collect(source, kept())
    # Only now, as the thread that reads ahead writes to the account too.
    selection.close()
    for rows in foreign:
        source.account.skip(rows, "another country")
    # Coordinates often come from another program than the amounts, so they decide only where these do not.
    source.decide_mark(of_amounts if of_amounts.total() else of_coordinates)
    return Scan(source, register, _as_native(source, register, cells), countries, sightings)
