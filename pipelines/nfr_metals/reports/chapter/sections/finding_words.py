"""Findings as sentences, with the figures behind them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Table
from nfr_metals.reports.chapter.phrases import (
    alike,
    amount,
    capitalised,
    clauses_of,
    factor_unit,
    in_order,
    label,
    uncapitalised,
    years,
)
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.reports.chapter.sections.trends import method_break
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import FindingRow

_MOST_SCOPES, _MOST_PLANTS = 3, 6
# Where a check's own words would be a verdict, which the explanation may well refute.
_CLAUSES = {
    "unit-slip": "a factor differs from the default by about a power of 1,000, as it would with a wrong unit",
    "implausible": "a report is far above the register's threshold, or the figure exceeds the rest of the nation's",
}


@dataclass(frozen=True)
class Scope:
    """Each part may be blank."""

    pollutants: str
    plants: str
    years: str

    def __str__(self) -> str:
        subject = " at ".join(filter(None, [self.pollutants, self.plants]))
        return " in ".join(filter(None, [subject, self.years])) or "the whole category"


def years_of(row: FindingRow) -> range:
    return range(row.year, (row.last_year or row.year) + 1) if row.year else range(0)


def _pollutants_and_years(category: Category, rows: list[FindingRow]) -> Iterator[tuple[str, str]]:
    """A finding on no one pollutant is never merged with one that names some."""
    by_pollutant = group_by(rows, lambda row: row.pollutant)
    spans = {name: years(year for row in own for year in years_of(row)) for name, own in by_pollutant.items()}
    if "" in spans:
        yield "", spans.pop("")
    groups = alike({name: spans[name] for name in in_order(spans)})
    if len(groups) > _MOST_SCOPES:
        yield (
            category.naming(spans),
            f"some or all of {years(y for row in rows if row.pollutant for y in years_of(row))}",
        )
    else:
        yield from ((category.naming(names), span) for span, names in groups.items())


def scopes(category: Category, plant_names: PlantNames, rows: list[FindingRow]) -> list[Scope]:
    plants: dict[tuple[str, str, bool], dict[str, None]] = {}
    for facility_id, own in group_by(rows, lambda row: row.facility_id).items():
        for names, span in _pollutants_and_years(category, own):
            name = plant_names.of(facility_id) if facility_id else ""
            plants.setdefault((names, span, bool(facility_id)), {})[name] = None
    return [Scope(names, wording.listed(sorted(own)), span) for (names, span, _), own in plants.items()]


def scope(category: Category, plant_names: PlantNames, rows: list[FindingRow], preposition: str = "") -> str:
    found = scopes(category, plant_names, rows)
    if len(found) > _MOST_SCOPES and all(row.facility_id for row in rows):
        plants = sorted({plant_names.of(row.facility_id) for row in rows})
        where = (
            wording.listed(plants)
            if len(plants) <= _MOST_PLANTS
            else f"{len({row.facility_id for row in rows})} plants"
        )
        when = years(year for row in rows for year in years_of(row))
        found = [
            Scope(
                category.naming(row.pollutant for row in rows if row.pollutant),
                where,
                when and f"some or all of {when}",
            )
        ]
    return clauses_of([f"{preposition} {each}".lstrip() if place else str(each) for place, each in enumerate(found)])


def _largest_step(category: Category, rows: list[FindingRow]) -> tuple[Emission, Emission] | None:
    steps = []
    for row in rows:
        figures = {each.year: each for each in category.series.get(row.pollutant, []) if each.value is not None}
        steps += [(figures[year - 1], figures[year]) for year in years_of(row) if {year - 1, year} <= set(figures)]
    return max(steps, key=lambda step: _distance(*step), default=None)


def _distance(old: Emission, new: Emission) -> float:
    return round(abs(math.log(new.value / old.value)), 9) if old.value and new.value else math.inf


def _steps(category: Category, plant_names: PlantNames, check: str, rows: list[FindingRow]) -> Iterator[str]:
    times = f"a factor of {amount(category.settings.checks.jump_factor)} or more"
    if check == "series-jump" and (of_production := [row for row in rows if not row.pollutant]):
        when = years(year for row in of_production for year in years_of(row))
        yield f"In {when}, production differs from the year before by {times}, and emissions follow it."
    named = [row for row in rows if row.pollutant]
    if not named:
        return
    is_single = check == "series-jump" and sum(len(years_of(row)) for row in named) == 1
    step = _largest_step(category, named)
    if check != "series-jump":
        yield f"For {scope(category, plant_names, named, 'for')}, the implied factor moves with a change of method."
    elif not (is_single and step):
        yield f"For {scope(category, plant_names, named, 'for')}, the figure differs from the year before by {times}."
    if step:
        old, new = step
        unit, obstacle = category.unit(new.pollutant), method_break(category, old, new)
        subject = (
            f"{label(new.pollutant)} jumps" if is_single else f"The largest step is that of {label(new.pollutant)},"
        )
        yield (
            f"{subject} from {unit.quantity(old.value or 0)} in {old.year} to {unit.quantity(new.value or 0)} in "
            f"{new.year}{f'; {obstacle}' if obstacle else ''}."
        )


def statements(category: Category, plant_names: PlantNames, check: str, rows: list[FindingRow]) -> list[str]:
    """What the findings of one check say."""
    if check in ("series-jump", "method-break"):
        return list(_steps(category, plant_names, check, rows))
    clause = _CLAUSES.get(check) or uncapitalised(CHECK_WORDS[check].fault)
    if check == "incomplete" and all(row.pollutant == "CO2" and row.facility_id for row in rows):
        clause = "the plant's own figure is missing or incomplete"
    if not any(row.pollutant or row.facility_id or row.year for row in rows):
        return [f"{capitalised(clause)}."]
    return [f"For {scope(category, plant_names, rows, 'for')}, {clause}."]


def against_defaults(implied_factors: Sequence[ImpliedFactor], rows: list[FindingRow]) -> Table:
    """The implied factors that these findings are about, each in its last such year."""
    implied = {(row.pollutant, row.year): row for row in implied_factors}
    by_pollutant, lines = group_by((row for row in rows if row.pollutant), lambda row: row.pollutant), []
    for name in in_order(by_pollutant):
        span = sorted({year for row in by_pollutant[name] for year in years_of(row)})
        last = implied.get((name, span[-1])) if span else None
        if last and last.compared_g_per_t is not None and last.default_g_per_t:
            unit, size = factor_unit(last.default_g_per_t, name)
            bounds = [amount(bound / size) for bound in (last.lower_g_per_t, last.upper_g_per_t) if bound is not None]
            factors = [amount(factor / size) for factor in (last.compared_g_per_t, last.default_g_per_t)]
            lines.append([label(name), years(span), unit, *factors, " to ".join(bounds) or "–"])
    return Table(["Pollutant", "Years", "Unit", "Implied factor", "Default", "95 % interval"], lines, "lllr")
