"""Reading the findings of a published run."""

import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksum
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.storage.formats import read_csv
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import Outputs

_CSV = "tables/findings.csv"


def published_findings(outputs: Outputs, manifest: Manifest) -> pa.Table:
    """The stored copy outlasts `try --save` and `review`, which replace the CSV file. Earlier releases have none."""
    if (stored := outputs.stored("findings", manifest)) is not None:
        return stored
    path = outputs.folder / _CSV
    if "overwritten_by" in manifest or not path.is_file() or checksum(path) != manifest["files"].get(_CSV):
        raise Refusal(Fault(str(path), "it is missing, or has changed since the run; run the inventory again"))
    return read_csv(path.read_bytes(), FindingRow)
