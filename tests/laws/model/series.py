"""Values between and beyond given years."""

from itertools import takewhile
from statistics import linear_regression

from tests.laws.inventory import Amount, Options


def between(given: dict[int, Amount], year: int) -> float | None:
    """The straight line between the neighbouring given years. No line starts or ends at a notation key."""
    before = max((other for other in given if other < year), default=None)
    after = min((other for other in given if other > year), default=None)
    if before is None or after is None or isinstance(given[before], str) or isinstance(given[after], str):
        return None
    return given[before] + (given[after] - given[before]) * (year - before) / (after - before)


def anchored(anchors: dict[int, float], year: int) -> float:
    """Interpolated between anchors, and held outside them."""
    year = min(max(year, min(anchors)), max(anchors))
    return anchors[year] if year in anchors else between(anchors, year)


def nearest(years, year: int) -> list[int]:
    """The nearest first, and of two as near the earlier."""
    return sorted(years, key=lambda other: (abs(other - year), other))


def trend(given: dict[int, float], year: int, count: int) -> float:
    """The line stops short of a year of 0: an opening is no trend."""
    years = list(takewhile(lambda other: given[other] != 0, nearest(given, year)[:count]))
    if len(years) < 3:
        return given[nearest(given, year)[0]]
    _, at_year = linear_regression([other - year for other in years], [given[other] for other in years])
    return max(at_year, 0.0)


def filled(given: dict[int, Amount], year: int, options: Options) -> Amount | None:
    """Given, else interpolated, else extrapolated as the settings say."""
    if year in given:
        return given[year]
    if not given or min(given) < year < max(given):
        return between(given, year)
    if options.extrapolate == "none" or isinstance(given[nearest(given, year)[0]], str):
        return None
    return trend(numbers(given), year, options.trend_years if options.extrapolate == "trend" else 1)


def numbers(amounts: dict) -> dict:
    return {key: amount for key, amount in amounts.items() if not isinstance(amount, str)}


def as_amount(cell: Amount) -> Amount:
    return 0.0 if cell == "NO" else cell
