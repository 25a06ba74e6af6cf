"""Whether a category is key, by level and by trend."""

import math
from collections.abc import Sequence

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import (
    alike,
    clauses_of,
    in_order,
    label,
    labels,
    paragraph,
    percent,
)
from nfr_metals.schemas.tables.analysis import KeyCategory

_NOT_ASSESSED = "n.a."
_COLUMNS_OF_A_TABLE = 13


def key_rows(category: Category, key_categories: Sequence[KeyCategory]) -> dict[str, KeyCategory]:
    """The assessment of each pollutant that has figures."""
    return {row.pollutant: row for row in key_categories if row.pollutant in category.reported}


def key_year(category: Category, assessed: dict[str, KeyCategory]) -> int:
    return next((row.year for row in assessed.values()), category.settings.last_year)


def provisional(category: Category, assessed: dict[str, KeyCategory]) -> str:
    if not any(row.is_provisional for row in assessed.values()):
        return ""
    return (
        f"The key categories are provisional: they are those of {key_year(category, assessed)}, since the national "
        f"inventory of {category.settings.last_year} was not at hand."
    )


def _key_mark(row: KeyCategory | None) -> str:
    if row is None:
        return _NOT_ASSESSED
    trend = _NOT_ASSESSED if row.trend_share is None else "T" if row.trend_key else "–"
    return f"{'L' if row.level_key else '–'}/{trend}"


def key_tables(category: Category, assessed: dict[str, KeyCategory]) -> list[Table]:
    if not any(row.level_key or row.trend_key for row in assessed.values()):
        return []
    names = category.reported
    width = math.ceil(len(names) / math.ceil(len(names) / _COLUMNS_OF_A_TABLE))
    parts = [names[start : start + width] for start in range(0, len(names), width)]
    return [
        Table(["", *map(label, part)], [["Key", *(_key_mark(assessed.get(name)) for name in part)]], "lc")
        for part in parts
    ]


def _base_years(assessed: dict[str, KeyCategory]) -> str:
    """The year that most trends start in comes first, and stands for all that are not named."""
    bases = alike({name: row.base_year for name, row in assessed.items() if row.trend_share is not None})
    if not bases:
        return ""
    usual, *others = sorted(bases, key=lambda year: (-len(bases[year]), year))
    exceptions = clauses_of([f"{year} for {labels(bases[year])}" for year in others])
    return f"The trend is measured from {usual}{f', but from {exceptions}' * bool(exceptions)}."


def key_summary(category: Category, assessed: dict[str, KeyCategory]) -> Md:
    if not category.reported:
        return Md("")
    if not assessed:
        return Md(
            "Whether this is a key category was not assessed, since the national inventory of "
            f"{category.settings.last_year} was not at hand."
        )
    by_level = [
        f"{label(name)} ({percent(assessed[name].level_share)}{'' if place else ' of the national total'})"
        for place, name in enumerate(in_order(name for name, row in assessed.items() if row.level_key))
    ]
    by_trend = [name for name, row in assessed.items() if row.trend_key]
    no_trend = [name for name, row in assessed.items() if row.trend_share is None]
    unassessed, year = set(category.reported) - set(assessed), key_year(category, assessed)
    if by_level or by_trend or no_trend:
        level = f"a key category by level for {wording.listed(by_level)}" if by_level else "not a key category by level"
        trend = f"By trend it is key for {labels(by_trend) or 'none of the pollutants assessed'}."
        verdicts = [f"In {year} it is {level}.", trend * (len(no_trend) < len(assessed))]
    else:
        verdicts = [f"In {year} it is not a key category, by level or by trend."]
    return paragraph(
        provisional(category, assessed),
        *verdicts,
        _base_years(assessed),
        f"The trend was not assessed{f' for {labels(no_trend)}' * (len(no_trend) < len(assessed))}." * bool(no_trend),
        f"{labels(unassessed)} could not be assessed, for want of national figures." if unassessed else "",
    )
