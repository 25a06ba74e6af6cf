"""The output folder. Its manifest lists the files that the product wrote, and only those are ever replaced."""

import errno
import hashlib
import json
import os
import shutil
import stat
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

import pyarrow as pa
import pyarrow.parquet
from filelock import FileLock, Timeout

from nfr_metals.faults import NOTHING_CHANGED, Fault, Refusal
from nfr_metals.ingest.folder import checksum
from nfr_metals.schemas.inputs import INPUT_NAMES
from nfr_metals.storage import swap
from nfr_metals.storage.manifest import Manifest

MANIFEST = "manifest.json"
PRODUCT = "nfr-metals"
PUBLISHED_AS_BEFORE = "The published files are as they were."
PUBLISHED_ANEW = "The published files have been renewed."
_HALF_PUBLISHED = "The output folder is incomplete. Do not use its files until the next run has completed it."
_LOCK = "lock"
_ANY_WRITE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
FileContent = bytes | Callable[[Path], None]
"""A file's bytes, or what writes it."""


def default_out(folder: Path) -> Path:
    return Path("outputs") / folder.resolve().name


def is_inside(name: str) -> bool:
    """A listed name must not lead out of its folder."""
    return ".." not in PureWindowsPath(name).parts and not (PureWindowsPath(name).anchor or PurePosixPath(name).anchor)


def json_bytes(content: Mapping[str, object]) -> bytes:
    return (json.dumps(dict(content), indent=2, sort_keys=True) + "\n").encode()


def parquet_bytes(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    pyarrow.parquet.write_table(table, sink)
    return sink.getvalue().to_pybytes()


def parquet_table(content: bytes) -> pa.Table:
    return pyarrow.parquet.ParquetFile(pa.BufferReader(content)).read(use_threads=False)


def _fault_of(error: OSError, place: Path) -> Fault:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return Fault(str(place), "the disk is full; make room and try again")
    path = Path(error.filename or place)
    if not isinstance(error, PermissionError):
        return Fault(str(path), f"it cannot be written ({error.strerror})")
    is_hidden = path.is_relative_to(place) and path.relative_to(place).as_posix().startswith(".") and path != place
    if is_hidden:
        holder = "if another program holds it, such as a virus scanner or a backup, try again when that is done"
    else:
        holder = "if it is open in Excel or Word, close it"
    permission = f"otherwise give yourself permission to write to {place}"
    return Fault(str(path), f"it cannot be written or replaced; {holder}, and {permission}")


@contextmanager
def writing(place: Path, outcome: str = "") -> Iterator[None]:
    """Turn what the system says into what the user can do. `outcome` is what an error leaves, where that is known."""
    try:
        yield
    except OSError as error:
        raise Refusal(_fault_of(error, place), outcome=outcome) from error


class Outputs:
    def __init__(self, folder: Path, inventory: Path | None = None, option: str = "--out") -> None:
        self.folder = folder.resolve()
        self._refuse_place(inventory.resolve() if inventory else None, option)
        self.work = self.folder / ".nfr-metals"
        """The lock and the staged files. They are inside, so every computer that sees the folder finds the same."""
        self._beside = self.folder.parent / f".{self.folder.name}.nfr-metals"
        """Where the new folder stands for the moment of an exchange. Earlier releases staged their files there."""
        self.store = self.folder / ".assets"
        self.rescued: list[Path] = []
        """Copies of outputs that the user had edited."""
        self.outcome = NOTHING_CHANGED
        """What this command has done to the folder so far, for a refusal to say."""

    def _refuse_place(self, inventory: Path | None, option: str) -> None:
        reserved = [inventory / name for name in (*INPUT_NAMES, "submissions", "templates") if inventory]
        if self.folder.is_file():
            reason = "it is a file"
        elif self.folder == inventory or (self.folder / "inventory.toml").exists():
            reason = "it is an inventory folder"
        elif any(self.folder.is_relative_to(path) for path in reserved):
            reason = "it is among the inventory's inputs"
        elif any((path / "submission.json").exists() for path in (self.folder, *self.folder.parents)):
            reason = "it is part of a frozen submission"
        else:
            return
        raise Refusal(Fault(str(self.folder), f"{reason}; give {option} a folder of its own"))

    @contextmanager
    def locked(self, on_waiting: Callable[[], None] = lambda: None) -> Iterator[None]:
        """Waits for other runs on this folder, and completes a publishing that was cut off."""
        lock = FileLock(self.work / _LOCK, thread_local=False)
        with writing(self.folder, self.outcome):
            self.work.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(blocking=False)
            except Timeout:
                on_waiting()
                lock.acquire()
        try:
            with self.telling_outcome():
                self._finish_swap(self._beside)
                self._finish_swap(self.work)
                yield
        finally:
            lock.release()

    def finish_cut_off_publishing(self) -> None:
        """For a command that only reads, and so takes no lock where the folder is whole."""
        if swap.is_unfinished(self.work) or swap.is_unfinished(self._beside):
            with self.locked():
                pass

    @contextmanager
    def telling_outcome(self) -> Iterator[None]:
        """A refusal that comes after a change to the folder must not say that nothing was changed."""
        try:
            yield
        except Refusal as refusal:
            if self.outcome != NOTHING_CHANGED:
                refusal.outcome = self.outcome
            raise

    def _finish_swap(self, work: Path) -> None:
        if swap.is_unfinished(work):
            with writing(self.folder):
                try:
                    swap.finish(work, self.folder)
                except OSError:
                    self.outcome = _HALF_PUBLISHED if swap.is_unfinished(work) else PUBLISHED_AS_BEFORE
                    raise
            self.outcome = PUBLISHED_ANEW
        # What cannot be removed now is removed by the next command.
        with suppress(OSError):
            swap.clear(self.work)
            swap.remove_tree(self._beside)

    def manifest(self) -> Manifest:
        """It is empty where nothing of the product's is published."""
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            manifest = json.loads((self.folder / MANIFEST).read_bytes())
            if manifest["product"] == PRODUCT and all(map(is_inside, manifest["files"].keys())):
                return manifest
        return {}

    def published_run(self, inventory: Path) -> Manifest:
        if "inputs" not in (manifest := self.manifest()):
            raise Refusal(Fault(str(self.folder), f"no run is published here; run `nfr-metals run {inventory}` first"))
        return manifest

    def stored(self, name: str, manifest: Manifest) -> pa.Table | None:
        """A table of the published run, unless it is gone or damaged."""
        path = f"stored/{name}.parquet"
        with suppress(OSError):
            content = (self.folder / path).read_bytes()
            if hashlib.sha256(content).hexdigest() == manifest.get("files", {}).get(path):
                return parquet_table(content)
        return None

    def refuse_read_only(self) -> None:
        """Call it before anything is written, so that a protected file is never replaced."""
        names = [MANIFEST, *self.manifest().get("files", {})]
        folders = {self.folder / parent for name in names for parent in Path(name).parents}
        paths = [*sorted(folders), self.store, *self.store.glob("*-*"), *(self.folder / name for name in names)]
        for path in paths:
            # An administrator could write all the same, but whoever protected it did not want that.
            if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & _ANY_WRITE):
                remedy = f"it is read-only; give yourself permission to write to {self.folder} and all that is in it"
                raise Refusal(Fault(str(path), f"{remedy}, or choose another --out"))

    def publish(self, files: Mapping[str, FileContent], manifest: Manifest, keep_others: bool = False) -> None:
        """Call it under the lock. With `keep_others`, the product's other files stay."""
        self.refuse_read_only()
        before = self.manifest()
        owned: dict[str, str] = before.get("files", {})
        leaving = [name for name in owned if name in files or not keep_others]
        self._refuse_foreign([name for name in files if name not in owned] + [MANIFEST] * (not before))
        staged = self.work / "new"
        with writing(self.folder, PUBLISHED_AS_BEFORE):
            try:
                swap.clear(self.work)
                listed = {name: digest for name, digest in owned.items() if name not in leaving}
                listed |= self._stage(staged, files)
                swap.write_durably(staged / MANIFEST, json_bytes(manifest | {"product": PRODUCT, "files": listed}))
                self._rescue_edits({name: owned[name] for name in leaving})
                if not keep_others and self._exchange_folder(staged, {*owned, MANIFEST}):
                    self.outcome = PUBLISHED_ANEW
                else:
                    swap.begin(self.work, [MANIFEST, *leaving], [*files, MANIFEST])
            finally:
                with self.telling_outcome():
                    self._finish_swap(self.work)

    def _stage(self, staged: Path, files: Mapping[str, FileContent]) -> dict[str, str]:
        staged.mkdir()
        with suppress(OSError, AttributeError):
            shutil.copystat(self.folder, staged)
            shutil.chown(staged, group=self.folder.stat().st_gid)
        for name, content in files.items():
            if isinstance(content, bytes):
                swap.write_durably(staged / name, content)
            else:
                content(staged / name)
        return {name: checksum(staged / name) for name in files}

    def _refuse_foreign(self, names: list[str]) -> None:
        taken = {self.folder / name for name in names if os.path.lexists(self.folder / name)}
        parents = {self.folder / parent for name in names for parent in Path(name).parents}
        taken |= {path for path in parents if path.is_file()}
        remedy = "nfr-metals did not write this and will not replace it; move it, or choose another --out"
        if taken:
            raise Refusal(*(Fault(str(path), remedy) for path in taken))

    def _rescue_edits(self, leaving: dict[str, str]) -> None:
        for name, digest in leaving.items():
            path = self.folder / name
            if path.is_dir():
                self._refuse_foreign([name])
            if path.is_file() and (now := checksum(path)) != digest:
                self.rescued.append(self.folder / "edited" / f"{path.stem}-{now[:8]}{path.suffix}")
                swap.write_durably(self.rescued[-1], path.read_bytes())

    def _holds_only(self, owned: set[str]) -> bool:
        ours = owned | {parent.as_posix() for name in owned for parent in Path(name).parents}
        hidden = (self.store, self.work)
        present = [path for path in self.folder.rglob("*") if not any(map(path.is_relative_to, hidden))]
        return all(path.relative_to(self.folder).as_posix() in ours and not path.is_symlink() for path in present)

    def _exchange_folder(self, staged: Path, owned: set[str]) -> bool:
        """Replace the whole folder in one step, where the system can and the folder holds nothing of the user's."""
        if not swap.CAN_EXCHANGE or Path.cwd().is_relative_to(self.folder) or not self._holds_only(owned):
            return False
        with suppress(OSError):
            shutil.copytree(staged, self._beside, copy_function=os.link)
            if self.store.exists():
                shutil.copytree(self.store, self._beside / self.store.name, copy_function=os.link)
            # A link is the same file, so the lock that we hold is the lock of the new folder too.
            shutil.copytree(self.work, self._beside / self.work.name, ignore=lambda *_: ["new"], copy_function=os.link)
            return swap.exchange(self._beside, self.folder)
        return False
