"""The first stage, and the only one that reads the inventory folder."""

import json
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path

import pyarrow as pa

from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.refusals import joined_faults
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import TEMPLATES, checksums, stamps
from nfr_metals.ingest.inventory import Inventory, read_inventory
from nfr_metals.ingest.what_if import AS_IT_STANDS, WhatIf
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import NATIONAL_PROJECTIONS
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.carried import CarriedFinding
from nfr_metals.schemas.tables.previous import COMPARED_RECORDS
from nfr_metals.stages import graph
from nfr_metals.stages.replaced_version import add_replaced_version
from nfr_metals.stages.stored import SETTINGS, StoredTables
from nfr_metals.storage import frozen
from nfr_metals.storage.outputs import json_bytes
from nfr_metals.storage.signed_off import sign_off_tables
from nfr_metals.storage.store import Content

CHECKSUMS, WORKBOOK, WORKBOOK_NAMES, _PREVIOUS = "checksums.json", "national.xlsx", "workbooks.json", "previous.json"
PROJECTIONS_WORKBOOK = "national_projections.xlsx"


class InvalidInputs(Refusal):
    """It knows which input each fault belongs to."""

    def __init__(self, inventory: Inventory) -> None:
        faults = [fault for own in inventory.faults.values() for fault in own]
        super().__init__(*faults, warnings=inventory.warnings)
        self.by_input: Mapping[str, list[Fault]] = inventory.faults


@dataclass(frozen=True)
class PreviousSubmission:
    name: str | None
    """Of a frozen one; "" for one made elsewhere, and None where there is none."""
    sha256: str | None = None


def previous_submission(stored: StoredTables) -> PreviousSubmission:
    return PreviousSubmission(**json.loads(stored.files("previous")[_PREVIOUS]))


def _add_previous(folder: Path, inventory: Inventory) -> PreviousSubmission:
    """The tables of the frozen submission before this one join the inputs."""
    inventory.tables |= {f"previous_{name}": to_table(record) for name, record in COMPARED_RECORDS.items()}
    inventory.tables |= sign_off_tables(None, inventory.tables["notes"])
    try:
        previous = None if inventory.faults["settings"] else frozen.find_previous(folder, inventory.settings)
        tables = previous.tables() if previous else {}
        inventory.tables |= sign_off_tables(previous, inventory.tables["notes"])
    except Refusal as refusal:
        inventory.faults["previous"] += refusal.faults
        previous = None
    if not previous:
        return PreviousSubmission("" if "previous" in inventory.files else None)
    if "previous" in inventory.files:
        message = f"previous was not used: the frozen submission {previous.label} is the previous one."
        inventory.findings.append(Finding("ignored-input", message, severity="info"))
        inventory.leave_unused("previous", "a frozen submission is the previous one")
    inventory.findings += previous.findings
    inventory.tables |= {f"previous_{name}": table for name, table in tables.items()}
    inventory.tables["previous"] = inventory.tables["previous"].slice(0, 0)
    return PreviousSubmission(previous.label, previous.fingerprint)


def refuse_faults(inventory: Inventory, calculation: Calculation) -> None:
    """With the faults that show only once the tables are joined."""
    faulty = {name for name, faults in inventory.faults.items() if faults}
    for name, faults in joined_faults(calculation, faulty).items():
        inventory.faults[name] = [*inventory.faults[name], *faults]
    if any(inventory.faults.values()):
        raise InvalidInputs(inventory)


def read_with_previous(folder: Path, what_if: WhatIf = AS_IT_STANDS) -> tuple[Inventory, PreviousSubmission]:
    inventory = read_inventory(folder, what_if)
    add_replaced_version(folder, inventory)
    return inventory, _add_previous(folder, inventory)


def _read_valid(folder: Path) -> tuple[Inventory, PreviousSubmission]:
    inventory, previous = read_with_previous(folder)
    with closing(Calculation(inventory.settings, inventory.tables)) as calculation:
        refuse_faults(inventory, calculation)
    return inventory, previous


def read_valid(folder: Path) -> Inventory:
    """Raises a refusal with every fault of the inputs."""
    return _read_valid(folder)[0]


def _national_files(inventory: Inventory) -> dict[str, bytes]:
    workbooks = [file for file, _ in inventory.submissions["national"].workbooks]
    files = {WORKBOOK_NAMES: json.dumps([file.name for file in workbooks]).encode()}
    return files | ({WORKBOOK: workbooks[0].path.read_bytes()} if len(workbooks) == 1 else {})


def _projections_workbook(inventory: Inventory) -> dict[str, bytes]:
    files = inventory.files.get(NATIONAL_PROJECTIONS)
    return {PROJECTIONS_WORKBOOK: files[0].path.read_bytes()} if files else {}


def as_assets(inventory: Inventory, previous: PreviousSubmission, own_files: dict[str, bytes]) -> dict[str, Content]:
    """`own_files` go with the asset `inputs`."""
    files = {
        "settings": {SETTINGS: inventory.settings.model_dump_json().encode()},
        "national": _national_files(inventory),
        NATIONAL_PROJECTIONS: _projections_workbook(inventory),
        "previous": {_PREVIOUS: json_bytes(asdict(previous))},
        "inputs": own_files,
    }
    tables: dict[str, pa.Table] = inventory.tables | {"input_findings": to_table(CarriedFinding, inventory.findings)}
    return {
        asset: Content({name: tables[name] for name in graph.tables_of(asset)}, files.get(asset, {}))
        for asset in graph.stages()["inputs"]
    }


def inputs(folder: Path) -> dict[str, Content]:
    before = stamps(folder)
    # Hashing a register's export takes as long as reading it.
    with ThreadPoolExecutor(1) as beside:
        hashed = beside.submit(checksums, folder)
        inventory, previous = _read_valid(folder)
    templates = {name: (folder / name).read_bytes() for name in TEMPLATES if (folder / name).is_file()}
    assets = as_assets(inventory, previous, {CHECKSUMS: json_bytes(hashed.result()), **templates})
    if stamps(folder) != before:
        raise Refusal(Fault(str(folder), "an input was saved while it was being read; run again"))
    return assets
