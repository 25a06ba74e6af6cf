"""Which plants a register describes, and in which years. An export may have hundreds of thousands of them."""

from functools import cache, cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import Register
from nfr_metals.ingest.registers.sites import Site, place_at
from nfr_metals.ingest.tables import cells as cell_readers
from nfr_metals.ingest.tables.layouts import PADDING, shown
from nfr_metals.ingest.tables.source import Source

_OF_A_SITE = ("facility_id", "other_id", "name", "city", "activity", "longitude", "latitude")
_BETWEEN_CELLS = "\0"
"""Neither a text file nor a workbook can hold it."""
_YEARS = 10_000
"""A sighting is one number: that of the description times this, plus the year, or plus 0 where there is none."""


@cache
def year_in(cell: str) -> int | None:
    try:
        return int(cell_readers.year(shown(cell)))
    except ValueError:
        return None


def _degrees(cells: pd.Series) -> pd.Series:
    """No coordinate has a thousands mark, so either sign is decimal."""
    return pd.to_numeric(cells.str.replace(",", ".").str.replace("−", "-"), errors="coerce").astype(float)


class Sightings:
    """Each description is held once, however many rows repeat it."""

    def __init__(self, source: Source, register: Register) -> None:
        self._source, self._register = source, register
        self._fields = [name for name in _OF_A_SITE if name in source.fields or name in source.layout.given]
        self._numbers: dict[str, int] = {}
        self._seen = [np.zeros(0, np.int64)]

    def __bool__(self) -> bool:
        return bool(self._numbers)

    def _year(self, cell: str) -> int:
        return year_in(self._register.meaning("year", cell)) or 0

    def add(self, rows: pa.Table, chosen: np.ndarray) -> None:
        joined = pc.binary_join_element_wise(*(rows[name] for name in self._fields), _BETWEEN_CELLS)
        encoded = pc.dictionary_encode(joined.filter(chosen).combine_chunks())
        known = [self._numbers.setdefault(one, len(self._numbers)) for one in encoded.dictionary.to_pylist()]
        sites = np.array(known, np.int64)[encoded.indices.to_numpy()] * _YEARS
        dated = {name: values["year"] for name, values in self._source.across.items() if "year" in values}
        seen = [sites]
        for name, year in dated.items():
            is_filled = pc.not_equal(pc.utf8_ltrim(rows[name].filter(chosen), PADDING), "")
            seen.append(sites[np.asarray(is_filled, bool)] + self._year(year))
        if "year" in rows.column_names and (not dated or len(dated) < len(self._source.across)):
            years = pc.dictionary_encode(rows["year"].filter(chosen).combine_chunks())
            numbers = np.array([self._year(cell) for cell in years.dictionary.to_pylist()], np.int64)
            seen[0] = sites + numbers[years.indices.to_numpy()]
        self._seen.append(pd.unique(np.concatenate(seen)))

    @property
    def years(self) -> set[int]:
        return {year for seen in self._seen for year in pd.unique(seen % _YEARS).tolist() if year}

    @cached_property
    def descriptions(self) -> pd.DataFrame:
        """A row for each that has an id, in our words, with the plant's `industry`. Ask only once the file is read."""
        cells = pc.split_pattern(pa.array(list(self._numbers), pa.large_string()), _BETWEEN_CELLS)
        columns = {
            name: pc.utf8_trim(pc.list_element(cells, place), PADDING + NUMBER)
            for place, name in enumerate(self._fields)
        }
        frame = pa.table(columns).to_pandas()
        frame = frame.assign(**{name: pd.Series("", frame.index, "str") for name in _OF_A_SITE if name not in frame})
        for name in ("facility_id", "activity") if self._register.mapping else ():
            meanings = {cell: self._register.meaning(name, cell) for cell in frame[name].unique()}
            frame[name] = frame[name].map(meanings).astype("str")
        industries = {activity: self._register.industry(activity) for activity in frame["activity"].unique()}
        frame = frame.assign(
            industry=frame["activity"].map(industries).astype("str"),
            longitude=_degrees(frame["longitude"]),
            latitude=_degrees(frame["latitude"]),
        )
        return frame[frame["facility_id"] != ""]

    def sites(self, descriptions: pd.DataFrame) -> list[Site]:
        """For some rows of `descriptions`."""
        years: dict[int, set[int]] = {number: set() for number in descriptions.index}
        for seen in self._seen:
            for sighting in seen[np.isin(seen // _YEARS, descriptions.index)].tolist():
                years[sighting // _YEARS].add(sighting % _YEARS)
        return [
            Site(
                facility_id=row["facility_id"],
                name=row["name"],
                place=place_at(row["longitude"], row["latitude"]),
                other_id=row["other_id"],
                city=row["city"],
                activity=row["activity"],
                industry=row["industry"],
                years=frozenset(years[number] - {0}),
                file=self._source.file.name,
            )
            for number, row in descriptions.to_dict("index").items()
        ]
