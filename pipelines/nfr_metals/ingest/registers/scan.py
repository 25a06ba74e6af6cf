"""One pass over a register's file, which keeps the few rows that matter."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers import REGISTERS
from nfr_metals.ingest.registers.register import FIELDS, NUMBER_FIELDS, Register
from nfr_metals.ingest.tables import cells as cell_readers
from nfr_metals.ingest.tables.reader import PADDING, File, Source, collect, open_source, unpivot
from nfr_metals.library.files import SQL
from nfr_metals.library.vocabulary import find_country, find_pollutant

_TRIM = PADDING + NUMBER


def _spellings(column: pa.ChunkedArray, fits: Callable[[str], object]) -> list[str]:
    return [cell for cell in pc.unique(column).to_pylist() if fits(cell.strip(_TRIM))]


def _id_keys(ids: pa.ChunkedArray) -> pa.ChunkedArray:
    """Without leading zeros, so that an id which a spreadsheet has turned into a number is caught, not dropped."""
    return pc.utf8_ltrim(pc.utf8_lower(pc.utf8_trim(ids, _TRIM)), "0")


def _read_ahead(blocks: Iterator[pa.Table]) -> Iterator[pa.Table]:
    """The next block is split while this one is filtered."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = reader.submit(next, blocks, None)
            yield block


@dataclass
class Scan:
    source: Source
    register: Register
    years: set[int] = field(default_factory=set)
    """Those in which the register has a row of any plant of the country."""
    evidence: Counter[str] = field(default_factory=Counter)
    cells: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def mark(self) -> str | None:
        return numbers.decimal_mark(self.evidence, self.source.delimiter, self.source.file.decimal)

    def at_home(self, name: str, country: str | None) -> bool:
        return not (country and name) or find_country(name) == country

    def is_non_ferrous(self, activity: str) -> bool:
        return bool(re.search(self.register.non_ferrous, activity, re.IGNORECASE))

    def kept(self, ids: Collection[str], country: str | None, survey: bool) -> Iterator[pa.Table]:
        query = (SQL / "ingest" / "kept_rows.sql").read_text("utf-8")
        with duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False}) as connection:
            for block in _read_ahead(self.source.chunks()):
                for name in {"other_id", "country", "activity"} - set(block.column_names):
                    block = block.append_column(name, pa.repeat("", len(block)))
                countries = _spellings(block["country"], lambda name: self.at_home(name, country))
                keyed = block.append_column("id_key", _id_keys(block["facility_id"]))
                connection.register("block", keyed.append_column("other_key", _id_keys(block["other_id"])))
                parameters = {
                    "ids": [name.lstrip("0") for name in ids],
                    "countries": countries,
                    "lead": _spellings(block["pollutant"], lambda name: find_pollutant(name) == "Pb"),
                    "non_ferrous": _spellings(block["activity"], self.is_non_ferrous),
                    "keep_all": not self.register.published,
                    "survey": survey,
                }
                kept = connection.sql(query, params=parameters).to_arrow_table()
                at_home = pc.is_in(block["country"], pa.array(countries, pa.string()))
                self._note_years(block.select(self.source.years or ["year"]).filter(at_home))
                self._note_years(kept.filter(kept["is_listed"]))
                if self.evidence["."] + self.evidence[","] < 100:
                    figures = [name for name in (*NUMBER_FIELDS, *self.source.years) if name in self.source.fields]
                    self.evidence += numbers.evidence(block[name] for name in figures)
                yield kept

    def _note_years(self, rows: pa.Table) -> None:
        written = [year for year in self.source.years if pc.any(pc.not_equal(rows[year], "")).as_py()]
        for cell in written if self.source.years else pc.unique(rows["year"]).to_pylist():
            with suppress(ValueError):
                self.years.add(int(cell_readers.year(cell.strip(_TRIM))))


def scan(file: File, ids: Collection[str], country: str | None, survey: bool = False) -> Scan:
    """The listed plants' rows and the country's non-ferrous lead emitters; with `survey`, either kind of plant."""
    source = open_source(file, [register.layout for register in REGISTERS], "releases", limits.EXPORT_BYTES)
    result = Scan(source, next(register for register in REGISTERS if register.layout is source.layout))
    cells = unpivot(source, collect(source, result.kept(ids, country, survey)))
    if source.years:
        cells = cells[cells["amount"] != ""]
    blank = pd.Series("", cells.index, "str")
    cells = cells.assign(**{name: blank for name in (*FIELDS, "unusable", "part") if name not in cells})
    result.cells = result.register.convert(cells)
    return result
