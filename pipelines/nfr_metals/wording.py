"""Numbers, years and lists as they are written for people."""

import math
from collections.abc import Callable, Iterable

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def figure(value: float, digits: int = 3) -> str:
    """Round to significant digits, but never in front of the decimal point."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if int(exponent) < -6:
        return f"{float(mantissa):g} × {power_of_ten(int(exponent))}"
    text = f"{value:,.{max(digits - 1 - int(exponent), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def apart(old: float, new: float, least: int = 4, words: Callable[[float, int], str] = figure) -> tuple[str, str]:
    """Two figures with as many digits as it takes to tell them apart."""
    digits = next((n for n in range(least, 15) if words(old, n) != words(new, n)), least)
    return words(old, digits), words(new, digits)


def factor_unit(g_per_t: float) -> tuple[str, float]:
    """The unit in which a factor reads best, and that unit in g/t."""
    for unit, size in (("kg/t", 1e3), ("g/t", 1.0), ("mg/t", 1e-3)):
        if g_per_t >= size:
            return unit, size
    return ("µg/t", 1e-6) if g_per_t else ("g/t", 1.0)


def factor(g_per_t: float, digits: int = 3) -> str:
    unit, size = factor_unit(g_per_t)
    return f"{figure(g_per_t / size, digits)} {unit}"


def percent(share: float, signed: bool = False) -> str:
    sign = "+" if signed and share > 0 else ""
    return f"{sign}{figure(round(100 * share, 9), 2)} %"


def ranges(years: Iterable[int]) -> list[tuple[int, int]]:
    found: list[tuple[int, int]] = []
    for year in sorted({int(year) for year in years}):
        if found and found[-1][1] == year - 1:
            found[-1] = (found[-1][0], year)
        else:
            found.append((year, year))
    return found


def spans(years: Iterable[int], separator: str = ", ") -> str:
    return separator.join(str(first) if first == last else f"{first}-{last}" for first, last in ranges(years))


def listed(words: Iterable[str]) -> str:
    items = list(words)
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
