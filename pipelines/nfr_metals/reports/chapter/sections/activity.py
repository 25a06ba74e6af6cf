"""Activity data: where production comes from, and how each missing year was filled."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.chapter.category import Category, origins
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    alike,
    amount,
    by_number,
    capitalised,
    paragraph,
    production_of,
    spaced,
    years,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Activity, Surrogate
from nfr_metals.schemas.tables.production import FILLED, Production

_FROM_YEARS = {
    "interpolated": "interpolated linearly between the figures of {}",
    "route-interpolated": "given, but for a route that is interpolated from {}",
    "extrapolated": "extrapolated, by holding the figure of {}",
    "trend": "extrapolated along the trend of {}",
    "surrogate": "scaled from a surrogate statistic, by its ratio to production in {}",
    "split": "the given total, split by the processes' shares in {}",
}
_FILLED_MARK = "†"


@dataclass(frozen=True)
class ActivityData:
    activity: Table
    activity_summary: Md
    activity_sources: Md
    gaps: list[Md]
    has_filled_years: bool
    confidential_years: Md


def rows_used(category: Category) -> list[Activity]:
    """The given rows of the inventory's years, and those outside that a gap was filled from."""
    production = category.rows(Production)
    used = origins(row.activity_origin for row in production)
    given = {(row.year, row.process) for row in production if row.basis == "given"}
    return [row for row in category.rows(Activity) if row.origin in used or (row.year, row.process) in given]


def _subject(category: Category, processes: list[str]) -> Md:
    """ "Production" alone where these are all that the category has."""
    if set(processes) == {row.process for row in category.rows(Production)} == {"total"}:
        return Md("Production")
    return capitalised(production_of(processes))


def is_filled_sum(rows: list[Production]) -> bool:
    """The parts of a given total may be filled while their sum is not."""
    return any(row.basis in FILLED and row.basis not in ("split", "difference") for row in rows)


def _cell(rows: list[Production]) -> Md:
    """The sum of these rows, or the key that stands for it."""
    if any(row.is_confidential for row in rows):
        return Md("C")
    amounts = [row.amount_t for row in rows if row.amount_t is not None]
    if not amounts:
        return Md(min((row.notation for row in rows if row.notation), default="–"))
    is_filled = rows[0].basis in FILLED if len(rows) == 1 else is_filled_sum(rows)
    return Md(amount(sum(amounts)) + _FILLED_MARK * is_filled)


def _table(category: Category) -> Table:
    known = [row for row in category.rows(Production) if row.basis != "missing"]
    processes = sorted(
        {row.process for row in known} - {"total"}, key=lambda name: (category.product_of(name) != "total", name)
    )
    summed = [process for process in processes if category.product_of(process) == "total"]
    has_total = len(summed) > 1 or any(row.process == "total" for row in known)
    columns = [*summed, *["total"] * has_total, *processes[len(summed) :]]
    lines = []
    for year, rows in group_by(known, lambda row: row.year).items():
        cells = {row.process: [row] for row in rows}
        cells["total"] = [row for row in rows if category.product_of(row.process) == "total"]
        lines.append([year, *(_cell(cells.get(column, [])) for column in columns)])
    return Table(["Year", *(spaced(column).capitalize() for column in columns)], lines, "lr")


def _sources(category: Category) -> Iterator[str]:
    by_source = group_by(rows_used(category), lambda row: row.source)
    for source, rows in sorted(by_source.items(), key=lambda item: (min(row.year for row in item[1]), item[0])):
        processes = {row.process for row in rows}
        span = {row.year for row in rows}
        others = {row.process for own in by_source.values() for row in own if row.year in span} - processes
        what = f"{production_of(processes)} in {years(span)}" if others else years(span)
        if source:
            yield f"The figures for {what} are taken from {category.cite([source])}."
        else:
            yield f"No source is on record for {what}."


def _summary(category: Category) -> Md:
    producing = {row.process for row in category.rows(Production) if row.amount_t or row.is_confidential}
    summed = sorted(process for process in producing - {"total"} if category.product_of(process) == "total")
    apart = sorted(process for process in producing if category.product_of(process) != "total")
    activity = category.edition.activity.lower()
    if summed:
        opening = f"The activity is the {activity} each year, in {production_of(summed)}."
    elif apart and "total" not in producing:
        opening = f"The activity is the yearly tonnage of {production_of(apart)}."
    else:
        opening = f"The activity is the {activity} each year."
    if len(apart) > 1 and not summed and "total" not in producing:
        beside = "These do not add up to one product."
    elif apart and (summed or "total" in producing):
        beside = (
            f"{capitalised(production_of(apart))} {by_number(len(apart), 'has its', 'have their')} own activity, "
            "which is no part of that total."
        )
    else:
        beside = ""
    unsplit = {
        row.year
        for row in category.rows(Production)
        if row.process == "total" and row.basis != "missing" and not row.notation
    }
    only_total = f"For {years(unsplit)} only the total is known." if summed and unsplit else ""
    return paragraph(opening, beside, only_total, *_sources(category))


def _how_filled(category: Category, row: Production) -> str:
    given = [int(year) for year in re.findall(r"\d{4}", row.filled_from)]
    if given and row.basis in _FROM_YEARS:
        span = " and ".join(map(str, given)) if len(given) == 2 else years(given)
        how = _FROM_YEARS[row.basis].format(span)
    else:
        how = FILLED[row.basis]
    if row.basis != "surrogate":
        return how
    surrogates = category.rows(Surrogate)
    own = [each for each in surrogates if each.process == row.process] or [
        each for each in surrogates if not each.process
    ]
    return category.citing(how, (each.source for each in own if each.year in (row.year, *given)))


def _gaps(category: Category) -> Iterator[Md]:
    """A sentence for each way in which years were filled, or left open."""
    production = category.rows(Production)
    states: dict[str, list[Production]] = {}
    for row in production:
        if row.basis in FILLED:
            states.setdefault(_how_filled(category, row), []).append(row)
        elif row.basis == "missing":
            states.setdefault("not known, and its emissions are not estimated", []).append(row)
        elif row.notation not in ("", "NO"):
            states.setdefault(
                f"given as {row.notation} ({NOTATION_KEYS[row.notation]}), and is in no figure", []
            ).append(row)
    for state, rows in states.items():
        by_process = group_by(rows, lambda row: row.process)
        for span, processes in alike(
            {name: years(row.year for row in own) for name, own in by_process.items()}
        ).items():
            yield Md(f"{_subject(category, processes)} for {span} is {state}.")


def activity_data(category: Category) -> ActivityData:
    table = _table(category)
    return ActivityData(
        activity=table,
        activity_summary=_summary(category) if table else escape("No figures of national production are at hand."),
        activity_sources=category.cite(row.source for row in rows_used(category)),
        gaps=list(_gaps(category)) if table else [],
        has_filled_years=bool(category.filled_years),
        confidential_years=years(category.secret_years),
    )
