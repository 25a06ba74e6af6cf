"""The tables that set the plants' reports beside the category's figures."""

from dataclasses import dataclass

from nfr_metals.library.vocabulary import unit_g
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Table
from nfr_metals.reports.chapter.phrases import (
    in_order,
    label,
    percent,
    years,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.plants import Report

_MOST_EARLIER_ROWS = 30


@dataclass(frozen=True)
class _Comparison:
    """The reports of one figure, in its unit."""

    year: int
    pollutant: str
    plants: int
    used: int
    reported: float
    figure: float | None
    notation: str


def _comparisons(category: Category, reports: list[Report]) -> list[_Comparison]:
    figures = group_by(reports, lambda report: (report.pollutant, report.year))
    found = []
    for pollutant in in_order(report.pollutant for report in reports):
        for figure in category.series[pollutant]:
            if own := figures.get((pollutant, figure.year)):
                used = sum(report.is_used for report in own)
                reported = sum(report.amount_g for report in own) / unit_g(figure.unit)
                found.append(
                    _Comparison(figure.year, pollutant, len(own), used, reported, figure.value, figure.notation)
                )
    return found


def _comparison_table(category: Category, comparisons: list[_Comparison]) -> Table:
    is_partly_used = any(row.used for row in comparisons) and any(row.used < row.plants for row in comparisons)
    lines = [
        [
            label(row.pollutant),
            row.year,
            (unit := category.unit(row.pollutant)).name,
            f"{row.plants} ({row.used} used)" if is_partly_used and row.used < row.plants else row.plants,
            unit.amount(row.reported),
            unit.amount(row.notation or row.figure),
            percent(row.reported / row.figure) if row.figure else "–",
        ]
        for row in comparisons
    ]
    return Table(["Pollutant", "Year", "Unit", "Plants", "Reported", "Category", "Ratio"], lines, "lllr")


def _ratio_ranges(comparisons: list[_Comparison]) -> Table:
    """A row for each pollutant, where one for each of its years would fill pages."""
    lines = []
    for pollutant, rows in group_by(comparisons, lambda row: row.pollutant).items():
        ratios = sorted(row.reported / row.figure for row in rows if row.figure)
        extremes = [percent(ratios[0]), percent(ratios[-1])] if ratios else ["–", "–"]
        used = years(row.year for row in rows if row.used) or "–"
        lines.append([label(pollutant), years(row.year for row in rows), used, *extremes])
    return Table(["Pollutant", "Years with reports", "Used in", "Lowest ratio", "Highest ratio"], lines, "lllr")


def report_tables(category: Category, reports: list[Report]) -> tuple[Table, Table]:
    """One for each pollutant's last year with reports, and one for its earlier years."""
    comparisons = _comparisons(category, reports)
    latest = {row.pollutant: row for row in comparisons}
    earlier = [row for row in comparisons if row != latest[row.pollutant]]
    return (
        _comparison_table(category, list(latest.values())),
        _comparison_table(category, earlier) if len(earlier) <= _MOST_EARLIER_ROWS else _ratio_ranges(earlier),
    )
