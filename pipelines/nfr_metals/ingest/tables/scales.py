"""Units and scales that a title, a heading or a number format names, held against the unit of the rows."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from nfr_metals.library.vocabulary import factor_unit_g_per_t, unit_g
from nfr_metals.schemas.findings import Finding

_G_PER_T = 1e6
_THOUSAND = r"thousands?|tausend|tsd\.?|milliers?|migliaia|duizend|tusen|tusind|tuhat|t[iy]s\.?|ezer|тыс\.?|'?000s?"
_MILLION = r"millions?|millionen|miljoen|milioni|millones|mio\.?|mill?\.|mln\.?|млн\.?"
_SCALE = rf"(?P<thousand>{_THOUSAND}|(?:miles|mil|mille|mii)(?= (?:de )?ton))|(?P<million>{_MILLION})"
_POWER = r"10\^(?P<exponent>[-−]?\d)|(?P<digits>1(?:[ .,']?0){1,9})"
_TONNES = r"tonnes?|tonnen|tons?|tonna?|tone|toneladas|tonnellate|тонн"
_WORDS = rf"(?:short |kilo|k|mega)?(?:{_TONNES})|(?:kilo|giga|mega|milli|micro)?gram(?:me)?s?|pounds|kg|kt|gg|lbs?"
_SYMBOLS = r"(?-i:t|т|g|mg|Mg|Mt|ng|ug|μg)"
_UNIT = rf"(?:metric )?(?:(?P<word>{_WORDS})|(?P<symbol>{_SYMBOLS}))"
_PER = r"(?: I-TEQ)? ?(?:/|per )\s?(?P<per>t|tonne|Mg|kt|Gg|kg)"
_NAMED = re.compile(
    rf"(?<![\w.])(?=\w|')(?:x ?)?(?:(?:{_SCALE}|{_POWER}) ?(?:of |de |di )?)?(?:{_UNIT}(?:{_PER})?)?(?![\w'])",
    re.IGNORECASE,
)
_INTRODUCED = re.compile(r"(^|\b(in|en|i|w|v|em|в|x|unit)|[(\[,:;=×–-])\s*$", re.IGNORECASE)
_AFTER_A_QUANTITY = re.compile(r"(?<!\d)(?!(19|20)\d\d\s*$)\d+\s*$")


@dataclass(frozen=True)
class Label:
    """A text of the file that may say in which unit its figures are."""

    kind: str
    """Such as "title"."""
    text: str
    heading: str = ""
    """Of the one column of figures that it is about, where there are several."""
    rows: frozenset[int] | None = None
    """The only rows that it is about."""


def _grams(word: str) -> float:
    with suppress(ValueError):
        return unit_g(re.sub(r"(?i)gramme", "gram", "Gg" if word.lower() == "gg" else word))
    return {"ki": 1e9, "kt": 1e9, "me": 1e12, "mt": 1e12}.get(word.lower()[:2], _G_PER_T)


def _scale(found: re.Match[str]) -> float:
    if found["digits"] or found["exponent"]:
        return 10.0 ** int((found["exponent"] or "").replace("−", "-") or found["digits"].count("0"))
    return 1e3 if found["thousand"] else 1e6 if found["million"] else 1


def _plain(text: str) -> str:
    """With a power as 10^3, and with the words of activity_kt and QuantityKg apart."""
    text = re.sub("10(⁻?[³⁶])", r"10^\1", text[:1000].replace("’", "'").replace("_", ", "))
    return " ".join(re.sub(r"(?<=[a-z])(Kg|Tonnes)$", r", \1", unicodedata.normalize("NFKC", text)).split())


def _mentions(text: str) -> Iterator[re.Match[str]]:
    """A lone letter or number is a unit only where a bracket or a word such as "in" leads up to it."""
    for found in _NAMED.finditer(text):
        before, has_unit = text[: found.start()], bool(found["word"] or found["symbol"])
        is_multiplier = found[0].startswith("x")
        is_introduced = is_multiplier or bool(_INTRODUCED.search(before))
        if not (has_unit or _scale(found) != 1) or _AFTER_A_QUANTITY.search(before):
            continue
        if found["digits"]:
            is_usual = _scale(found) in (1e3, 1e6)
            is_unit = (is_introduced and (has_unit or (is_usual and bool(before or is_multiplier)))) or (
                has_unit and is_usual
            )
        elif found["thousand"] == "000":
            # The end of 25,000 or of 25 000 is no scale.
            is_unit = not re.search(r"\d\W?$", before)
        elif found["symbol"] and _scale(found) == 1 and not found["per"]:
            is_magnesium = found["symbol"] == "Mg" and "magn" in before.lower()
            is_unit = (is_introduced or found.end() == len(text)) and not is_magnesium
        else:
            is_unit = True
        if is_unit:
            yield found


def is_only_a_unit(text: str) -> bool:
    """Whether a cell says nothing but a unit or a scale in words."""
    found = _NAMED.fullmatch(re.sub(r"(?i)^in ", "", _plain(text)))
    return bool(found and (found["word"] or found["symbol"] or found["thousand"] or found["million"]))


def contradicts(text: str, unit: str) -> bool:
    """Whether a text names units or scales, and this unit is none of them."""
    mentions = list(_mentions(_plain(text)))
    units = [found for found in mentions if found["word"] or found["symbol"]]
    scale = max((_scale(found) for found in mentions if found not in units), default=1.0)
    sizes = [(_scale(found) * _grams(found["word"] or found["symbol"]), found["per"]) for found in units]
    try:
        own, named = unit_g(unit), [grams for grams, per in sizes if not per]
        # Thousands of nothing else are thousands of tonnes.
        named = named or [_G_PER_T] * (scale != 1)
    except ValueError:
        try:
            own, named = factor_unit_g_per_t(unit), [grams * _G_PER_T / _grams(per) for grams, per in sizes if per]
        except ValueError:
            return False
        named = named or [own] * (scale != 1)
    return bool(named) and not any(math.isclose(size * scale, own) for size in named)


def warnings(file: str, labels: Iterable[Label], rows: pd.DataFrame) -> Iterator[Finding]:
    """`rows` has the `row`, `heading` and `unit` of each figure."""
    all_units = sorted(rows["unit"].unique())
    for label in labels:
        if not (others := [unit for unit in all_units if contradicts(label.text, unit)]):
            continue
        about = rows if label.rows is None else rows[rows["row"].isin(label.rows)]
        about = about[about["heading"] == label.heading] if label.heading else about
        if others := sorted(set(others) & set(about["unit"].unique())):
            message = (
                f'{file}: the {label.kind} "{label.text[:120]}" names another unit or scale than {", ".join(others)}, '
                f"in which the figures were read. Correct the unit, or the {label.kind}."
            )
            yield Finding("ambiguous-number", message)
