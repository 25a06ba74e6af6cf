"""Reading the tables that a recalculation compares, from a frozen submission or an output folder of any release."""

import hashlib
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.previous import COMPARED_OUTPUTS, method_settings_table
from nfr_metals.storage.formats import read_csv
from nfr_metals.storage.manifest import Manifest

COMPARED_FILES = {name: f"tables/{name}.csv" for name in COMPARED_OUTPUTS}


def compared_tables(
    files: Collection[str], content: Callable[[str], bytes], settings: Mapping[str, Any]
) -> dict[str, pa.Table]:
    """A table that is not among `files` is empty: the extracts of earlier releases hold fewer."""
    tables = {
        name: read_csv(content(COMPARED_FILES[name]), record) if COMPARED_FILES[name] in files else to_table(record)
        for name, record in COMPARED_OUTPUTS.items()
    }
    return tables | {"method_settings": method_settings_table(settings)}


def published_side(out: Path, manifest: Manifest) -> dict[str, pa.Table]:
    """The run that is published in an output folder. A table that was edited or deleted since is refused."""

    def content(name: str) -> bytes:
        path = out / name
        found = path.read_bytes() if path.is_file() else b""
        if hashlib.sha256(found).hexdigest() != manifest["files"][name]:
            remedy = "it is missing, or has changed since it was published; run the inventory again"
            raise Refusal(Fault(str(path), remedy))
        return found

    return compared_tables(manifest["files"], content, manifest["settings"])
