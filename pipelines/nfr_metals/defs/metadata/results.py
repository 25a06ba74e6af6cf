"""The tables that a compiler reads first, as sentences."""

from collections.abc import Sequence

import dagster as dg
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.defs.metadata import pane
from nfr_metals.defs.metadata.pane import MOST_LINES, Metadata
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.tables.analysis import Recalculation
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.ingested import Estimate, InputFile
from nfr_metals.schemas.tables.production import FILLED
from nfr_metals.tasks import summary
from nfr_metals.wording import counted, figure, listed, percent, spans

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


def _change(row: Recalculation) -> str:
    old = row.previous_notation if row.previous is None else figure(row.previous, 4)
    new = row.current_notation if row.current is None else f"{figure(row.current, 4)} {row.unit}"
    relative = "" if row.difference_pct is None else f" ({percent(row.difference_pct / 100, signed=True)})"
    return f"{row.pollutant} {row.year} from {old} to {new}{relative}"


def _reason(row: Recalculation) -> str:
    """Where no cause is known, a row's own sentence only repeats its figures."""
    return "The cause is not on record." if row.split == "unattributed" else row.reason


def _cause(changes: Sequence[Recalculation]) -> str:
    named = "; ".join(map(_change, changes[:_MOST_NAMED_CHANGES]))
    more = len(changes) - _MOST_NAMED_CHANGES
    return f"{_reason(changes[0])} In {changes[0].nfr}: {named}{f'; and {more} more' * (more > 0)}."


def recalculations(table: pa.Table, most: int = _MOST_CAUSES) -> Metadata:
    """One line for each cause, since one revised production moves a dozen pollutants."""
    if not len(table):
        return {"summary": "There is no previous submission to compare with."}
    moved = to_records(Recalculation, largest_changes(table))
    causes = list(group_by(moved, lambda row: (row.nfr, _reason(row))).values())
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
