"""Judgements on plain values. A run, the review of a submission and the chapter all take them from here."""

import math

from nfr_metals import wording
from nfr_metals.schemas.settings import Checks

UNIT_POWERS = (3, 6, 9, -3, -6, -9)
PER_CENT_POWERS = (2, -2)
"""A share that was taken for a percentage, or the reverse."""


def above(value: float, limit: float) -> bool:
    """Rounding must not carry a figure over its limit."""
    return value > limit + 1e-9 * abs(limit)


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


def follows_production(old: float, new: float, old_t: float | None, new_t: float | None, limits: Checks) -> bool:
    """Whether production jumps between two figures, and their factor does not."""
    if not (old and new and old_t and new_t):
        return False
    return jumps(old_t, new_t, limits) and not jumps(old / old_t, new / new_t, limits)


def is_method_break(
    old_method: object, new_method: object, old_factor: float | None, new_factor: float | None, limits: Checks
) -> bool | None:
    """Whether the implied factor moves with a change of method between two years. None where that cannot be told.

    The method of an air pollutant is its tier.
    """
    if old_method == new_method:
        return False
    if old_factor is None or new_factor is None:
        return None
    return above(abs(new_factor - old_factor), limits.method_break_pct / 100 * old_factor)
