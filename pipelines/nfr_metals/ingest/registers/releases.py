"""The listed plants' releases, from files of any layout."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files import text
from nfr_metals.ingest.registers import mapping_warnings, other_releases, unlisted
from nfr_metals.ingest.registers.amounts import ReleaseRow, releases_of
from nfr_metals.ingest.registers.listed import listed_rows, plant_of_each_row, worth_parsing
from nfr_metals.ingest.registers.scan import Scan, scan
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.ingest.tables.records import Part, Records
from nfr_metals.ingest.tables.rules.common import OTHER_YEARS, require_units
from nfr_metals.ingest.tables.source import File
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


def _part(found: Scan, plants: Plants, settings: Settings, log: Log) -> Part:
    source, plant = found.source, plant_of_each_row(found, plants)
    listed, others = listed_rows(found, plant), found.cells[plant == ""]
    unlisted.warn_of_leading_zeros(found, others, plants, log)
    log.findings += [*unlisted.lead_emitters(found, others, settings.years), *unlisted.rounded_ids(found)]
    log.findings += unlisted.of_other_countries(found, settings.country)
    if source.layout.kind != "native" and not found.register.lists_plants_only:
        cut_off = found.cells["row"][(found.cells["defect"] == text.SHORT_ROW) & (plant != "")]
        log.faults += [Fault(source.file.name, text.SHORT_ROW, row) for row in cut_off.tolist()]
    if settings.register and source.layout.kind == "mapped":
        mapping_warnings.warn_of_file(found, listed, settings.register, log)
    return Part(source, listed, found.mark)


def _releases(parts: list[Part], scans: list[Scan], settings: Settings, log: Log) -> list[Release]:
    records, by_file = Records(_RELEASES, *parts), {found.source.file.name: found for found in scans}
    other_releases.name_substances(records, by_file)
    records.validate()
    require_units(records)
    log.findings += other_releases.set_aside(records, by_file)
    valid = set(records.without_faults().index)
    rows = [row for row in records.read(ReleaseRow) if row.index in valid]
    records.unused([row.index for row in rows if row.year not in settings.years], OTHER_YEARS)
    records.unused([row.index for row in rows if row.total is None and not row.unusable], "no amount")
    for reason, same in group_by(rows, lambda row: row.unusable).items():
        records.unused([row.index for row in same if reason], reason or "")
    releases = list(releases_of([row for row in rows if row.total is not None or row.unusable], records))
    records.valid_rows()
    log.faults += mapping_warnings.with_advice(list(records.faults()), scans)
    return releases


def read_releases(
    files: list[File], plants: Plants, settings: Settings, log: Log, tables: Mapping[str, pa.Table]
) -> tuple[pa.Table, set[int]]:
    """The releases, and the years that a register with thresholds covers. `tables` are those read before."""
    scans = []
    for file in files:
        try:
            scans.append(scan(file, settings.country, settings.register, partial(worth_parsing, plants)))
        except Refusal as refusal:
            log.faults += refusal.faults
    if not scans:
        return to_table(Release), set()
    is_all_read = not log.faults
    parts = [_part(found, plants, settings, log) for found in scans]
    if settings.register and is_all_read:
        has_rows = any(len(part.cells) for part in parts if part.source.layout.kind == "mapped")
        mapping_warnings.warn_of_folder(scans, has_rows or not plants.ids, settings.register, log)
    log.findings += unlisted.renumbered(scans, plants, to_records(Facility, tables["facilities"]), settings.years)
    years = {year for found in scans if found.register.has_thresholds for year in found.years}
    return to_table(Release, _releases(parts, scans, settings, log)), years
