"""Which files of an inventory folder are inputs, which could be and are not, and the inputs' checksums."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from nfr_metals import limits
from nfr_metals.faults import Fault, nearest
from nfr_metals.library.vocabulary import slug
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import INPUT_NAMES

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
TEMPLATES = ("templates/chapter.md.j2", "templates/chapter.docx")
WORKBOOK = "inventory.xlsx"
OWN = "your own, as its name starts with _"
_UNREAD_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".zip", ".gz", ".json", ".parquet", ".numbers")
"""A file of these kinds is refused where it has a table's name."""
_DOCUMENT_SUFFIXES = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".md", ".pptx", ".png", ".jpg", ".jpeg", ".svg", ".msg")
"""Under a table's name, any other kind of file may stand for the table, as a shortcut does."""
_PLACEHOLDER = ".icloud"
"""macOS leaves .factors.csv.icloud in place of a file that it has moved to the cloud."""
_RARE_SUFFIXES = (".dat", ".tab", ".xml", ".xltx", ".fods", ".dbf", ".mdb", ".accdb", ".7z", ".rar", "")
_NO_TABLES = ("readme", "license", "licence", "makefile")


@dataclass
class Listing:
    tables: dict[str, list[Path]] = field(default_factory=dict)
    workbook: Path | None = None
    """The one whose sheets are tables."""
    others: list[Path] = field(default_factory=list)
    """The settings and the templates."""
    faults: dict[str, list[Fault]] = field(default_factory=dict)

    @property
    def paths(self) -> list[Path]:
        tables = [path for paths in self.tables.values() for path in paths]
        return sorted([*self.others, *tables, *filter(None, [self.workbook])])


@dataclass(frozen=True)
class Unread:
    name: str
    reason: str
    finding: Finding | None = None


def table_named(name: str) -> str | None:
    """The table that a file's stem, a folder or a sheet is named after."""
    word = slug(name).replace("-", "_")
    return word if word in INPUT_NAMES and not name.startswith("_") else None


def likely_table(name: str) -> str | None:
    word = slug(name).replace("-", "_")
    contained = sorted((table for table in INPUT_NAMES if table.removesuffix("s") in word), key=len, reverse=True)
    return nearest(word, INPUT_NAMES, 0.8) or next(iter(contained), None)


def _is_litter(name: str) -> bool:
    """Excel's and LibreOffice's lock files, and what file managers leave."""
    is_hidden = name.startswith(".") and not name.lower().endswith(_PLACEHOLDER)
    return is_hidden or name.startswith("~$") or name.lower() in ("thumbs.db", "desktop.ini")


def _is_about_the_folder(path: Path) -> bool:
    return path.stem.lower() in _NO_TABLES and path.suffix.lower() in ("", ".md", ".txt")


def files_in(folder: Path) -> list[Path]:
    """The parts of a table that is a folder."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(_is_litter(part) or part.startswith("_") for part in path.relative_to(folder).parts)
        and path.suffix.lower() in SUFFIXES + _UNREAD_SUFFIXES
        and not _is_about_the_folder(path)
    ]


def list_inputs(folder: Path) -> Listing:
    listing = Listing(others=[folder / name for name in TEMPLATES if (folder / name).is_file()])
    seen: dict[str, Path] = {}
    for entry in sorted(folder.iterdir()) if folder.is_dir() else ():
        if entry.name.lower() == "inventory.toml":
            listing.others.append(entry)
        elif entry.name.lower() == WORKBOOK and entry.is_file():
            listing.workbook = entry
        is_table = entry.is_file() and entry.suffix.lower() in SUFFIXES + _UNREAD_SUFFIXES
        table = table_named(entry.stem if is_table else entry.name)
        if not table or _is_litter(entry.name) or not (entry.is_dir() or is_table):
            continue
        faults = listing.faults.setdefault(table, [])
        paths = files_in(entry) if entry.is_dir() else [entry]
        # A folder may stand beside the file, so that downloads join the rows that are kept by hand.
        if is_table and seen.setdefault(table, entry) != entry:
            faults.append(Fault(entry.name, f"{seen[table].name} is the table {table} too; keep one of the two"))
            continue
        for path in paths:
            if path.suffix.lower() in SUFFIXES:
                listing.tables.setdefault(table, []).append(path)
            else:
                remedy = "this kind of file is not read; unpack it, or save it as xlsx or CSV"
                faults.append(Fault(path.relative_to(folder).as_posix(), remedy))
    return listing


def _is_ours(folder: Path) -> bool:
    """A frozen submission, another inventory, or published outputs."""
    is_output = (folder / "manifest.json").is_file() and (folder / "tables").is_dir()
    return is_output or any((folder / name).is_file() for name in ("submission.json", "inventory.toml"))


def _other_files(folder: Path) -> Iterator[Path]:
    """A folder whose name starts with _ is listed once, in place of its files."""
    try:
        entries = sorted(entry for entry in folder.iterdir() if not _is_litter(entry.name))
    except OSError:
        yield folder
        return
    for entry in entries:
        if not entry.is_dir():
            yield from [] if _is_about_the_folder(entry) else [entry]
        elif not _is_ours(entry):
            yield from [entry] if entry.name.startswith("_") or entry.is_symlink() else _other_files(entry)


def _may_stand_for_a_table(name: Path, listing: Listing) -> bool:
    """Whether a file that we cannot open bears a table's name, or lies in a table's folder."""
    is_backup = name.name.startswith(tuple(path.name for path in listing.paths))
    if is_backup or name.suffix.lower() in _DOCUMENT_SUFFIXES:
        return False
    first_words = re.split(r"\.| - | \(", name.parts[0].lstrip("."))[0]
    return bool(table_named(first_words)) or (first_words.lower() == "inventory" and ".toml" not in name.name.lower())


def _unread(name: Path, listing: Listing) -> Unread:
    """`name` is relative to the inventory folder."""
    top, shown = name.parts[0], name.as_posix()
    if name.name.startswith("_"):
        # Where the rest of the name is a table's, the user may not know that the _ switches the file off.
        is_near = table_named(Path(top).stem.lstrip("_"))
        message = f"{shown} was not read, as its name starts with _."
        return Unread(shown, OWN, Finding("ignored-input", message, severity="info") if is_near else None)
    if top.lower() == "templates" and name.name.lower().startswith("chapter"):
        message = f"{shown} was not read. A template is named {' or '.join(TEMPLATES)}. Else start its name with _."
        return Unread(shown, "no template has this name", Finding("ignored-input", message))
    is_known_kind = name.suffix.lower() in SUFFIXES + _UNREAD_SUFFIXES + _RARE_SUFFIXES
    if not (is_known_kind or _may_stand_for_a_table(name, listing)):
        return Unread(shown, "not a table")
    # A file of the right name and kind that was not read is a link to a file that is not there.
    if not is_known_kind or table_named(Path(top).stem):
        reason = "this kind of file is not read"
        advice = "If it is a table, or a shortcut or cloud placeholder for one, save the table here as xlsx or CSV"
    elif len(name.parts) == 1 and slug(top).startswith("inventory-") and "toml" not in top.lower():
        reason, advice = "no table has this name", f"If it holds the tables, save it as {WORKBOOK}"
    else:
        reason, guess = "no table has this name", likely_table(name.stem) or likely_table(top)
        where = "give it that name" if len(name.parts) == 1 else "give it that name beside inventory.toml"
        advice = f"If it is the table {guess}, {where}" if guess else "If it is a table, give it the table's name"
    own = "its name" if len(name.parts) == 1 else "its name, or its folder's,"
    return Unread(shown, reason, Finding("ignored-input", f"{shown} was not read. {advice}. Else start {own} with _."))


def unread_files(folder: Path, listing: Listing) -> list[Unread]:
    """Every file that is neither read nor refused."""
    refused = {folder / fault.file for faults in listing.faults.values() for fault in faults}
    known = {path for read in listing.paths for path in (read, *read.parents)}
    return [
        _unread(path.relative_to(folder), listing)
        for path in (_other_files(folder) if folder.is_dir() else ())
        if path not in known and refused.isdisjoint([path, *path.parents])
    ]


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
