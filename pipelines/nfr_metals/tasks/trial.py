"""`try`: what an edit, another setting or a table less would change. Nothing is published."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.compute.recalculations import compare, largest_changes
from nfr_metals.compute.submission_sides import Side, side_of
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.what_if import SET, WITHOUT, WhatIf
from nfr_metals.schemas.enforcement import checked
from nfr_metals.schemas.outputs import published_part
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.projections import ProjectedEmission
from nfr_metals.stages.in_memory import InMemoryRun
from nfr_metals.storage.compared import published_side
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.moved_projections import ProjectionChanges, projection_changes, published_projections
from nfr_metals.tasks.published import published_findings
from nfr_metals.tasks.summary import MovedFigure

CategoryYears = set[tuple[str, int]]


@dataclass(frozen=True)
class Change(MovedFigure):
    """A row of weighed_changes."""

    national_share: float | None
    is_significant: bool | None
    total_year: int | None
    """The year of the national total that it was weighed against."""


@dataclass(frozen=True)
class Comparison:
    compared_count: int
    changes: list[Change]
    """The largest first: by their share of the national total, and else in per cent."""
    added: CategoryYears
    """Those that only the new side has. Their figures cannot be compared."""
    dropped: CategoryYears
    new_warnings: list[FindingRow]
    reworded_warnings: list[FindingRow]
    """They stood before, with other figures."""
    gone_warnings: list[FindingRow]
    projections: ProjectionChanges


class _Results(NamedTuple):
    """What is compared of one side."""

    side: Side
    findings: pa.Table
    projections: list[ProjectedEmission]


@dataclass(frozen=True)
class Trial:
    settings: Settings
    emissions: pa.Table
    findings: pa.Table
    recalculations: pa.Table
    """Against the side that was compared; without one, against the previous submission, as in a run."""
    comparison: Comparison | None
    """None where there is no what-if and no published run."""


def _subject(row: FindingRow) -> tuple[str, ...]:
    """Warnings without a year are mostly about files, and only their messages tell them apart."""
    return row.check, row.nfr, row.pollutant, row.facility_id, "" if row.year else row.message


def _years(rows: Sequence[FindingRow]) -> set[int]:
    return {year for row in rows for year in row.years or [0]}


def _not_among(rows: Sequence[FindingRow], others: Sequence[FindingRow]) -> list[FindingRow]:
    """The warnings that `others` lack, in at least one of their years."""
    by_subject = group_by(others, _subject)
    return [row for row in rows if not _years([row]) <= _years(by_subject.get(_subject(row), []))]


def _category_years(side: Side) -> CategoryYears:
    return set(zip(side["emissions"]["nfr"].to_pylist(), side["emissions"]["year"].to_pylist(), strict=True))


def _weighed(run: InMemoryRun, recalculations: pa.Table) -> list[Change]:
    run.calculation.given["compared"] = recalculations
    run.calculation.given["significance"] = pa.table({"pct": [float(run.settings.checks.significance_pct)]})
    weighed = run.calculation.table("weighed_changes")
    latest_first = weighed.sort_by([("year", "descending"), ("nfr", "ascending"), ("pollutant", "ascending")])
    changes = to_records(Change, largest_changes(latest_first))
    return sorted(changes, key=lambda change: -round(change.national_share or 0, 12))


def _comparison(run: InMemoryRun, recalculations: pa.Table, other: _Results) -> Comparison:
    own = _results(run)
    before, now = (to_records(FindingRow, unexplained(table)) for table in (other.findings, own.findings))
    new, messages = _not_among(now, before), {(_subject(row), row.message) for row in before}
    still = group_by(now, _subject)
    years_before, years_now = _category_years(other.side), _category_years(own.side)
    return Comparison(
        compared_count=len(recalculations),
        changes=_weighed(run, recalculations),
        added=years_now - years_before,
        dropped=years_before - years_now,
        new_warnings=new,
        reworded_warnings=[row for row in now if row not in new and (_subject(row), row.message) not in messages],
        gone_warnings=[row for row in before if not _years([row]) & _years(still.get(_subject(row), []))],
        projections=projection_changes(other.projections, own.projections),
    )


def _results(run: InMemoryRun) -> _Results:
    return _Results(
        side_of(run), run.table("findings"), to_records(ProjectedEmission, run.table("projected_emissions"))
    )


def _as_it_stands(folder: Path, beside: InMemoryRun) -> _Results:
    """DuckDB works outside Python's lock, so the two runs are computed at the same time."""
    with InMemoryRun(folder) as run, ThreadPoolExecutor(1) as thread:
        standing = thread.submit(_results, run)
        computed = {nfr for nfr, _ in _category_years(_results(beside).side)}
        results = standing.result()
    # A setting of a category that is not there would answer "nothing moves", which misleads.
    absent = sorted(beside.settings.category.keys() - computed)
    if idle := [nfr for nfr in absent if beside.settings.of(nfr) != run.settings.of(nfr)]:
        remedy = f"the inventory has no such category; expected one of {', '.join(sorted(computed))}"
        raise Refusal(*(Fault(SET, remedy, value=nfr) for nfr in idle))
    return results


def _as_published(outputs: Outputs, country: str) -> _Results | None:
    outputs.finish_cut_off_publishing()
    if "inputs" not in (manifest := outputs.manifest()):
        return None
    if (theirs := manifest["settings"]["country"]) != country:
        remedy = f"the run published here is of {theirs}, not of {country}; give --out this inventory's output folder"
        raise Refusal(Fault(str(outputs.folder), remedy))
    side, findings = published_side(outputs.folder, manifest), published_findings(outputs, manifest)
    return _Results(side, findings, published_projections(outputs))


def _as_output(name: str, table: pa.Table) -> pa.Table:
    return published_part(name, checked(name, table))


def _started(folder: Path, what_if: WhatIf) -> InMemoryRun:
    try:
        return InMemoryRun(folder, what_if)
    except Refusal as refusal:
        if "facilities" in what_if.without and any(fault.column == "facility_id" for fault in refusal.faults):
            remedy = f"the tables below name plants; leave them out too, each with its own {WITHOUT}"
            refusal.faults.insert(0, Fault(f"{WITHOUT} facilities", remedy))
        raise


def try_inventory(folder: Path, outputs: Outputs, what_if: WhatIf) -> Trial:
    with _started(folder, what_if) as run:
        before = _as_it_stands(folder, beside=run) if what_if else _as_published(outputs, run.settings.country)
        recalculations = compare(before.side, side_of(run)) if before else run.table("recalculations")
        return Trial(
            run.settings,
            emissions=_as_output("emissions", run.table("emissions")),
            findings=_as_output("findings", run.table("findings")),
            recalculations=_as_output("recalculations", recalculations),
            comparison=_comparison(run, recalculations, before) if before else None,
        )
