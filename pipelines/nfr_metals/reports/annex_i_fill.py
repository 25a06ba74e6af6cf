"""Filling the covered rows of the country's own Annex I workbook, and nothing else."""

import math
import re
import zipfile
from collections.abc import Iterator

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.submissions.annex_i import Sheet, key_of
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, unit_g
from nfr_metals.reports.activity import AnnexActivity, annex_activity
from nfr_metals.reports.clearance import ClearedTables, cleared
from nfr_metals.reports.filling.package import Edits, Filled, fill, summed
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.factors import CoveredCategory
from nfr_metals.schemas.tables.ingested import NationalFigure

_TOTAL = re.compile("(NATIONAL|COMPLIANCE)? ?TOTAL", re.IGNORECASE)
_MOST_NAMED = 20


class _YearSheet:
    """The edits of one year's sheet, and what the compiler should know about them."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.edits = sheet, Edits()
        self.findings: list[Finding] = []
        self._total_rows = {code: row for code, row in sheet.rows.items() if _TOTAL.match(code)}

    def _key(self, row: int, column: int) -> str | None:
        return key_of(str(self.sheet.cell(row, column)))

    def _put(self, row: int, column: int, value: float | str) -> None:
        self.edits.old[row, column] = self.sheet.cell(row, column)
        self.edits.new[row, column] = value

    def add_figure(self, figure: Emission, was_g: float | None) -> None:
        if figure.pollutant not in self.sheet.columns:
            if figure.value is not None:
                message = "The workbook has no column for it. Use the NFR 2019-1 template."
                self.findings.append(Finding.about(figure, "annex-i", message))
            return
        row, (column, grams) = self.sheet.rows[figure.nfr], self.sheet.columns[figure.pollutant]
        if self._key(row, column) == "NR":
            if figure.value:
                message = "Its cell is NR in national, and stays so. To report the figure, empty that cell."
                self.findings.append(Finding.about(figure, "annex-i", message, severity="info", cause="NR"))
            return
        value = figure.notation if figure.value is None else figure.value * (unit_g(figure.unit) / grams)
        self._put(row, column, value)
        if figure.notation and was_g:
            message = (
                f"{figure.notation} replaces the {wording.figure(was_g / unit_g(figure.unit))} {figure.unit} that "
                f"national has in {figure.year}. If that figure holds, give the data for it."
            )
            self.findings.append(Finding.about(figure, "annex-i", message, cause="replaced", size=was_g))
        new, old = summed(value) or 0, (was_g or 0) / grams
        if not math.isclose(new, old, rel_tol=1e-12):
            self._move_totals(figure, column, new - old)

    def _move_totals(self, figure: Emission, column: int, move: float) -> None:
        for code, row in self._total_rows.items():
            total = self.sheet.cell(row, column)
            if summed(total) is not None:
                self.edits.old[row, column] = total
                self.edits.totals[row, column] = self.edits.totals.get((row, column), 0) + move
            # A compliance total is blank, NA or NR where the Party or the pollutant has no such commitment.
            elif code == NATIONAL_TOTAL or (str(total).strip() and self._key(row, column) not in ("NA", "NR")):
                message = f'The row {code} holds "{total}", not a number, and stays so. Update it in the workbook.'
                self.findings.append(Finding("annex-i", message, figure.year, "", figure.pollutant, cause=code))

    def add_activity(self, nfr: str, activity: AnnexActivity) -> None:
        row, column = self.sheet.rows[nfr], self.sheet.activity_column
        if column is None or self._key(row, column) == "NR":
            return
        if activity.amount_kt in ("NE", "NA") and summed(self.sheet.cell(row, column)):
            message = f"{activity.amount_kt} replaces the activity that national has. If it holds, give it in activity."
            self.findings.append(Finding("annex-i", message, self.sheet.year, nfr, cause="activity"))
        self._put(row, column, activity.amount_kt)
        self._put(row, column + 1, activity.label)


def _edits(tables: ClearedTables, file: File, sheets: list[Sheet]) -> tuple[dict[str, Edits], list[Finding]]:
    by_year, activity = {sheet.year: _YearSheet(sheet) for sheet in sheets}, annex_activity(tables)
    covered = [row.nfr for row in tables.records(CoveredCategory)]
    theirs = tables.records(NationalFigure, pc.field("nfr").isin(covered)) if covered else []
    was_g = {(row.year, row.nfr, row.pollutant): row.value_g for row in theirs}
    findings = []
    for (year, nfr), figures in group_by(tables.records(Emission), lambda row: (row.year, row.nfr)).items():
        if year not in by_year:
            message = f"{file.name} has no sheet for the year, so annex_i.xlsx lacks it. Add the sheet, and run again."
            findings.append(Finding("annex-i", message, year, cause="sheet"))
        elif nfr not in by_year[year].sheet.rows:
            findings.append(Finding("annex-i", f"{file.name} has no row for it. Add the row.", year, nfr))
        else:
            for figure in figures:
                by_year[year].add_figure(figure, was_g.get((year, nfr, figure.pollutant)))
            by_year[year].add_activity(nfr, activity[year, nfr])
    findings += [finding for own in by_year.values() for finding in own.findings]
    return {own.sheet.name: own.edits for own in by_year.values()}, findings


def _named(cells: list[str]) -> str:
    more = len(cells) - _MOST_NAMED
    return ", ".join(cells[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _out_of_date(filled: Filled) -> Iterator[Finding]:
    if cells := filled.not_updated:
        message = (
            f"The stored result of {wording.counted(len(cells), 'formula')} could not be updated: {_named(cells)}. "
            "Open annex_i.xlsx with editing enabled, so that it is recalculated, and save a copy to hand in."
        )
        yield Finding("annex-i", message)
    if cells := filled.blind_totals:
        message = f"These totals did not move, as their formulas leave the filled rows out: {_named(cells)}. Mend them."
        yield Finding("annex-i", message)
    if filled.has_pivot_tables:
        yield Finding("annex-i", "The pivot tables in annex_i.xlsx were not updated. Refresh them, and save a copy.")


def fill_annex_i(tables: Tables, file: File, sheets: list[Sheet]) -> tuple[bytes, list[Finding]]:
    edits, findings = _edits(cleared(tables), file, sheets)
    try:
        with reading(file), zipfile.ZipFile(file.path) as archive:
            filled = fill(archive, edits)
    except (ValueError, RecursionError, zipfile.BadZipFile) as error:
        raise Refusal(Fault(file.name, "it cannot be filled in; open it in Excel and save it again")) from error
    return filled.content, [*findings, *_out_of_date(filled)]
