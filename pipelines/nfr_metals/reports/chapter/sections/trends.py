"""Emission trends: how each pollutant moved, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import MOST_GROUPS, Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import (
    LARGEST_RATIO_IN_PCT,
    by_number,
    change,
    clauses_of,
    direction,
    label,
    moved,
    paragraph,
    shown_years,
    size_of_move,
    years,
)
from nfr_metals.reports.chapter.sections.production_trend import production_trend
from nfr_metals.reports.chapter.sections.trend_causes import Trend, TrendCauses
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Uncertainty


@dataclass(frozen=True)
class Trends:
    production_trend: Md
    emission_trends: list[Md]
    trends: Table
    has_intervals: bool


def _per_tonne(ratios: list[float]) -> str:
    """The ratios all point one way."""
    low, *_, high = sorted(ratios * 2, key=lambda ratio: abs(ratio - 1))
    if moved(low) == moved(high):
        return moved(low)
    return f"{direction(low)} by between {size_of_move(low)} and {size_of_move(high)}"


def _one_way(category: Category, trends: list[Trend]) -> str:
    """Such as "Pb fell by 40 % and Cd by 56 %"."""
    clauses: list[str] = []
    for own in group_by(trends, lambda trend: moved(trend.ratio)).values():
        names, ratio = category.naming(trend.pollutant for trend in own), own[0].ratio
        clauses.append(f"{names} by {size_of_move(ratio)}" if clauses else f"{names} {moved(ratio)}")
    return wording.listed(clauses) if len(clauses) == len(trends) else clauses_of(clauses)


def _changes(category: Category, trends: list[Trend]) -> str:
    """A rise from next to nothing is told by its two figures, since its ratio would say little."""
    steep = [trend for trend in trends if trend.ratio > LARGEST_RATIO_IN_PCT and not trend.cause]
    others = group_by((trend for trend in trends if trend not in steep), lambda trend: direction(trend.ratio))
    parts = [_one_way(category, own) for own in others.values()]
    for trend in steep:
        old, new = (category.unit(trend.pollutant).quantity(row.value or 0) for row in (trend.old, trend.new))
        parts.append(f"{label(trend.pollutant)} went from {old} to {new}")
    return (", while " if len(parts) == 2 else "; ").join(parts)


def _told(category: Category, trends: list[Trend], is_new_span: bool) -> Md:
    """The trends have the same years and the same explanation."""
    first, text = trends[0], _changes(category, trends)
    if is_new_span:
        text = f"From {first.old.year} to {first.new.year}, {text}"
    if any(trend.per_tonne_ratio and moved(trend.per_tonne_ratio) != moved(trend.ratio) for trend in trends):
        text += (
            f". Per tonne of product, {by_number(len(trends), 'it', 'they')} "
            f"{_per_tonne([trend.per_tonne_ratio or 0 for trend in trends])}"
        )
    return paragraph(f"{text}, {first.cause}." if first.cause else f"{text}.", first.caveat)


def _explained(category: Category, trends: list[Trend]) -> Iterator[Md]:
    groups = group_by(
        trends,
        lambda trend: (
            trend.span,
            trend.cause,
            trend.caveat,
            trend.per_tonne_ratio and direction(trend.per_tonne_ratio),
        ),
    )
    span = None
    for own in groups.values():
        yield _told(category, own, is_new_span=own[0].span != span)
        span = own[0].span


def _unexplained(category: Category, trends: list[Trend]) -> Iterator[Md]:
    """One paragraph tells all that have no known cause. Of many, those that ended long ago are left to the table."""
    by_span = group_by(trends, lambda trend: trend.span)
    if len(by_span) > MOST_GROUPS:
        last_year = max(last for _, last in by_span)
        by_span = {span: own for span, own in by_span.items() if span[1] >= last_year - 1}
    if trends:
        grounds = wording.listed(sorted({ground for trend in trends for ground in trend.unknown_grounds}))
        yield paragraph(
            *(_told(category, own, is_new_span=True) for own in by_span.values()),
            f"No cause is given, since these figures rest on {grounds}.",
        )


def _emission_trends(category: Category, causes: TrendCauses) -> Iterator[Md]:
    """Trends with the same explanation are told together, the longest first."""
    found = [trend for name in category.reported if (trend := causes.trend(name))]
    found.sort(key=lambda trend: (trend.old.year - trend.new.year, trend.old.year))
    yield from _explained(category, [trend for trend in found if not trend.unknown_grounds])
    yield from _unexplained(category, [trend for trend in found if trend.unknown_grounds])
    broken = group_by((each for each in found if each.earlier_break), lambda each: (each.old.year, each.earlier_break))
    for (year, obstacle), own in broken.items():
        yield Md(
            f"For {category.naming(trend.pollutant for trend in own)}, the years before {year} are not comparable "
            f"with the last, since {obstacle}."
        )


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


def trends(category: Category, causes: TrendCauses, intervals: Sequence[Uncertainty]) -> Trends:
    return Trends(
        production_trend=production_trend(category),
        emission_trends=list(_emission_trends(category, causes)),
        trends=_table(category),
        has_intervals=any(row.upper is not None for row in intervals if row.pollutant != "CO2"),
    )
