"""An inventory folder, read whole."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import list_inputs
from nfr_metals.ingest.registers.releases import read_releases
from nfr_metals.ingest.settings import read_settings
from nfr_metals.ingest.submissions.figures import Submission, read_submission
from nfr_metals.ingest.tables.native import Log, read_table
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.ingest.tables.reader import File
from nfr_metals.ingest.tables.rules import Rules, absent
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import to_arrow, typed
from nfr_metals.schemas.inputs import SUBMISSIONS, TABLES
from nfr_metals.schemas.settings import Settings, stand_in_settings

_GHG_TABLES = ("reductants", "stack_tests", "cems", "combustion_units")
_NEED_AN_EDITION = ("technology", "abatement")


@dataclass
class Inventory:
    settings: Settings
    tables: dict[str, pa.Table] = field(default_factory=dict)
    """The sound rows of every input table, present or not."""
    files: dict[str, list[File]] = field(default_factory=dict)
    submissions: dict[str, Submission] = field(default_factory=dict)
    faults: dict[str, list[Fault]] = field(default_factory=dict)
    """By table, or under "settings"."""
    findings: list[Finding] = field(default_factory=list)


def _in_content_order(name: str, table: pa.Table) -> pa.Table:
    """Sums then run in the same order however the user's rows are sorted. The compiler's notes keep their order."""
    columns = [column for column in table.column_names if column not in ("file", "row", "origin")]
    return (
        table if name in ("notes", "cems") else table.sort_by([(column, "ascending") for column in [*columns, "file"]])
    )


def read_tables(settings: Settings, files: dict[str, list[File]]) -> Inventory:
    inventory = Inventory(settings, files=files)
    plants = Plants()
    rules = Rules(settings, plants)
    for name in (*TABLES, *SUBMISSIONS):
        log, paths = Log(), files.get(name, [])
        if name in SUBMISSIONS:
            inventory.submissions[name] = read_submission(paths, settings.country, log)
            inventory.tables[name] = inventory.submissions[name].figures
        elif name == "releases":
            releases, years = read_releases(paths, plants, settings, log)
            inventory.tables[name] = _in_content_order(name, releases)
            inventory.tables["register_years"] = typed("year:int", [{"year": year} for year in sorted(years)])
        elif not paths:
            inventory.tables[name] = absent(TABLES[name])
        else:
            records = read_table(TABLES[name], paths, log)
            if name == "facilities":
                plants.readable = not log.faults
            inventory.tables[name] = _in_content_order(name, to_arrow(rules.apply(records)))
            log.faults += records.faults()
        inventory.faults[name] = log.faults
        inventory.findings += log.findings
    # Until the library's step of this name is renamed, the input must not override it.
    from nfr_metals.compute.engine import steps

    if "efficiencies" in steps():
        own = inventory.tables.pop("efficiencies")
        inventory.tables = defaultdict(lambda: own, inventory.tables)
    return inventory


def read_inventory(folder: Path) -> Inventory:
    try:
        settings, faults = read_settings(folder), []
    except Refusal as refusal:
        settings, faults = stand_in_settings(), refusal.faults
    listing = list_inputs(folder)
    files = {
        name: [File(path, path.relative_to(folder).as_posix(), settings.decimal, settings.encoding) for path in paths]
        for name, paths in listing.tables.items()
        # Without settings the country is unknown.
        if not (faults and name in SUBMISSIONS)
    }
    inventory = read_tables(settings, files)
    inventory.findings += listing.findings
    for name, found in listing.faults.items():
        inventory.faults[name] += found
    if faults:
        for name, found in inventory.faults.items():
            inventory.faults[name] = [fault for fault in found if fault.column not in _NEED_AN_EDITION]
    elif not any(inventory.faults.values()):
        _require_data(inventory, folder)
    inventory.faults["settings"] = faults
    return inventory


def _require_data(inventory: Inventory, folder: Path) -> None:
    tables = inventory.tables
    if not len(tables["activity"]) and not (len(tables["facilities"]) and "releases" in inventory.files):
        remedy = "there is nothing to compute; add rows to activity.csv, or else facilities and releases"
        inventory.faults["activity"].append(Fault(folder.name or str(folder), remedy))
    if inventory.settings.ghg is None:
        for name in _GHG_TABLES:
            if len(tables[name]):
                message = f"{name} was not used. Add [ghg] to inventory.toml to compute greenhouse gases."
                inventory.findings.append(Finding("ignored-input", message, severity="info"))
