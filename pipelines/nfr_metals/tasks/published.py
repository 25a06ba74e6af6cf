"""Reading the findings of a published run."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksum
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import to_records
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.storage.formats import read_csv
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import Outputs

_CSV = "tables/findings.csv"


@dataclass(frozen=True)
class StillOpen:
    warnings: list[FindingRow]
    """Those without an explanation, the new ones first."""
    lacking_years: list[int]
    """The national workbook has no sheet for them. A note does not settle that: the totals are blank all the same."""


def still_open(outputs: Outputs, submission: Path) -> StillOpen:
    """In the run that has just been frozen as `submission`."""
    warnings = to_records(FindingRow, unexplained(read_csv((submission / _CSV).read_bytes(), FindingRow)))
    from_workbook = outputs.stored("annex_i_findings", outputs.manifest())
    found = [] if from_workbook is None else to_records(Finding, from_workbook)
    return StillOpen(warnings, sorted({row.year for row in found if row.cause == "sheet" and row.year}))


def published_findings(outputs: Outputs, manifest: Manifest) -> pa.Table:
    """The stored copy outlasts `try --save` and `review`, which replace the CSV file. Earlier releases have none."""
    if (stored := outputs.stored("findings", manifest)) is not None:
        return stored
    path = outputs.folder / _CSV
    if "overwritten_by" in manifest or not path.is_file() or checksum(path) != manifest["files"].get(_CSV):
        raise Refusal(Fault(str(path), "it is missing, or has changed since the run; run the inventory again"))
    return read_csv(path.read_bytes(), FindingRow)
