"""One sheet of the country's own workbook: which cells change, and what the compiler should know about that."""

import re
from collections.abc import Mapping
from dataclasses import replace

from nfr_metals import wording
from nfr_metals.ingest.files.workbook import CellValue
from nfr_metals.ingest.submissions.annex_i import activity_unit_g, key_of
from nfr_metals.ingest.submissions.annex_sheet import Sheet
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, unit_g
from nfr_metals.reports.annexes.content import AnnexActivity, Figure, SheetContent
from nfr_metals.reports.filling.new_sheets import SheetCopy
from nfr_metals.reports.filling.package import Edits, is_same, summed
from nfr_metals.reports.filling.sheet_xml import Cell
from nfr_metals.schemas.findings import Finding

Amounts = Mapping[tuple[str, str], float | None]
"""The grams that a sheet had, by category and pollutant."""

_TOTAL = re.compile("(NATIONAL|COMPLIANCE)? ?TOTAL", re.IGNORECASE)


class OwnSheet:
    def __init__(self, sheet: Sheet, table: str, copy: SheetCopy | None = None) -> None:
        """`table` is the input that the workbook is given as. `copy` makes a sheet that the workbook lacked."""
        self.sheet, self.table, self.copy = sheet, table, copy
        self.edits = Edits()
        self.findings: list[Finding] = []
        # The totals of an added sheet stay blank, since they would hold the metal industry alone.
        self._total_rows = {} if copy else {code: row for code, row in sheet.rows.items() if _TOTAL.match(code)}

    def _key(self, row: int, column: int) -> str | None:
        return key_of(str(self.sheet.cell(row, column)))

    def _put(self, row: int, column: int, value: float | str) -> None:
        self.edits.old[row, column] = self.sheet.cell(row, column)
        self.edits.new[row, column] = value

    def fill(self, content: SheetContent, amounts_g: Amounts) -> "OwnSheet":
        for figure in content.figures:
            if figure.nfr in self.sheet.rows:
                self._add_figure(figure, amounts_g.get((figure.nfr, figure.pollutant)))
        for nfr, activity in content.activity.items():
            if nfr in self.sheet.rows:
                self._add_activity(content.year, nfr, activity)
            else:
                self.findings.append(
                    Finding("annex-i", f"{self.table} has no row for it. Add the row.", content.year, nfr)
                )
        return self

    def _add_figure(self, figure: Figure, was_g: float | None) -> None:
        if figure.pollutant not in self.sheet.columns:
            if figure.value is not None:
                message = f"{self.table} has no column for it. Use the NFR 2019-1 template."
                self.findings.append(Finding.about(figure, "annex-i", message))
            return
        row, (column, grams) = self.sheet.rows[figure.nfr], self.sheet.columns[figure.pollutant]
        if self._key(row, column) == "NR":
            if figure.value:
                message = f"Its cell is NR in {self.table}, and stays so. To report the figure, empty that cell."
                self.findings.append(Finding.about(figure, "annex-i", message, severity="info", cause="NR"))
            return
        value = figure.notation if figure.value is None else figure.value * (unit_g(figure.unit) / grams)
        self._put(row, column, value)
        if figure.notation and was_g:
            message = (
                f"{figure.notation} replaces the {wording.figure(was_g / unit_g(figure.unit))} {figure.unit} that "
                f"{self.table} has in {self.sheet.year or figure.year}. If that figure holds, give the data for it."
            )
            self.findings.append(Finding.about(figure, "annex-i", message, cause="replaced", size=was_g))
        new, old = summed(value) or 0, (was_g or 0) / grams
        if not is_same(old, new):
            self._move_totals(figure, column, new - old)

    def _move_totals(self, figure: Figure, column: int, move: float) -> None:
        for code, row in self._total_rows.items():
            total = self.sheet.cell(row, column)
            is_blank = not str(total).strip()
            if summed(total) is not None:
                self.edits.old[row, column] = total
                self.edits.totals[row, column] = self.edits.totals.get((row, column), 0) + move
            elif is_blank and code == NATIONAL_TOTAL:
                message = f"The row {code} of {self.table} has blank cells, which stay so. Fill them in."
                self.findings.append(Finding("annex-i", message, figure.year, cause="blank total"))
            # A compliance total is blank, NA or NR where the Party or the pollutant has no such commitment.
            elif code == NATIONAL_TOTAL or not (is_blank or self._key(row, column) in ("NA", "NR")):
                message = f'The row {code} holds "{total}", not a number, and stays so. Update it in {self.table}.'
                self.findings.append(Finding("annex-i", message, figure.year, "", figure.pollutant, cause=code))

    def _has_activity(self, row: int, column: int, activity: AnnexActivity) -> bool:
        """Whether the two cells say the same already, perhaps in another unit or in other words."""
        amount, label = summed(self.sheet.cell(row, column)), " ".join(str(self.sheet.cell(row, column + 1)).split())
        if activity.own_name.casefold() not in label.casefold():
            return False
        if isinstance(activity.amount_kt, str):
            return activity.amount_kt == ("NO" if amount == 0 else self._key(row, column))
        return is_same((amount or 0) * (activity_unit_g(label) or 0), activity.amount_kt * unit_g("kt"))

    def _add_activity(self, year: int, nfr: str, activity: AnnexActivity) -> None:
        row, column = self.sheet.rows[nfr], self.sheet.activity_column
        if column is None or self._key(row, column) == "NR" or self._has_activity(row, column, activity):
            return
        if not activity.is_given:
            if self.copy and self.sheet.cell(row, column) == "":
                self._put(row, column, activity.amount_kt)
            return
        if activity.amount_kt in ("NE", "NA") and summed(self.sheet.cell(row, column)):
            message = (
                f"{activity.amount_kt} replaces the activity that {self.table} has. If it holds, give it in activity."
            )
            self.findings.append(Finding("annex-i", message, year, nfr, cause="activity"))
        self._put(row, column, activity.amount_kt)
        self._put(row, column + 1, activity.label)


def _layout_cells(model: Sheet, content: SheetContent) -> set[Cell]:
    """The cells that hold no figure: headings, codes, names, notes and units.

    The covered categories also keep the keys to the right of the pollutants, such as NA for their fuels.
    """
    figure_columns = [column for column, _ in model.columns.values()]
    first, last = min(figure_columns), max(figure_columns)
    covered_rows = {model.rows.get(nfr) for nfr in content.activity}
    unit_column = None if model.activity_column is None else model.activity_column + 1

    def is_layout(row: int, column: int, cell: CellValue) -> bool:
        if row < model.first_row:
            return isinstance(cell, str) or column < first
        if not isinstance(cell, str):
            return False
        if row in covered_rows and column > last and key_of(cell):
            nfr = next(nfr for nfr in content.activity if model.rows.get(nfr) == row)
            return column != model.activity_column or not content.activity[nfr].is_given
        return column < first or (column == unit_column and not key_of(cell))

    return {
        (row, column)
        for row, cells in enumerate(model.cells)
        for column, cell in enumerate(cells)
        if is_layout(row, column, cell)
    }


def added_sheet(
    model: Sheet, table: str, content: SheetContent, *, name: str, beside: str, is_before: bool = False
) -> OwnSheet:
    """A sheet in the layout of `model` that holds nothing but `content`. It stands after `beside`, or before it."""
    kept = _layout_cells(model, content)
    # The template's corner cell repeats the country, the date and the year.
    titles: dict[Cell, float | str] = {
        (row, 0): re.sub(r"\d{4}$", str(content.year), cells[0])
        for row, cells in enumerate(model.cells[: model.first_row])
        if isinstance(cells[0], str) and re.search(r":.*: *\d{4}$", cells[0])
    }
    typed: dict[Cell, float | str] = {model.year_cell: content.year} if model.year_cell else {}
    # The model may be of another scenario, which its title names.
    annex, dash, _ = str(model.cell(0, 0)).partition(" - ")
    if content.subject and dash:
        typed[0, 0] = annex + dash + content.subject
    cells = [
        [cell if (row, column) in kept else "" for column, cell in enumerate(own)]
        for row, own in enumerate(model.cells)
    ]
    copy = SheetCopy(model.name, name, beside, is_before, kept, typed=typed, shown=titles)
    return OwnSheet(replace(model, name=name, year=content.year, cells=cells), table, copy).fill(content, {})
