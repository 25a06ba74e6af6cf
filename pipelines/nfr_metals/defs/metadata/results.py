"""The tables that a compiler reads first, as sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

import dagster as dg
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.defs.metadata import pane
from nfr_metals.defs.metadata.pane import MOST_LINES, Metadata
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.ingested import Estimate, InputFile
from nfr_metals.schemas.tables.production import FILLED
from nfr_metals.tasks import summary
from nfr_metals.wording import counted, figure, listed, spans

_MOST_CAUSES, _MOST_NAMED_CHANGES = 15, 3
_COVERS = {"all": "as the whole figure", "rest": "beside the plants' reports", "extra": "added to what is computed"}


def finding_list(noun: str, table: pa.Table, most: int = MOST_LINES) -> dg.MetadataValue:
    rows = to_records(FindingRow, table)
    lines = [summary.finding_line(row) + (f" Explained: {row.explanation}" if row.explanation else "") for row in rows]
    return pane.sentences(noun, lines, most)


def findings(table: pa.Table) -> Metadata:
    return {
        "summary": summary.finding_counts(table),
        "unexplained": finding_list("warning", unexplained(table)),
        "explained": finding_list("finding", table.filter(pc.field("explanation") != "")),
        "information": finding_list(
            "finding", table.filter((pc.field("severity") == "info") & (pc.field("explanation") == ""))
        ),
        "warnings without explanation": len(unexplained(table)),
    }


@dataclass(frozen=True)
class _Change(summary.MovedFigure):
    split: str

    @property
    def cause(self) -> str:
        """Where no cause is known, the row's own sentence only repeats its figures."""
        return "The cause is not on record." if self.split == "unattributed" else self.reason

    def __str__(self) -> str:
        old, new = self.before_and_after
        unit, relative = f" {self.unit}" * (self.current is not None), self.in_per_cent and f" ({self.in_per_cent})"
        return f"{self.pollutant} {self.year} from {old} to {new}{unit}{relative}"


def _cause(changes: Sequence[_Change]) -> str:
    named = "; ".join(map(str, changes[:_MOST_NAMED_CHANGES]))
    more = len(changes) - _MOST_NAMED_CHANGES
    return f"{changes[0].cause} In {changes[0].nfr}: {named}{f'; and {more} more' * (more > 0)}."


def recalculations(table: pa.Table, most: int = _MOST_CAUSES) -> Metadata:
    """One line for each cause, since one revised production moves a dozen pollutants."""
    if not len(table):
        return {"summary": "There is no previous submission to compare with."}
    moved = to_records(_Change, largest_changes(table))
    causes = list(group_by(moved, lambda row: (row.nfr, row.cause)).values())
    said = f"{len(moved):,} of {counted(len(table), 'figure')} differ from the previous submission."
    if len(causes) > most:
        said += f" The {most} causes shown cover {sum(map(len, causes[:most]))} of {counted(len(moved), 'change')}."
    return {"summary": said, "largest changes": pane.sentences("cause", [_cause(own) for own in causes], most)}


def assumption_list(table: pa.Table, most: int = MOST_LINES) -> dg.MetadataValue:
    lines = [
        f"{row.nfr} {spans(range(row.year, row.last_year + 1))}: {row.message}"
        for row in summary.weightiest_first(table)
    ]
    return pane.sentences("assumption", lines, most)


def estimate_list(table: pa.Table, most: int = MOST_LINES) -> dg.MetadataValue:
    lines = []
    for (nfr, covers, source), own in group_by(
        to_records(Estimate, table), lambda row: (row.nfr, row.covers, row.source)
    ).items():
        pollutants, years = listed(dict.fromkeys(row.pollutant for row in own)), spans(row.year for row in own)
        lines.append(f"{nfr} {years}: {pollutants}, {_COVERS[covers]}.{f' Source: {source}' * bool(source)}")
    return pane.sentences("group", lines, most)


def filled_years(production: pa.Table) -> Metadata:
    lines = [
        f"{row['nfr']} {row['process']} {row['year']}: {figure(row['amount_t'] or 0)} t, {FILLED[row['basis']]}"
        + (f" (from {row['filled_from']})." if row["filled_from"] else ".")
        + (f" It rests on {row['activity_origin']}." if row["activity_origin"] else "")
        for row in production.filter(pc.field("basis").isin(list(FILLED))).to_pylist()
    ]
    return {"filled years": pane.sentences("filled amount", lines), "filled amounts": len(lines)}


def _fate(row: InputFile) -> str:
    name = f"{row.file}, sheet {row.sheet}" if row.sheet else row.file
    if not row.table:
        return f"{name} was not read: {row.not_used}."
    return (
        f"{name} is the table {row.table}: {row.rows_used:,} of {counted(row.rows or 0, 'row')} used."
        + (f" Not used: {row.not_used}." if row.not_used else "")
        + (f" Columns left out: {row.ignored_columns}." if row.ignored_columns else "")
    )


def input_files(ledger: pa.Table) -> Metadata:
    rows = to_records(InputFile, ledger)
    partly_used = {row.file for row in rows if row.not_used or row.ignored_columns}
    return {
        "files": pane.sentences("file", [_fate(row) for row in rows], len(rows)),
        "files with rows or columns left out": len(partly_used),
    }
