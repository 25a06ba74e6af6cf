"""From findings to their table: runs of years and shared causes joined, each with its status and its notes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.notes import RENEWAL, Notes, covers, explaining, unmatched
from nfr_metals.checks.one_cause import POLLUTANT_PLACES, SharedFinding, in_annex_order, shared_message
from nfr_metals.checks.previous_submission import PreviousSubmission, Run
from nfr_metals.schemas.findings import CHECKS, Finding
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import NationalShare
from nfr_metals.schemas.tables.findings import INHERITED, NEW, FindingRow
from nfr_metals.schemas.tables.ingested import Facility, Note

Shares = Mapping[tuple[int, str, str], float]
"""A figure's share of the national total, by year, category and pollutant."""

_CHECK_PLACES = {name: place for place, name in enumerate(CHECKS)}


@dataclass(frozen=True)
class _Stretch:
    """The years of a run that have one status and the same notes."""

    findings: Run
    status: str = NEW
    notes: tuple[Note, ...] = ()
    has_outdated_note: bool = False
    """A note of the previous submission covers it, but was written for something else."""

    @cached_property
    def worst(self) -> Finding:
        return min(self.findings, key=lambda finding: (-float(f"{finding.size:.9g}"), finding.year, finding.message))

    @property
    def years(self) -> range:
        first, last = self.findings[0], self.findings[-1]
        return range(first.year, last.years.stop) if first.year else range(0)

    def share(self, shares: Shares, latest_year: int) -> float | None:
        """The largest of its years. A finding without a year takes that of the latest."""
        worst = self.worst
        if worst.check == "unmatched-note":
            # It is about a note, and no figure rests on that.
            return None
        names = [worst.pollutant] if worst.pollutant else worst.pollutants.split("+")
        figures = [(year, worst.nfr, name) for year in self.years or [latest_year] for name in names]
        return max((shares[figure] for figure in figures if figure in shares), default=None)


def _consecutive(findings: Sequence[Finding]) -> Iterator[Run]:
    for first, last in wording.ranges(finding.year or 0 for finding in findings):
        yield [finding for finding in findings if first <= (finding.year or 0) <= last]


def _runs(findings: Iterable[Finding]) -> Iterator[Run]:
    def cause(one: Finding) -> tuple[object, ...]:
        alone = one.message if not one.year or one.last_year else one.year if one.is_step else ""
        return one.check, one.kind, one.nfr, one.pollutant, one.facility_id, one.severity, one.cause, alone

    in_order = sorted(dict.fromkeys(findings), key=lambda finding: finding.year or 0)
    for same in group_by(in_order, cause).values():
        yield from _consecutive(same)


def _by_cause(stretches: Iterable[_Stretch]) -> Iterable[list[_Stretch]]:
    """A pollutant that has a note of its own keeps its own row."""

    def cause(one: _Stretch) -> object:
        worst = one.worst
        if not isinstance(worst, SharedFinding) or any(note.pollutant for note in one.notes):
            return id(one)
        return worst.check, worst.kind, worst.nfr, worst.severity, one.years, one.status, one.notes

    return group_by(stretches, cause).values()


def _each_once(texts: Iterable[str], separator: str) -> str:
    return separator.join(sorted(set(texts) - {""}))


def _row(same: list[_Stretch], shares: Shares, latest_year: int, limits: Checks) -> FindingRow:
    weights = {id(one): one.share(shares, latest_year) for one in same}
    same = sorted(
        same,
        key=lambda one: (-(weights[id(one)] or 0), POLLUTANT_PLACES[one.worst.pollutant], one.worst.message),
    )
    first, worst, years = same[0], same[0].worst, same[0].years
    message = f"{worst.message} {worst.remedy}".rstrip()
    if len(same) > 1:
        message = shared_message([one.worst for one in same if isinstance(one.worst, SharedFinding)])
        names = in_annex_order(one.worst.pollutant for one in same)
        worst = replace(worst, pollutant="", pollutants="+".join(names))
    share = max((weight for weight in weights.values() if weight is not None), default=None)
    is_significant = share is not None and round(100 * share, 9) >= limits.significance_pct
    if share and is_significant and worst.severity == "warning":
        is_range = len(years) != 1 or len(same) > 1
        # After a change, "it" would be taken for the change.
        subject = "The new figure" if worst.check == "recalculation" else "It"
        message += f" {subject} is significant: {'up to ' * is_range}{wording.percent(share)} of the national total."
    if any(one.has_outdated_note for one in same):
        message += f" A note on {worst.check} from the previous submission was not written for this. {RENEWAL}"
    return FindingRow(
        check=worst.check,
        severity=worst.severity,
        year=years[0] if years else None,
        last_year=years[-1] if len(years) > 1 else None,
        nfr=worst.nfr,
        pollutant=worst.pollutant,
        facility_id=worst.facility_id,
        message=message,
        explanation=_each_once((note.text for note in first.notes), " "),
        national_share=share,
        is_significant=is_significant,
        status=first.status,
        is_open=worst.severity == "warning" and not first.notes and (first.status == NEW or not limits.only_new),
        by=_each_once((note.by for note in first.notes), "; "),
        date=_each_once((note.date for note in first.notes), "; "),
        pollutants=worst.pollutants,
        kind=worst.kind,
    )


def _place(row: FindingRow) -> tuple[object, ...]:
    return (
        row.severity != "warning",
        row.status != NEW,
        -round(row.national_share or 0, 12),
        bool(row.explanation),
        _CHECK_PLACES[row.check],
        row.nfr,
        POLLUTANT_PLACES[row.pollutant],
        row.facility_id,
        row.year or 0,
        row.message,
    )


def _rows(stretches: Iterable[_Stretch], shares: Shares, limits: Checks) -> list[FindingRow]:
    latest_year = max((year for year, _, _ in shares), default=0)
    return sorted((_row(same, shares, latest_year, limits) for same in _by_cause(stretches)), key=_place)


def finding_rows(findings: Iterable[Finding], shares: Shares | None = None) -> list[FindingRow]:
    """For a submission that was made elsewhere, which has no notes and no submission before it."""
    return _rows(map(_Stretch, _runs(findings)), shares or {}, Checks())


@dataclass
class FindingsTable(View):
    limits: Checks
    notes: Notes
    previous: PreviousSubmission
    national_shares: Sequence[NationalShare]
    facilities: Sequence[Facility]

    def _shares(self) -> Shares:
        """A finding without a pollutant concerns all figures of its category, and so takes their largest share."""
        shares: dict[tuple[int, str, str], float] = {}
        for row in self.national_shares:
            shares[row.year, row.nfr, row.pollutant] = row.share
            shares[row.year, row.nfr, ""] = max(row.share, shares.get((row.year, row.nfr, ""), 0))
        return shares

    def _stretches(self, findings: Iterable[Finding]) -> Iterator[_Stretch]:
        old_notes = [note for note in self.notes.in_force if note in self.notes.old]
        for run in _runs(findings):
            inherited, notes = set(self.previous.inherited(run)), explaining(run, self.notes, self.previous)
            states = {one: (INHERITED if one in inherited else NEW, tuple(notes[one])) for one in run}
            for (status, own_notes), alike in group_by(run, states.__getitem__).items():
                for stretch in _consecutive(alike):
                    is_outdated = not own_notes and any(covers(note, stretch[0]) for note in old_notes)
                    yield _Stretch(stretch, status, own_notes, is_outdated and stretch[0].severity == "warning")

    def rows(self, findings: Iterable[Finding]) -> list[FindingRow]:
        stretches = list(self._stretches(findings))
        stretches += self._stretches(unmatched(self.notes, {note for one in stretches for note in one.notes}))
        # A plant that changed its name goes by the latest.
        names = {row.facility_id: row.name for row in sorted(self.facilities, key=lambda row: row.first_year or 0)}
        return [
            replace(row, facility_name=name, message=f"{name}: {row.message}")
            if (name := names.get(row.facility_id))
            else row
            for row in _rows(stretches, self._shares(), self.limits)
        ]


def open_warnings(findings: pa.Table) -> pa.Table:
    """The warnings that no note explains; with `only_new`, just the new ones. `--strict` fails on these."""
    if "is_open" in findings.column_names:
        return findings.filter(pc.field("is_open"))
    # An earlier release wrote this table.
    return unexplained(findings)


def unexplained(findings: pa.Table) -> pa.Table:
    return findings.filter((pc.field("severity") == "warning") & (pc.field("explanation") == ""))
