"""Filling the covered rows of the country's own Annex I workbook, and nothing else."""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from nfr_metals import wording
from nfr_metals.compute.engine import Calculation
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.workbook import sheet_parts
from nfr_metals.ingest.submissions.annex_i import Sheet, column_letters, key_of
from nfr_metals.ingest.tables.reader import File, reading
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, unit_g
from nfr_metals.reports import sheet_xml
from nfr_metals.reports.activity import annex_activity
from nfr_metals.reports.formula_moves import Moves
from nfr_metals.reports.sheet_xml import Cell
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped

_CHAIN = "xl/calcChain.xml"


def _number(cell: object) -> float | None:
    """What a SUM sees: text is not added, even where it looks like a number."""
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


@dataclass
class _Plan:
    sheet: Sheet
    typed: dict[Cell, float | str] = field(default_factory=dict)
    moves: dict[Cell, float] = field(default_factory=dict)
    totals: dict[Cell, float] = field(default_factory=dict)

    def put(self, place: Cell, value: float | str) -> None:
        self.typed[place] = value
        self.moves[place] = (_number(value) or 0) - (_number(self.sheet.cell(*place)) or 0)

    def add_figure(self, figure: Row, was_g: float | None) -> Iterator[Finding]:
        sheet, where = self.sheet, (figure.year, figure.nfr, figure.pollutant)
        if figure.pollutant not in sheet.columns:
            if figure.value is not None:
                yield Finding("annex-i", "The workbook has no column for it. Use the NFR 2019-1 template.", *where)
            return
        column, grams = sheet.columns[figure.pollutant]
        if key_of(str(sheet.cell(sheet.rows[figure.nfr], column))) == "NR":
            return
        value = figure.notation or figure.value * (unit_g(figure.unit) / grams)
        self.put((sheet.rows[figure.nfr], column), value)
        if figure.notation and was_g:
            message = (
                f"{figure.notation} replaces the {wording.figure(was_g / unit_g(figure.unit))} {figure.unit} that "
                f"national has in {figure.year}. If that figure holds, give the data for it."
            )
            yield Finding("annex-i", message, *where, cause="replaced", size=was_g)
        if not (move := (_number(value) or 0) - (was_g or 0) / grams):
            return
        for code, row in sheet.rows.items():
            if not re.match("(NATIONAL|COMPLIANCE)? ?TOTAL", code, re.IGNORECASE):
                continue
            total = sheet.cell(row, column)
            if _number(total) is not None:
                self.totals[row, column] = self.totals.get((row, column), 0) + move
            elif code == NATIONAL_TOTAL or (str(total).strip() and not key_of(str(total))):
                message = f'The row {code} holds "{total}", not a number, and stays so. Update it in the workbook.'
                yield Finding("annex-i", message, figure.year, "", figure.pollutant, cause=code)


def _plans(calculation: Calculation, file: File, sheets: list[Sheet], findings: list[Finding]) -> Iterator[_Plan]:
    by_year, activity = {sheet.year: sheet for sheet in sheets}, annex_activity(calculation)
    covered = [row.nfr for row in calculation.rows("categories")]
    theirs = calculation.where("national", "list_contains(?, nfr)", covered)
    was = {(row.year, row.nfr, row.pollutant): row.value_g for row in theirs}
    for (year,), figures in grouped(calculation.rows("emissions"), "year").items():
        if year not in by_year:
            message = f"{file.name} has no sheet for the year, so annex_i.xlsx lacks it. Add the sheet, and run again."
            findings.append(Finding("annex-i", message, year, cause="sheet"))
            continue
        plan = _Plan(by_year[year])
        for (nfr,), rows in grouped(figures, "nfr").items():
            if nfr not in plan.sheet.rows:
                findings.append(Finding("annex-i", f"{file.name} has no row for it. Add the row.", year, nfr))
                continue
            for figure in rows:
                findings += plan.add_figure(figure, was.get((year, nfr, figure.pollutant)))
            row, column = plan.sheet.rows[nfr], plan.sheet.activity_column
            if column is not None and plan.sheet.cell(row, column) != "NR":
                plan.put((row, column), activity[year, nfr][0])
                plan.put((row, column + 1), activity[year, nfr][1])
        yield plan


def _fill_parts(parts: dict[str, bytes], names: dict[str, str], plans: dict[str, _Plan]) -> Iterator[Finding]:
    texts = {name: parts[part].decode() for name, part in names.items()}
    formulas = {name: sheet_xml.formulas(text) for name, text in texts.items()}
    fallback = {}
    for name, plan in plans.items():
        for place, move in plan.totals.items():
            if place in formulas[name]:
                fallback[name, place] = move
            else:
                plan.put(place, plan.sheet.cell(*place) + move)
    moves = Moves(formulas, {name: plan.moves for name, plan in plans.items()})
    moves.fallback = fallback
    unknown = []
    for name, part in names.items():
        typed = plans[name].typed if name in plans else {}
        results = {}
        for place, formula in formulas[name].items():
            if place not in typed and (move := moves.of(name, place)):
                if math.isnan(move) or formula.result is None:
                    unknown.append(f"{name}!{column_letters(place[1])}{place[0] + 1}")
                else:
                    results[place] = formula.result + move
        if typed or results:
            parts[part] = sheet_xml.rewrite(texts[name], typed, results, formulas[name]).encode()
        # Excel calls a workbook damaged whose chain lists a cell that has lost its formula.
        if typed.keys() & formulas[name].keys() and _CHAIN in parts:
            del parts[_CHAIN]
            for index in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
                parts[index] = re.sub(rb"<[^<>]*calcChain\.xml[^<>]*/>", b"", parts[index])
    if unknown or moves.needs_recalculating:
        book = re.sub(rb'\sfullCalcOnLoad="\w+"', b"", parts["xl/workbook.xml"])
        parts["xl/workbook.xml"] = re.sub(rb"(<(\w+:)?calcPr)\b", rb'\1 fullCalcOnLoad="1"', book)
    if unknown:
        message = (
            f"{wording.counted(len(unknown), 'formula')} ({', '.join(unknown[:3])}) read the filled cells but still "
            "show their old results. Open annex_i.xlsx, recalculate and save a copy to hand in."
        )
        yield Finding("annex-i", message)


def fill_annex_i(calculation: Calculation, file: File, sheets: list[Sheet]) -> tuple[bytes, list[Finding]]:
    findings: list[Finding] = []
    plans = {plan.sheet.name: plan for plan in _plans(calculation, file, sheets, findings)}
    buffer = io.BytesIO()
    try:
        with reading(file), zipfile.ZipFile(file.path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
            findings += _fill_parts(parts, sheet_parts(archive), plans)
    except (ValueError, RecursionError, zipfile.BadZipFile) as error:
        raise Refusal(Fault(file.name, "it cannot be filled in; open it in Excel and save it again")) from error
    with zipfile.ZipFile(buffer, "w") as filled:
        for name, content in parts.items():
            filled.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 3)
    return buffer.getvalue(), findings
