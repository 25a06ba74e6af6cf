"""The compiler's notes: which findings each explains. A note holds for what it was written for."""

import textwrap
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from nfr_metals.checks.previous_submission import PreviousSubmission, Run
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.tables.findings import OldNote
from nfr_metals.schemas.tables.ingested import CHAPTER_TOPICS, Note

RENEWAL = "If it holds for this too, give it today's date."


@dataclass
class Notes(View):
    written: Sequence[Note]
    old_rows: Sequence[OldNote]

    @cached_property
    def old(self) -> set[Note]:
        """Those that already stood in the previous frozen submission."""
        places = {(row.note_file, row.note_row) for row in self.old_rows}
        return {note for note in self.written if (note.file, note.row) in places}

    @cached_property
    def in_force(self) -> list[Note]:
        """All but the old ones on recalculations, which were about other changes."""
        return [note for note in self.written if not (note.topic == "recalculation" and note in self.old)]


def covers(note: Note, finding: Finding) -> bool:
    """Whether the finding lies within the note's check, category, pollutant and years."""
    first_year, last_year = finding.year, finding.last_year or finding.year
    return (
        note.topic == finding.check
        and (note.nfr in ("", finding.nfr) or not finding.nfr)
        and note.pollutant in ("", finding.pollutant, finding.pollutants)
        and not (note.year and first_year and first_year < note.year)
        and not (note.year and last_year and last_year > (note.last_year or note.year))
    )


def _as_read_back(text: str) -> str:
    """A published cell has apostrophes where a spreadsheet could take its text for a formula."""
    return " ".join(text.replace("'", "").split())


def _explained_before(note: Note, run: Run, previous: PreviousSubmission) -> list[Finding]:
    """Those of the run that an old note explained then, and the later years into which they run on."""
    same = previous.same_findings(run)
    then = [old for old in same if _as_read_back(note.text) in _as_read_back(old.explanation)]
    if not then or not run[0].year:
        return list(run) if then else []
    explained = {year for old in then for year in range(old.year or 0, (old.last_year or old.year or 0) + 1)}
    last_year = max(explained)
    moved = {finding.years[-1] for finding in run if previous.has_doubled_or_halved(finding)}
    # It does not run on from a figure that is now quite another one, nor into a year that it did not explain then.
    ends = [
        previous.departs_in(run, last_year),
        *(year for year in moved if year >= last_year),
        *(old.year for old in same if old.year and old.year > last_year),
    ]
    later = range(last_year + 1, min(filter(None, ends), default=run[-1].years.stop))
    reached = (explained - moved).union(later)
    return [finding for finding in run if finding.years[-1] in reached]


def explaining(run: Run, notes: Notes, previous: PreviousSubmission) -> dict[Finding, list[Note]]:
    found: dict[Finding, list[Note]] = {finding: [] for finding in run}
    for note in notes.in_force:
        if note.topic == run[0].check:
            for finding in _explained_before(note, run, previous) if note in notes.old else run:
                if covers(note, finding):
                    found[finding].append(note)
    return found


def unmatched(notes: Notes, used: Collection[Note]) -> Iterator[Finding]:
    for note in notes.written:
        start = f'The note on {note.topic} ("{textwrap.shorten(note.text, 60)}")'
        if note not in notes.in_force:
            message = (
                f"{start} stood in the previous submission, so it was about other changes, and is not printed. "
                "Remove it, or write it anew for this submission's changes."
            )
        elif note.topic in CHAPTER_TOPICS or note in used:
            continue
        elif note in notes.old:
            message = (
                f"{start} stood in the previous submission, and what it explained there is no longer found. "
                "Remove it, or give it today's date if it holds for a new finding."
            )
        else:
            message = f"{start} matches no finding. Remove it, or mend its row."
        yield Finding("unmatched-note", message, note.year, note.nfr, note.pollutant, cause=message)
