"""Which files of an inventory folder are inputs, and their checksums."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

from nfr_metals import limits
from nfr_metals.faults import Fault, nearest
from nfr_metals.library.vocabulary import slug
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import SUBMISSIONS, TABLES

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
TEMPLATES = ("templates/chapter.md.j2", "templates/chapter.docx")
_UNREAD_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".zip", ".gz", ".json", ".parquet", ".numbers")


@dataclass
class Listing:
    tables: dict[str, list[Path]] = field(default_factory=dict)
    others: list[Path] = field(default_factory=list)
    """The settings and the templates."""
    faults: dict[str, list[Fault]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    @property
    def paths(self) -> list[Path]:
        return sorted([*self.others, *(path for paths in self.tables.values() for path in paths)])


def _is_litter(path: Path) -> bool:
    """Excel's and LibreOffice's lock files, and what file managers leave."""
    return path.name.startswith(("~$", ".")) or path.name.lower() in ("thumbs.db", "desktop.ini")


def files_in(folder: Path) -> list[Path]:
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(_is_litter(Path(part)) for part in path.relative_to(folder).parts)
        and path.suffix.lower() in SUFFIXES + _UNREAD_SUFFIXES
        and path.stem.lower() != "readme"
    ]


def list_inputs(folder: Path) -> Listing:
    listing = Listing(others=[folder / name for name in TEMPLATES if (folder / name).is_file()])
    names = [*TABLES, *SUBMISSIONS]
    seen: dict[str, Path] = {}
    for entry in sorted(folder.iterdir()) if folder.is_dir() else ():
        if entry.name.lower() == "inventory.toml":
            listing.others.append(entry)
        is_table = entry.is_file() and entry.suffix.lower() in SUFFIXES + _UNREAD_SUFFIXES
        if _is_litter(entry) or not (entry.is_dir() or is_table):
            continue
        stem = slug(entry.stem if is_table else entry.name).replace("-", "_")
        if stem not in names:
            if guess := nearest(stem, names, 0.8) or next((name for name in names if stem.startswith(name)), None):
                message = f"{entry.name} was not read. If it is the table {guess}, give it that name."
                listing.findings.append(Finding("ignored-input", message))
            continue
        faults = listing.faults.setdefault(stem, [])
        paths = files_in(entry) if entry.is_dir() else [entry]
        if paths and seen.setdefault(stem, entry) != entry:
            faults.append(Fault(entry.name, f"{seen[stem].name} is the table {stem} too; keep one of the two"))
            continue
        for path in paths:
            name = path.relative_to(folder).as_posix()
            if path.suffix.lower() not in SUFFIXES:
                faults.append(Fault(name, "this kind of file is not read; unpack it, or save it as xlsx or CSV"))
            else:
                listing.tables.setdefault(stem, []).append(path)
    return listing


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def checksums(folder: Path) -> dict[str, str]:
    """A file past the limit, or one that cannot be opened, is left for the reader to refuse."""
    found = {}
    for path in list_inputs(folder).paths:
        try:
            large = path.stat().st_size > limits.EXPORT_BYTES
            found[path.relative_to(folder).as_posix()] = "too large" if large else checksum(path)
        except OSError:
            found[path.relative_to(folder).as_posix()] = "unreadable"
    return found


def stamps(folder: Path) -> dict[Path, tuple[int, int]]:
    """A cheap way to see that a file was saved."""
    return {path: (path.stat().st_size, path.stat().st_mtime_ns) for path in list_inputs(folder).paths}
