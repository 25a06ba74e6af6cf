"""Putting a staged set of files in the place of the old set: all of them, or none.

`work` is a folder that holds the staged files under `new`, the replaced ones under `old`, and the journal.
"""

import ctypes
import errno
import itertools
import json
import os
import shutil
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

_JOURNAL = "journal.json"
_OLD_FILES_ARE_OUT = "cleared"
"""An empty file that marks the middle of a swap."""
_AT_WORKING_DIRECTORY, _RENAME_EXCHANGE = -100, 2
CAN_EXCHANGE = sys.platform == "linux"
PAUSES_S = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
"""The waits between the attempts at a rename."""


def write_durably(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def rename(source: Path, target: Path) -> None:
    """On Windows a virus scanner holds a new file for a moment, so a rename that is denied is tried again."""
    for pause in PAUSES_S:
        try:
            source.replace(target)
        except OSError as error:
            if not (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
                raise
            time.sleep(pause)
        else:
            return
    source.replace(target)


def replace_file(path: Path, content: bytes) -> None:
    """A reader finds the old content or the new, never a part. An error names `path`, which the user can look for."""
    part = path.with_suffix(".part")
    try:
        write_durably(part, content)
        rename(part, path)
    except OSError as error:
        with suppress(OSError):
            part.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from error


def remove_tree(folder: Path) -> None:
    """Remove a folder, also where a part of it is read-only."""
    shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():
        for path in itertools.chain([folder], folder.rglob("*")):
            if not path.is_symlink():
                path.chmod(path.stat().st_mode | stat.S_IRWXU)
        shutil.rmtree(folder)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step. It returns False where the system or the file system cannot."""
    try:
        renameat2 = ctypes.CDLL(None).renameat2
    except AttributeError:
        return False
    here = _AT_WORKING_DIRECTORY
    return renameat2(here, os.fsencode(first), here, os.fsencode(second), _RENAME_EXCHANGE) == 0


def _move(source: Path, target: Path) -> None:
    if source.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            rename(source, target)
        except OSError as error:
            # Of the two paths, the user knows only the one in the output folder, which is the shorter.
            known = min(source, target, key=lambda path: len(path.parts))
            raise OSError(error.errno, error.strerror, str(known)) from error


def is_unfinished(work: Path) -> bool:
    return (work / _JOURNAL).exists()


def begin(work: Path, old: list[str], new: list[str]) -> None:
    """From here on, `finish` completes the swap, in this process or in the next one."""
    replace_file(work / _JOURNAL, json.dumps({"old": old, "new": new}).encode())


def _forwards(work: Path, folder: Path, old: list[str], new: list[str]) -> None:
    """Every old file leaves before a new one comes, so the two never stand side by side."""
    if not (work / _OLD_FILES_ARE_OUT).exists():
        for name in old:
            _move(folder / name, work / "old" / name)
        (work / _OLD_FILES_ARE_OUT).touch()
    for name in new:
        _move(work / "new" / name, folder / name)


def _backwards(work: Path, folder: Path, old: list[str], new: list[str]) -> None:
    """Undo `_forwards`. Wherever this is cut off, `_forwards` can still complete the swap."""
    if (work / _OLD_FILES_ARE_OUT).exists():
        for name in reversed(new):
            if not (work / "new" / name).exists():
                _move(folder / name, work / "new" / name)
        (work / _OLD_FILES_ARE_OUT).unlink()
    for name in reversed(old):
        _move(work / "old" / name, folder / name)


def finish(work: Path, folder: Path) -> None:
    """Complete the swap that was begun. After an error the old files are back, unless it is still unfinished."""
    if not is_unfinished(work):
        return
    journal = json.loads((work / _JOURNAL).read_bytes())
    old, new = journal["old"], journal["new"]
    try:
        _forwards(work, folder, old, new)
    except OSError:
        with suppress(OSError):
            _backwards(work, folder, old, new)
            (work / _JOURNAL).unlink()
        raise
    finally:
        for emptied in sorted({parent for name in old + new for parent in Path(name).parents[:-1]}, reverse=True):
            with suppress(OSError):
                (folder / emptied).rmdir()
    (work / _JOURNAL).unlink()


def clear(work: Path) -> None:
    """Remove what a finished swap has left."""
    if not is_unfinished(work):
        (work / _OLD_FILES_ARE_OUT).unlink(missing_ok=True)
        for name in ("old", "new"):
            remove_tree(work / name)
