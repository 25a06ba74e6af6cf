"""From findings to their table: the compiler's explanations attached, runs of years joined, the weightiest first."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import CHECKS, Finding
from nfr_metals.schemas.inputs import CHAPTER_TOPICS
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import NationalShare
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.ingested import Note

Shares = Mapping[tuple[int, str, str], float]
"""A figure's share of the national total, by year, category and pollutant."""

_SIGNIFICANCE_PCT = Checks().significance_pct


def national_shares(tables: Tables) -> Shares:
    """A finding without a pollutant concerns all figures of its category, and so takes their largest share."""
    shares: dict[tuple[int, str, str], float] = {}
    for row in tables.records(NationalShare):
        shares[row.year, row.nfr, row.pollutant] = row.share
        shares[row.year, row.nfr, ""] = max(row.share, shares.get((row.year, row.nfr, ""), 0))
    return shares


def _explains(note: Note, finding: Finding) -> bool:
    return (
        note.topic == finding.check
        and (note.nfr in ("", finding.nfr) or not finding.nfr)
        and note.pollutant in ("", finding.pollutant)
        and (not note.year or not finding.year or note.year <= finding.year <= (note.last_year or note.year))
    )


def _unmatched(notes: Sequence[Note], findings: list[Finding]) -> Iterator[Finding]:
    for note in notes:
        if note.topic not in CHAPTER_TOPICS and not any(_explains(note, finding) for finding in findings):
            start = textwrap.shorten(note.text, 60)
            message = f'The note on {note.topic} ("{start}") matches no finding. Remove it, or mend its row.'
            yield Finding("unmatched-note", message, note.year, note.nfr, note.pollutant, cause=message)


def _explanation(finding: Finding, notes: Sequence[Note]) -> str:
    return " ".join(sorted({note.text for note in notes if _explains(note, finding)}))


def _without_year(finding: Finding) -> Finding:
    """What the findings of one run of years have in common."""
    return replace(finding, year=None, size=0, message="" if finding.year else finding.message)


def _runs_of_years(same: list[Finding]) -> Iterator[list[Finding]]:
    for first, last in wording.ranges(finding.year or 0 for finding in same):
        yield [finding for finding in same if first <= (finding.year or 0) <= last]


def _row(run: list[Finding], explanation: str, share: float | None, significance_pct: float) -> FindingRow:
    worst = min(run, key=lambda finding: (-float(f"{finding.size:.9g}"), finding.year, finding.message))
    years = sorted({finding.year for finding in run if finding.year})
    is_significant = share is not None and round(100 * share, 9) >= significance_pct
    message = worst.message
    if share and is_significant and worst.severity == "warning":
        message += f" It is significant: {'up to ' * (len(years) != 1)}{wording.percent(share)} of the national total."
    return FindingRow(
        check=worst.check,
        severity=worst.severity,
        year=years[0] if years else None,
        last_year=years[-1] if len(years) > 1 else None,
        nfr=worst.nfr,
        pollutant=worst.pollutant,
        facility_id=worst.facility_id,
        message=message,
        explanation=explanation,
        national_share=share,
        is_significant=is_significant,
    )


def _sorted(rows: list[FindingRow]) -> list[FindingRow]:
    check_places = {name: place for place, name in enumerate(CHECKS)}
    pollutant_places = {name: place for place, name in enumerate(["", *pollutants(), "CO2"])}
    return sorted(
        rows,
        key=lambda row: (
            row.severity != "warning",
            -round(row.national_share or 0, 12),
            bool(row.explanation),
            check_places[row.check],
            row.nfr,
            pollutant_places[row.pollutant],
            row.facility_id,
            row.year or 0,
            row.message,
        ),
    )


def finding_rows(
    findings: Iterable[Finding],
    notes: Sequence[Note] = (),
    shares: Shares | None = None,
    significance_pct: float = _SIGNIFICANCE_PCT,
) -> list[FindingRow]:
    """A run of years takes its largest share, and a finding without a year that of the latest year."""
    shares = shares or {}
    latest_year = max((year for year, _, _ in shares), default=0)
    found = list(dict.fromkeys(findings))
    found += _unmatched(notes, found)
    rows = []
    for (explanation, _), same in group_by(found, lambda one: (_explanation(one, notes), _without_year(one))).items():
        for run in _runs_of_years(same):
            figures = [(finding.year or latest_year, finding.nfr, finding.pollutant) for finding in run]
            share = max((shares[figure] for figure in figures if figure in shares), default=None)
            rows.append(_row(run, explanation, share, significance_pct))
    return _sorted(rows)


def unexplained(findings: pa.Table) -> pa.Table:
    return findings.filter((pc.field("severity") == "warning") & (pc.field("explanation") == ""))
