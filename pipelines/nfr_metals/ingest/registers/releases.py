"""The listed plants' releases, from files of any known layout."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
import pyarrow as pa

from nfr_metals.faults import Fault, Refusal, one_of
from nfr_metals.ingest.files import text
from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.scan import Scan, scan
from nfr_metals.ingest.tables.native import Log, doubts, labelled, to_records
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.ingest.tables.reader import File
from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules import require_units
from nfr_metals.library.vocabulary import find_other_substance, find_pollutant, pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped, rows_of, typed
from nfr_metals.schemas.inputs import TABLES, Column
from nfr_metals.schemas.settings import Settings

_NATIVE = TABLES["releases"]
RELEASES = replace(_NATIVE, columns=(*_NATIVE.columns, Column("second_amount", "number", "", optional=True, low=0)))
_COLUMNS = "year:int facility_id pollutant medium amount_g:float unusable method written file row:int origin"


def _near_misses(found: Scan, unlisted: pd.DataFrame, plants: Plants, log: Log) -> None:
    """An id that differs from a listed one only by leading zeros."""
    file = found.source.file.name
    bare = {name.lstrip("0"): plant for name, plant in plants.ids.items()}
    for row in rows_of(unlisted.drop_duplicates("facility_id")):
        written = row.facility_id.removeprefix(NUMBER)
        if not written or not (plant := bare.get(written.lower().lstrip("0"))):
            continue
        remedy = f"it differs from the listed plant {plant} only by leading zeros"
        if written != row.facility_id or plant in plants.stored_as_numbers:
            remedy += ", and one of the two is stored as a number; format the ids as text, or add an alias"
            log.faults.append(Fault(file, remedy, row.row, "facility_id", written))
        else:
            message = f"{file}: the id {written} was left out; {remedy}. If they are one plant, add it to its aliases."
            log.findings.append(Finding("ignored-input", message, facility_id=written))


def _unlisted(found: Scan, unlisted: pd.DataFrame, settings: Settings) -> Iterator[Finding]:
    rows = unlisted.drop_duplicates(["facility_id", "year", "pollutant", "medium"]).sort_values(["name", "facility_id"])
    for row in rows_of(rows):
        plant, year = row.facility_id.removeprefix(NUMBER), re.search(r"\d{4}", row.year)
        if not (plant and year and int(year[0]) in settings.years):
            continue
        if not found.register.published:
            message = f"{found.source.file.name}: {plant} is not in facilities, so its releases were left out."
            yield Finding("ignored-input", message, facility_id=plant, severity="info")
        elif (
            find_pollutant(row.pollutant) == "Pb"
            and row.medium.lower() in ("", "air")
            and re.search(r"[1-9]", row.amount + row.second_amount)
            and found.is_non_ferrous(row.activity)
            and found.at_home(row.country, settings.country)
        ):
            message = f"{row.name} is a non-ferrous plant that releases lead. If it makes lead, add it to facilities."
            yield Finding("unlisted-facility", message, int(year[0]), "", "Pb", plant, "info")


def _listed_cells(found: Scan, plants: Plants, settings: Settings, log: Log) -> pd.DataFrame:
    cells, published = found.cells, found.register.published
    plant = cells["facility_id"].str.removeprefix(NUMBER).str.lower().map(plants.ids)
    plant = plant.fillna(cells["other_id"].str.lower().map(plants.ids)).astype("str")
    # A broken row may have its id in any cell.
    for index in cells.index[cells["defect"].isin([text.EXTRA_CELLS, text.OPEN_QUOTE]) & plant.isna()]:
        line = " ".join(map(str, cells.loc[index])).lower()
        named = (name for name in plants.ids if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", line))
        if name := next((name for name in named if len(name) > 4 or not published), None):
            plant[index] = plants.ids[name]
    nameless = (cells["facility_id"] == "") & (cells["amount"] != "") & (not published)
    unlisted = cells[plant.isna() & ~nameless]
    _near_misses(found, unlisted, plants, log)
    log.findings += _unlisted(found, unlisted, settings)
    listed = cells.assign(facility_id=plant)[plant.notna() | nameless]
    if published:
        listed["amount"] = listed["amount"].mask(listed["amount"].str.lower().isin(["nan", "null", "none"]), "")
        for row in listed["row"][listed["defect"] == text.SHORT_ROW]:
            log.faults.append(Fault(found.source.file.name, text.SHORT_ROW, int(row)))
    else:
        log.findings += doubts(found.source)
    withheld = (listed["withheld"] != "") | listed["amount"].str.lower().isin(["c", "confidential"])
    listed["unusable"] = listed["unusable"].mask(withheld, "the amount is confidential")
    listed["amount"] = listed["amount"].mask(withheld, "")
    return labelled(found.source, listed.assign(published=published), found.mark)


def _name_substances(records: Records) -> None:
    def read(row: Row) -> str:
        name = row.pollutant or ""
        if known := find_pollutant(name) or find_other_substance(name):
            return known
        if name and not records.raw.at[row.index, "published"]:
            raise ValueError(f"{one_of(name, pollutants())}, or an E-PRTR code, name or CAS number")
        return name

    records.resolve("pollutant", read)


def _releases(records: Records) -> Iterator[dict[str, object]]:
    frame = records.sound()
    amount = frame[["amount", "second_amount"]].sum(axis=1, min_count=1)
    frame = frame.assign(amount=amount, part=records.raw["part"], unusable=records.raw["unusable"])
    frame["unit_text"] = records.raw["unit"]
    frame["medium"] = frame["medium"].replace("", "air")
    rows = [row for row in rows_of(frame) if row.amount is not None or row.unusable]
    for same in grouped(rows, "file", "year", "facility_id", "pollutant", "medium").values():
        forms = list({(row.part, row.amount): row for row in same}.values())
        for parts in [forms] if same[0].part else [[row] for row in same]:
            first = parts[0]
            known = [row for row in parts if row.amount is not None]
            yield vars(first) | {
                "amount_g": tidy([sum(sorted(row.amount * row.unit for row in known))])[0] if known else None,
                "written": f"{sum(row.amount for row in known):.12g} {first.unit_text}",
                "origin": f"{first.file} row {'+'.join(str(row.row) for row in parts)}",
            }


def read_releases(
    files: list[File], plants: Plants, settings: Settings, log: Log, tables: dict[str, pa.Table] | None = None
) -> tuple[pa.Table, set[int]]:
    """The releases, and the years that a register with thresholds covers."""
    parts, years = [], set()
    for file in files:
        try:
            found = scan(file, plants.ids, settings.country)
        except Refusal as refusal:
            log.faults += refusal.faults
            continue
        parts.append(_listed_cells(found, plants, settings, log))
        years |= found.years if found.register.has_thresholds else set()
    if not parts:
        return typed(_COLUMNS), years
    records = to_records(RELEASES, parts)
    _name_substances(records)
    records.validate()
    require_units(records)
    log.faults += records.faults()
    return typed(_COLUMNS, _releases(records)), years
