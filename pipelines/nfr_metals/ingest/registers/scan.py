"""One pass over a register's file, which keeps the few rows that matter and a line on each plant."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.opening import open_register
from nfr_metals.ingest.registers.register import FIELDS, Register
from nfr_metals.ingest.registers.sites import Site, place_at
from nfr_metals.ingest.tables import cells as cell_readers
from nfr_metals.ingest.tables.layouts import PADDING, shown
from nfr_metals.ingest.tables.reader import collect, unpivot
from nfr_metals.ingest.tables.source import File, Source
from nfr_metals.library.vocabulary import find_country
from nfr_metals.schemas.settings import RegisterMapping

_OF_A_SITE = ("facility_id", "other_id", "name", "city", "activity", "longitude", "latitude")
_ENOUGH_EVIDENCE = 100


@cache
def year_in(cell: str) -> int | None:
    try:
        return int(cell_readers.year(shown(cell)))
    except ValueError:
        return None


def bare_id(written_id: str) -> str:
    """Without leading zeros, so that an id which a spreadsheet has turned into a number is caught, not dropped."""
    return written_id.lower().lstrip("0")


def _degrees(cell: str) -> float | None:
    """No coordinate has a thousands mark, so either sign is decimal."""
    try:
        return float(cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None


@dataclass(frozen=True)
class Block:
    """Some rows of a file. A question is put once for each spelling, and never for each row."""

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
        near = pa.array([*known, *map(bare_id, self.register.translated)], pa.string())
        likely = cells.filter(pc.or_(pc.is_in(bare, near), pc.invert(pc.string_is_ascii(bare)))).to_pylist()
        fitting = [cell for cell in likely if bare_id(self.register.meaning(field, shown(cell))) in known]
        return np.asarray(pc.is_in(self.rows[field], pa.array(fitting, pa.string())), bool)

    def where_pollutant(self, fits: Callable[[str | None], bool]) -> np.ndarray:
        return self.where("pollutant", lambda word: fits(self.register.find_pollutant(word)))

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
    mark: str | None
    countries: set[str]
    """As the file names them."""
    sightings: pa.Table
    """Each description of a plant, with each year in which it has a row. Other countries' plants are left out."""

    @property
    def years(self) -> set[int]:
        written = pc.unique(self.sightings["year"]).to_pylist()
        return {year for cell in written if (year := year_in(self.register.meaning("year", cell)))}

    @cached_property
    def sites(self) -> list[Site]:
        fields = [name for name in _OF_A_SITE if name in self.source.fields]
        grouped = self.sightings.group_by(fields, use_threads=False).aggregate([("year", "distinct")])
        meaning, industry = self.register.meaning, cache(self.register.industry)
        sites = []
        for row in grouped.to_pylist():
            words = dict.fromkeys(_OF_A_SITE, "") | {name: meaning(name, shown(row[name])) for name in fields}
            site = Site(
                facility_id=words["facility_id"],
                name=words["name"],
                place=place_at(_degrees(words["longitude"]), _degrees(words["latitude"])),
                other_id=words["other_id"],
                city=words["city"],
                activity=words["activity"],
                industry=industry(words["activity"]),
                years=frozenset(filter(None, (year_in(meaning("year", cell)) for cell in row["year_distinct"]))),
                file=self.source.file.name,
            )
            sites += [site] if site.facility_id else []
        return sites


def _read_ahead(blocks: Iterator[pa.Table]) -> Iterator[pa.Table]:
    """The next block is split while this one is filtered."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = reader.submit(next, blocks, None)
            yield block


def _sightings(source: Source, rows: pa.Table, chosen: np.ndarray) -> pa.Table:
    fields = [name for name in _OF_A_SITE if name in source.fields]

    def in_year(year: str, mask: np.ndarray) -> pa.Table:
        plants = rows.select(fields).filter(mask)
        return plants.append_column("year", pa.repeat(year, len(plants)))

    if "year" in source.fields:
        seen = rows.select([*fields, "year"]).filter(chosen)
    else:
        is_filled = {year: pc.not_equal(pc.utf8_ltrim(rows[year], PADDING), "") for year in source.years}
        filled = (in_year(year, chosen & np.asarray(mask, bool)) for year, mask in is_filled.items())
        seen = pa.concat_tables([in_year("", chosen), *filled])
    return seen.group_by(seen.column_names, use_threads=False).aggregate([])


def _as_native(source: Source, register: Register, kept: pd.DataFrame) -> pd.DataFrame:
    cells = unpivot(source, kept)
    blank = pd.Series("", cells.index, "str")
    cells = cells.assign(**{name: blank for name in FIELDS if name not in cells})
    return register.convert(cells.assign(written_id=cells["facility_id"].map(shown).astype("str").str.lower()))


def scan(file: File, country: str | None, mapping: RegisterMapping | None, keep: Callable[[Block], np.ndarray]) -> Scan:
    source, register = open_register(file, mapping)
    amounts = [name for name in ("amount", "second_amount", "accidental", *source.years) if name in source.fields]
    coordinates = [name for name in ("longitude", "latitude") if name in source.fields]
    of_amounts: Counter[str] = Counter()
    of_coordinates: Counter[str] = Counter()
    countries: set[str] = set()
    no_rows = pa.table({name: pa.array([], pa.string()) for name in source.fields})
    sightings = [_sightings(source, no_rows, np.zeros(0, bool))]
    foreign: list[np.ndarray] = []

    def kept() -> Iterator[pa.Table]:
        for rows in _read_ahead(source.chunks()):
            block = Block(rows, register, country)
            is_kept = keep(block)
            is_left_abroad = block.is_foreign & ~is_kept
            foreign.append(rows["row"].to_numpy()[is_left_abroad])
            countries.update(filter(None, block.spellings("country").values()))
            sightings.append(_sightings(source, rows, ~is_left_abroad))
            if of_amounts.total() < _ENOUGH_EVIDENCE:
                of_amounts.update(numbers.evidence(rows[name] for name in amounts))
            if not of_amounts.total() + of_coordinates.total():
                of_coordinates.update(numbers.evidence(rows[name] for name in coordinates))
            yield rows.filter(is_kept)

    cells = _as_native(source, register, collect(source, kept()))
    # Only now, as the thread that reads ahead writes to the account too.
    for rows in foreign:
        source.account.skip(rows, "another country")
    # Coordinates often come from another program than the amounts, so they decide only where these do not.
    mark = numbers.decimal_mark(of_amounts if of_amounts.total() else of_coordinates, source.delimiter, file.decimal)
    return Scan(source, register, cells, mark, countries, pa.concat_tables(sightings))
