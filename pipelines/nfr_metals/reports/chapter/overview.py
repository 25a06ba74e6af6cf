"""The facts of the overview that opens the report on several categories."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library.editions import editions
from nfr_metals.library.vocabulary import country_name, pollutants
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.comparability import Comparability
from nfr_metals.reports.chapter.factor_origins import is_guidebooks
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    Unit,
    alike,
    capitalised,
    change,
    dotted,
    in_order,
    label,
    labels,
    pah_names,
    paragraph,
    percent,
    years,
)
from nfr_metals.reports.chapter.sections.changes import changed
from nfr_metals.reports.chapter.sections.description import Methods, legend_of, methods_of
from nfr_metals.reports.chapter.sections.key_categories import key_rows, key_year, provisional
from nfr_metals.schemas.tables.analysis import KeyCategory
from nfr_metals.schemas.tables.ingested import Activity
from nfr_metals.schemas.tables.resubmission import ReplacedVersion, VersionChange

TITLE = "2.C Metal industry"
_UNKNOWN = ("NE", "C", "IE", "NR")
"""Keys behind which there may be emissions."""
_CATEGORIES_OF_A_TABLE = 6


@dataclass(frozen=True)
class Overview:
    title: str
    country: str
    submission: int
    version: str
    last_year: int
    period: Md
    scope: Md
    methods: Table
    methods_legend: str
    key_summary: Md
    key_year: int
    sources_summary: Md
    breaks: list[Md]
    emissions: list[Table]


@dataclass(frozen=True)
class Outline:
    """What the overview takes from one category."""

    category: Category
    comparability: Comparability
    methods: Methods
    key_rows: dict[str, KeyCategory]
    uses_defaults: bool
    replaced_version: str
    """Blank unless this is a resubmission."""
    differs_from_replaced: bool


def outline(
    category: Category,
    activity: Sequence[Activity],
    comparability: Comparability,
    key_categories: Sequence[KeyCategory],
    versions: Sequence[ReplacedVersion],
    changes: Sequence[VersionChange],
) -> Outline:
    uses_defaults = any(map(is_guidebooks, category.terms))
    return Outline(
        category,
        comparability,
        methods_of(category, activity),
        key_rows(category, key_categories),
        uses_defaults,
        replaced_version=versions[0].version if versions else "",
        differs_from_replaced=bool(changed(changes)) or not changes,
    )


def _name(category: Category) -> str:
    return f"{category.edition.name.lower()} ({dotted(category.nfr)})"


def _resubmission(outlines: Sequence[Outline]) -> str:
    if not outlines[0].replaced_version:
        return ""
    revised = wording.listed(dotted(each.category.nfr) for each in outlines if each.differs_from_replaced)
    opening = f"This version replaces {escape(outlines[0].replaced_version)}"
    return f"{opening}, and the chapters say what changed in {revised}." if revised else f"{opening}."


def _scope(outlines: Sequence[Outline]) -> Md:
    categories = [each.category for each in outlines]
    others = [dotted(nfr) for nfr in editions() if nfr not in {category.nfr for category in categories}]
    unchecked = [
        dotted(each.category.nfr)
        for each in outlines
        if each.uses_defaults and not each.category.edition.checked_against_print
    ]
    return paragraph(
        f"This report covers {wording.listed(map(_name, categories))}. A chapter on each follows this overview.",
        f"It does not cover {wording.listed(others)}, and its sums leave them out." if others else "",
        _resubmission(outlines),
        f"The default factors of {wording.listed(unchecked)} were taken from the EEA's emission factor database, and "
        "were not checked against the printed Guidebook."
        if unchecked
        else "",
        pah_names([name for category in categories for name in category.reported]),
    )


def _key_cell(category: Category, assessed: dict[str, KeyCategory]) -> Md:
    if not assessed:
        return Md("not assessed" if category.reported else "–")
    marks = {name: "L" * assessed[name].level_key + "T" * assessed[name].trend_key for name in in_order(assessed)}
    return Md(", ".join(f"{label(name)} ({'/'.join(mark)})" for name, mark in marks.items() if mark) or "none")


def _key_summary(outlines: Sequence[Outline]) -> Md:
    rows = [each.key_rows.get(name) for each in outlines for name in each.category.reported]
    if not any(rows):
        year = outlines[0].category.settings.last_year
        return Md(f"Key categories were not assessed, since the national inventory of {year} was not at hand.")
    is_partial = any(row is None or row.trend_share is None for row in rows)
    return paragraph(
        max(provisional(each.category, each.key_rows) for each in outlines),
        "Not every pollutant and trend could be assessed for key categories; the chapters say which." * is_partial,
    )


def _sum(categories: Sequence[Category], pollutant: str, place: int) -> float | None:
    values = [value for category in categories if (value := category.series[pollutant][place].value) is not None]
    return sum(values) if values else None


def common_unit(categories: Sequence[Category], pollutant: str) -> Unit:
    values = (row.value for category in categories for row in category.series[pollutant])
    return Unit.fitting(pollutants()[pollutant].unit, values)


def _largest_sources(categories: Sequence[Category], names: list[str]) -> Iterator[str]:
    leaders, shares = {}, {}
    for name in names:
        if total := _sum(categories, name, -1):
            values = {category: category.series[name][-1].value or 0 for category in categories}
            leaders[name] = max(values, key=lambda category: values[category])
            shares[name] = values[leaders[name]] / total
    for category, own in sorted(alike(leaders).items(), key=lambda item: -len(item[1])):
        only = [name for name in own if shares[name] > 1 - 1e-12]
        largest = wording.listed(f"{label(name)} ({percent(shares[name])})" for name in own if name not in only)
        roles = [f"the largest source of {largest}"] * bool(largest)
        roles += [f"the only source estimated for {labels(only)}"] * bool(only)
        yield f"{_name(category)} is {', and '.join(roles)}."


def _unknown_years(category: Category, pollutant: str) -> set[int]:
    return {row.year for row in category.series[pollutant] if row.notation in _UNKNOWN}


def _breaks(outlines: Sequence[Outline]) -> Iterator[Md]:
    """Where a category lacks years or changes its method, the sum has steps that are none in the emissions."""
    for each in outlines:
        category = each.category
        unknown = {name: _unknown_years(category, name) for name in category.reported}
        whole = set.intersection(*unknown.values()) if unknown else set()
        gaps = category.extent((name, year) for name, own in unknown.items() for year in own - whole)
        clauses = [f"has no figures for {years(whole)}"] * bool(whole) + [f"has no figure for {gaps}"] * bool(gaps)
        if clauses:
            yield Md(f"{capitalised(_name(category))} {', and also '.join(clauses)}.")
        ends = {name: (category.series[name][0], category.series[name][-1]) for name in category.reported}
        obstacles = {name: each.comparability.obstacle(old, new) for name, (old, new) in ends.items()}
        for obstacle, names in alike(obstacles).items():
            if obstacle:
                yield Md(f"For {category.naming(names)} in {_name(category)}, {obstacle}.")


def _emissions(categories: Sequence[Category], names: list[str]) -> list[Table]:
    """In parts that fit a page. The last has the sums."""
    period, lines = categories[0].settings.years, []
    for name in names:
        last = [category.series[name][-1] for category in categories]
        old, new = _sum(categories, name, 0), _sum(categories, name, -1)
        is_comparable = all(
            len(_unknown_years(category, name) & {period[0], period[-1]}) != 1 for category in categories
        )
        since = change(100 * (new / old - 1) if old and new is not None and is_comparable else None)
        unit = Unit.fitting(pollutants()[name].unit, [new])
        cells = [unit.amount(row.notation or row.value) for row in last]
        lines.append([label(name), unit.name, *cells, unit.amount(new), *[since] * (len(period) > 1)])
    header = ["Pollutant", "Unit", *(dotted(category.nfr) for category in categories), "Sum"]
    header += [f"Since {period[0]}"] * (len(period) > 1)
    parts = [slice(2, 2 + _CATEGORIES_OF_A_TABLE), slice(2 + _CATEGORIES_OF_A_TABLE, None)]
    if len(categories) <= _CATEGORIES_OF_A_TABLE:
        parts = [slice(2, None)]
    tables = [Table(header[:2] + header[part], [line[:2] + line[part] for line in lines], "llr") for part in parts]
    return tables if names else []


def overview(outlines: Sequence[Outline]) -> Overview:
    categories = [each.category for each in outlines]
    settings = categories[0].settings
    names = in_order(name for category in categories for name in category.reported)
    lines = [
        [
            each.category.title,
            years(each.category.years_with_numbers) or "–",
            *each.methods.cells,
            _key_cell(each.category, each.key_rows),
        ]
        for each in outlines
    ]
    sources = list(_largest_sources(categories, names))
    return Overview(
        title=TITLE,
        country=country_name(settings.country),
        submission=settings.submission,
        version=settings.version,
        last_year=settings.last_year,
        period=years(settings.years),
        scope=_scope(outlines),
        methods=Table(
            ["Category", "Years with figures", "Method", "Activity data", "Emission factors", "Key category"],
            lines,
            "l",
        ),
        methods_legend=legend_of([each.methods for each in outlines]),
        key_summary=_key_summary(outlines),
        key_year=min(key_year(each.category, each.key_rows) for each in outlines),
        sources_summary=paragraph(
            *(f"Among these categories in {settings.last_year}, {text}" for text in sources[:1]),
            *map(capitalised, sources[1:]),
        ),
        breaks=list(_breaks(outlines)),
        emissions=_emissions(categories, names),
    )
