"""The review of one Party."""

from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow as pa

from nfr_metals.review import factor_questions, method_questions, series_questions
from nfr_metals.review.category_years import CategoryYear, GivenProduction, category_years
from nfr_metals.review.national import National
from nfr_metals.review.questions import PartyFinding, Question, party_findings
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks, Settings
from nfr_metals.schemas.tables.analysis import ImpliedFactor, KeyCategory


@dataclass(frozen=True)
class PartyReview:
    country: str
    """Blank where the files do not name it."""
    years: list[CategoryYear]
    implied_factors: list[ImpliedFactor]
    key_categories: list[KeyCategory]
    findings: list[PartyFinding]


def _questions(
    years: list[CategoryYear],
    factors: list[ImpliedFactor],
    ranks: list[KeyCategory],
    national: National,
    limits: Checks,
) -> Iterator[Question]:
    by_year = group_by(years, lambda one: one.year)
    by_category = group_by(years, lambda one: one.nfr)
    factors_of = group_by(factors, lambda row: (row.year, row.nfr))
    for one in years:
        yield from factor_questions.about_factors(one, factors_of.get((one.year, one.nfr), []), limits)
        yield from factor_questions.about_dust(one, factors_of.get((one.year, one.nfr), []), limits)
        yield from method_questions.about_production(one)
        yield from method_questions.about_not_estimated(one, by_category[one.nfr])
        yield from method_questions.about_negative(one)
        yield from method_questions.about_dominance(one, national, limits)
        yield from method_questions.about_included(one, by_year[one.year], national)
        yield from method_questions.about_tier_1(one, ranks, national, limits)
    for series in by_category.values():
        yield from series_questions.about_steps(series, national, limits)
        yield from series_questions.about_tier_changes(series, national, limits)
    yield from method_questions.about_totals(national)
    if not national.has_other_sectors:
        message = (
            "The files hold only the metal industry, so a category is called key only where a national total proves it."
        )
        yield Question(Finding("incomplete", message, severity="info"))


def review_party(country: str, figures: pa.Table, given: GivenProduction, settings: Settings) -> PartyReview:
    years = category_years(figures, given)
    national = National(figures)
    ranks = national.key_categories(years, settings)
    factors = [row for one in years for row in factor_questions.implied_factors(one)]
    questions = _questions(years, factors, ranks, national, settings.checks)
    return PartyReview(country, years, factors, ranks, list(party_findings(country, questions, national)))
