"""Emission trends: how production and each pollutant moved, and why."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import (
    amount,
    capitalised,
    change,
    label,
    labels,
    moved,
    paragraph,
    percent,
    production_of,
    quantity,
    years,
)
from nfr_metals.reports.chapter.sections.activity import is_filled_sum
from nfr_metals.reports.chapter.sections.drivers import Driver, drivers, worth_naming
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Uncertainty
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.production import Production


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
    explanation: str
    """A sentence, or the end of one. Trends with the same are told together."""
    per_tonne_ratio: float | None = None


def shown_years(period: range) -> list[int]:
    if len(period) <= 6:
        return list(period)
    step = next(step for step in (5, 10, 20, 50, 100) if len(period) <= 4 * step)
    return sorted({period[0], *(year for year in period if year % step == 0), *period[-2:]})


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


def _product_trend(category: Category, product: str, rows: list[Production]) -> Iterator[str]:
    by_year = group_by(rows, lambda row: row.year)
    complete = {year: own for year, own in by_year.items() if all(row.amount_t is not None for row in own)}
    amounts = {year: sum_t for year, own in complete.items() if (sum_t := sum(row.amount_t or 0 for row in own))}
    if not amounts:
        return
    first, last, peak = min(amounts), max(amounts), max(amounts, key=lambda year: amounts[year])
    subject = "Production" if product == "total" else capitalised(production_of([product]))

    def tonnes(year: int) -> str:
        is_filled = is_filled_sum(complete[year])
        return f"{quantity(amounts[year], 't')} in {year}{' (filled)' if is_filled else ''}"

    if first == last:
        yield f"{subject} was {tonnes(last)}."
        return
    if math.isclose(amounts[first], amounts[last]):
        yield f"{subject} was {tonnes(first)}, and the same in {last}."
    else:
        yield f"{subject} {moved(amounts[last] / amounts[first])}, from {tonnes(first)} to {tonnes(last)}."
    if product != "total" and len({category.product_of(row.process) for row in category.rows(Production)}) > 1:
        return
    if amounts[peak] > max(amounts[first], amounts[last]):
        yield f"It was highest at {tonnes(peak)}."
    if last - 1 in amounts and last - 1 != first and abs(amounts[last] / amounts[last - 1] - 1) >= 0.1:
        yield f"From {last - 1} to {last} alone it {moved(amounts[last] / amounts[last - 1])}."
    split = [year for year in amounts if all(row.process != "total" for row in complete[year])]
    if len(split) > 1:
        old, new = (
            {row.process: (row.amount_t or 0) / amounts[year] for row in complete[year]}
            for year in (split[0], split[-1])
        )
        process = max(sorted({*old, *new}), key=lambda name: round(new.get(name, 0) - old.get(name, 0), 9))
        shares = percent(old.get(process, 0)), percent(new.get(process, 0))
        if shares[0] != shares[1]:
            yield (
                f"The share of {production_of([process])} went from {shares[0]} in {split[0]} to {shares[1]} in "
                f"{split[-1]}."
            )


def _production_trend(category: Category) -> Md:
    public = [row for row in category.rows(Production) if row.year not in category.secret_years]
    products = group_by(public, lambda row: category.product_of(row.process))
    ordered = sorted(products, key=lambda name: (name != "total", name))
    sentences = [sentence for product in ordered for sentence in _product_trend(category, product, products[product])]
    if sentences and category.secret_years:
        sentences.append(f"This leaves out {years(category.secret_years)}, for which production is confidential.")
    return paragraph(*sentences)


def _obstacle(category: Category, old: Emission, new: Emission) -> str:
    """Why a change cannot be traced to production and factors, if it cannot."""
    sides = [category.figure_terms[row.pollutant, row.year] for row in (old, new)]
    unknown = (_unknown(category, old.year) ^ _unknown(category, new.year)) - {"total"}
    if unknown:
        return f"The two years are not comparable, since one of them leaves out {production_of(unknown)}."
    if (old.tier == 3) != (new.tier == 3):
        if any(term.is_spliced for terms in sides for term in terms):
            return (
                f"The figure for {(new if new.tier == 3 else old).year} holds plants' reports, and the other is "
                "spliced to the years with reports."
            )
        return (
            f"The method is Tier {old.tier} in {old.year} and Tier {new.tier} in {new.year}, so the change need not "
            "be a real one."
        )
    if new.tier == 3:
        return "Both years hold plants' reports."
    if any(term.is_confidential for terms in sides for term in terms):
        return "What drove this is not shown, since production is confidential."
    return ""


def _causes(found: list[Driver], direction: float) -> str:
    with_it = wording.listed(driver.phrase for driver in found if driver.effect * direction > 0)
    against = wording.listed(driver.phrase for driver in found if driver.effect * direction <= 0)
    if not with_it:
        return f"as {against} cancel out"
    return f"owing to {with_it}" + (f" and in spite of {against}" if against else "")


def _trend(category: Category, pollutant: str) -> _Trend | None:
    figures = [row for row in category.series[pollutant] if row.value is not None]
    old = next((row for row in figures if row.value), None)
    if old is None or old is figures[-1] or not old.value:
        return None
    new = figures[-1]
    ratio = (new.value or 0) / old.value

    def told(explanation: str, per_tonne_ratio: float | None = None) -> _Trend:
        return _Trend(pollutant, old.year, new.year, ratio, explanation, per_tonne_ratio)

    growth = _growth(category, old.year, new.year)
    per_tonne = ratio / growth if growth else None
    if obstacle := _obstacle(category, old, new):
        return told(f". {obstacle}", per_tonne)
    if per_tonne is not None and math.isclose(per_tonne, 1):
        return told("" if math.isclose(ratio, 1) else ", in step with production")
    sides = [category.figure_terms[pollutant, row.year] for row in (old, new)]
    is_total = [any(term.process == "total" for term in terms) for terms in sides]
    if is_total[0] != is_total[1]:
        year = (old if is_total[0] else new).year
        return told(
            f". For {year} only total production is known, which takes other factors, so the change need not be a "
            "real one.",
            per_tonne,
        )
    found = drivers(category, old, new)
    if per_tonne is None:
        return told(f", {_causes(worth_naming(found), ratio - 1)}" if found else "")
    others = worth_naming([driver for driver in found if not driver.is_production])
    lacking = {term.process for terms in sides for term in terms if term.kind == "not-estimated"}
    caveat = f" Since {production_of(lacking)} has no factor, that need not be a real change." if lacking else ""
    return told(f", {_causes(others, per_tonne - 1)}.{caveat}" if others else ".", per_tonne)


def _per_tonne(ratios: list[float]) -> str:
    by_size = sorted(ratios, key=lambda ratio: abs(ratio - 1))
    low, high = by_size[0], by_size[-1]
    if percent(low - 1) == percent(high - 1):
        return moved(low)
    return f"{moved(low).removesuffix(' %')} to {percent(high - 1)}"


def _sentence(trends: list[_Trend], period: range) -> Md:
    first = trends[0]
    span = (
        ""
        if (first.first_year, first.last_year) == (period[0], period[-1])
        else f" from {first.first_year} to {first.last_year}"
    )
    by_change = group_by(trends, lambda trend: moved(trend.ratio))
    clauses = [f"{labels(trend.pollutant for trend in own)} {verb}" for verb, own in by_change.items()]
    if len({verb.split()[0] for verb in by_change}) == 1:
        clauses[1:] = [clause.replace(" fell by ", " by ").replace(" rose by ", " by ") for clause in clauses[1:]]
    opening = f"{wording.listed(clauses)}{span}"
    if first.per_tonne_ratio is not None:
        opening += (
            f". Per tonne of product, {'it' if len(trends) == 1 else 'they'} "
            f"{_per_tonne([trend.per_tonne_ratio or 0 for trend in trends])}"
        )
    return Md(f"{opening}{first.explanation}".removesuffix(".") + ".")


def _emission_trends(category: Category) -> list[Md]:
    found = [trend for name in category.reported if (trend := _trend(category, name))]
    groups = group_by(
        found,
        lambda trend: (
            trend.first_year,
            trend.last_year,
            trend.explanation,
            None if trend.per_tonne_ratio is None else moved(trend.per_tonne_ratio).split()[0],
        ),
    )
    return [_sentence(trends, category.settings.years) for trends in groups.values()]


def _table(category: Category) -> Table:
    period = category.settings.years
    shown, lines = shown_years(period), []
    for pollutant in category.reported:
        series = category.series[pollutant]
        old, new = series[0].value, series[-1].value
        cells = [amount(row.notation or row.value) for row in series if row.year in shown]
        since = [change(100 * (new / old - 1) if old and new is not None else None)] if len(period) > 1 else []
        lines.append([label(pollutant), series[0].unit, *cells, *since])
    return Table(["Pollutant", "Unit", *shown, *[f"Since {period[0]}"] * (len(period) > 1)], lines, "llr")


def trends(category: Category) -> Trends:
    return Trends(
        production_trend=_production_trend(category),
        emission_trends=_emission_trends(category),
        trends=_table(category),
        has_intervals=any(row.upper is not None for row in category.rows(Uncertainty) if row.pollutant != "CO2"),
    )
