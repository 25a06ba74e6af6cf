"""Which code made an asset, and whether the stored assets belong together."""

import hashlib
from collections.abc import Collection
from functools import cache
from importlib import metadata
from pathlib import Path

from nfr_metals.faults import Fault, Refusal
from nfr_metals.library.files import SQL, library_checksum
from nfr_metals.stages import graph
from nfr_metals.storage.store import Store
from nfr_metals.version import __version__

_PACKAGE = Path(__file__).resolve().parents[1]
_MOST_NAMED = 8
_LIBRARIES = ("duckdb", "numpy", "matplotlib")
"""Their versions shape a result: the sums, the random draws and the chapter's figures."""


@cache
def code_version() -> str:
    """The release, with a hash of the Python, the templates, the SQL, the factors and the libraries' versions."""
    digest = hashlib.sha256(library_checksum().encode())
    for library in _LIBRARIES:
        digest.update(f"{library} {metadata.version(library)}".encode())
    for folder, pattern in ((_PACKAGE, "*.py"), (_PACKAGE, "*.j2"), (SQL, "*.sql")):
        for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob(pattern)):
            digest.update(name.encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"{__version__}+{digest.hexdigest()[:10]}"


def why_outdated(store: Store, asset: str) -> str:
    """It is blank where the stored asset is what its stored parents give."""
    if asset not in store.entries:
        return "it is not stored yet"
    entry = store.entries[asset]
    if entry.code_version != code_version():
        return "it was made by another version of nfr-metals, of its factors or of a library that it computes with"
    stored = [parent for parent in graph.parents(asset) if parent in store.entries]
    if moved := [parent for parent in stored if entry.made_from.get(parent) != store.entries[parent].data_version]:
        return f"it was made from different inputs: {', '.join(moved)} changed since"
    return ""


def _outdated(assets: list[str], reason: str) -> Fault:
    if len(assets) > _MOST_NAMED:
        return Fault(f"{assets[0]}, like {len(assets) - 1} other assets", f"{reason}; run the whole series")
    return Fault(", ".join(assets), f"{reason}; materialise it with the assets that follow it, or run the whole series")


def refuse_mixed(store: Store, assets: Collection[str]) -> None:
    """Nothing is made from parts that were themselves made from different inputs."""
    by_reason: dict[str, list[str]] = {}
    for asset in graph.assets():
        if asset in assets and (reason := why_outdated(store, asset)):
            by_reason.setdefault(reason, []).append(asset)
    if by_reason:
        raise Refusal(*(_outdated(names, reason) for reason, names in by_reason.items()))
