"""How a frozen submission was signed off: its findings, and the notes that stood in it."""

import pyarrow as pa

from nfr_metals.ingest.folder import list_inputs
from nfr_metals.ingest.inventory import read_one_table
from nfr_metals.schemas.records import to_records, to_table
from nfr_metals.schemas.tables.findings import OldNote, PreviousFinding
from nfr_metals.schemas.tables.ingested import Note
from nfr_metals.storage.formats import read_csv
from nfr_metals.storage.frozen import Frozen

_FINDINGS, _INPUTS = "tables/findings.csv", "inputs"


def sign_off_files(frozen: Frozen) -> set[str]:
    """Those that `sign_off_tables` may read."""
    listing = list_inputs(frozen.folder / _INPUTS)
    paths = [*listing.tables.get("notes", []), *filter(None, [listing.workbook])]
    return {_FINDINGS, f"{_INPUTS}/inventory.toml", *(path.relative_to(frozen.folder).as_posix() for path in paths)}


def _content(note: Note) -> tuple[object, ...]:
    """Any edit of these, such as a new date, makes it another note."""
    return note.nfr, note.topic, note.pollutant, note.year, note.last_year, tuple(note.text.split()), note.date


def sign_off_tables(previous: Frozen | None, notes: pa.Table) -> dict[str, pa.Table]:
    """`notes` are today's. The extract that an earlier release kept of its previous submission holds neither table."""
    findings, old_notes = to_table(PreviousFinding), []
    if previous and _FINDINGS in previous.index["files"]:
        findings = read_csv(previous.content(_FINDINGS), PreviousFinding)
        if len(notes):
            stood = set(map(_content, to_records(Note, read_one_table(previous.folder / _INPUTS, "notes"))))
            old_notes = [OldNote(note.file, note.row) for note in to_records(Note, notes) if _content(note) in stood]
    return {"previous_findings": findings, "old_notes": to_table(OldNote, old_notes)}
