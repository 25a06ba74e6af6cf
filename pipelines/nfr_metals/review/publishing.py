"""Putting the results of `review`, `diff` and `try --save` into an output folder, beside whatever it holds."""

from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa

from nfr_metals.storage.formats import csv_bytes
from nfr_metals.storage.outputs import Outputs
from nfr_metals.version import __version__

REPLACED_RUN = "Warning: this has replaced tables of the run that is published there. Run again before you use them."


def publish(out: Path, command: str, tables: Mapping[str, pa.Table], reports: Mapping[str, bytes]) -> bool:
    """Returns whether they have replaced tables of a published run."""
    outputs = Outputs(out)
    files = {f"tables/{name}.csv": csv_bytes(table) for name, table in tables.items()}
    files |= {f"reports/{name}": content for name, content in reports.items()}
    with outputs.locked():
        manifest = outputs.manifest() or {"version": __version__}
        outputs.publish(files, manifest | {"overwritten_by": command}, keep_others=True)
    return "inputs" in manifest
