"""What a register's word for a substance stands for."""

import re
from itertools import chain

from nfr_metals.library.vocabulary import find_other_substance, find_pollutant, pollutants, unaccented

_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]](?![^\W\d])")
"""Not those inside a word, as in benzo(b)fluoranthene."""
# The words that lead up to a symbol at the end of a bracket, as in "(exprimés en tant que Pb)", in the registers'
# languages. After any other word the symbol does not count: "(without Hg)" names no mercury.
_EXPRESSED_AS = re.compile(
    r"^.*\b(as|als|en|in|em|tant que|forme de|comme|como|come|com|jako|ako|kao|kot|ca|na|som|sem|kaip|ka|kui|olarak|"
    r"как|като|як|на|ως|expressed|exprimee?s?|eq|equivalents?|total)[.:]?\s+",
    re.IGNORECASE,
)
_EXCLUDING = re.compile(
    r"\b(sans|hors|sauf|without|not|non|other|exc[el]\w*|ohne|nicht|sin|senza|bez)\b", re.IGNORECASE
)
_COBALT = re.compile(r"[ck]obal", re.IGNORECASE)
_OTHER_ELEMENTS = re.compile(r"Ag|Al|B|Ba|Be|Bi|Br|Cl|Co|F|Fe|Mg|Mn|Mo|P|Sb|Sn|Te|Ti|Tl|U|V|W")


def is_null(word: str) -> bool:
    """Whether it is what a database writes for an empty cell."""
    return word.lower() in ("nan", "null", "none")


def is_withheld(word: str) -> bool:
    return word.lower() in ("confidential", "withheld")


def _last_symbol(text: str) -> str:
    """The text stays whole where it excludes the symbol or names another, as in "Cd + Tl, as Cd"."""
    if not (lead := _EXPRESSED_AS.match(text)) or _EXCLUDING.search(text):
        return text
    symbol, words = text[lead.end() :], re.findall(r"\w+", text[: lead.start(1)])
    others = [word for word in words if word != symbol and (word in pollutants() or _OTHER_ELEMENTS.fullmatch(word))]
    return text if others else symbol


def _symbols(name: str) -> list[list[str]]:
    """What each pair of brackets holds. Several symbols, as in (SOx/SO2), are apart."""
    held = [_last_symbol(inner.strip()) for inner in _BRACKETS.findall(unaccented(name[:300]))]
    return [[inner] if find_pollutant(inner) else re.split(r"\s*[/+]\s*", inner) for inner in held]


def _is_other(symbol: str) -> bool:
    return bool(find_other_substance(unaccented(symbol)) or _OTHER_ELEMENTS.fullmatch(symbol))


def pollutant_in(name: str) -> str | None:
    """By a name that the library knows, or by a symbol in brackets: `Plomb et ses composés (Pb)`."""
    if known := find_pollutant(unaccented(name)):
        return known
    symbols = _symbols(name)
    if find_other_substance(name) or _COBALT.search(name) or any(map(_is_other, chain(*symbols))):
        return None
    named = [{find_pollutant(symbol) for symbol in each} for each in symbols]
    found = {pollutant for each in named if len(each) == 1 for pollutant in each if pollutant}
    return found.pop() if len(found) == 1 else None


def pollutant_of_heading(heading: str) -> str | None:
    """A heading may have a unit in brackets behind the name: `Cd (t)`."""
    return pollutant_in(heading) or pollutant_in(heading.partition("(")[0].strip())


def is_other_substance(name: str) -> bool:
    """Whether it is surely none of Annex I's pollutants, and not one of them in words that we lack."""
    symbols = list(chain(*_symbols(name)))
    if _is_other(name) or _COBALT.search(name):
        return True
    return any(map(_is_other, symbols)) and not any(map(find_pollutant, symbols))
