"""Projections: their assumptions with the sources, and the figures that follow."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import amount, capitalised, label, paragraph, production_of, years
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS, Projection
from nfr_metals.schemas.tables.projections import ProjectedEmission, UnusedProjection

_MOST_YEARS = 7
"""A table has room for this many projected years."""


def _series(row: Projection | UnusedProjection) -> tuple[str, str, str]:
    return row.scenario, row.process, row.pollutant


class Projected(View):
    """One category's projections."""

    def __init__(
        self,
        category: Category,
        figures: Sequence[ProjectedEmission],
        rows: Sequence[Projection],
        unused: Sequence[UnusedProjection],
    ) -> None:
        self.ratios = [row for row in rows if _series(row) not in set(map(_series, unused))]
        self.years = sorted({row.year for row in figures})
        self.pollutants = [
            row.pollutant
            for row in category.figures
            if row.year == category.settings.base_year and row.value is not None
        ]
        self._figures = group_by(sorted(figures, key=lambda row: row.year), lambda row: (row.pollutant, row.scenario))

    def scenarios(self, pollutant: str) -> dict[str, list[ProjectedEmission]]:
        """The figures by scenario. That with additional measures is left out where it changes nothing."""
        both = {scenario: self._figures[pollutant, scenario] for scenario in SCENARIOS}
        is_same = [row.value for row in both["WM"]] == [row.value for row in both["WaM"]]
        return {"WM": both["WM"]} if is_same else both


@dataclass(frozen=True)
class ProjectionFacts:
    summary: Md
    base_year: int
    ratios: Table
    emissions: Table
    has_additional_measures: bool


@dataclass(frozen=True)
class Projections:
    projections: ProjectionFacts | None


def _summary(category: Category, projected: Projected) -> Md:
    base_year, given = category.settings.base_year, {row.scenario for row in projected.ratios}
    if base_year not in category.years_with_numbers:
        return Md(f"This category has no figure for the base year, so the projections keep its keys of {base_year}.")
    scenarios = wording.listed(
        f"{words} ({name})" for name, words in SCENARIOS.items() if name == "WM" or name in given
    )
    if not given:
        return Md(
            f"No assumptions are on record for this category, so the projections for {years(projected.years)} hold "
            f"the figures of {base_year}."
        )
    return paragraph(
        f"The projections carry the figures of {base_year} on to {years(projected.years)}, {scenarios}.",
        f"Each is the emission of {base_year} times two ratios: that of production, and that of emission per tonne.",
        "A ratio runs in a straight line from 1 through its given years, and is held after the last.",
        f"What has no ratio stays as it was in {base_year}.",
        "WaM takes the ratios of WM where it has none of its own."
        if "WaM" in given
        else "No additional measures are on record.",
    )


def _ratio_line(category: Category, rows: list[Projection], has_own_rows: bool) -> list[object]:
    first = rows[0]
    if first.process:
        process = capitalised(production_of([first.process]))
    else:
        process = Md("All other" if has_own_rows else "All")
    emitted = "Dust" if first.pollutant == "dust" else first.pollutant and label(first.pollutant)
    sources = [category.cite(row.source for row in rows), "none on record" * (not all(row.source for row in rows))]
    return [
        first.scenario,
        process,
        Md(f"{emitted} per tonne" if emitted else "Production"),
        Md("; ".join(f"{amount(row.ratio, 4)} in\u00a0{row.year}" for row in sorted(rows, key=lambda row: row.year))),
        capitalised(", in part ".join(filter(None, sources))),
    ]


def _ratios(category: Category, rows: list[Projection]) -> Table:
    ordered = sorted(
        rows, key=lambda row: (list(SCENARIOS).index(row.scenario), row.pollutant, not row.process, row.process)
    )
    named = {row.pollutant for row in rows if row.process}
    lines = [_ratio_line(category, own, own[0].pollutant in named) for own in group_by(ordered, _series).values()]
    return Table(["Scenario", "Process", "Quantity", f"Ratio to {category.settings.base_year}", "Source"], lines, "l")


def _emissions(category: Category, projected: Projected) -> Table:
    shown, base_year = projected.years, category.settings.base_year
    if len(shown) > _MOST_YEARS:
        shown = sorted({shown[-1], *(year for year in shown if year % 5 == 0)})
    lines = []
    for pollutant in projected.pollutants:
        unit, base = category.unit(pollutant), category.series[pollutant][category.settings.years.index(base_year)]
        for scenario, rows in projected.scenarios(pollutant).items():
            cells = [unit.amount(row.notation or row.value) for row in rows if row.year in shown]
            lines.append([label(pollutant), unit.name, scenario, unit.amount(base.notation or base.value), *cells])
    return Table(["Pollutant", "Unit", "Scenario", base_year, *shown], lines, "lllr")


def projections(category: Category, projected: Projected) -> Projections:
    if not projected.years:
        return Projections(None)
    return Projections(
        ProjectionFacts(
            summary=_summary(category, projected),
            base_year=category.settings.base_year,
            ratios=_ratios(category, projected.ratios),
            emissions=_emissions(category, projected) if projected.ratios else Table([], [], "l"),
            has_additional_measures=any(len(projected.scenarios(name)) > 1 for name in projected.pollutants),
        )
    )
