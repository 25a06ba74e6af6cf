"""Running the checks, attaching the compiler's explanations, and joining runs of years."""

import textwrap
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.compute.engine import Calculation
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import CHECKS, Finding
from nfr_metals.schemas.frames import Row, typed
from nfr_metals.schemas.inputs import CHAPTER_TOPICS

Check = Callable[[Calculation], Iterable[Finding]]
REGISTERED: list[Check] = []
_COLUMNS = "check severity year:int last_year:int nfr pollutant facility_id message explanation national_share:float"


def check(function: Check) -> Check:
    REGISTERED.append(function)
    return function


def about(row: Row, name: str, message: str, **more: Any) -> Finding:
    """A finding on the year, category, pollutant and plant of a row, as far as it has them."""
    own = {key: getattr(row, key) for key in ("year", "nfr", "pollutant", "facility_id") if hasattr(row, key)}
    return Finding(name, message, **own | more)


def above(value: float, limit: float) -> bool:
    """Rounding must not carry a figure over its limit."""
    return value > limit + 1e-9 * abs(limit)


def _explains(note: Row, finding: Finding) -> bool:
    return (
        note.topic == finding.check
        and (note.nfr in ("", finding.nfr) or not finding.nfr)
        and note.pollutant in ("", finding.pollutant)
        and (not note.year or not finding.year or note.year <= finding.year <= (note.last_year or note.year))
    )


def _unmatched(notes: list[Row], findings: list[Finding]) -> Iterator[Finding]:
    for note in notes:
        if note.topic not in CHAPTER_TOPICS and not any(_explains(note, finding) for finding in findings):
            start = textwrap.shorten(note.text, 60)
            message = f'The note on {note.topic} ("{start}") matches no finding. Remove it, or mend its row.'
            yield about(note, "unmatched-note", message, cause=message)


def _rank(row: dict[str, Any]) -> tuple[Any, ...]:
    places = ["", *pollutants(), "CO2"]
    return (
        row["severity"] != "warning",
        bool(row["explanation"]),
        list(CHECKS).index(row["check"]),
        row["nfr"],
        places.index(row["pollutant"]),
        row["facility_id"],
        row["year"] or 0,
        row["message"],
    )


def findings_table(findings: Iterable[Finding], notes: list[Row]) -> pa.Table:
    found = list(dict.fromkeys(findings))
    groups: dict[tuple[Any, ...], list[Finding]] = {}
    for finding in [*found, *_unmatched(notes, found)]:
        explanation = " ".join(sorted({note.text for note in notes if _explains(note, finding)}))
        cause = finding.cause if finding.year else finding.message
        key = (finding.check, finding.severity, finding.nfr, finding.pollutant, finding.facility_id, cause)
        groups.setdefault((explanation, *key), []).append(finding)
    rows = []
    for (explanation, *_), same in groups.items():
        for first, last in wording.ranges(finding.year or 0 for finding in same):
            run = [finding for finding in same if first <= (finding.year or 0) <= last]
            worst = min(run, key=lambda finding: (-float(f"{finding.size:.9g}"), finding.year, finding.message))
            years = {"year": first or None, "last_year": last if last > first else None}
            rows.append(vars(worst) | years | {"explanation": explanation})
    return typed(_COLUMNS, sorted(rows, key=_rank))


def run_checks(calculation: Calculation, checks: Iterable[Check] | None = None) -> list[Finding]:
    return [finding for function in checks or REGISTERED for finding in function(calculation)]


def unexplained(findings: pa.Table) -> pa.Table:
    return findings.filter((pc.field("severity") == "warning") & (pc.field("explanation") == ""))
