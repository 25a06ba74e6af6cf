"""The library's editions, a folder of factors/ for each, and the codes that name their categories."""

import re
from collections.abc import Iterator
from functools import cache

from nfr_metals.library import vocabulary
from nfr_metals.library.edition import SIZE_CLASSES, DefaultFactor, Edition, Efficiency, FactorTable
from nfr_metals.library.edition_files import read_edition
from nfr_metals.library.files import factors_folder, read_rows
from nfr_metals.library.vocabulary import slug, squeeze

__all__ = ["SIZE_CLASSES", "DefaultFactor", "Edition", "Efficiency", "FactorTable"]

# A name starts with a word, and holds no second code.
_NAME = re.compile(r"[^\W\d_]{3}(?!.*\b\d\W?[A-Za-z]\W?\d)", re.DOTALL)


@cache
def editions() -> dict[str, dict[int, Edition]]:
    """By category, then by year of the edition."""
    found: dict[str, dict[int, Edition]] = {}
    for path in sorted(factors_folder().glob("*/edition.toml")):
        edition = read_edition(path.parent)
        found.setdefault(edition.nfr, {})[edition.guidebook] = edition
    return found


def newest(nfr: str) -> Edition:
    return editions()[nfr][max(editions()[nfr])]


def _readings(text: str) -> Iterator[tuple[str, str]]:
    """The ways to read a cell as a code and the name behind it, the longest code first."""
    yield text, ""
    for gap in reversed(list(re.finditer(r"[\s:_–—-]+\(?", text[:30]))):
        if _NAME.match(text, gap.end()):
            yield text[: gap.start()], text[gap.end() :]


def _contradicts(name: str, edition: Edition) -> bool:
    """`2C5 Zinc production` is no name of 2C5, and `2C5 secondary` would lose its process."""
    words = f"-{slug(name)}-"
    if any(f"-{process}-" in words for process in edition.processes if process not in slug(edition.name)):
        return True
    named = [nfr for nfr in editions() if words.startswith(f"-{slug(newest(nfr).name).split('-')[0]}-")]
    return bool(named) and edition.nfr not in named


@cache
def find_category(text: str) -> str | None:
    """The category that a code names, or an older code of it, with or without its name behind it."""
    for code, name in _readings(text):
        for nfr in editions():
            if squeeze(code).removeprefix("nfr") in map(squeeze, [nfr, *newest(nfr).old_codes]):
                return None if _contradicts(name, newest(nfr)) else nfr
    return None


def category(text: str) -> str:
    """A category that the library can compute."""
    if found := find_category(text):
        return found
    raise ValueError(f"expected one of {', '.join(editions())}, alone or with its own name behind it")


@cache
def find_annex_row(text: str) -> str | None:
    """The code of any row of Annex I, with or without its name behind it."""
    if found := find_category(text):
        return found
    codes = (vocabulary.find_annex_code(code) for code, _ in _readings(text))
    return next((code for code in codes if code and code not in editions()), None)


def annex_code(text: str) -> str:
    if found := find_annex_row(text):
        return found
    raise ValueError("expected an NFR code such as 2C5, 2C7a or 1A2b")


def ghg_table(name: str) -> list[dict[str, str]]:
    return read_rows(factors_folder() / "ghg" / f"{name}.csv")
