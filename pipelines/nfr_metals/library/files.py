"""Where sql/ and factors/ are, in a wheel and in a checkout."""

import csv
import hashlib
import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parents[1]

SQL = _DATA / "sql"


def factors_folder() -> Path:
    return Path(os.environ.get("NFR_METALS_FACTORS") or _DATA / "factors")


def library_file(name: str) -> Path:
    """A copy of the library that was made from an earlier release lacks the newer lists: those come as shipped."""
    path = factors_folder() / name
    return path if path.exists() else _DATA / "factors" / name


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, restval=""))


def library_checksum() -> str:
    folder = factors_folder()
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.*")):
        digest.update(name.encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
