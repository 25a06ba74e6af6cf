"""The field's names, as the chapter prints them."""

import re
from collections.abc import Iterable

from nfr_metals import wording
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.reports.chapter.markdown import Md
from nfr_metals.schemas.frames import Row

_GASES = {"CO2": "CO<sub>2</sub>", "CH4": "CH<sub>4</sub>", "N2O": "N<sub>2</sub>O"}


def label(pollutant: str) -> Md:
    return Md(_GASES.get(pollutant) or pollutants()[pollutant].label)


def labels(names: Iterable[str]) -> Md:
    order = [*pollutants(), *_GASES]
    return Md(wording.listed(label(name) for name in sorted(set(names), key=order.index)))


def dotted(nfr: str) -> str:
    return ".".join(re.findall(r"\d+|[A-Z]|[a-z]+", nfr))


def process_name(process: str) -> str:
    return process.replace("-", " ")


def years(rows: Iterable[Row]) -> str:
    return wording.spans(row.year for row in rows).replace("-", "–")


def amount(value: float | str, digits: int = 3) -> str:
    return value if isinstance(value, str) else wording.figure(value, digits).replace("-", "−")


def change(pct: float | None) -> str:
    return "–" if pct is None else wording.percent(pct / 100, signed=True).replace("-", "−").replace(" ", "\u00a0")
