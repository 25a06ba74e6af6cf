"""Findings as sentences, with the figures behind them. Each row here is about one pollutant at most."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import MOST_GROUPS, Category
from nfr_metals.reports.chapter.comparability import Comparability
from nfr_metals.reports.chapter.markdown import Table
from nfr_metals.reports.chapter.phrases import (
    amount,
    capitalised,
    counted,
    dotted,
    factor_unit,
    in_order,
    label,
    uncapitalised,
    years,
)
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import FindingRow

_MOST_PLANTS = 6
_CLAUSES = {
    # These checks' own words would be a verdict, which the explanation may well refute.
    "unit-slip": "a factor differs from the default by about a power of 1,000, as it would with a wrong unit",
    "implausible": "a report is far above the register's threshold, or the figure exceeds the rest of the nation's",
}
CLAUSES_OF_KINDS = {
    "balance-of-several-metals": "the carbon balance is that of a plant that also makes other metals",
    "feeding-process-counted-twice": "a report may hold the making of the plant's charge, which is also estimated",
    "feeding-process-missing": "the production of a process's charge is not known, and is not estimated",
    "factor-for-total-only": "an own factor holds for the main product only, and not for the processes beside it",
    "factor-left-with-total": "the factor that was taken over for the total is not applied to its processes",
    "figure-above-rest-of-nation": "the figure exceeds that of all other categories together",
    "key-outlasts-idle-years": "NO is still reported, as it was when the category did not occur",
    "key-over-number": "a notation key is reported although the inputs give a number",
    "own-fraction-beside-defaults": "an own factor stands beside the Guidebook's for other fractions of dust",
    "pah4-far-above-parts": "the figure is over twice the sum of its four parts",
    "part-above-whole": "the figure exceeds that of the pollutant of which it is a part",
    "plant-beside-national-production": "the plant's process has no national production, so only reports can cover it",
    "plant-fallen-silent": "a plant made no report, although it was far above the threshold in the year before",
    "production-above-capacity": "the production that is assumed for the plant exceeds its capacity",
    "production-without-plant": "a part of production has no listed plant, and takes the national factor",
    "report-far-above-threshold": "a report is far above the register's threshold",
    "route-ended": "a route of production has no amount, and is left out",
    "route-missing": "a route of production has no amount, and is left out",
    "splice-ratios-differ": "the years of the overlap differ by more than twice, so the splice is uncertain",
}
"""The rules of a check that its general words would describe wrongly."""


def figures_of(rows: Sequence[FindingRow]) -> set[tuple[str, int]]:
    """The pollutant and year of each figure that the rows are about."""
    return {(row.pollutant, year) for row in rows if row.pollutant for year in row.years}


def _distance(old: Emission, new: Emission) -> float:
    """A step from or to 0 counts for less than any other, since it has no ratio."""
    return round(abs(math.log(new.value / old.value)), 9) if old.value and new.value else 0


@dataclass
class FindingWords(View):
    category: Category
    plant_names: PlantNames
    comparability: Comparability

    def _pollutants_and_years(self, rows: list[FindingRow], plants: str = "") -> Iterator[str]:
        """A finding on no one pollutant is never merged with one that names some."""
        at = f" at {plants}" if plants else ""
        if general := [row for row in rows if not row.pollutant]:
            span = years(year for row in general for year in row.years)
            yield " in ".join(filter(None, [plants, span])) or "the whole category"
        if timeless := {row.pollutant for row in rows if row.pollutant and not row.year}:
            yield f"{self.category.naming(timeless)}{at}"
        if figures := figures_of(rows):
            yield self.category.extent(figures, at)

    def scope(self, rows: list[FindingRow]) -> str:
        """Such as "Pb at Works A in 2019"."""
        by_plant = group_by((row for row in rows if row.facility_id), lambda row: row.facility_id)
        # Plants of which the same is said share a clause. Where that leaves too many clauses, all share one.
        alike = list(group_by(by_plant, lambda plant: tuple(self._pollutants_and_years(by_plant[plant]))).values())
        clauses = list(self._pollutants_and_years([row for row in rows if not row.facility_id]))
        for plants in alike if len(alike) <= MOST_GROUPS else [list(by_plant)]:
            names = wording.listed(sorted(set(map(self.plant_names.of, plants))))
            if len(plants) > _MOST_PLANTS or len(alike) > MOST_GROUPS:
                names = f"{'one or more of ' * (len(alike) > MOST_GROUPS)}{counted(len(plants), 'plant')}"
            clauses += self._pollutants_and_years([row for plant in plants for row in by_plant[plant]], names)
        return "; for ".join(clauses)

    def _steps_into(self, figures: set[tuple[str, int]]) -> list[tuple[Emission, Emission]]:
        """Each of the figures, after that of the year before."""
        numbers = {(row.pollutant, row.year): row for row in self.category.figures if row.value is not None}
        return [
            (numbers[name, year - 1], new)
            for (name, year), new in numbers.items()
            if (name, year) in figures and (name, year - 1) in numbers
        ]

    def _step(self, old: Emission, new: Emission) -> str:
        unit, obstacle = self.category.unit(new.pollutant), self.comparability.obstacle(old, new)
        return (
            f"from {unit.quantity(old.value or 0)} in {old.year} to {unit.quantity(new.value or 0)} in "
            f"{new.year}{f'; {obstacle}' if obstacle else ''}"
        )

    def _steps(self, check: str, rows: list[FindingRow]) -> Iterator[str]:
        times = f"a factor of {amount(self.category.settings.checks.jump_factor)} or more"
        figures = figures_of(rows)
        steps = self._steps_into(figures)
        if check == "series-jump" and (
            following := [new for old, new in steps if self.comparability.follows_production(old, new)]
        ):
            when = years(new.year for new in following)
            yield f"In {when}, production differs from the year before by {times}, and emissions follow it."
            figures -= {(new.pollutant, new.year) for new in following}
        step = max(self._steps_into(figures), key=lambda step: _distance(*step), default=None)
        extent = self.category.extent(figures)
        if check == "series-jump" and len(figures) == 1 and step:
            yield f"{label(step[1].pollutant)} jumps {self._step(*step)}."
            return
        if figures and check == "series-jump":
            yield f"For {extent}, the figure differs from the year before by {times}."
        elif figures:
            yield f"For {extent}, the implied factor moves with a change of method."
        if step:
            whose = f" that of {label(step[1].pollutant)}," * (len({name for name, _ in figures}) > 1)
            yield f"The largest step is{whose} {self._step(*step)}."

    def _clause(self, row: FindingRow) -> str:
        if row.check == "incomplete" and row.pollutant == "CO2" and row.facility_id:
            return "the plant's own figure is missing or incomplete"
        if row.check == "included-elsewhere":
            figures = self.category.series.get(row.pollutant, [])
            if holders := sorted({dotted(each.included_in) for each in figures if each.year in row.years} - {""}):
                return f"the key is IE, but there is no figure in {wording.listed(holders)}, where it was looked for"
        return CLAUSES_OF_KINDS.get(row.kind) or _CLAUSES.get(row.check) or uncapitalised(CHECK_WORDS[row.check].fault)

    def statements(self, check: str, rows: list[FindingRow]) -> Iterator[str]:
        """What the findings of one check say."""
        if check in ("series-jump", "method-break"):
            yield from self._steps(check, [row for row in rows if row.kind not in CLAUSES_OF_KINDS])
            rows = [row for row in rows if row.kind in CLAUSES_OF_KINDS]
        for clause, own in group_by(rows, self._clause).items():
            is_general = not any(row.pollutant or row.facility_id or row.year for row in own)
            yield f"{capitalised(clause)}." if is_general else f"For {self.scope(own)}, {clause}."


def against_defaults(implied_factors: Sequence[ImpliedFactor], rows: list[FindingRow]) -> Table:
    """The implied factors that these findings are about, each in its last such year."""
    implied = {(row.pollutant, row.year): row for row in implied_factors}
    by_pollutant, lines = group_by(figures_of(rows), lambda figure: figure[0]), []
    for name in in_order(by_pollutant):
        last = implied.get(max(by_pollutant[name]))
        if last and last.compared_g_per_t is not None and last.default_g_per_t:
            unit, size = factor_unit(last.default_g_per_t, name)
            bounds = [amount(bound / size) for bound in (last.lower_g_per_t, last.upper_g_per_t) if bound is not None]
            factors = [amount(factor / size) for factor in (last.compared_g_per_t, last.default_g_per_t)]
            span = years(year for _, year in by_pollutant[name])
            lines.append([label(name), span, unit, *factors, " to ".join(bounds) or "–"])
    return Table(["Pollutant", "Years", "Unit", "Implied factor", "Default", "95 % interval"], lines, "lllr")
