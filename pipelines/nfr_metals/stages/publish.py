"""The last stage: the stored assets become the files of the output folder. Nothing is computed here."""

import json
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow as pa

from nfr_metals.library.files import library_checksum
from nfr_metals.schemas.outputs import BY_YEAR, OUTPUTS, published_part
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.kept import StaleYear
from nfr_metals.stages.inputs import CHECKSUMS, previous_submission
from nfr_metals.stages.stored import StoredTables
from nfr_metals.stages.versions import code_version
from nfr_metals.storage import formats
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import FileContent, Outputs, parquet_bytes
from nfr_metals.storage.store import data_version
from nfr_metals.version import __version__

_REPORTS = {"annex_i": "reports", "annex_iv": "reports", "annex_vi": "reports", "chapter": "reports/iir"}
_KEPT_WHOLE = (
    *BY_YEAR,
    "facility_releases",
    "uncertainty",
    "findings",
    "annex_i_findings",
    "projected_emissions",
    "projected_terms",
)
"""`explain`, `try` and `submit` read them as they were published, also while the store is being made anew."""


@dataclass(frozen=True)
class Published:
    folder: Path
    settings: Settings
    tables: dict[str, pa.Table]
    files: list[str]
    rescued: list[Path]
    """Copies of outputs that the user had edited."""
    data_version: str


def _origins(contributions: pa.Table) -> bytes:
    origins = [name for name in contributions.column_names if name.endswith("_origin")]
    return formats.csv_bytes(contributions.select(["year", "nfr", "pollutant", "term", *origins]), keep_rows=True)


def _files(stored: StoredTables, tables: dict[str, pa.Table]) -> dict[str, FileContent]:
    from nfr_metals.reports.results import results_workbook

    files: dict[str, FileContent] = {f"tables/{name}.csv": formats.csv_bytes(table) for name, table in tables.items()}
    files["origins.csv"] = _origins(tables["contributions"])
    files["results.xlsx"] = results_workbook(stored.settings, tables)
    files["inventory.duckdb"] = partial(formats.write_database, tables=tables)
    files |= {f"stored/{name}.parquet": parquet_bytes(stored.table(name)) for name in _KEPT_WHOLE}
    for asset, folder in _REPORTS.items():
        files |= {f"{folder}/{name}": content for name, content in stored.files(asset).items()}
    return files


def _manifest(stored: StoredTables, versions: dict[str, str]) -> Manifest:
    previous = previous_submission(stored)
    return {
        "version": __version__,
        "code_version": code_version(),
        "data_versions": versions,
        "settings": stored.settings.model_dump(mode="json"),
        "inputs": json.loads(stored.files("inputs")[CHECKSUMS]),
        "factor_library": library_checksum(),
        "previous_submission": {"name": previous.name, "sha256": previous.sha256} if previous.sha256 else None,
        "stale_years": sorted({row.year for row in stored.records(StaleYear)}),
    }


def publish(stored: StoredTables, outputs: Outputs) -> Published:
    whole = {name: stored.table(declared.name) for name, declared in OUTPUTS.items()}
    tables = {
        name: published_part(name, table)
        for name, table in whole.items()
        if len(table) or not OUTPUTS[name].is_optional
    }
    files = _files(stored, tables)
    versions = {asset: stored.store.entries[asset].data_version for asset in stored.assets}
    outputs.publish(files, _manifest(stored, versions))
    return Published(outputs.folder, stored.settings, tables, sorted(files), outputs.rescued, data_version(versions))
