"""Writing a frozen submission."""

import datetime
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksum
from nfr_metals.ingest.settings import read_settings, settings_path, settings_text
from nfr_metals.schemas.settings import Settings
from nfr_metals.storage.compared import COMPARED_FILES
from nfr_metals.storage.frozen import FORMAT_VERSION, INDEX, find_previous, rank, sealed, submissions_of
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import Outputs, json_bytes, writing
from nfr_metals.storage.signed_off import sign_off_files
from nfr_metals.storage.swap import remove_tree, rename, write_durably

_WORK = ".submitting-"
_ATTRIBUTES = ".gitattributes"
_KEEP_LINE_ENDS = b"# Frozen files are checked against their checksums, so git must leave their line ends.\n* -text\n"


def _place(inventory: Path, submission: int, version: str) -> Path:
    return inventory / "submissions" / str(submission) / version


def refuse_existing(folder: Path, settings: Settings) -> None:
    if copies := submissions_of(folder).get(rank(settings.submission, settings.version)):
        frozen = f"the submission {settings.submission} {settings.version} is frozen already"
        raise Refusal(Fault(str(copies[0]), f"{frozen}; to resubmit, raise version in inventory.toml"))
    if (target := _place(folder, settings.submission, settings.version)).exists():
        raise Refusal(Fault(str(target), "the submission would be frozen here, but the name is taken; rename this"))


def _copy(source: Path, target: Path, expected: dict[str, str], names: Iterable[str]) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        if (source / name).is_file():
            shutil.copyfile(source / name, target / name)
        if not (target / name).is_file() or checksum(target / name) != expected[name]:
            raise Refusal(Fault(str(source / name), "it has changed since the run; run again, then submit"))


def _freeze_inputs(folder: Path, target: Path, settings: Settings, manifest: Manifest) -> None:
    """The copy must give the same tables in any later year, wherever it is moved."""
    own_settings = settings_path(folder).name
    _copy(folder, target, manifest["inputs"], manifest["inputs"].keys() - {own_settings})
    years = {"submission": settings.submission, "last_year": settings.last_year}
    text = re.sub(
        r"""(?im)^(\s*["']?(submission|last_year)["']?\s*=\s*)["']\s*auto\s*["']""",
        lambda found: f"{found[1]}{years[found[2].lower()]}",
        settings_text(folder),
    )
    write_durably(target / "inventory.toml", text.encode())
    if read_settings(target) != settings:
        raise Refusal(Fault(own_settings, "it has changed since the run; run again, then submit"))
    if previous := find_previous(folder, settings):
        extract = _place(target, previous.index["submission"], previous.index["version"])
        needed = {*COMPARED_FILES.values(), *sign_off_files(previous)}
        files = {name: digest for name, digest in previous.index["files"].items() if name in needed}
        for name in files:
            write_durably(extract / name, previous.content(name))
        write_durably(extract / INDEX, json_bytes(sealed(previous.index | {"files": files, "is_extract": True})))


def clear_killed_submits(folder: Path) -> None:
    """A `submit` that was killed leaves a hidden copy of the inputs. One that is still at work holds its lock."""
    for work in folder.glob(f"{_WORK}*"):
        with suppress(OSError):
            with FileLock(work / "lock", timeout=0):
                pass
            remove_tree(work)


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A hidden place in the inventory folder, from which a rename can reach `submissions`."""
    work = folder / f"{_WORK}{uuid.uuid4().hex[:8]}"
    try:
        with FileLock(work / "lock"):
            yield work / "submission"
    finally:
        with suppress(OSError):
            remove_tree(work)


def freeze(folder: Path, outputs: Outputs, settings: Settings, manifest: Manifest) -> Path:
    """Call it under the outputs' lock. The submission appears by one rename, whole or not at all."""
    target = _place(folder, settings.submission, settings.version)
    with writing(target), _staging(folder) as staged:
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
        write_durably(staged / INDEX, json_bytes(sealed(index)))
        write_durably(staged / _ATTRIBUTES, _KEEP_LINE_ENDS)
        refuse_existing(folder, settings)
        target.parent.mkdir(parents=True, exist_ok=True)
        # This one is for the submissions that were frozen without their own.
        if not (folder / "submissions" / _ATTRIBUTES).exists():
            write_durably(folder / "submissions" / _ATTRIBUTES, _KEEP_LINE_ENDS)
        rename(staged, target)
    return target
