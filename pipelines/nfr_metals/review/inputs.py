"""The files and folders that a command names, opened, and the choice of Parties in them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.workbook import is_workbook, open_workbook
from nfr_metals.ingest.submissions.annex_iv import COMMITMENT_YEAR, template_name
from nfr_metals.ingest.submissions.figures import SubmissionFile, lacking, open_submission, parties_of
from nfr_metals.ingest.tables.ledger import Ledger
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.storage import frozen
from nfr_metals.storage.outputs import MANIFEST

Progress = Callable[[str, float], None]
"""It is told what is being done, and the share of that which is done."""
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_UNREAD_SUFFIXES = (".xls", ".xlsb", ".ods", ".zip", ".gz", ".7z", ".parquet")


def no_progress(_doing: str, _share: float) -> None:
    pass


@dataclass
class Inputs:
    ledger: Ledger = field(default_factory=Ledger)
    files: list[SubmissionFile] = field(default_factory=list)

    def one_party(self, country: str | None, remedy: str) -> str:
        """The chosen Party, or the only one; "" where the files name none."""
        if country:
            if faults := lacking(self.files, country):
                raise Refusal(*faults)
            return country
        parties = sorted(parties_of(self.files))
        if len(parties) > 1:
            names = ", ".join(one.file.name for one in self.files)[:300]
            raise Refusal(Fault(names, f"it holds {', '.join(parties)[:300]}; {remedy}"))
        return next(iter(parties), "")


def _files_under(folder: Path, ledger: Ledger) -> Iterator[Path]:
    """A frozen submission stands for its Annex I workbook. The product's own outputs are passed over."""
    if (folder / frozen.INDEX).is_file():
        yield frozen.open_frozen(folder).folder / "reports" / "annex_i.xlsx"
        return
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "_", "~$")):
            continue
        if path.is_dir() and not path.is_symlink() and not (path / MANIFEST).is_file():
            yield from _files_under(path, ledger)
        elif path.is_file() and path.suffix.lower() in _TABLE_SUFFIXES:
            yield path
        elif path.suffix.lower() in _UNREAD_SUFFIXES or path.is_symlink():
            ledger.warn(f"{path.name} was not read. Put its tables into the folder as CSV or xlsx files.")


def _named_files(paths: Sequence[Path], ledger: Ledger) -> dict[Path, str]:
    """Each file once, with the shortest name that tells it from the others."""
    found: dict[Path, Path] = {}
    for path in paths:
        try:
            files = list(_files_under(path, ledger)) if path.is_dir() else [path]
        except OSError as error:
            raise Refusal(Fault(str(path), f"it cannot be read ({error.strerror})")) from error
        if not files:
            raise Refusal(Fault(str(path), f"the folder has no file that ends in {', '.join(_TABLE_SUFFIXES)}"))
        found |= {file.resolve(): file for file in files}
    if missing := [Fault(str(path), "there is no such file") for path in found.values() if not path.is_file()]:
        raise Refusal(*missing)
    names = [path.name for path in found.values()]
    return {path: path.name if names.count(path.name) == 1 else path.as_posix() for path in found.values()}


def _refuse_projections(file: File) -> None:
    """The sheets of Annex IV are laid out as those of Annex I, and would pass for years of an inventory."""
    with reading(file):
        if not is_workbook(file.path):
            return
        with open_workbook(file.path) as book:
            names = list(book.parts)
    years = {name.strip() for name in names if re.fullmatch(r"\d{4}", name.strip())} - {str(COMMITMENT_YEAR)}
    if not years and (sheets := [name for name in names if template_name(name) not in (None, str(COMMITMENT_YEAR))]):
        remedy = f"it holds projections (Annex IV, with the sheet {sheets[0]}); expected an inventory, such as Annex I"
        raise Refusal(Fault(file.name, remedy))


def open_inputs(
    paths: Sequence[Path],
    country: str | None,
    decimal: str | None,
    progress: Progress = no_progress,
    goes_on: bool = False,
) -> Inputs:
    """A folder may hold files that are no submissions. With `goes_on`, any file that cannot be read is passed over."""
    inputs = Inputs()
    names = _named_files(paths, inputs.ledger)
    all_bytes, read_bytes = sum(path.stat().st_size for path in names) or 1, 0
    unread: dict[Path, list[Fault]] = {}

    def advance(count: int) -> None:
        nonlocal read_bytes
        read_bytes += count
        progress("Reading", min(read_bytes / all_bytes, 1))

    for path, name in names.items():
        file, end = File(path, name, decimal, ledger=inputs.ledger), read_bytes + path.stat().st_size
        try:
            _refuse_projections(file)
            inputs.files.append(open_submission(file, country, advance))
        except Refusal as refusal:
            unread[path] = refusal.faults
        advance(end - read_bytes)
    if unread and not (inputs.files and (goes_on or not unread.keys() & set(paths))):
        raise Refusal(*(fault for faults in unread.values() for fault in faults))
    for faults in unread.values():
        inputs.ledger.warn(f"A file was not read. {faults[0]}.")
    return inputs
