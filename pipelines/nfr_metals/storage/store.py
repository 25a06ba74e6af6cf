"""The asset store: each asset's files, and what it was made from.

It lies in the output folder, so that it has the permissions of tables/ and is deleted with them. An asset's files go
into a folder named after their hash; the index is then replaced in one step, so a kill leaves the old or the new.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.faults import NOTHING_CHANGED, Fault, Refusal
from nfr_metals.storage import swap
from nfr_metals.storage.outputs import (
    PUBLISHED_AS_BEFORE,
    Outputs,
    is_inside,
    json_bytes,
    parquet_bytes,
    parquet_table,
    writing,
)

_INDEX = "index.json"
_TABLES, _FILES = "tables", "files"


@dataclass(frozen=True)
class Content:
    """What a stage makes of one asset."""

    tables: dict[str, pa.Table] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class Entry:
    """A stored asset."""

    code_version: str
    made_from: dict[str, str]
    """The data version of each parent."""
    checksums: dict[str, str]
    """The checksum of each of its files, by the file's path in its folder."""

    @property
    def data_version(self) -> str:
        return data_version(self.checksums)

    def version_of_years(self, table: str, years: Iterable[int]) -> str:
        paths = [f"{_TABLES}/{table}/{year}.parquet" for year in years]
        return data_version({path: self.checksums.get(path, "") for path in paths})


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def data_version(checksums: Mapping[str, str]) -> str:
    return sha256(json_bytes(checksums))[:16]


def as_files(content: Content, by_year: str = "") -> dict[str, bytes]:
    """The table named `by_year` gets a file for each year."""
    files = {f"{_FILES}/{name}": data for name, data in content.files.items()}
    for name, table in content.tables.items():
        if name == by_year and len(table):
            for year in pc.unique(table["year"]).to_pylist():
                files[f"{_TABLES}/{name}/{year}.parquet"] = parquet_bytes(table.filter(pc.equal(table["year"], year)))
        else:
            files[f"{_TABLES}/{name}.parquet"] = parquet_bytes(table)
    return files


class Store:
    """Use it under the output folder's lock."""

    def __init__(self, outputs: Outputs) -> None:
        self._outputs = outputs
        self.entries = self._read_index()
        self._loaded: dict[tuple[str, str], pa.Table] = {}
        """The tables that have been read, by their asset's data version and their name."""

    def _read_index(self) -> dict[str, Entry]:
        with suppress(OSError, ValueError, TypeError, AttributeError):
            index = json.loads((self._outputs.store / _INDEX).read_bytes())
            entries = {asset: Entry(**entry) for asset, entry in index.items()}
            if all(is_inside(name) for asset, entry in entries.items() for name in (asset, *entry.checksums)):
                return entries
        return {}

    def folder(self, asset: str) -> Path:
        return self._folder(asset, self.entries[asset])

    def _folder(self, asset: str, entry: Entry) -> Path:
        return self._outputs.store / f"{asset}-{entry.data_version}"

    def _read(self, asset: str, name: str) -> bytes:
        with suppress(OSError):
            content = (self.folder(asset) / name).read_bytes()
            if sha256(content) == self.entries[asset].checksums[name]:
                return content
        remedy = f"this file of the stored asset {asset} is missing or damaged; run the whole series again"
        raise Refusal(Fault(str(self.folder(asset) / name), remedy))

    def table(self, asset: str, name: str) -> pa.Table:
        entry = self.entries[asset]
        if (entry.data_version, name) not in self._loaded:
            own = (f"{_TABLES}/{name}.parquet", f"{_TABLES}/{name}/")
            parts = [parquet_table(self._read(asset, path)) for path in sorted(entry.checksums) if path.startswith(own)]
            if not parts:
                raise Refusal(Fault(str(self.folder(asset)), f"it lacks the table {name}; run the whole series again"))
            self._loaded[entry.data_version, name] = pa.concat_tables(parts).combine_chunks()
        return self._loaded[entry.data_version, name]

    def files(self, asset: str) -> dict[str, bytes]:
        paths = [path for path in self.entries[asset].checksums if path.startswith(f"{_FILES}/")]
        return {path.removeprefix(f"{_FILES}/"): self._read(asset, path) for path in paths}

    def path(self, asset: str, file: str) -> Path:
        """The file on disk, checked against its checksum, for a reader that cannot take bytes."""
        self._read(asset, f"{_FILES}/{file}")
        return self.folder(asset) / _FILES / file

    def put(self, assets: Mapping[str, tuple[Entry, Mapping[str, bytes]]]) -> None:
        """Store all of them or none. The versions that they replace are deleted."""
        self._outputs.refuse_read_only()
        entries = self.entries | {asset: entry for asset, (entry, _) in assets.items()}
        store = self._outputs.store
        if self._outputs.outcome == NOTHING_CHANGED:
            self._outputs.outcome = PUBLISHED_AS_BEFORE
        with writing(self._outputs.folder, self._outputs.outcome):
            for asset, (entry, files) in assets.items():
                for name, content in files.items():
                    _write_unless_there(self._folder(asset, entry) / name, content)
            swap.replace_file(store / _INDEX, json_bytes({asset: asdict(entry) for asset, entry in entries.items()}))
        self.entries = entries
        for unused in set(store.glob("*-*")) - {self.folder(asset) for asset in entries}:
            with suppress(OSError):
                swap.remove_tree(unused)


def _write_unless_there(path: Path, content: bytes) -> None:
    if not path.is_file() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
