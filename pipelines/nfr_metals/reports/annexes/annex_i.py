"""Annex I: the country's own workbook with the covered rows filled in, or else a new one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import pyarrow.compute as pc

from nfr_metals.ingest.submissions.annex_sheet import Sheet
from nfr_metals.ingest.tables.source import File
from nfr_metals.reports.annexes.content import Contents, SheetContent
from nfr_metals.reports.annexes.new_workbook import new_annex
from nfr_metals.reports.annexes.own_sheet import OwnSheet, added_sheet
from nfr_metals.reports.annexes.own_workbook import filled_workbook, unused_name
from nfr_metals.reports.clearance import cleared
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows, Supplier
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.ingested import NationalFigure

_TABLE = "national"


def _added_years(file: File, sheets: Sequence[Sheet], contents: Sequence[SheetContent]) -> Iterator[OwnSheet]:
    """Each takes the layout of the nearest year's sheet, and its place in the workbook's order of years."""
    names = {sheet.year: sheet.name for sheet in sheets}
    runs_backwards = sheets[0].year > sheets[-1].year
    for content in contents:
        model = min(sheets, key=lambda sheet: abs(sheet.year - content.year))
        has_year = str(model.year) in model.name
        name = unused_name(file, model.name.replace(str(model.year), content.name) if has_year else content.name)
        neighbour = min(names, key=lambda year: abs(year - content.year))
        is_before = (content.year < neighbour) != runs_backwards
        yield added_sheet(model, _TABLE, content, name=name, beside=names[neighbour], is_before=is_before)
        names[content.year] = name


def own_sheets(contents: Contents, national: Rows[NationalFigure], file: File, sheets: list[Sheet]) -> list[OwnSheet]:
    covered = sorted({nfr for content in contents.by_year.values() for nfr in content.activity})
    amounts_g: dict[int, dict[tuple[str, str], float | None]] = defaultdict(dict)
    for row in national.where(pc.field("nfr").isin(covered)) if covered else []:
        amounts_g[row.year][row.nfr, row.pollutant] = row.value_g
    by_year = {sheet.year: sheet for sheet in sheets}
    filled = [
        OwnSheet(by_year[year], _TABLE).fill(content, amounts_g[year])
        for year, content in contents.by_year.items()
        if year in by_year
    ]
    lacking = [content for year, content in contents.by_year.items() if year not in by_year]
    return [*filled, *_added_years(file, sheets, lacking)]


def fill_annex_i(tables: Tables, file: File, sheets: list[Sheet]) -> tuple[bytes, list[Finding]]:
    filled = Supplier(cleared(tables), file=file, sheets=sheets).call(own_sheets)
    workbook, findings = filled_workbook(file, filled, "annex_i.xlsx")
    message = (
        f"{file.name} has no sheet for the year, so annex_i.xlsx has a new one, in which the other categories and the "
        "totals are blank. Before you hand it in, put the national workbook with that year in its place, and run again."
    )
    added = [Finding("annex-i", message, own.sheet.year, cause="sheet") for own in filled if own.copy]
    return workbook, [*added, *(finding for own in filled for finding in own.findings), *findings]


def new_annex_i(tables: Tables) -> bytes:
    by_year = Supplier(cleared(tables)).call(Contents).by_year
    newest_first = [by_year[year] for year in sorted(by_year, reverse=True)]
    return new_annex("ANNEX 1: National sector emissions", tables.settings, newest_first)


READERS = (own_sheets,)
