"""The first sheet: what a compiler looks at first after a run, with links to the tables that have all of it."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.library.vocabulary import country_name, pollutants
from nfr_metals.reports.results.page import COLUMNS, Entry, Page, amount, change
from nfr_metals.reports.results.table_sheets import WARNING
from nfr_metals.schemas.outputs import OUTPUTS
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import Recalculation, TimeSeries
from nfr_metals.schemas.tables.assumptions import Assumption
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import NEW, FindingRow

SUMMARY = "summary"
_MOST_ROWS, _LONGEST_TEXT = 8, 600
_LEAST_PCT = 0.1
"""A smaller recalculation is mostly the rounding of the previous submission."""
_FAINT = {"font_color": "#57606A"}


def _short(text: str) -> str:
    return textwrap.shorten(text, _LONGEST_TEXT, placeholder=" [cut; the sheet has the whole text]")


def _years(first: int | None, last: int | None) -> str:
    return wording.spans(range(first, (last or first) + 1)) if first else ""


def _shown(count: int, things: str) -> str:
    return f" The first {_MOST_ROWS} {things} follow." if count > _MOST_ROWS else ""


def _figures(page: Page, settings: Settings, figures: Sequence[Emission], series: Sequence[TimeSeries]) -> None:
    """A row for each category, as in Annex I."""
    page.heading(f"The figures of {settings.last_year}", "time_series")
    names = [name for name in pollutants() if any(row.pollutant == name and row.value is not None for row in figures)]
    if not names:
        page.sentence("Every figure of this year is a notation key.")
        return
    changes = {(row.nfr, row.pollutant): row.change_since_year_before_pct for row in series}
    rows = []
    for nfr, own in group_by(figures, lambda row: row.nfr).items():
        values = {row.pollutant: row.notation or row.value for row in own}
        rows.append([Entry(nfr, 2, {"bold": True}), *(amount(values[name]) for name in names)])
        if any(changes[nfr, name] is not None for name in names):
            since = Entry(f"since {settings.last_year - 1}", 2, _FAINT | {"indent": 2})
            rows.append([since, *(change(changes[nfr, name], **_FAINT) for name in names)])
    page.table(["Category", *(f"{name}\n({pollutants()[name].unit})" for name in names)], rows)
    if others := [name for name in pollutants() if name not in names]:
        page.sentence(f"Only notation keys: {wording.listed(others)}.", **_FAINT)


def _new(page: Page, settings: Settings, findings: Sequence[FindingRow], compared_years: set[int]) -> None:
    page.heading("What is new", "findings")
    if compared_years and (years := set(settings.years) - compared_years):
        page.sentence(f"The previous submission does not have {wording.spans(years)}.")
    warnings = [row for row in findings if row.severity == "warning"]
    new = sorted((row for row in warnings if row.status == NEW), key=lambda row: not row.is_open)
    needing = sum(row.is_open for row in warnings)
    page.sentence(
        f"Warnings: {len(new):,} new, and {len(warnings) - len(new):,} inherited from the previous submission. "
        f"Still to be mended or explained by a note: {needing or 'none'}.{_shown(len(new), 'new ones')}"
    )
    rows = [
        [
            Entry("open" if row.is_open else "explained", look=dict(WARNING) if row.is_open else {}),
            Entry(row.nfr),
            Entry(row.pollutant),
            Entry(_years(row.year, row.last_year)),
            Entry(row.check, 2),
            Entry(_short(row.message), COLUMNS - 6),
        ]
        for row in new[:_MOST_ROWS]
    ]
    if rows:
        page.table(["State", "Category", "Pollutant", "Years", "Check", "New warning"], rows)


def _size(row: Recalculation) -> float:
    """A number that was a key or 0 before counts as much as one that has become a key."""
    return 100 if row.difference_pct is None else round(abs(row.difference_pct), 6)


def _recalculations(page: Page, compared: Sequence[Recalculation]) -> None:
    page.heading("The largest recalculations", "recalculations")
    moved = [row for row in compared if row.difference and _size(row) >= _LEAST_PCT]
    if not moved:
        page.sentence(
            f"No number has moved by {_LEAST_PCT} % or more." if compared else "There is nothing to compare with."
        )
        return
    by_series = group_by(moved, lambda row: (row.nfr, row.pollutant))
    largest = sorted(
        (max(own, key=lambda row: (_size(row), row.year)) for own in by_series.values()), key=_size, reverse=True
    )
    page.sentence(
        f"Figures that moved by {_LEAST_PCT} % or more: {len(moved):,}, in {len(by_series):,} series. Each series "
        f"is shown by the year that moved most, in per cent.{_shown(len(largest), 'series')}"
    )
    rows = [
        [
            Entry(row.nfr),
            Entry(row.pollutant),
            Entry(str(row.year)),
            amount(row.previous_notation or row.previous),
            amount(row.current_notation or row.current),
            Entry(row.unit),
            change(row.difference_pct),
            Entry(_short(row.reason), COLUMNS - 7),
        ]
        for row in largest[:_MOST_ROWS]
    ]
    page.table(["Category", "Pollutant", "Year", "Previous", "Current", "Unit", "Change", "Why"], rows)


def _assumptions(page: Page, assumptions: Sequence[Assumption]) -> None:
    page.heading("What was assumed", "assumptions")
    if not assumptions:
        page.sentence("Nothing: every term is given production times a given factor, a report or an estimate.")
        return
    weightiest = sorted(assumptions, key=lambda row: (-(row.share or 0), -row.last_year))[:_MOST_ROWS]
    if len(assumptions) > _MOST_ROWS:
        page.sentence(f"Of {len(assumptions):,} assumptions, these {_MOST_ROWS} carry the largest shares of a figure.")
    rows = [
        [Entry(row.nfr), Entry(_years(row.year, row.last_year)), Entry(_short(row.message), COLUMNS - 2)]
        for row in weightiest
    ]
    page.table(["Category", "Years", "Assumption"], rows)


def _sheets(page: Page, tables: Mapping[str, pa.Table]) -> None:
    page.heading("The sheets")
    rows = [
        [
            Entry(name, 2, link=name),
            Entry(len(table), look={"num_format": "#,##0"}),
            Entry(OUTPUTS[name].description, COLUMNS - 3),
        ]
        for name, table in tables.items()
    ]
    page.table(["Sheet", "Rows", "What it holds"], rows)


def write_summary(book: Any, sheet: Any, settings: Settings, tables: Mapping[str, pa.Table]) -> None:
    page = Page(book, sheet)
    title = f"{country_name(settings.country)}: the metal industry (NFR 2.C), {wording.spans(settings.years)}"
    page.sentence(title, bold=True, font_size=15)
    page.sentence(
        f"Submission {settings.submission}, {settings.version}. This workbook is for your own use, and can hold "
        "confidential amounts. The next run writes it anew.",
        **_FAINT,
    )
    figures = to_records(Emission, tables["emissions"].filter(pc.field("year") == settings.last_year))
    compared = to_records(Recalculation, tables["recalculations"])
    _figures(page, settings, figures, to_records(TimeSeries, tables["time_series"]))
    _new(page, settings, to_records(FindingRow, tables["findings"]), {row.year for row in compared})
    _recalculations(page, compared)
    _assumptions(page, to_records(Assumption, tables["assumptions"]))
    _sheets(page, tables)
