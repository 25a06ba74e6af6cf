"""Names, numbers and years as the chapter prints them. All that is returned may stand in Markdown as it is."""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from nfr_metals import wording
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.reports.chapter.markdown import Md, escape

Said = TypeVar("Said", bound=Hashable)

_GASES = {"CO2": "CO<sub>2</sub>", "CH4": "CH<sub>4</sub>", "N2O": "N<sub>2</sub>O"}
# The full names of the PAHs would fill a table's column and half of a sentence.
_PAH_CODES = ("BaP", "BbF", "BkF", "IP", "PAH4")
_ACRONYMS = re.compile(r"\b(eu|esp|bat|eecca)\b")
_THOUSANDTHS = {"kt": "t", "t": "kg", "kg": "g", "g": "mg", "g I-TEQ": "mg I-TEQ", "mg I-TEQ": "µg I-TEQ"}
_EU_BASE_YEAR = 2005
"""The reduction commitments of Directive (EU) 2016/2284 are set against it."""
LARGEST_RATIO_IN_PCT = 11
"""A rise of more than 1,000 % is not given in per cent, which nobody could picture."""
_UNCHANGED = "did not change"
_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def label(pollutant: str) -> Md:
    if pollutant in _PAH_CODES:
        return Md(pollutant)
    return Md(_GASES.get(pollutant) or pollutants()[pollutant].label)


def in_order(names: Iterable[str]) -> list[str]:
    """Pollutants in the order of Annex I, and then the greenhouse gases."""
    return sorted(set(names), key=[*pollutants(), *_GASES].index)


def labels(names: Iterable[str]) -> Md:
    return Md(wording.listed(map(label, in_order(names))))


def pah_names(names: list[str]) -> Md:
    """A sentence that spells out those of the PAHs' codes that are among the names."""
    full = {code: pollutants()[code].label for code in _PAH_CODES if code in names}
    if "PAH4" in full:
        full["PAH4"] = "the sum of these four" if len(full) == len(_PAH_CODES) else "the sum of four PAHs"
    spelt = wording.listed(f"{code} for {uncapitalised(name)}" for code, name in full.items())
    return Md(f"{spelt.replace(' for ', ' stands for ', 1)}." if full else "")


def alike(said: Mapping[str, Said]) -> dict[Said, list[str]]:
    """The names of which the same is said, so that one sentence serves them all."""
    groups: dict[Said, list[str]] = {}
    for name, what in said.items():
        groups.setdefault(what, []).append(name)
    return groups


def dotted(nfr: str) -> Md:
    return Md(".".join(re.findall(r"\d+|[A-Z]|[a-z]+", nfr)))


def spaced(name: str) -> str:
    """A process, technology or route in words. Unlike the rest here, this is plain text."""
    return _ACRONYMS.sub(lambda found: found[0].upper(), re.sub(r"(?<!\d)-|-(?!\d)", " ", name))


def production_of(processes: Iterable[str]) -> Md:
    """Such as "primary and secondary production", or "galvanising"."""
    names = [spaced(process) for process in sorted(set(processes))]
    is_work = all(name.endswith("ing") for name in names)
    return escape(wording.listed(names) + ("" if is_work else " production"))


def capitalised(text: str) -> Md:
    return Md(text[:1].upper() + text[1:])


def uncapitalised(text: str) -> Md:
    return Md(text[:1].lower() + text[1:])


def sentence(text: str) -> Md:
    """A user's words, with the full stop that they may lack."""
    return escape(text if text.rstrip().endswith((".", "!", "?")) else f"{text.rstrip()}.")


def clauses_of(parts: list[str]) -> str:
    """A list whose parts may hold an "and" themselves, so a comma stands before the last."""
    return f"{', '.join(parts[:-1])}, and {parts[-1]}" if len(parts) > 1 else "".join(parts)


def paragraph(*sentences: str) -> Md:
    """Sentences that are Markdown already. Blank ones are left out."""
    return Md(" ".join(filter(None, sentences)))


def years(given: Iterable[int]) -> Md:
    return Md(
        wording.listed(str(first) if first == last else f"{first}–{last}" for first, last in wording.ranges(given))
    )


def shown_years(given: Iterable[int]) -> list[int]:
    """The columns of a table: the first year, some round ones, the EU's base year, and the last two."""
    known = sorted(set(given))
    period = list(range(known[0], known[-1] + 1)) if known else []
    if len(known) <= 6:
        return sorted({*known, *({_EU_BASE_YEAR} & set(period))})
    step = 5 if len(period) <= 20 else 10 if len(period) <= 60 else 50
    return sorted({period[0], *(year for year in period if year % step == 0 or year == _EU_BASE_YEAR), *known[-2:]})


def amount(value: float | str | None, digits: int = 3) -> Md:
    """A notation key stands as it is."""
    if value is None:
        return Md("–")
    return Md(value if isinstance(value, str) else wording.figure(value, digits).replace("-", "−"))


def quantity(value: float, unit: str, digits: int = 3) -> Md:
    return Md(f"{amount(value, digits)}\u00a0{unit}")


@dataclass(frozen=True)
class Unit:
    """The unit in which a series of emissions is printed."""

    name: str
    per_annex_unit: float = 1

    @classmethod
    def fitting(cls, annex_unit: str, values: Iterable[float | None]) -> "Unit":
        """That of Annex I, unless every figure would start with 0.000."""
        unit, largest = cls(annex_unit), max((value or 0 for value in values), default=0)
        while 0 < largest * unit.per_annex_unit < 1e-3 and unit.name in _THOUSANDTHS:
            unit = cls(_THOUSANDTHS[unit.name], unit.per_annex_unit * 1e3)
        return unit

    def amount(self, value: float | str | None, digits: int = 3) -> Md:
        return amount(value if value is None or isinstance(value, str) else value * self.per_annex_unit, digits)

    def quantity(self, value: float) -> Md:
        return quantity(value * self.per_annex_unit, self.name)


def factor_unit(g_per_t: float, pollutant: str) -> tuple[str, float]:
    """The unit in which a factor reads best, and that unit in g/t."""
    unit, size = wording.factor_unit(g_per_t)
    return unit.replace("/t", " I-TEQ/t") if pollutant == "PCDD/F" else unit, size


def factor(g_per_t: float, pollutant: str) -> Md:
    unit, size = factor_unit(g_per_t, pollutant)
    return quantity(g_per_t / size, unit)


def percent(share: float) -> Md:
    """A share just short of the whole keeps the digits that tell it from 100 %."""
    pct = round(100 * abs(share), 9)
    digits = next((digits for digits in range(2, 7) if wording.figure(pct, digits) != "100"), 2) if pct < 100 else 2
    return Md(f"{wording.figure(pct, digits)} %")


def change(pct: float | None) -> Md:
    if pct is None:
        return Md("–")
    if (ratio := 1 + pct / 100) > LARGEST_RATIO_IN_PCT:
        return Md(f"×\u00a0{amount(ratio, 2)}")
    text = percent(pct / 100)
    return Md(text if text == "0 %" else f"{'+' if pct > 0 else '−'}{text}")


def direction(ratio: float) -> str:
    """What a quantity did that became `ratio` times itself."""
    return _UNCHANGED if abs(ratio - 1) < 1e-9 else "rose" if ratio > 1 else "fell"


def size_of_move(ratio: float) -> str:
    return f"a factor of {amount(ratio, 2)}" if ratio > LARGEST_RATIO_IN_PCT else percent(ratio - 1)


def moved(ratio: float) -> Md:
    """Such as "fell by 40 %"."""
    verb = direction(ratio)
    return Md(verb if verb == _UNCHANGED else f"{verb} by {size_of_move(ratio)}")


def in_words(count: int) -> str:
    return _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else f"{count:,}"


def counted(count: int, noun: str) -> str:
    return f"{in_words(count)} {noun}{'' if count == 1 else 's'}"


def by_number(count: int, one: str, several: str) -> str:
    return one if count == 1 else several
