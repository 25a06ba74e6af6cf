"""What to ask about a year's factors: slipped units, factors outside their interval, and dust that cannot be."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from nfr_metals import wording
from nfr_metals.checks import dust, judgements
from nfr_metals.checks.factors import against_default
from nfr_metals.checks.judgements import PER_CENT_POWERS
from nfr_metals.library import editions
from nfr_metals.review import guidebook, reproduction
from nfr_metals.review.category_years import GIVEN, MEDIAN, Activity, CategoryYear
from nfr_metals.review.questions import Question, production_words, tables_words
from nfr_metals.review.reproduction import TOLERANCE
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Emission


def _weighted(parts: Sequence[tuple[float, float | None]]) -> float | None:
    """None unless every part has a value."""
    known = [share * value for share, value in parts if value is not None]
    return sum(known) if parts and len(known) == len(parts) else None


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
        default_g_per_t=_weighted([(share, default.g_per_t) for share, default in mix]),
        lower_g_per_t=_weighted([(share, default.lower_g_per_t) for share, default in mix]),
        upper_g_per_t=_weighted([(share, default.upper_g_per_t) for share, default in mix]),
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


def _question(finding: Finding, activity: Activity) -> str:
    if finding.check != "unit-slip":
        return "Ask for the source of the factor."
    return f"Ask for the {'units of factor and production' if activity.basis == GIVEN else 'unit of the factor'}."


def _black_carbon_slip(one: CategoryYear, limits: Checks) -> Finding | None:
    """BC is a share of PM2.5, so it can be judged without any production. No table may explain it."""
    emitted = one.emitted
    if "BC" not in emitted or "PM2.5" not in emitted:
        return None
    tables = [part.table for part in one.fit.parts] if one.fit else guidebook.all_tables(one.nfr)
    shares = [t.factors["BC"].g_per_t / t.factors["PM2.5"].g_per_t for t in tables if "BC" in t.factors]
    share = emitted["BC"] / emitted["PM2.5"]
    if not shares or min(shares) / limits.slip_factor <= share <= max(shares) * limits.slip_factor:
        return None
    powers = ((default, judgements.slipped_power(share / default, limits, PER_CENT_POWERS)) for default in shares)
    for default, power in powers:
        if power:
            message = (
                f"BC is {wording.percent(share)} of PM2.5 in {one.year}, where the Guidebook has "
                f"{wording.percent(default)}: {judgements.slip_in_words(power)}. "
                "Ask whether a percentage was taken for a share, or the reverse."
            )
            return Finding("unit-slip", message, one.year, one.nfr, "BC", cause=str(power), size=one.year)
    return None


def about_factors(one: CategoryYear, factors: list[ImpliedFactor], limits: Checks) -> Iterator[Question]:
    if slip := _black_carbon_slip(one, limits):
        yield Question(slip, "BC", one.grams["BC"])
    for row in factors:
        finding = against_default(row, limits)
        if not finding or not one.activity or (slip and row.pollutant == "BC"):
            continue
        # Where no table reproduces the year, the Party has factors of its own, and the production is a guess.
        is_firm = one.activity.basis != MEDIAN or (finding.check == "unit-slip" and _hold_together(factors, limits))
        # A reviewer has to know what the production rests on.
        message = f"{finding.message} That is on {production_words(one.activity)}."
        defaults = (part.table.factors.get(row.pollutant) for part in one.activity.parts)
        if caution := next((default.caution for default in defaults if default and default.caution), ""):
            is_firm, message = False, f"{message} The library says of this default: {caution}"
        asked = replace(finding, message=message, severity="warning" if is_firm else "info")
        asked = replace(asked, remedy=_question(finding, one.activity))
        expected_g = reproduction.expected_g(one.activity.parts, row.pollutant)
        grams = one.grams[row.pollutant]
        # On a median, a factor drifts in and out of the range that counts as a slip.
        is_asked_once = finding.check != "unit-slip" or one.activity.basis == MEDIAN
        yield Question(asked, row.pollutant, grams, rank_g=max(abs(grams), expected_g), is_asked_once=is_asked_once)


def about_dust(one: CategoryYear, factors: list[ImpliedFactor], limits: Checks) -> Iterator[Question]:
    # Submitted figures are rounded.
    limits = limits.model_copy(update={"dust_margin_pct": 100 * TOLERANCE})
    figures = [
        Emission(one.year, one.nfr, name, grams / 1e6, "t", "", None, "", "", "")
        for name, grams in one.grams.items()
        if grams >= 0
    ]
    for finding in (*dust.part_above_whole(figures, limits), *dust.metals_exceed_dust(figures, factors, limits)):
        remedy = finding.remedy
        if finding.severity == "warning":
            remedy = "Ask whether both come from one source."
        yield Question(replace(finding, remedy=remedy), finding.pollutant, one.grams[finding.pollutant])
