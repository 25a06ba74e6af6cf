"""What to ask about a year's factors: slipped units, factors outside their interval, and dust that cannot be."""

import math
from collections.abc import Iterator
from dataclasses import replace

from nfr_metals import wording
from nfr_metals.checks.factors import slipped_power
from nfr_metals.checks.registry import above
from nfr_metals.library import editions
from nfr_metals.review.category_years import GIVEN, MEDIAN, Activity, CategoryYear
from nfr_metals.review.questions import Question, production_words, tables_words
from nfr_metals.review.reproduction import TOLERANCE
from nfr_metals.schemas.findings import Finding, Severity
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.wording import factor, figure


def _implied_factor(one: CategoryYear, activity: Activity, pollutant: str) -> ImpliedFactor:
    implied = one.grams[pollutant] / activity.amount_t
    parts = [part for part in activity.parts if pollutant in part.table.factors]
    mix = [(part.activity_t / activity.amount_t, part.table.factors[pollutant]) for part in parts]
    fit = one.fit
    return ImpliedFactor(
        year=one.year,
        nfr=one.nfr,
        pollutant=pollutant,
        activity_t=activity.amount_t,
        implied_g_per_t=implied,
        compared_g_per_t=implied if mix else None,
        default_g_per_t=sum(share * default.g_per_t for share, default in mix) if mix else None,
        lower_g_per_t=sum(share * default.lower_g_per_t for share, default in mix) if mix else None,
        upper_g_per_t=sum(share * default.upper_g_per_t for share, default in mix) if mix else None,
        default_source=f"Guidebook {editions.newest(one.nfr).guidebook}, {tables_words(parts)}" if mix else "",
        is_guidebook_only=fit is not None
        and pollutant in fit.agreeing
        and math.isclose(fit.activity_t, activity.amount_t, rel_tol=10 * TOLERANCE),
    )


def implied_factors(one: CategoryYear) -> list[ImpliedFactor]:
    if not one.activity or not one.activity.amount_t:
        return []
    return [_implied_factor(one, one.activity, pollutant) for pollutant in one.grams]


def _hold_together(factors: list[ImpliedFactor], limits: Checks) -> bool:
    """Whether most pollutants point to about one production, so that their median means something."""
    ratios = [row.implied_g_per_t / row.default_g_per_t for row in factors if row.default_g_per_t]
    return 2 * sum(1 / limits.slip_factor <= ratio <= limits.slip_factor for ratio in ratios) > len(ratios)


def about_factors(one: CategoryYear, factors: list[ImpliedFactor], limits: Checks) -> Iterator[Question]:
    """A slip is outside the interval too, but one cause is one finding."""
    if not one.activity:
        return
    is_rough = one.activity.basis == MEDIAN
    slip_severity: Severity = "info" if is_rough and not _hold_together(factors, limits) else "warning"
    for row in factors:
        if not row.default_g_per_t or row.lower_g_per_t is None or row.upper_g_per_t is None:
            continue
        implied, ratio = row.implied_g_per_t, row.implied_g_per_t / row.default_g_per_t
        power = None if row.is_guidebook_only else slipped_power(ratio, limits.slip_factor)
        if not (power or above(implied, row.upper_g_per_t) or above(row.lower_g_per_t, implied)):
            continue
        found = (
            f"On {production_words(one.activity)} in {row.year}, the factor is {factor(implied)}: "
            f"{figure(ratio)} times the {factor(row.default_g_per_t)} of {row.default_source}"
        )
        size = abs(math.log10(ratio)) if ratio > 0 else math.inf
        if power:
            suspects = "factor and production" if one.activity.basis == GIVEN else "factor"
            message = (
                f"{found}. That is about {wording.power_of_ten(abs(power))} (10^{abs(power)}) times too "
                f"{'high' if power > 0 else 'low'}. Ask for the unit of the {suspects}."
            )
            finding = Finding.about(row, "unit-slip", message, severity=slip_severity, cause=str(power), size=size)
        else:
            message = (
                f"{found}, whose 95 % interval is {factor(row.lower_g_per_t)} to {factor(row.upper_g_per_t)}. "
                "Ask for the source of the factor."
            )
            finding = Finding.about(row, "factor-outside-interval", message, cause=str(ratio > 1), size=size)
            # Where no table reproduces the year, the Party has factors of its own and the production is a guess.
            finding = replace(finding, severity="info") if is_rough else finding
        yield Question(finding, row.pollutant, one.grams[row.pollutant])
