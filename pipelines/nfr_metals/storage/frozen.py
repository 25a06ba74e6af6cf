"""Frozen submissions. docs/outputs.md describes the format; every released version of it must stay readable."""

import datetime
import hashlib
import json
import re
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksum
from nfr_metals.ingest.settings import read_settings, settings_path, settings_text
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.previous import COMPARED_RECORDS
from nfr_metals.storage.formats import read_csv
from nfr_metals.storage.outputs import Outputs, is_inside, json_bytes, writing
from nfr_metals.storage.swap import write_durably

FORMAT_VERSION = 1
INDEX = "submission.json"
COMPARED = {
    "emissions": "year:int nfr pollutant value:float notation tier:int",
    "contributions": "year:int nfr pollutant component kind process activity_t:float value:float",
    "production": "year:int nfr process amount_t:float is_confidential:bool has_confidential_plant:bool",
    "ghg_contributions": "year:int nfr facility_id source method process activity_t:float value_t:float "
    "is_national:bool",
}
"""What a later run reads of a frozen submission's tables."""
_RESTORE = "the frozen submission is damaged; restore its folder from a backup"


@dataclass(frozen=True)
class Frozen:
    folder: Path
    index: dict[str, Any]

    @property
    def label(self) -> str:
        return f"{self.index['submission']} ({self.index['version']})"

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256("".join(self.index["files"][f"tables/{n}.csv"] for n in COMPARED).encode()).hexdigest()

    def tables(self) -> dict[str, pa.Table]:
        folder = self.folder / "tables"
        return {name: read_csv(folder / f"{name}.csv", record) for name, record in COMPARED_RECORDS.items()}


def open_frozen(folder: Path) -> Frozen:
    try:
        index = json.loads((folder / INDEX).read_bytes())
        if index["format_version"] != FORMAT_VERSION:
            remedy = f"it has format version {index['format_version']}; update nfr-metals to read it"
            raise Refusal(Fault(str(folder / INDEX), remedy))
        if _sealed(index) != index or not all(map(is_inside, index["files"])):
            raise ValueError(INDEX)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise Refusal(Fault(str(folder / INDEX), f"it is missing or changed, so {_RESTORE}")) from error
    faults = [
        Fault(str(folder / name), f"it is missing or does not match its checksum, so {_RESTORE}")
        for name, digest in index["files"].items()
        if not (folder / name).is_file() or checksum(folder / name) != digest
    ]
    if faults:
        raise Refusal(*faults)
    return Frozen(folder, index)


def _sealed(index: dict[str, Any]) -> dict[str, Any]:
    content = {key: value for key, value in index.items() if key != "checksum"}
    return content | {"checksum": hashlib.sha256(json_bytes(content)).hexdigest()}


def _version_key(name: str) -> tuple[tuple[int, ...], str]:
    """v1.10 comes after v1.9."""
    return tuple(int(number) for number in re.findall(r"\d+", name)), name.lower().lstrip("v")


def versions(year_folder: Path) -> list[Path]:
    found = [path for path in year_folder.glob("*") if path.is_dir() and re.match(r"[vV]?\d", path.name)]
    return sorted(found, key=lambda path: _version_key(path.name))


def find_previous(folder: Path, settings: Settings) -> Frozen | None:
    for year in sorted((folder / "submissions").glob("[0-9][0-9][0-9][0-9]"), reverse=True):
        if int(year.name) < settings.submission and (found := versions(year)):
            previous = open_frozen(found[-1])
            if previous.index["country"] != settings.country:
                remedy = f"it is a submission of {previous.index['country']}, not of {settings.country}; move it away"
                raise Refusal(Fault(str(previous.folder), remedy))
            return previous
    return None


def refuse_existing(folder: Path, settings: Settings) -> None:
    for path in versions(folder / "submissions" / str(settings.submission)):
        if _version_key(path.name) == _version_key(settings.version):
            remedy = f"the submission {settings.submission} {path.name} is frozen already; to resubmit, raise version"
            raise Refusal(Fault(str(path), f"{remedy} in inventory.toml"))


def _copy(source: Path, target: Path, expected: dict[str, str], names: Iterable[str]) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        if (source / name).is_file():
            shutil.copyfile(source / name, target / name)
        if not (target / name).is_file() or checksum(target / name) != expected[name]:
            raise Refusal(Fault(str(source / name), "it has changed since the run; run again, then submit"))


def _freeze_inputs(folder: Path, target: Path, settings: Settings, manifest: dict[str, Any]) -> None:
    """The copy must give the same tables in any later year, wherever it is moved."""
    own_settings = settings_path(folder).name
    _copy(folder, target, manifest["inputs"], manifest["inputs"].keys() - {own_settings})
    text = re.sub(
        r"""(?im)^(\s*["']?(submission|last_year)["']?\s*=\s*)["']\s*auto\s*["']""",
        lambda found: f"{found[1]}{getattr(settings, found[2].lower())}",
        settings_text(folder),
    )
    write_durably(target / "inventory.toml", text.encode())
    if read_settings(target) != settings:
        raise Refusal(Fault(own_settings, "it has changed since the run; run again, then submit"))
    if previous := find_previous(folder, settings):
        extract = target / previous.folder.relative_to(folder)
        files = {name: previous.index["files"][name] for name in (f"tables/{table}.csv" for table in COMPARED)}
        _copy(previous.folder, extract, files, files)
        write_durably(extract / INDEX, json_bytes(_sealed(previous.index | {"files": files, "is_extract": True})))


def freeze(folder: Path, outputs: Outputs, settings: Settings, manifest: dict[str, Any]) -> Path:
    """Call it under the outputs' lock. The submission appears by one rename, whole or not at all."""
    target = folder / "submissions" / str(settings.submission) / settings.version
    staged = folder / f".submitting-{hashlib.sha256(bytes(outputs.folder)).hexdigest()[:8]}"
    shutil.rmtree(staged, ignore_errors=True)
    try:
        with writing(target):
            _freeze_inputs(folder, staged / "inputs", settings, manifest)
            kept = [name for name in manifest["files"] if name.startswith(("tables/", "reports/", "origins"))]
            _copy(outputs.folder, staged, manifest["files"], kept)
            index = {
                "format_version": FORMAT_VERSION,
                "country": settings.country,
                "submission": settings.submission,
                "version": settings.version,
                "frozen_on": datetime.date.today().isoformat(),
                "product_version": manifest["version"],
                "factor_library": manifest["factor_library"],
                "settings": manifest["settings"],
                "files": {p.relative_to(staged).as_posix(): checksum(p) for p in staged.rglob("*") if p.is_file()},
            }
            write_durably(staged / INDEX, json_bytes(_sealed(index)))
            refuse_existing(folder, settings)
            target.parent.mkdir(parents=True, exist_ok=True)
            staged.rename(target)
    finally:
        shutil.rmtree(staged, ignore_errors=True)
    return target
