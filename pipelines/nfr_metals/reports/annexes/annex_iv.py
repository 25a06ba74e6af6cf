"""Annex IV: the projections, in the country's own workbook or else in a new one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from nfr_metals import wording
from nfr_metals.ingest.submissions.annex_i import key_of
from nfr_metals.ingest.submissions.annex_iv import BASE_YEAR_SHEET, COMMITMENT_YEAR, AnnexIV, scenario_sheet
from nfr_metals.ingest.submissions.annex_sheet import Sheet
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, annex_rows
from nfr_metals.reports.annexes.content import Contents, Figure, SheetContent
from nfr_metals.reports.annexes.new_workbook import new_annex
from nfr_metals.reports.annexes.own_sheet import Amounts, OwnSheet, added_sheet
from nfr_metals.reports.annexes.own_workbook import filled_workbook, unused_name
from nfr_metals.reports.clearance import cleared
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import NATIONAL_PROJECTIONS
from nfr_metals.schemas.readers import Supplier, View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.production import Production
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS, Projection
from nfr_metals.schemas.tables.projections import ProductionRatio, ProjectedEmission


@dataclass(frozen=True)
class ProjectedContents(View):
    inventory: Contents
    rows: Sequence[Projection]
    figures: Sequence[ProjectedEmission]
    ratios: Sequence[ProductionRatio]

    def _production(self, scenario: str, year: int) -> Iterator[Production]:
        """The ratios act on the cleared amounts, so a confidential one stays withheld."""
        ratios = {
            (row.nfr, row.process): row.ratio for row in self.ratios if (row.scenario, row.year) == (scenario, year)
        }
        for row in self.inventory.production:
            if row.year == self.inventory.settings.base_year:
                yield replace(row, amount_t=row.amount_t and row.amount_t * ratios[row.nfr, row.process])

    @cached_property
    def sheets(self) -> list[SheetContent]:
        """In the template's order. There are none where nothing is projected."""
        if not self.figures:
            return []
        by_year, base_year = self.inventory.by_year, self.inventory.settings.base_year
        past = [
            (COMMITMENT_YEAR, str(COMMITMENT_YEAR), str(COMMITMENT_YEAR)),
            (base_year, BASE_YEAR_SHEET, "base year"),
        ]
        sheets = [replace(by_year[year], name=name, subject=subject) for year, name, subject in past if year in by_year]
        for (scenario, year), figures in group_by(self.figures, lambda row: (row.scenario, row.year)).items():
            sheet = self.inventory.sheet(
                scenario_sheet(year, scenario), figures, list(self._production(scenario, year))
            )
            sheets.append(replace(sheet, subject=SCENARIOS[scenario]))
        return sheets

    @cached_property
    def claimed(self) -> list[SheetContent]:
        """Without rows of its own WaM repeats WM. That fills a sheet of the nation's, but is no reason to add one."""
        if any(row.scenario == "WaM" for row in self.rows):
            return self.sheets
        repeated = {scenario_sheet(year, "WaM") for year in self.inventory.settings.projected_years}
        return [content for content in self.sheets if content.name not in repeated]


def _added_sheets(workbook: AnnexIV, contents: list[SheetContent]) -> Iterator[OwnSheet]:
    """A sheet of the past takes the layout of one of the past, if there is one, and a projected one likewise."""
    past = (str(COMMITMENT_YEAR), BASE_YEAR_SHEET)
    last = workbook.sheets[-1].name
    for content in contents:
        is_past = content.name in past
        _, model = min(
            workbook.named.items(), key=lambda item: ((item[0] in past) != is_past, abs(item[1].year - content.year))
        )
        name, beside = unused_name(workbook.file, content.name), workbook.sheets[0].name if is_past else last
        yield added_sheet(model, NATIONAL_PROJECTIONS, content, name=name, beside=beside, is_before=is_past)
        last = last if is_past else name


def _once_for_all_sheets(sheets: list[OwnSheet]) -> Iterator[Finding]:
    """The sheets are no run of years, and what is amiss in one is mostly so in all."""
    found = [(own.sheet.name, finding) for own in sheets for finding in own.findings]
    for same in group_by(found, lambda pair: (pair[1].nfr, pair[1].cause or pair[1].message)).values():
        largest = max((finding for _, finding in same), key=lambda finding: finding.size)
        names = list(dict.fromkeys(name for name, _ in same))
        pollutants = list(dict.fromkeys(finding.pollutant for _, finding in same if finding.pollutant))
        where = f"Annex IV, {'sheets' if len(names) > 1 else 'sheet'} {wording.listed(names)}"
        if len(pollutants) > 1:
            message = f"{where}, for {wording.listed(pollutants)}. For example, {largest.pollutant}: {largest.message}"
            yield replace(largest, year=None, pollutant="", message=message)
        else:
            yield replace(largest, year=None, message=f"{where}: {largest.message}")


def _mismatches(workbook: AnnexIV, country: str, base_year: int, added: list[OwnSheet]) -> Iterator[str]:
    name = workbook.file.name
    if workbook.country not in ("", country):
        yield f"{name} is the workbook of {workbook.country}, not of {country}. Replace it."
    if (base := workbook.named.get(BASE_YEAR_SHEET)) and base.year and base.year != base_year:
        yield (
            f"The sheet {base.name} of {name} is of {base.year}, but was filled with the figures of {base_year}. Set "
            f"base_year = {base.year} under [projections], or replace the workbook."
        )
    if added:
        yield (
            f"{name} has no sheet {wording.listed(own.sheet.name for own in added)}. In annex_iv.xlsx each is "
            "new, with the other categories and the totals blank. Before you hand it in, put in a national workbook "
            "that has each, and run again."
        )


def _sheets_not_projected(workbook: AnnexIV, contents: list[SheetContent]) -> Iterator[Finding]:
    known = {str(COMMITMENT_YEAR), *(content.name for content in contents)}
    if left := [sheet for name, sheet in workbook.named.items() if name not in known]:
        years = wording.listed(map(str, sorted({sheet.year for sheet in left})))
        yield Finding(
            "annex-i",
            f"Nothing is projected for {years}, so the metal industry stays as {workbook.file.name} has it in "
            f"{wording.listed(sheet.name for sheet in left)}. Add {years} to years under [projections].",
        )


def _moves_total(sheet: Sheet, amounts_g: Amounts, figure: Figure) -> bool:
    """Whether the figure has a cell that is not NR, under a total that is a number."""
    if figure.nfr not in sheet.rows or (NATIONAL_TOTAL, figure.pollutant) not in amounts_g:
        return False
    return key_of(str(sheet.cell(sheet.rows[figure.nfr], sheet.columns[figure.pollutant][0]))) != "NR"


def _totals_of_metals_alone(workbook: AnnexIV, contents: list[SheetContent]) -> Iterator[Finding]:
    """Most pollutants are voluntary. Where the nation projects none of one, its total becomes our figure."""
    categories = {row["nfr"] for row in annex_rows() if row["kind"] == "category"}
    alone: list[tuple[str, str]] = []
    for content in contents:
        if sheet := workbook.named.get(content.name):
            amounts_g, others = workbook.amounts_g.get(sheet.name, {}), categories - set(content.activity)
            of_others = {pollutant for (nfr, pollutant), grams in amounts_g.items() if grams and nfr in others}
            alone += [
                (sheet.name, row.pollutant)
                for row in content.figures
                if row.value and row.pollutant not in of_others and _moves_total(sheet, amounts_g, row)
            ]
    if alone:
        names, pollutants = (wording.listed(dict.fromkeys(column)) for column in zip(*alone, strict=True))
        yield Finding(
            "annex-i",
            f"Annex IV, {names}: No other category has a number for {pollutants}, so the national totals of these "
            "now hold the metal industry alone. Tell whoever compiles the national workbook. To leave a figure out, "
            f"write NR in its cell of {workbook.file.name}.",
        )


def fill_annex_iv(tables: Tables, workbook: AnnexIV) -> tuple[bytes | None, list[Finding]]:
    contents, settings = Supplier(cleared(tables)).call(ProjectedContents), tables.settings
    if not contents.sheets:
        message = f"{workbook.file.name} was not filled in, since nothing is projected. Give ratios in projections."
        return None, [Finding("ignored-input", message)]
    filled = [
        OwnSheet(sheet, NATIONAL_PROJECTIONS).fill(content, workbook.amounts_g.get(sheet.name, {}))
        for content in contents.sheets
        if (sheet := workbook.named.get(content.name))
    ]
    added = list(_added_sheets(workbook, [one for one in contents.claimed if one.name not in workbook.named]))
    written, findings = filled_workbook(workbook.file, [*filled, *added], "annex_iv.xlsx")
    mismatches = [
        Finding("annex-i", text) for text in _mismatches(workbook, settings.country, settings.base_year, added)
    ]
    mismatches += _sheets_not_projected(workbook, contents.sheets)
    mismatches += _totals_of_metals_alone(workbook, contents.sheets)
    return written, [*mismatches, *_once_for_all_sheets([*filled, *added]), *findings]


def new_annex_iv(tables: Tables) -> bytes | None:
    """None where nothing is projected."""
    contents = Supplier(cleared(tables)).call(ProjectedContents).claimed
    return new_annex("ANNEX IV: Emission projections reporting", tables.settings, contents) if contents else None


READERS = (ProjectedContents,)
