"""Pollutants, units, NFR codes and countries, however the field spells them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from nfr_metals.faults import one_of
from nfr_metals.library.files import library_file, read_rows

NOTATION_KEYS = {
    "NO": "not occurring",
    "NE": "not estimated",
    "NA": "not applicable",
    "IE": "included elsewhere",
    "C": "confidential",
    "NR": "not relevant",
}
NATIONAL_TOTAL = "NATIONAL TOTAL"

_PER_YEAR = re.compile(r"\s*(/|\sper\s)\s*(a|y|yr|year)$", re.IGNORECASE)
# Letters that Unicode does not take apart into a letter and an accent.
_STROKED = str.maketrans("øØłŁđĐ", "oOlLdD")
_ACCENTS = re.compile("[\u0300-\u036f]")


@dataclass(frozen=True)
class Pollutant:
    name: str
    unit: str
    kind: str
    threshold_kg: float | None
    label: str
    heading: str


def squeeze(text: str) -> str:
    """Letters and digits only, so that `SO₂` meets `so2` and `2.C.5` meets `2C5`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def slug(text: str) -> str:
    return re.sub(r"[\W_]+", "-", unicodedata.normalize("NFKC", text).casefold()).strip("-")


def unaccented(text: str) -> str:
    """So that `Søderberg` and `Söderberg` meet `Soderberg`."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.translate(_STROKED)))


@cache
def _table(name: str) -> list[dict[str, str]]:
    return read_rows(library_file(f"{name}.csv"))


@cache
def _spellings(table: str, *columns: str) -> dict[str, str]:
    return {
        squeeze(spelling): row[columns[0]]
        for row in _table(table)
        for column in columns
        for spelling in row[column].split("|")
        if spelling
    }


@cache
def pollutants() -> dict[str, Pollutant]:
    """The 26 pollutants of Annex I, in its order."""
    return {
        row["pollutant"]: Pollutant(
            row["pollutant"],
            row["unit"],
            row["kind"],
            float(row["threshold_kg"]) if row["threshold_kg"] else None,
            row["label"],
            row["heading"],
        )
        for row in _table("pollutants")
    }


def find_pollutant(text: str) -> str | None:
    """By symbol, name or CAS number, or by two of them that agree, as in `Lead (Pb)`."""
    if found := _plain_pollutant(text):
        return found
    both = re.fullmatch(r"([^()]+)\((?:as )?([^()]+)\)\s*", text)
    return found if both and (found := _plain_pollutant(both[1])) == _plain_pollutant(both[2]) else None


def _plain_pollutant(text: str) -> str | None:
    if text.strip() == "Co":  # cobalt
        return None
    # TRI pads CAS numbers with zeros.
    return _spellings("pollutants", "pollutant", "heading", "aliases").get(squeeze(text).lstrip("0"))


def find_other_substance(text: str) -> str | None:
    """An E-PRTR substance that Annex I does not hold."""
    return _spellings("other_substances", "substance", "aliases").get(squeeze(text))


def pollutant(text: str, *also: str) -> str:
    for name in also:
        if squeeze(text) == squeeze(name) or (name == "CO2" and find_other_substance(text) == "Carbon dioxide (CO2)"):
            return name
    if found := find_pollutant(text):
        return found
    raise ValueError(one_of(text, [*pollutants(), *also]))


def notation(text: str) -> str:
    if text.upper() in NOTATION_KEYS:
        return text.upper()
    raise ValueError(one_of(text, NOTATION_KEYS))


@cache
def _qualifiers() -> re.Pattern[str]:
    """Words after a unit that leave its size alone. "t C" is not among them: carbon is not CO2."""
    words = "|".join(re.escape(row["word"]) for row in _table("unit_words"))
    return re.compile(rf"(\s+(of\s+)?\(?({words})\)?)+$", re.IGNORECASE)


@cache
def unit_g(text: str) -> float:
    """The grams in a unit of mass. `Mg` and `mg` differ, so symbols with such a twin keep their case."""
    plain = " ".join(unicodedata.normalize("NFKC", text).split())
    bare = _qualifiers().sub("", _PER_YEAR.sub("", plain)[:80])
    for row in _table("units"):
        names = unicodedata.normalize("NFKC", row["any_case"]).split("|")
        if bare == row["unit"] or bare.lower() in names:
            return float(row["grams"])
    raise ValueError("expected a unit of mass: t, Mg, kt, Gg, kg, g, mg, µg, ng or lb (Mg is a tonne, mg a milligram)")


def production_unit_g(text: str) -> float:
    grams = unit_g(text)
    if grams < 100:
        raise ValueError("expected a unit of production: t, Mg, kt, Gg or kg (Mg is a tonne, mg a milligram)")
    return grams


def is_share_of_pm25(unit: str) -> bool:
    """Whether a factor's unit is `% of PM2.5`, however it is spelt."""
    spelt_out = squeeze(unicodedata.normalize("NFKC", unit).replace("%", "percent"))
    return re.fullmatch(r"percent(age)?(of)?pm25", spelt_out) is not None


def factor_unit_g_per_t(text: str) -> float:
    parts = re.split(r"/|\sper\s", text)
    try:
        emitted, produced = parts
        return unit_g(emitted.strip()) * (1e6 / production_unit_g(produced.strip()))
    except ValueError:
        raise ValueError(
            "expected mass per mass produced, such as g/t, kg/Mg or µg I-TEQ/t (Mg is a tonne, mg a milligram)"
        ) from None


def annex_rows() -> list[dict[str, str]]:
    """The rows of the NFR 2019-1 template."""
    return _table("nfr")


def _code_key(text: str) -> str:
    """Brackets count: 1A3di(i) is a memo item and 1A3dii is not."""
    return "(".join(map(squeeze, text.split("(")))


@cache
def find_annex_code(text: str) -> str | None:
    return next((row["nfr"] for row in annex_rows() if _code_key(row["nfr"]) == _code_key(text)), None)


def find_country(text: str) -> str | None:
    return _spellings("countries", "country", "name", "aliases").get(squeeze(text))


def country(text: str) -> str:
    if found := find_country(text):
        return found
    raise ValueError("expected a two-letter ISO 3166 code, such as DE")


def country_name(code: str) -> str:
    return next(row["name"] for row in _table("countries") if row["country"] == code)
