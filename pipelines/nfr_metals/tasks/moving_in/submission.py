"""The submission that an inventory starts from, as the figures of each category."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal, printable
from nfr_metals.ingest.files.workbook import cell_text, is_workbook
from nfr_metals.ingest.folder import SUFFIXES
from nfr_metals.ingest.submissions.annex_i import key_of
from nfr_metals.ingest.submissions.annex_sheet import Sheet
from nfr_metals.ingest.submissions.figures import party_submission
from nfr_metals.library import editions, vocabulary
from nfr_metals.review.inputs import open_inputs
from nfr_metals.schemas.records import to_records
from nfr_metals.schemas.tables.ingested import SubmittedFigure

Cell = float | str
"""A number or a notation key."""
LACKING = "NE"
_G_PER_T = 1e6


@dataclass
class SubmittedCategory:
    """It has a cell for every year. What the submission lacks is NE."""

    nfr: str
    production_t: dict[int, Cell]
    figures_g: dict[str, dict[int, Cell]]
    """By pollutant and year."""
    activity_name: str = ""
    """What the workbook calls the production, without its unit."""

    @property
    def produced_t(self) -> dict[int, float]:
        """The years with production above 0."""
        return {year: cell for year, cell in self.production_t.items() if not isinstance(cell, str) and cell > 0}

    def numbers_g(self, pollutant: str) -> dict[int, float]:
        return {year: cell for year, cell in self.figures_g[pollutant].items() if not isinstance(cell, str)}


@dataclass
class OldSubmission:
    path: Path
    country: str
    years: range
    categories: list[SubmittedCategory]
    warnings: list[str] = field(default_factory=list)

    @property
    def source(self) -> str:
        """The citation of every row that is taken over."""
        name = vocabulary.country_name(self.country)
        return f"Submission of {name} for {wording.spans(self.years)} ({printable(self.path.name)})"

    @property
    def suffix(self) -> str:
        """Under which an inventory reads the file."""
        suffix = self.path.suffix.lower()
        return ".xlsx" if is_workbook(self.path) else suffix if suffix in SUFFIXES else ".csv"


def _add_activity_cells(category: SubmittedCategory, sheets: list[Sheet]) -> None:
    """A key stands in the column of activity without a unit beside it, and so is none of the figures that were read."""
    for sheet in sorted(sheets, key=lambda sheet: sheet.year):
        row, column = sheet.rows.get(category.nfr), sheet.activity_column
        if row is None or column is None or sheet.year not in category.production_t:
            continue
        if key := key_of(cell_text(sheet.cell(row, column))):
            category.production_t[sheet.year] = key
        elif sheet.year in category.produced_t:
            label = " ".join(printable(cell_text(sheet.cell(row, column + 1))).split())
            named = re.fullmatch(r"(.+?)\s*[\[(][^\[\]()]+[\])]", label)
            category.activity_name = named[1][:200] if named else ""


def _categories(figures: list[SubmittedFigure], wanted: list[str], years: range) -> Iterator[SubmittedCategory]:
    for nfr in wanted:
        cells: dict[str, dict[int, Cell]] = {
            name: dict.fromkeys(years, LACKING) for name in ("activity", *vocabulary.pollutants())
        }
        for figure in figures:
            if figure.nfr == nfr:
                scale = _G_PER_T if figure.pollutant == "activity" else 1
                value = figure.notation if figure.value_g is None else figure.value_g / scale
                cells[figure.pollutant][figure.year] = value
        yield SubmittedCategory(nfr, cells.pop("activity"), cells)


def _negatives(figures: list[SubmittedFigure]) -> Iterator[Fault]:
    for figure in figures:
        if (figure.value_g or 0) < 0:
            remedy = (
                f"{figure.pollutant} of {figure.nfr} in {figure.year} is below 0, which no inventory can give; "
                "mend it, or leave the category out with --nfr"
            )
            yield Fault(figure.file, remedy, figure.row)


def read_old(path: Path, country: str | None, chosen: Collection[str], decimal: str | None) -> OldSubmission:
    """Without `chosen` categories, it takes the whole metal industry."""
    if path.is_dir() or path.suffix.lower() == ".xlsm":
        raise Refusal(Fault(str(path), "expected one file: an Annex I workbook saved as xlsx, or a long table"))
    inputs = open_inputs([path], country, decimal)
    if not (party := inputs.one_party(country, "choose one with --country")):
        raise Refusal(Fault(path.name, "it names no country; give yours with --country, such as --country DE"))
    faults: list[Fault] = []
    submission = party_submission(inputs.files, {party, ""}, faults)
    wanted = sorted(chosen or editions.editions())
    own = to_records(SubmittedFigure, submission.figures.filter(pc.field("nfr").isin(wanted)))
    figures = [figure for figure in own if figure.pollutant != "CO2"]
    warnings = sorted({finding.message for finding in inputs.ledger.findings})
    absent = [nfr for nfr in wanted if all(figure.nfr != nfr for figure in figures)]
    if not faults and not figures:
        faults.append(Fault(path.name, f"it has no figures of {wording.listed(absent)}; check the file and its codes"))
    if faults := [*faults, *_negatives(figures)]:
        raise Refusal(*faults, warnings=warnings)
    if absent:
        warnings.append(
            f"{path.name} has no figures of {wording.listed(absent)}, so they are entered as NE. "
            "To leave a category out, delete its rows in notation_keys."
        )
    if len(own) > len(figures):
        warnings.append("CO2 was not taken over. The manual's page on greenhouse gases says how to compute it.")
    all_years = submission.figures["year"]
    years = range(pc.min(all_years).as_py(), pc.max(all_years).as_py() + 1)
    categories = list(_categories(figures, wanted, years))
    for category in categories:
        _add_activity_cells(category, [sheet for _, sheets in submission.workbooks for sheet in sheets])
    return OldSubmission(path, party, years, categories, warnings)
