"""Putting a staged set of files in the place of the old set: all of them, or none."""

import ctypes
import itertools
import json
import os
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

_JOURNAL, _CLEARED = "journal.json", "cleared"
_AT_WORKING_DIRECTORY, _RENAME_EXCHANGE = -100, 2


def write_durably(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def remove_tree(folder: Path) -> None:
    """Also where a part of it is read-only."""
    shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():
        for path in itertools.chain([folder], folder.rglob("*")):
            if not path.is_symlink():
                path.chmod(path.stat().st_mode | stat.S_IRWXU)
        shutil.rmtree(folder)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system and the file system can."""
    if sys.platform != "linux":
        return False
    try:
        rename = ctypes.CDLL(None).renameat2
    except AttributeError:
        return False
    here = _AT_WORKING_DIRECTORY
    return rename(here, os.fsencode(first), here, os.fsencode(second), _RENAME_EXCHANGE) == 0


def _move(source: Path, target: Path) -> None:
    if source.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)


def is_unfinished(work: Path) -> bool:
    return (work / _JOURNAL).exists()


def begin(work: Path, old: list[str], new: list[str]) -> None:
    """From here on, `finish` completes the swap, in this process or in the next one."""
    write_durably(work / "journal.part", json.dumps({"old": old, "new": new}).encode())
    (work / "journal.part").replace(work / _JOURNAL)


def finish(work: Path, folder: Path) -> None:
    """Every old file leaves before a new one comes, so the two never stand side by side."""
    if is_unfinished(work):
        journal = json.loads((work / _JOURNAL).read_bytes())
        if not (work / _CLEARED).exists():
            try:
                for name in journal["old"]:
                    _move(folder / name, work / "old" / name)
            except OSError:
                for name in reversed(journal["old"]):
                    _move(work / "old" / name, folder / name)
                (work / _JOURNAL).unlink()
                raise
            (work / _CLEARED).touch()
        for name in journal["new"]:
            _move(work / "new" / name, folder / name)
        for emptied in sorted({parent for name in journal["old"] for parent in Path(name).parents[:-1]}, reverse=True):
            with suppress(OSError):
                (folder / emptied).rmdir()
        (work / _JOURNAL).unlink()
    (work / _CLEARED).unlink(missing_ok=True)
    for name in ("old", "new"):
        remove_tree(work / name)
