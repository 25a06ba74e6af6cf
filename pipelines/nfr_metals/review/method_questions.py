"""What reviewers ask first: what is not estimated, where an IE has gone, and Tier 1 in a key category."""

from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL
from nfr_metals.review import guidebook, reproduction
from nfr_metals.review.category_years import GIVEN, MEDIAN, TIER_1, CategoryYear
from nfr_metals.review.national import National
from nfr_metals.review.questions import Question, production_words, tables_words
from nfr_metals.review.reproduction import Part
from nfr_metals.review.series_questions import amount_words
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import KeyCategory

_NON_FERROUS_COMBUSTION = "1A2b"


def about_production(one: CategoryYear) -> Iterator[Question]:
    """Says what the implied factors rest on, where the file has no production."""
    activity = one.activity
    if activity and activity.basis != GIVEN:
        tables = tables_words(activity.parts)
        how = f"the median of the pollutants under {tables}" if activity.basis == MEDIAN else f"by {tables}"
        message = (
            f"No production is given. The figures point to {production_words(activity)} in {one.year}, {how}. "
            "Give --activity for a firmer check."
        )
        yield Question(Finding("gap-filled", message, one.year, one.nfr, severity="info", cause=how))
    elif not activity and one.emitted:
        message = "No production is given or implied, so the implied factors were not checked. Give --activity."
        yield Question(Finding("incomplete", message, one.year, one.nfr, severity="info"))


def _default_parts(one: CategoryYear) -> tuple[Part, ...]:
    """The tables that would estimate it. Without a firm production, Tier 1 on the least that a pollutant implies."""
    if one.activity and one.activity.parts and one.activity.basis != MEDIAN:
        return one.activity.parts
    table = guidebook.default_table(one.nfr, editions.newest(one.nfr).blank_process)
    if not table:
        return ()
    return (Part(table, min(reproduction.implied_t(one.emitted, table).values(), default=0)),)


def about_not_estimated(one: CategoryYear) -> Iterator[Question]:
    names = [name for name, key in one.keys.items() if key == "NE"]
    is_produced = one.activity is not None and one.activity.amount_t > 0
    if not names or not (one.emitted or is_produced):
        return
    evidence = f"{wording.listed(list(one.emitted)[:3])} in numbers" if one.emitted else "production"
    all_parts = _default_parts(one)
    for name in names:
        if not (parts := [part for part in all_parts if name in part.table.factors]):
            continue
        grams = reproduction.expected_g(parts, name)
        message = f"It is NE, but the category has {evidence} in {one.year}, and {tables_words(parts)} a default."
        is_firm = one.activity is not None and one.activity.parts == all_parts and one.activity.basis != MEDIAN
        if is_firm and one.activity:
            message += f" On {production_words(one.activity)} that gives {amount_words(name, grams)}."
        finding = Finding("incomplete", f"{message} Ask for an estimate.", one.year, one.nfr, name, size=one.year)
        yield Question(finding, name, grams)


def about_included(one: CategoryYear, siblings: Sequence[CategoryYear], national: National) -> Iterator[Question]:
    """`siblings` are the year's categories. A submission's tables do not say where an IE is included."""
    holder = editions.newest(one.nfr).combustion_category or _NON_FERROUS_COMBUSTION
    if holder not in national.codes and not national.has_other_sectors:
        return
    for name in [name for name, key in one.keys.items() if key == "IE"]:
        if (one.year, holder, name) in national.combustion_numbers:
            continue
        message = f"It is IE, but {holder} has no number for it."
        if others := [other.nfr for other in siblings if name in other.emitted]:
            message += f" Ask whether it is in {' or '.join(others)}."
        else:
            message += " Nor has any category of the metal industry. Ask where it is included."
        severity = "info" if others else "warning"
        yield Question(Finding("included-elsewhere", message, one.year, one.nfr, name, severity=severity))


def about_tier_1(
    one: CategoryYear, ranks: Sequence[KeyCategory], national: National, limits: Checks
) -> Iterator[Question]:
    if one.method != TIER_1 or not one.fit:
        return
    for rank in ranks:
        if (rank.year, rank.nfr) != (one.year, one.nfr) or rank.pollutant not in one.fit.agreeing:
            continue
        if rank.level_key or rank.trend_key:
            start = f"It is a key category by {wording.listed(['level'] * rank.level_key + ['trend'] * rank.trend_key)}"
        elif national.is_extract(rank.pollutant) and 100 * rank.level_share >= limits.significance_pct:
            start = "It may be a key category (the file lacks the other categories)"
        else:
            continue
        message = f"{start}, and Tier 1 ({tables_words(one.fit.parts)}) reproduces it. Ask for a higher tier."
        if equal := [fit.tables for fit in one.fits if fit.parts[0].table.process != TOTAL]:
            message += f" The same figures follow from {' or '.join(equal)}, so ask first which table was used."
        yield Question(Finding.about(rank, "key-category-tier-1", message), rank.pollutant, one.grams[rank.pollutant])
