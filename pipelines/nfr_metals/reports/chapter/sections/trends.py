"""Emission trends: how each pollutant moved, and why."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import (
    by_number,
    change,
    counted,
    in_words,
    label,
    moved,
    paragraph,
    percent,
    production_of,
    shown_years,
    years,
)
from nfr_metals.reports.chapter.sections.drivers import Driver, drivers, worth_naming
from nfr_metals.reports.chapter.sections.production_trend import production_trend
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Uncertainty
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.ingested import OwnFactor

_NEARLY = 0.1
"""Emissions follow production where the change per tonne is under this part of the change in production."""


@dataclass(frozen=True)
class Trends:
    production_trend: Md
    emission_trends: list[Md]
    trends: Table
    has_intervals: bool


@dataclass(frozen=True)
class _Trend:
    pollutant: str
    first_year: int
    last_year: int
    ratio: float
    per_tonne_ratio: float | None = None
    """Only where it is worth telling."""
    cause: str = ""
    """The end of a sentence."""
    caveat: str = ""
    earlier_break: str = ""
    """Why the years before the first are left out."""


def _terms(category: Category, figure: Emission) -> list[Contribution]:
    return category.figure_terms.get((figure.pollutant, figure.year), [])


def _unknown(category: Category, year: int) -> set[str]:
    return {
        row.process for row in category.production.get(year, []) if row.amount_t is None and not row.is_confidential
    }


def _growth(category: Category, first_year: int, last_year: int) -> float | None:
    """The ratio of production, where both years have one product whose amount is known and public."""
    before, after = (category.production.get(year, []) for year in (first_year, last_year))
    products = {category.product_of(row.process) for row in before + after if row.amount_t}
    is_secret = category.secret_years & {first_year, last_year}
    if is_secret or len(products) != 1 or _unknown(category, first_year) != _unknown(category, last_year):
        return None
    old_t, new_t = (sum(row.amount_t or 0 for row in rows) for rows in (before, after))
    return new_t / old_t if old_t else None


def method_break(category: Category, old: Emission, new: Emission) -> str:
    """Why the two figures are not comparable, as a clause. Blank where they are."""
    for one, other in ((old, new), (new, old)):
        if missing := _unknown(category, one.year) & {term.process for term in _terms(category, other) if term.tier}:
            return f"{one.year} leaves out {production_of(missing)}"
    if any(term.is_spliced for row in (old, new) for term in _terms(category, row)):
        return ""
    if (old.tier == 3) != (new.tier == 3):
        return f"the method is Tier {old.tier} in {old.year} and Tier {new.tier} in {new.year}"
    totals = [row.year for row in (old, new) if any(term.process == "total" for term in _terms(category, row))]
    if len(totals) == 1 and new.tier != 3:
        return f"only total production is known for {totals[0]}, which takes other factors"
    return ""


def _of_reports(category: Category, old: Emission, new: Emission) -> str:
    """What the plants' reports have to do with a change."""
    before, after = ([term for term in _terms(category, row) if term.kind == "report"] for row in (old, new))
    if not (before and after):
        reported, spliced = (new, old) if after else (old, new)
        return f"The figure for {reported.year} holds plants' reports, to which that for {spliced.year} is spliced."
    plants = [{term.facility_id for term in terms} for terms in (before, after)]
    if plants[0] != plants[1]:
        return (
            f"A part of that may come from which plants reported: {in_words(len(plants[0]))} in {old.year}, and "
            f"{in_words(len(plants[1]))} in {new.year}."
        )
    same = f"The same {counted(len(plants[0]), 'plant').removeprefix('one ')} reported in both years"
    if any(term.value is None for term in before + after) or not (reported_before := sum(t.value for t in before)):
        return f"{same}."
    ratio = sum(term.value for term in after) / reported_before
    return f"{same}, and {by_number(len(plants[0]), 'its report', 'their reports')} {moved(ratio)}."


def _causes(found: list[Driver], direction: float) -> str:
    with_it = wording.listed(driver.phrase for driver in found if driver.effect * direction > 0)
    against = wording.listed(driver.phrase for driver in found if driver.effect * direction <= 0)
    if not with_it:
        return f"as {against} cancel out" if against else ""
    return f"owing to {with_it}" + (f", and in spite of {against}" if against else "")


def _explained(category: Category, own_factors: Sequence[OwnFactor], old: Emission, new: Emission) -> _Trend:
    """The two figures are comparable, and the first is not 0."""
    trend = _Trend(new.pollutant, old.year, new.year, (new.value or 0) / (old.value or 1))
    terms = _terms(category, old) + _terms(category, new)
    growth = _growth(category, old.year, new.year)
    per_tonne = trend.ratio / growth if growth and not math.isclose(growth, 1) else None
    if 3 in (old.tier, new.tier):
        return replace(trend, per_tonne_ratio=per_tonne, caveat=_of_reports(category, old, new))
    if growth and per_tonne and abs(per_tonne - 1) < _NEARLY * min(abs(growth - 1), 1):
        return replace(trend, cause=f"{'' if math.isclose(per_tonne, 1) else 'largely '}in step with production")
    if any(term.is_confidential for term in terms):
        return replace(trend, caveat="What drove this is not shown, since production is confidential.")
    if len({term.process == "total" for term in terms if category.product_of(term.process) == "total"}) > 1:
        return replace(trend, per_tonne_ratio=per_tonne, caveat="Both years are spliced to the years with reports.")
    found = drivers(category, own_factors, old, new)
    if per_tonne is not None:
        found = [driver for driver in found if not driver.is_production]
    is_incomplete = any(term.kind == "not-estimated" for term in terms) and any(not d.is_production for d in found)
    return replace(
        trend,
        per_tonne_ratio=per_tonne,
        cause=_causes(worth_naming(found), (trend.ratio if per_tonne is None else per_tonne) - 1),
        caveat="That need not be a real change, since production without a factor is left out." * is_incomplete,
    )


def _trend(category: Category, own_factors: Sequence[OwnFactor], pollutant: str) -> _Trend | None:
    """From the first year that can be compared with the last."""
    *earlier, new = (row for row in category.series[pollutant] if row.value is not None)
    earlier = [row for row in earlier if row.value]
    if not earlier:
        return None
    obstacle = method_break(category, earlier[0], new)
    old = next((row for row in earlier if not method_break(category, row, new)), None)
    if old is None:
        ratio = (new.value or 0) / (earlier[0].value or 1)
        caveat = f"That need not be a real change, since {obstacle}."
        return _Trend(pollutant, earlier[0].year, new.year, ratio, caveat=caveat)
    return replace(_explained(category, own_factors, old, new), earlier_break=obstacle)


def _per_tonne(ratios: list[float]) -> str:
    """They all point one way."""
    low, *_, high = sorted(ratios * 2, key=lambda ratio: abs(ratio - 1))
    if percent(low - 1) == percent(high - 1):
        return moved(low)
    return f"{moved(low).replace(' by ', ' by between ')} and {percent(high - 1)}"


def _changes(category: Category, trends: list[_Trend]) -> str:
    """Such as "Pb fell by 40 % and Cd by 56 %, while Hg rose by 3 %"."""
    parts = []
    for verb, alike in group_by(trends, lambda trend: moved(trend.ratio).partition(" by ")[0]).items():
        clauses = [
            f"{category.naming(trend.pollutant for trend in own)} {phrase}"
            for phrase, own in group_by(alike, lambda trend: moved(trend.ratio)).items()
        ]
        parts.append(wording.listed([clauses[0], *(clause.replace(f" {verb} ", " ") for clause in clauses[1:])]))
    return ", while ".join(parts[:2]) + "".join(f", and {part}" for part in parts[2:])


def _told(category: Category, trends: list[_Trend], is_new_span: bool) -> Md:
    first, text = trends[0], _changes(category, trends)
    if is_new_span:
        text = f"From {first.first_year} to {first.last_year}, {text}"
    if any(trend.per_tonne_ratio and moved(trend.per_tonne_ratio) != moved(trend.ratio) for trend in trends):
        text += (
            f". Per tonne of product, {by_number(len(trends), 'it', 'they')} "
            f"{_per_tonne([trend.per_tonne_ratio or 0 for trend in trends])}"
        )
    return paragraph(f"{text}, {first.cause}." if first.cause else f"{text}.", first.caveat)


def _emission_trends(category: Category, own_factors: Sequence[OwnFactor]) -> list[Md]:
    """Trends with the same explanation are told together, the longest first."""
    found = [trend for name in category.reported if (trend := _trend(category, own_factors, name))]
    groups = group_by(
        sorted(found, key=lambda trend: (trend.first_year - trend.last_year, trend.first_year)),
        lambda trend: (
            (trend.first_year, trend.last_year),
            trend.cause,
            trend.caveat,
            None if trend.per_tonne_ratio is None else moved(trend.per_tonne_ratio).split()[0],
        ),
    )
    spans = [key[0] for key in groups]
    broken = group_by(
        (each for each in found if each.earlier_break), lambda each: (each.first_year, each.earlier_break)
    )
    return [
        _told(category, trends, is_new_span=place == 0 or spans[place] != spans[place - 1])
        for place, trends in enumerate(groups.values())
    ] + [
        Md(
            f"For {category.naming(trend.pollutant for trend in trends)}, the years before {year} are not comparable "
            f"with the last, since {obstacle}."
        )
        for (year, obstacle), trends in broken.items()
    ]


def _table(category: Category) -> Table:
    shown, lines = shown_years(category.years_with_numbers), []
    for pollutant in category.reported:
        figures, unit = [row for row in category.series[pollutant] if row.year in shown], category.unit(pollutant)
        old, new = figures[0].value, figures[-1].value
        since = [change(100 * (new / old - 1) if old and new is not None else None)] * (len(shown) > 1)
        lines.append(
            [label(pollutant), unit.name, *(unit.amount(row.notation or row.value) for row in figures), *since]
        )
    since_header = [f"Change {years(range(shown[0], shown[-1] + 1))}"] if len(shown) > 1 else []
    return Table(["Pollutant", "Unit", *shown, *since_header], lines, "llr")


def trends(category: Category, own_factors: Sequence[OwnFactor], intervals: Sequence[Uncertainty]) -> Trends:
    return Trends(
        production_trend=production_trend(category),
        emission_trends=_emission_trends(category, own_factors),
        trends=_table(category),
        has_intervals=any(row.upper is not None for row in intervals if row.pollutant != "CO2"),
    )
