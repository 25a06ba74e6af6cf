"""What a code of a submission means. NFR09 spells some categories as the templates of 2014 and 2019 spell others."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from nfr_metals.library import editions
from nfr_metals.library.files import factors_folder, read_rows
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, annex_rows, squeeze

CURRENT = "NFR19"
"""The template of 2014 has the same categories."""
OLD = "NFR09"

_METAL_INDUSTRY = "2C"
_TEMPLATE_PREFIX = re.compile(r"N(?:FR)?\s?(?:20)?(\d\d)(?:-\d)?(?:\s+|$)", re.IGNORECASE)
# A word, which no Roman numeral of a code is.
_NAME_BEHIND = re.compile(r"[\s:,–-]+\(?(?![ivx]+\b)[^\W\d_]{3,}.*", re.IGNORECASE | re.DOTALL)
_NATIONAL_TOTAL = re.compile(r"nationaltotal(for(the)?entireterritory)?((basedon)?fuelsold)?")
_OTHER_SUM = re.compile(
    r"(national|compliance|grid|unfccc|fu)?total(.*(compliance|clrtap|nec[dr]|grid|unfccc|fuelused).*)?|adjustments?.*|sum|all"
)
_FUEL_USED = re.compile(r"\((f\.?u\.?|fuel used)\)", re.IGNORECASE)


@dataclass(frozen=True)
class Code:
    nfr: str
    kind: str
    """category, memo, fuel-used, total, adjustment or unknown. Only categories add up to the national total."""
    nomenclature: str
    is_listed: bool
    """False for a code that groups others, such as 1A3, and for one that the nomenclature lacks."""


@cache
def _old_rows() -> list[dict[str, str]]:
    return read_rows(factors_folder() / "nfr09.csv")


@cache
def _kinds(nomenclature: str) -> dict[str, str]:
    return {row["nfr"]: row["kind"] for row in (_old_rows() if nomenclature == OLD else annex_rows())}


@cache
def _successors() -> dict[str, str]:
    """Only where one category of today has the same sources."""
    return {row["nfr"]: row["successor"] for row in _old_rows() if row["successor"]}


def _key(text: str) -> str:
    """Brackets count: 1A3di(i) is a memo item and 1A3dii is not."""
    return "(".join(map(squeeze, text.split("(")))


@cache
def _spellings() -> dict[str, str]:
    codes = [*_kinds(OLD), *_kinds(CURRENT)]
    groups = [code[:length] for code in codes if code[0].isdigit() for length in range(1, len(code))]
    return {_key(code): code for code in [*groups, *codes] if not code.endswith("(")}


def declared(text: str) -> str | None:
    """The nomenclature that a code (WebDab's `N14 2C5`) or a label (`NFR 2014-1`) names in front."""
    if found := _TEMPLATE_PREFIX.match(text.strip()):
        return OLD if int(found[1]) < 14 else CURRENT
    return None


@cache
def spelling(text: str) -> str:
    """The code as its template spells it, without the template in front or a name behind."""
    text = text.strip()
    if prefix := _TEMPLATE_PREFIX.match(text):
        text = text[prefix.end() :]
    text = re.sub(r"^NFR\W*", "", text, flags=re.IGNORECASE)
    if not text[:1].isdigit():
        if _NATIONAL_TOTAL.fullmatch(squeeze(text)):
            return NATIONAL_TOTAL
        # The United Kingdom names the NEC Directive's total after its own regulations.
        text = text.replace("(NECR)", "(NECD)")
        return _spellings().get(_key(text), " ".join(text.split()))
    code = _NAME_BEHIND.sub("", _FUEL_USED.sub("", text))
    known = _spellings().get(_key(code), re.sub(r"[\s.]+", "", code))
    if known in editions.editions() and code != text and not editions.find_category(text):
        # The name is another category's, so one of the two is wrong.
        return text
    return f"{known}(fu)" if _FUEL_USED.search(text) else known


def is_part(code: str, group: str) -> bool:
    """4B1a is a part of 4B1, and 4B13 is not."""
    rest = code.removeprefix(group)
    return rest not in ("", code) and not (group[-1].isdigit() and rest[0].isdigit())


@cache
def _kinds_of_parts(group: str, nomenclature: str) -> set[str]:
    return {kind for code, kind in _kinds(nomenclature).items() if is_part(code, group)}


@cache
def _only_in(code: str) -> str | None:
    homes = [name for name in (OLD, CURRENT) if code in _kinds(name)]
    homes = homes or [name for name in (OLD, CURRENT) if _kinds_of_parts(code, name)]
    return homes[0] if len(homes) == 1 and code[:1].isdigit() else None


def told_by(codes: Iterable[str]) -> str | None:
    """The nomenclature that has more of these spellings to itself. None where both have them all."""
    votes = Counter(_only_in(code) for code in set(codes))
    if not votes[OLD] and not votes[CURRENT]:
        return None
    return OLD if votes[OLD] > votes[CURRENT] else CURRENT


def has_successor(old_code: str) -> bool:
    return old_code in _successors()


def in_current_codes(old_code: str) -> str:
    """An NFR09 code among those of today: its successor, or else a name that none of them has."""
    if old_code in _successors():
        return _successors()[old_code]
    return f"{old_code} ({OLD})" if old_code in _kinds(CURRENT) and old_code[0].isdigit() else old_code


def in_metal_industry(nfr: str) -> bool:
    return nfr.startswith(_METAL_INDUSTRY)


def _kind_by_words(code: str) -> str:
    if code.endswith("(fu)"):
        return "fuel-used"
    if "adjustment" in code.lower():
        return "adjustment"
    if "total" in code.lower() or code.lower() in ("sum", "all"):
        return "total"
    # A Party may divide a category further. Sector 11 is nature.
    return "category" if re.match(r"[1-7]([A-Za-z]|$)", code) else "unknown"


@cache
def meaning(code: str, nomenclature: str) -> Code:
    """`code` is a spelling. The metal industry gets the codes of today, since the library has those."""
    is_old = bool(code in _kinds(OLD) or _kinds_of_parts(code, OLD))
    home = OLD if nomenclature == OLD and is_old else _only_in(code) or nomenclature
    nfr = in_current_codes(code) if home == OLD and in_metal_industry(code) else code
    # A stray old code does not make a table of today an old one.
    stands_in = home if nomenclature == OLD else CURRENT
    if code in _kinds(home):
        return Code(nfr, _kinds(home)[code], stands_in, is_listed=True)
    if code[:1].isdigit() and (parts := _kinds_of_parts(code, home)):
        return Code(nfr, "category" if "category" in parts else min(parts), stands_in, is_listed=False)
    return Code(code, _kind_by_words(code), nomenclature, is_listed=False)


def is_understood(code: str) -> bool:
    """`code` is a spelling."""
    return _key(code) in _spellings() or code.endswith("(fu)") or bool(_OTHER_SUM.fullmatch(squeeze(code)))
