"""An export's candidates for the list of plants."""

import math
from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

import pyarrow as pa

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.numbers import Numbers
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.folder import files_in
from nfr_metals.ingest.registers.scan import scan
from nfr_metals.ingest.tables.reader import File
from nfr_metals.library.vocabulary import find_pollutant, pollutants, squeeze, unit_g
from nfr_metals.schemas.frames import Row, grouped, rows_of, typed

_COLUMNS = (
    "facility_id name nfr process aliases longitude:float latitude:float city register_activity years_in_register "
    "latest_releases likely_same_plant"
)
_SAME_PLACE_KM = 0.5


def _rows(path: Path, country: str | None, decimal: str | None) -> Iterator[Row]:
    found = scan(File(path, path.name, decimal), [], country, survey=True)
    cells = found.cells.apply(lambda column: column.str.removeprefix(NUMBER) if column.dtype == "str" else column)
    for name in ("amount", "second_amount", "longitude", "latitude", "year"):
        cells[name] = Numbers(found.cells[name], found.mark, "number").values
    for row in rows_of(cells[~cells["defect"].astype(bool) & (cells["facility_id"] != "")]):
        row.pollutant, row.key = find_pollutant(row.pollutant), row.facility_id.lower()
        row.is_non_ferrous = found.is_non_ferrous(row.activity)
        try:
            row.kg = (row.amount + (row.second_amount or 0)) * unit_g(row.unit) / 1e3
        except (TypeError, ValueError):
            row.kg = None
        if row.year and row.medium.lower() in ("", "air") and found.at_home(row.country, country):
            yield row


def _latest_releases(rows: list[Row]) -> str:
    by_pollutant = grouped(
        (row for row in rows if row.kg is not None and not (row.unusable or row.withheld)), "pollutant"
    )
    parts = []
    for name in ["Pb", *(name for name in pollutants() if name != "Pb")]:
        if releases := by_pollutant.get((name,)):
            year = max(row.year for row in releases)
            kg = sum({row.part: row.kg for row in releases if row.year == year}.values())
            parts.append(f"{name} {wording.figure(kg)} kg ({year:.0f})")
    return "; ".join(parts)


def _likeness(one: Row, other: Row) -> str:
    if one.name and squeeze(one.name) == squeeze(other.name):
        return "same name"
    if None in (one.longitude, one.latitude, other.longitude, other.latitude):
        return ""
    east = (one.longitude - other.longitude) * math.cos(math.radians(one.latitude))
    return "same place" if 111 * math.hypot(east, one.latitude - other.latitude) < _SAME_PLACE_KM else ""


def survey(paths: list[Path], country: str | None, decimal: str | None) -> pa.Table:
    if missing := [Fault(str(path), "there is no such file") for path in paths if not path.exists()]:
        raise Refusal(*missing)
    files = [file for path in paths for file in (files_in(path) if path.is_dir() else [path])]
    plants = []
    for rows in grouped((row for file in files for row in _rows(file, country, decimal)), "key").values():
        if any(row.is_non_ferrous or row.pollutant == "Pb" for row in rows):
            plant = Row(**vars(max(rows, key=lambda row: row.year)), likely=[])
            plant.name = plant.name or plant.facility_id
            plant.is_non_ferrous = any(row.is_non_ferrous for row in rows)
            plant.has_lead = any(row.pollutant == "Pb" for row in rows)
            plant.register_activity = " ".join(sorted({row.activity for row in rows}))
            plant.years_in_register = wording.spans(row.year for row in rows)
            plant.latest_releases = _latest_releases(rows)
            plants.append(plant)
    for one, other in permutations(plants, 2):
        if likeness := _likeness(one, other):
            one.likely.append(f"{other.facility_id} ({likeness})")
    plants.sort(key=lambda plant: (not plant.is_non_ferrous, not plant.has_lead, plant.name, plant.facility_id))
    return typed(_COLUMNS, [vars(plant) | {"likely_same_plant": "; ".join(sorted(plant.likely))} for plant in plants])
