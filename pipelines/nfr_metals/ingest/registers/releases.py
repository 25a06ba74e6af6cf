"""The listed plants' releases, from files of any layout."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.downloads.mapping import mappings_of
from nfr_metals.ingest.files import text
from nfr_metals.ingest.registers import mapping_warnings, other_releases, unlisted
from nfr_metals.ingest.registers.amounts import ReleaseRow, releases_of
from nfr_metals.ingest.registers.listed import RowsToKeep, listed_rows, plant_of_each_row
from nfr_metals.ingest.registers.opening import open_registers
from nfr_metals.ingest.registers.register import Register
from nfr_metals.ingest.registers.renumbered import renumbered
from nfr_metals.ingest.registers.scan import Block, Scan, scan
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.ingest.tables.records import Part, Records
from nfr_metals.ingest.tables.rules.common import OTHER_YEARS, require_units
from nfr_metals.ingest.tables.source import File, Source
from nfr_metals.schemas.input_table import Column
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.records import group_by, to_records, to_table
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.ingested import Facility, Release

_NATIVE = TABLES["releases"]
_RELEASES = replace(
    _NATIVE,
    columns=(
        *_NATIVE.columns,
        Column("second_amount", "number", "", optional=True, low=0),
        *(Column(name, "text", "", optional=True) for name in ("written_id", "unusable", "part")),
    ),
)


def scan_all(
    opened: Iterable[tuple[Source, Register]],
    country: str | None,
    rows_to_keep: Callable[[], Callable[[Block], np.ndarray]],
    log: Log,
) -> list[Scan]:
    scans = []
    for source, register in opened:
        try:
            scans.append(scan(source, register, country, rows_to_keep()))
        except Refusal as refusal:
            log.faults += refusal.faults
    return scans


def part_of(found: Scan, plant: pd.Series, log: Log) -> Part:
    """The rows to be validated. `plant` has the id of each row's plant, and is blank where that is not wanted."""
    source, listed = found.source, listed_rows(found, plant)
    if source.layout.kind != "native" and not found.register.lists_plants_only:
        # Where the mapping gives the id, a footnote has it too, and only an amount shows a row of data.
        is_data = (plant != "") & ((found.cells["amount"] != "") | ("facility_id" in source.fields))
        cut_off = found.cells["row"][(found.cells["defect"] == text.SHORT_ROW) & is_data]
        log.faults += [Fault(source.file.name, text.SHORT_ROW, row) for row in cut_off.tolist()]
        if mapping := found.register.mapping:
            mapping_warnings.warn_of_file(found, mapping, listed, found.cells["line"][plant != ""], log)
    return Part(source, listed)


def validated_releases(parts: list[Part], scans: list[Scan], years: range, log: Log) -> list[Release]:
    records, by_file = Records(_RELEASES, *parts), {found.source.file.name: found for found in scans}
    other_releases.name_substances(records, by_file)
    records.validate()
    require_units(records)
    log.findings += other_releases.set_aside(records, by_file)
    valid = set(records.without_faults().index)
    rows = [row for row in records.read(ReleaseRow) if row.index in valid]
    records.unused([row.index for row in rows if row.year not in years], OTHER_YEARS)
    records.unused([row.index for row in rows if row.total is None and not row.unusable], "no amount")
    for reason, same in group_by(rows, lambda row: row.unusable).items():
        records.unused([row.index for row in same if reason], reason or "")
    releases = list(releases_of([row for row in rows if row.total is not None or row.unusable], records))
    records.valid_rows()
    log.faults += records.faults()
    return releases


def _listed_part(found: Scan, plants: Plants, settings: Settings, log: Log) -> Part:
    plant = plant_of_each_row(found, plants)
    others = found.cells[plant == ""]
    unlisted.warn_of_leading_zeros(found, others, plants, log)
    log.findings += [*unlisted.lead_emitters(found, others, settings.years), *unlisted.rounded_ids(found)]
    if plants.readable and found.source.layout.kind == "native":
        log.findings += unlisted.kept_by_hand(found, others, plants)
    if found.register.mapping:
        log.findings += unlisted.punctuated_otherwise(found, plants)
    if plants.readable and (plant == "").all():
        log.findings += unlisted.without_listed_plants(found, settings.country)
    return part_of(found, plant, log)


def read_releases(
    files: list[File], plants: Plants, settings: Settings, log: Log, tables: Mapping[str, pa.Table]
) -> tuple[pa.Table, set[int]]:
    """The releases, and the years that a register with thresholds covers. `tables` are those read before."""
    opened = open_registers(
        files, lambda file: mappings_of(file.name, settings.download), settings.register, log.faults, plants.ids
    )
    if not (scans := scan_all(opened, settings.country, partial(RowsToKeep, plants), log)):
        return to_table(Release), set()
    parts = [_listed_part(found, plants, settings, log) for found in scans]
    log.findings += renumbered(scans, plants, to_records(Facility, tables["facilities"]), settings.years)
    log.findings += mapping_warnings.capped_without_cause(scans, settings)
    registers = [found for found in scans if found.register.has_thresholds and not found.register.lists_plants_only]
    years = {year for found in registers for year in found.sightings.years}
    return to_table(Release, validated_releases(parts, scans, settings.years, log)), years
