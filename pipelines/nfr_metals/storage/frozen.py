"""Finding and reading frozen submissions. docs/outputs.md describes the format, which must stay readable."""

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksum
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Settings
from nfr_metals.storage.compared import COMPARED_FILES, compared_tables
from nfr_metals.storage.outputs import is_inside, json_bytes

FORMAT_VERSION = 1
INDEX = "submission.json"
_FINGERPRINTED = ("emissions", "contributions", "production", "ghg_contributions")
"""Every release has kept these in its extracts, and has put their hash into its manifest."""
_RESTORE = "the frozen submission is damaged; restore its folder from a backup"
_DEEPEST = 6
"""How many folders down a submission is looked for. It also ends a loop of links."""

Rank = tuple[int, tuple[int, ...], str]
"""The year of a submission, and the numbers and the text of its version."""


def rank(submission: int, version: str) -> Rank:
    """v1.10 comes after v1.9."""
    return submission, tuple(int(number) for number in re.findall(r"\d+", version)), version.lower().lstrip("v")


def sealed(index: dict[str, Any]) -> dict[str, Any]:
    content = {key: value for key, value in index.items() if key != "checksum"}
    return content | {"checksum": hashlib.sha256(json_bytes(content)).hexdigest()}


def _as_frozen(content: bytes, digest: str) -> bytes | None:
    """The bytes that have this checksum, where at most their line ends were changed since, as git does on Windows."""
    unix = content.replace(b"\r\n", b"\n")
    readings = (content, unix, unix.replace(b"\n", b"\r\n"))
    return next((reading for reading in readings if hashlib.sha256(reading).hexdigest() == digest), None)


@dataclass(frozen=True)
class Frozen:
    folder: Path
    index: dict[str, Any]
    other_line_ends: tuple[str, ...] = ()
    """The files that differ from their checksums in nothing else."""

    @property
    def label(self) -> str:
        return f"{self.index['submission']} ({self.index['version']})"

    @property
    def fingerprint(self) -> str:
        digests = "".join(self.index["files"][COMPARED_FILES[name]] for name in _FINGERPRINTED)
        return hashlib.sha256(digests.encode()).hexdigest()

    @property
    def findings(self) -> list[Finding]:
        if not self.other_line_ends:
            return []
        message = (
            f"In {wording.counted(len(self.other_line_ends), 'file')} of the frozen submission {self.label} only the "
            "line ends differ from what was frozen, as after git on Windows. Its figures are intact, and are used. "
            'Put the line "* -text" into submissions/.gitattributes, and check the folder out again.'
        )
        return [Finding("frozen-submission", message)]

    def content(self, name: str) -> bytes:
        """A file as it was frozen."""
        content = _as_frozen((self.folder / name).read_bytes(), self.index["files"][name])
        if content is None:
            raise Refusal(_damaged(self.folder / name))
        return content

    def tables(self) -> dict[str, pa.Table]:
        return compared_tables(self.index["files"], self.content, self.index["settings"])


def _damaged(path: Path) -> Fault:
    return Fault(str(path), f"it is missing or does not match its checksum, so {_RESTORE}")


def _read_index(folder: Path) -> dict[str, Any]:
    try:
        index = json.loads((folder / INDEX).read_bytes())
        if index["format_version"] != FORMAT_VERSION:
            remedy = f"it has format version {index['format_version']}; update nfr-metals to read it"
            raise Refusal(Fault(str(folder / INDEX), remedy))
        if sealed(index) != index or not all(map(is_inside, index["files"])):
            raise ValueError(INDEX)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise Refusal(Fault(str(folder / INDEX), f"it is missing or changed, so {_RESTORE}")) from error
    return index


def open_frozen(folder: Path) -> Frozen:
    """Checks every file against its checksum."""
    index, faults, other_line_ends = _read_index(folder), [], []
    for name, digest in index["files"].items():
        path = folder / name
        if path.is_file() and checksum(path) == digest:
            continue
        if path.is_file() and _as_frozen(path.read_bytes(), digest) is not None:
            other_line_ends.append(name)
        else:
            faults.append(_damaged(path))
    if faults:
        raise Refusal(*faults)
    return Frozen(folder, index, tuple(other_line_ends))


def _is_frozen(folder: Path) -> bool:
    """One that has lost its index is a damaged submission, and not a folder of the user's own."""
    has_tables = (folder / COMPARED_FILES["emissions"]).is_file()
    if (folder / INDEX).is_file():
        return has_tables or b'"format_version"' in (folder / INDEX).read_bytes()
    return has_tables and (folder / "inputs" / "inventory.toml").is_file()


def _frozen_under(folder: Path, depth: int = _DEEPEST) -> Iterator[Path]:
    # A folder that may not be listed can hold nothing that we wrote.
    with suppress(PermissionError):
        for path in sorted(folder.iterdir()) if depth and folder.is_dir() else ():
            if not path.is_dir() or path.name.startswith("."):
                continue
            if _is_frozen(path):
                yield path
            elif not (path / "inventory.toml").exists():
                yield from _frozen_under(path, depth - 1)


def rank_of(folder: Path) -> Rank:
    """From its index. Where that is damaged the folders' names serve, so that an old damage stops no later year."""
    try:
        index = _read_index(folder)
    except Refusal:
        if re.fullmatch(r"\d{4}", folder.parent.name) and re.match(r"[vV]?\d", folder.name):
            return rank(int(folder.parent.name), folder.name)
        raise
    return rank(index["submission"], index["version"])


def versions(folder: Path) -> list[Path]:
    """The frozen submissions under a folder that is not one itself, whatever they are called, oldest first."""
    return [] if _is_frozen(folder) else sorted(_frozen_under(folder), key=rank_of)


def submissions_of(inventory: Path) -> dict[Rank, list[Path]]:
    """Each frozen submission in an inventory folder, with its copies. A name with _ in front is the user's own."""
    found: dict[Rank, list[Path]] = {}
    for path in _frozen_under(inventory):
        if not path.relative_to(inventory).parts[0].startswith("_"):
            found.setdefault(rank_of(path), []).append(path)
    return found


def _open_one_of(copies: list[Path]) -> Frozen:
    """A copy that was edited is passed over for an intact one. Two that were frozen apart cannot both be right."""
    intact, faults = [], []
    for path in copies:
        try:
            intact.append(open_frozen(path))
        except Refusal as refusal:
            faults += refusal.faults
    if not intact:
        raise Refusal(*faults)
    for other in intact[1:]:
        if other.fingerprint != intact[0].fingerprint:
            remedy = f"it is the submission {other.label} too, with other figures than {intact[0].folder}"
            raise Refusal(Fault(str(other.folder), f"{remedy}; move the one that was not handed in away"))
    return intact[0]


def _newest(folder: Path, settings: Settings, is_wanted: Callable[[Rank], bool]) -> Frozen | None:
    found = submissions_of(folder)
    wanted = list(filter(is_wanted, found))
    if not wanted:
        return None
    newest = _open_one_of(found[max(wanted)])
    if newest.index["country"] != settings.country:
        remedy = f"it is a submission of {newest.index['country']}, not of {settings.country}; move it away"
        raise Refusal(Fault(str(newest.folder), remedy))
    return newest


def find_previous(folder: Path, settings: Settings) -> Frozen | None:
    """The highest version of the newest year before the settings' own."""
    return _newest(folder, settings, lambda place: place[0] < settings.submission)


def find_replaced(folder: Path, settings: Settings) -> Frozen | None:
    """The version that a resubmission replaces: the highest of the same year that is lower than the settings' own."""
    own = rank(settings.submission, settings.version)
    return _newest(folder, settings, lambda place: place[0] == settings.submission and place < own)
