"""How production moved, product by product."""

import math
from collections.abc import Iterator

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md
from nfr_metals.reports.chapter.phrases import capitalised, moved, paragraph, percent, production_of, quantity, years
from nfr_metals.reports.chapter.sections.production_table import is_filled_sum
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.production import Production

_NOTABLE = 0.1
"""A peak, a trough or the last year's step is told from this relative size."""


def _sum_t(rows: list[Production]) -> float:
    return sum(row.amount_t or 0 for row in rows)


def _tonnes(rows: list[Production]) -> str:
    return f"{quantity(_sum_t(rows), 't')} in {rows[0].year}{' (gap-filled)' * is_filled_sum(rows)}"


def _course(series: list[list[Production]]) -> Iterator[str]:
    """What happened between the ends."""
    ends = [_sum_t(series[0]), _sum_t(series[-1])]
    peak, trough = max(series, key=_sum_t), min(series, key=_sum_t)
    extremes = [f"highest at {_tonnes(peak)}"] * (_sum_t(peak) > (1 + _NOTABLE) * max(ends))
    extremes += [f"lowest at {_tonnes(trough)}"] * (_sum_t(trough) < (1 - _NOTABLE) * min(ends))
    if extremes:
        yield f"It was {', and '.join(extremes)}."
    before, last = series[-2][0].year, series[-1][0].year
    step = ends[1] / _sum_t(series[-2])
    if len(series) > 2 and before == last - 1 and abs(step - 1) >= _NOTABLE:
        yield f"From {before} to {last} alone it {moved(step)}."


def _shift(series: list[list[Production]]) -> Iterator[str]:
    """The process that gained most, among the years whose shares are not borrowed from others."""
    split = [rows for rows in series if all(row.process != "total" and row.basis != "split" for row in rows)]
    if len(split) < 2:
        return
    old, new = ({row.process: (row.amount_t or 0) / _sum_t(rows) for row in rows} for rows in (split[0], split[-1]))
    process = max(sorted({*old, *new}), key=lambda name: round(new.get(name, 0) - old.get(name, 0), 9))
    before, after = percent(old.get(process, 0)), percent(new.get(process, 0))
    if before != after:
        yield (
            f"The share of {production_of([process])} went from {before} in {split[0][0].year} to {after} in "
            f"{split[-1][0].year}."
        )


def _of_product(subject: str, rows: list[Production], in_detail: bool) -> Iterator[str]:
    by_year = group_by(rows, lambda row: row.year).values()
    complete = [own for own in by_year if all(row.amount_t is not None for row in own)]
    series = [own for own in complete if _sum_t(own)]
    if not series:
        return
    first, last = series[0], series[-1]
    if first is last:
        yield f"{subject} was {_tonnes(last)}."
    elif math.isclose(_sum_t(first), _sum_t(last)):
        yield f"{subject} was {_tonnes(first)} and {_tonnes(last)} alike."
    else:
        yield f"{subject} {moved(_sum_t(last) / _sum_t(first))}, from {_tonnes(first)} to {_tonnes(last)}."
    if in_detail and first is not last:
        yield from _course(series)
        yield from _shift(series)
    if idle := [own[0].year for own in complete if not _sum_t(own)]:
        yield f"There was none in {years(idle)}."


def production_trend(category: Category) -> Md:
    public = [row for row in category.production_rows if row.year not in category.secret_years]
    products = group_by((row for row in public if row.basis != "missing"), lambda row: category.product_of(row.process))
    sentences = [
        sentence
        for product in sorted(products, key=lambda name: (name != "total", name))
        for sentence in _of_product(
            capitalised(category.product_name(product)),
            [row for row in public if category.product_of(row.process) == product],
            in_detail=product == "total" or len(products) == 1,
        )
    ]
    if sentences and category.secret_years:
        sentences.append(f"This leaves out {years(category.secret_years)}, for which production is confidential.")
    return paragraph(*sentences)
