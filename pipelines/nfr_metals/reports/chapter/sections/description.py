"""The short description: what is reported, by which methods, and whether it is a key category."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals.checks.notes import Notes
from nfr_metals.library.vocabulary import country_name
from nfr_metals.reports.chapter.category import MOST_GROUPS, Category
from nfr_metals.reports.chapter.factor_origins import factor_type
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    clauses_of,
    dotted,
    label,
    labels,
    pah_names,
    paragraph,
    years,
)
from nfr_metals.reports.chapter.sections.activity import rows_used
from nfr_metals.reports.chapter.sections.key_categories import key_rows, key_summary, key_tables, key_year
from nfr_metals.schemas.inputs import CHAPTER_TOPICS, SOURCE_TYPES
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import KeyCategory
from nfr_metals.schemas.tables.ingested import Activity, Note

_NOT_STATED = "not stated"
_MEANINGS = {
    "T1": "Tier 1",
    "T2": "Tier 2",
    "T3": "Tier 3",
    "D": "default",
    "CS": "country-specific",
    **SOURCE_TYPES,
}


@dataclass(frozen=True)
class Methods:
    tiers: list[str]
    activity: list[str]
    factors: list[str]

    @property
    def cells(self) -> list[str]:
        return [", ".join(codes) or "–" for codes in (self.tiers, self.activity, self.factors)]


@dataclass(frozen=True)
class Description:
    title: str
    nfr: str
    name: str
    country: str
    submission: int
    version: str
    first_year: int
    last_year: int
    period: str
    guidebook: int
    guidebook_source: Md
    pollutants: Md
    scope: Md
    combustion: Md
    notes: dict[str, list[Md]]
    methods: Table
    methods_legend: str
    tier_details: list[Md]
    tiers: list[str]
    """The same as plain text, which a template may join."""
    has_unknown_factors: bool
    key_categories: list[Table]
    key_summary: Md
    key_year: int


def methods_of(category: Category, activity: Sequence[Activity]) -> Methods:
    terms = [term for term in category.terms if term.tier and term.kind != "own-estimate"]
    with_amounts = [row for row in rows_used(category, activity) if not row.notation]
    kinds = {row.source_type.upper() or _NOT_STATED for row in with_amounts}
    kinds |= {"PS" for term in terms if term.kind == "report"}
    tiers = {row.tier for row in category.figures if row.value is not None}
    return Methods(
        [f"T{tier}" if tier else _NOT_STATED for tier in (1, 2, 3, None) if tier in tiers],
        [kind for kind in (*SOURCE_TYPES, _NOT_STATED) if kind in kinds],
        [kind for kind in ("D", "CS", "PS", "unknown") if kind in set(map(factor_type, terms))],
    )


def legend_of(methods: list[Methods]) -> str:
    used = {code for each in methods for code in (*each.tiers, *each.activity, *each.factors)}
    return "; ".join(f"{code}: {meaning}" for code, meaning in _MEANINGS.items() if code in used)


def _scope(category: Category) -> Md:
    if not category.reported:
        return Md(f"For {years(category.settings.years)}, this category reports notation keys only.")
    spans = group_by(
        category.reported, lambda name: frozenset(row.year for row in category.series[name] if row.value is not None)
    )
    clauses = [f"of {labels(spans[span])} for {years(span)}" for span in sorted(spans, key=len, reverse=True)]
    opening = f"This category reports emissions {clauses_of(clauses)}."
    if len(spans) > MOST_GROUPS:
        opening = (
            f"This category reports emissions of {labels(category.reported)} for {years(category.years_with_numbers)}. "
            "Not all of them have a figure in every year: the section on completeness lists the gaps."
        )
    figures = group_by(category.figures, lambda row: row.year)
    idle = {year for year, rows in figures.items() if all(row.notation == "NO" for row in rows)}
    keyed = set(figures) - idle - set(category.years_with_numbers)
    return paragraph(
        opening,
        f"In {years(idle)} the source did not occur." if idle else "",
        f"For {years(keyed)} it has notation keys only." if keyed else "",
        pah_names(category.reported),
    )


def _combustion(category: Category) -> Md:
    burnt = category.settings.combustion_pollutants(category.nfr)
    if not (burnt and category.edition.combustion_category):
        return Md("")
    terms = [term for term in category.terms if term.pollutant in burnt and term.pollutant in category.reported]
    unknown = {term.pollutant for term in terms if term.kind == "own-estimate" or factor_type(term) == "unknown"}
    of_process = set(burnt) & set(category.reported) - unknown
    return paragraph(
        f"Emissions of {labels(burnt)} from the combustion of fuel belong to "
        + dotted(category.edition.combustion_category)
        + ("." if unknown else ", and are not estimated in this chapter."),
        f"What this chapter gives for {labels(of_process)} is attributed to the process." if of_process else "",
        f"Whether the figures for {labels(unknown)} hold some of them is not on record." if unknown else "",
    )


def _notes_on(notes: Sequence[Note], topic: str) -> list[Md]:
    """The compiler's paragraphs, each note led by the pollutant and the years that it is about."""
    paragraphs = []
    for note in notes:
        if note.topic == topic and note.text.strip():
            span = "–".join(str(year) for year in (note.year, note.last_year) if year)
            scope = ", ".join(filter(None, [note.pollutant and label(note.pollutant), span]))
            first, *more = map(escape, filter(str.strip, note.text.split("\n")))
            paragraphs += [Md(f"{scope}: {first}" if scope else first), *more]
    return paragraphs


def _tiers(category: Category) -> list[Md]:
    """Pollutants are named only where a year has several tiers."""
    figures = [row for row in category.figures if row.value is not None]
    tiers_of_year = {year: {row.tier for row in rows} for year, rows in group_by(figures, lambda row: row.year).items()}
    phrases = []
    for tier in (1, 2, 3):
        rows = [row for row in figures if row.tier == tier]
        whole = {row.year for row in rows if len(tiers_of_year[row.year]) == 1}
        lowest = {row.year for row in rows if not any((other or 0) < tier for other in tiers_of_year[row.year])}
        named = category.extent((row.pollutant, row.year) for row in rows if row.year not in lowest)
        parts = [f"{'' if whole == lowest else 'as a rule '}in {years(lowest)}"] if lowest else []
        parts += [f"for {named}"] if named else []
        if parts:
            phrases.append(Md(f"Tier {tier} {clauses_of(parts)}"))
    return phrases


def description(
    category: Category,
    activity: Sequence[Activity],
    notes: Notes,
    key_categories: Sequence[KeyCategory],
) -> Description:
    settings, methods, tiers = category.settings, methods_of(category, activity), _tiers(category)
    assessed = key_rows(category, key_categories)
    return Description(
        title=category.title,
        nfr=dotted(category.nfr),
        name=category.edition.name,
        country=country_name(settings.country),
        submission=settings.submission,
        version=settings.version,
        first_year=settings.first_year,
        last_year=settings.last_year,
        period=years(settings.years),
        guidebook=category.edition.guidebook,
        guidebook_source=category.cite([category.edition.citation]),
        pollutants=labels(category.reported),
        scope=_scope(category),
        combustion=_combustion(category),
        notes={topic: _notes_on(notes.in_force, topic) for topic in CHAPTER_TOPICS},
        methods=Table(
            ["Category", "Method", "Activity data", "Emission factors"], [[dotted(category.nfr), *methods.cells]], "l"
        ),
        methods_legend=legend_of([methods]),
        tier_details=tiers,
        tiers=[re.sub(r"</?sub>", "", tier) for tier in tiers],
        has_unknown_factors="unknown" in methods.factors,
        key_categories=key_tables(category, assessed),
        key_year=key_year(category, assessed),
        key_summary=key_summary(category, assessed),
    )
