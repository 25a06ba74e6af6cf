"""The frozen version that a resubmission replaces joins the inputs, so that the chapter can say what changed."""

from pathlib import Path

from nfr_metals.faults import Refusal
from nfr_metals.ingest.inventory import Inventory
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.previous import COMPARED_RECORDS
from nfr_metals.schemas.tables.resubmission import REPLACED_TABLES, ReplacedVersion
from nfr_metals.storage import frozen


def add_replaced_version(folder: Path, inventory: Inventory) -> None:
    """No figure depends on that version, so one that cannot be read is a warning and does not stop the run."""
    tables, versions = {name: to_table(record) for name, record in COMPARED_RECORDS.items()}, []
    try:
        if not inventory.faults["settings"] and (replaced := frozen.find_replaced(folder, inventory.settings)):
            tables, versions = replaced.tables(), [ReplacedVersion(replaced.index["version"])]
            inventory.findings += replaced.findings
    except Refusal as refusal:
        message = f"The chapter cannot say what changed since the version before this one. {refusal.faults[0]}."
        inventory.findings.append(Finding("ignored-input", message))
    inventory.tables |= {REPLACED_TABLES[name]: table for name, table in tables.items()}
    inventory.tables["replaced_version"] = to_table(ReplacedVersion, versions)
