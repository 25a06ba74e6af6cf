"""Judgements on plain values, which an inventory's checks share with the review of a submission made elsewhere."""

import itertools
import math
from collections.abc import Iterator, Mapping

from nfr_metals import wording
from nfr_metals.checks.registry import above
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.wording import factor, figure

UNIT_POWERS = (3, 6, 9, -3, -6, -9)
PER_CENT_POWERS = (2, -2)
"""A share that was taken for a percentage, or the reverse."""
DUST_FRACTIONS = ("BC", "PM2.5", "PM10", "TSP")


def slipped_power(ratio: float, limits: Checks, powers: tuple[int, ...] = UNIT_POWERS) -> int | None:
    """The power of ten that a ratio to the default is near, if any."""
    if ratio <= 0:
        return None
    tolerance = math.log10(limits.slip_factor)
    return next((power for power in powers if not above(abs(math.log10(ratio) - power), tolerance)), None)


def slip_in_words(power: int) -> str:
    times = f"{wording.power_of_ten(abs(power))} (10^{abs(power)})"
    return f"about {times} times too {'high' if power > 0 else 'low'}"


def jumps(old: float, new: float, limits: Checks) -> bool:
    return old != new and not above(min(old, new) * limits.jump_factor, max(old, new))


def implied_factor_finding(row: ImpliedFactor, limits: Checks) -> Finding | None:
    """A slip is outside the interval too, but one cause is one finding."""
    implied, default, lower, upper = row.compared_g_per_t, row.default_g_per_t, row.lower_g_per_t, row.upper_g_per_t
    if implied is None or not default or lower is None or upper is None:
        return None
    ratio, margin = implied / default, 1 + limits.interval_margin_pct / 100
    # The Guidebook's own unabated factors are a thousand times its defaults, and no slip.
    power = None if row.is_guidebook_only else slipped_power(ratio, limits)
    if not (power or above(implied, upper * margin) or above(lower / margin, implied)):
        return None
    found = f"The implied factor is {factor(implied)} in {row.year}, {figure(ratio)} times the default"
    size = abs(math.log10(ratio)) if ratio > 0 else math.inf
    if power:
        message = (
            f"{found} of {factor(default)} ({row.default_source}): {slip_in_words(power)}. "
            "Check the units of factor, production and reports."
        )
        return Finding.about(row, "unit-slip", message, cause=str(power), size=size)
    message = (
        f"{found}, whose 95 % interval is {factor(lower)} to {factor(upper)} ({row.default_source}). "
        "Check the factor, or explain it in notes."
    )
    return Finding.about(row, "factor-outside-interval", message, cause=str(ratio > 1), size=size)


def dust_order_findings(year: int, nfr: str, tonnes: Mapping[str, float], limits: Checks) -> Iterator[Finding]:
    """`tonnes` holds the category's figures that are numbers, by pollutant."""
    for fine, coarse in itertools.pairwise(name for name in DUST_FRACTIONS if name in tonnes):
        if above(tonnes[fine], tonnes[coarse] * (1 + limits.dust_margin_pct / 100)):
            first, second = wording.apart(tonnes[fine], tonnes[coarse])
            message = (
                f"{fine} ({first} t in {year}) exceeds {coarse} ({second} t), of which it is a part. "
                "Take the dust figures from one source."
            )
            yield Finding("dust-order", message, year, nfr, fine, size=tonnes[fine] - tonnes[coarse])


def metals_in_dust(tonnes: Mapping[str, float]) -> dict[str, float]:
    """Mercury is left out, as it leaves as vapour."""
    return {name: amount for name, amount in tonnes.items() if pollutants()[name].kind == "metal"}


def metals_exceed_dust_finding(
    year: int, nfr: str, tonnes: Mapping[str, float], limits: Checks, is_guidebook_only: bool = False
) -> Finding | None:
    metals = metals_in_dust(tonnes)
    total = sum(metals.values())
    if "TSP" not in tonnes or not metals or not above(total, tonnes["TSP"] * (1 + limits.dust_margin_pct / 100)):
        return None
    remedy = "Check the factors and the abatement of both."
    if is_guidebook_only:
        remedy = "The Guidebook's own tables cause this; only factors of your own would mend it."
    message = (
        f"The metals but Hg add up to {figure(total)} t in {year}, most of it "
        f"{max(metals, key=lambda name: metals[name])}, but all dust is {figure(tonnes['TSP'])} t. {remedy}"
    )
    size = total - tonnes["TSP"]
    return Finding(
        "metals-exceed-dust", message, year, nfr, "TSP", severity="info" if is_guidebook_only else "warning", size=size
    )
