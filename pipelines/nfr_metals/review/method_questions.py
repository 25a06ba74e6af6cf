"""What reviewers ask first: what is not estimated, where an IE has gone, and Tier 1 in a key category."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.review import guidebook, reproduction
from nfr_metals.review.category_years import GIVEN, MEDIAN, TIER_1, CategoryYear
from nfr_metals.review.national import National
from nfr_metals.review.questions import Question, production_words, tables_words
from nfr_metals.review.reproduction import TOLERANCE, Part
from nfr_metals.review.series_questions import amount_words
from nfr_metals.schemas.findings import Finding, Severity
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import KeyCategory

_NON_FERROUS_COMBUSTION = "1A2b"
_DUST_FROM, _OTHERS_FROM = 2000, 1990
_TOTAL_MARGIN = 0.01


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


def _rough_tier_1(one: CategoryYear) -> tuple[Part, ...]:
    """On the least production that a pollutant implies: good enough to rank a finding, and too rough to print."""
    table = guidebook.default_table(one.nfr, editions.newest(one.nfr).blank_process)
    if not table:
        return ()
    return (Part(table, min(reproduction.implied_t(one.emitted, table).values(), default=0)),)


def _severity(year: int, pollutant: str) -> Severity:
    """A gap is no fault in the years before Annex I asks for the pollutant. Reporting BC is voluntary."""
    if pollutant == "BC":
        return "info"
    return "warning" if year >= (_DUST_FROM if pollutants()[pollutant].kind == "dust" else _OTHERS_FROM) else "info"


def _evidence(one: CategoryYear, series: Sequence[CategoryYear]) -> str:
    """What shows that the category occurs, in words that follow "has"; blank where nothing does."""
    if one.emitted:
        return f"{wording.listed(list(one.emitted)[:3])} in numbers in {one.year}"
    if one.activity and one.activity.amount_t:
        return f"production in {one.year}"
    active = [other.year for other in series if other.emitted]
    return f"numbers before and after {one.year}" if active and active[0] < one.year < active[-1] else ""


def about_not_estimated(one: CategoryYear, series: Sequence[CategoryYear]) -> Iterator[Question]:
    """A 0 where the category occurs says no more than NE does."""
    names = [name for name in pollutants() if one.keys.get(name) == "NE" or one.grams.get(name) == 0]
    if not names or not (evidence := _evidence(one, series)):
        return
    firm = one.activity if one.activity and one.activity.parts and one.activity.basis != MEDIAN else None
    all_parts = firm.parts if firm else _rough_tier_1(one)
    for name in names:
        if not (parts := [part for part in all_parts if name in part.table.factors]):
            continue
        grams = reproduction.expected_g(parts, name)
        estimate = f" On {production_words(firm)}, that gives {amount_words(name, grams)}." if firm else ""
        message = (
            f"It is {one.keys.get(name, 0)}, but the category has {evidence}, and there is a default in "
            f"{tables_words(parts)}.{estimate} Ask for an estimate."
        )
        finding = Finding(
            "incomplete",
            message,
            one.year,
            one.nfr,
            name,
            severity=_severity(one.year, name),
            cause=one.keys.get(name, "0"),
            size=one.year,
        )
        yield Question(finding, name, grams if firm else None, rank_g=grams, is_missing=True)


def _is_expected(nfr: str, pollutant: str) -> bool:
    has_default = any(pollutant in table.factors for table in guidebook.all_tables(nfr))
    return has_default or pollutant in editions.newest(nfr).combustion_pollutants


def about_included(one: CategoryYear, siblings: Sequence[CategoryYear], national: National) -> Iterator[Question]:
    """`siblings` are the year's categories. A submission's tables do not say where an IE is included."""
    holder = editions.newest(one.nfr).combustion_category or _NON_FERROUS_COMBUSTION
    if holder not in national.codes and not national.has_other_sectors:
        return
    for name in [name for name, key in one.keys.items() if key == "IE"]:
        if (one.year, holder, name) in national.combustion_numbers:
            continue
        if others := [other.nfr for other in siblings if name in other.emitted]:
            message = f"It is IE, but {holder} has no number for it. Ask whether it is in {' or '.join(others)}."
        else:
            message = (
                f"It is IE, but neither {holder} nor the rest of 2.C has a number for it. Ask where it is included."
            )
        severity = _severity(one.year, name) if not others and _is_expected(one.nfr, name) else "info"
        yield Question(Finding("included-elsewhere", message, one.year, one.nfr, name, severity=severity))


def about_negative(one: CategoryYear) -> Iterator[Question]:
    for name, grams in one.grams.items():
        if grams < 0:
            message = f"It is negative: {amount_words(name, grams)} in {one.year}. Ask what was subtracted, and why."
            yield Question(
                Finding("implausible", message, one.year, one.nfr, name, cause="negative", size=-grams), name, grams
            )


def about_totals(national: National) -> Iterator[Question]:
    for (year, name), (stated_g, sum_g) in national.totals_and_sums_g.items():
        if above(abs(stated_g - sum_g), _TOTAL_MARGIN * abs(sum_g)):
            unit = pollutants()[name].unit
            stated, summed = wording.apart(stated_g / unit_g(unit), sum_g / unit_g(unit), 3)
            message = (
                f"The national total is {stated} {unit} in {year}, but its categories add up to {summed} {unit}. "
                "Ask which of the two is right."
            )
            finding = Finding("implausible", message, year, "", name, cause="total", size=abs(stated_g - sum_g))
            yield Question(finding, name, stated_g - sum_g)


def about_dominance(one: CategoryYear, national: National, limits: Checks) -> Iterator[Question]:
    """Earlier reviews have seen the earlier years, so there only a figure above the total is asked about."""
    for name, grams in one.emitted.items():
        share = national.weight(one.year, name, grams).national_share or 0
        if share <= 0.5 or (share <= 1 + TOLERANCE and one.year != national.last_year):
            continue
        beaten = "the national total" if share > 1 + TOLERANCE else "all other categories together"
        message = f"{amount_words(name, grams)} in {one.year} is more than {beaten}. Ask what it rests on."
        # The Guidebook's own factors make steel the largest source of some pollutants.
        expected_g = reproduction.expected_g(one.activity.parts, name) if one.activity else 0
        is_usual = share <= 1 + TOLERANCE and grams <= limits.slip_factor * expected_g
        finding = Finding("implausible", message, one.year, one.nfr, name, cause=beaten, size=share)
        yield Question(replace(finding, severity="info") if is_usual else finding, name, grams)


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
