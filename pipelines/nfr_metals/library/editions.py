"""Guidebook editions: a folder of factors/ for each category and edition."""

import re
import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from nfr_metals.faults import Fault, Refusal, one_of
from nfr_metals.library import vocabulary
from nfr_metals.library.files import factors_folder, read_rows
from nfr_metals.library.vocabulary import slug, squeeze

Row = dict[str, Any]
SIZE_CLASSES = {"coarse": "above 10 µm", "medium": "2.5 to 10 µm", "fine": "below 2.5 µm"}


@dataclass(frozen=True)
class Edition:
    nfr: str
    guidebook: int
    name: str
    activity: str
    citation: str
    processes: list[str]
    processes_add_up: bool
    combustion_pollutants: list[str]
    tables: list[Row]
    factors: list[Row]
    abatement: list[Row]
    condensables: str = "unknown"
    total_scope: str = ""
    old_codes: list[str] = field(default_factory=list)
    process_aliases: dict[str, str] = field(default_factory=dict)

    def process(self, text: str) -> str:
        name = self.process_aliases.get(slug(text), slug(text))
        known = [*self.processes, "total"]
        # Where processes do not add up, the compiler may name more of them.
        if name in known or (name and not self.processes_add_up):
            return name
        raise ValueError(one_of(text, known))

    def technology(self, text: str, process: str) -> str:
        """A blank process accepts the technologies of any process."""
        tables = [table for table in self.tables if table["technology"] and process in ("", table["process"])]
        known = sorted({table["technology"] for table in tables})
        if slug(text) in known:
            return slug(text)
        if not known:
            raise ValueError(f"Guidebook {self.guidebook} has no technologies for {self.nfr} {process}; leave it out")
        raise ValueError(f"{one_of(text, known)} (Guidebook {self.guidebook})")

    def default_technology(self, process: str) -> str:
        return next((t["technology"] for t in self.tables if t["process"] == process and t["is_default"]), "")

    def devices(self, text: str, process: str, technology: str) -> str:
        """Devices in series, sorted, since their order changes nothing."""
        if slug(text) in ("", "none"):
            return ""
        # Two printed names hold a plus themselves.
        for row in self.abatement:
            if "+" in row["name"]:
                pattern = r"\s*\+\s*".join(re.escape(part.strip()) for part in row["name"].split("+"))
                text = re.sub(rf"(^|\+)\s*{pattern}\s*(?=\+|$)", rf"\1{row['device']}", text, flags=re.IGNORECASE)
        known = {squeeze(row[name]): row["device"] for row in self.abatement for name in ("device", "name")}
        for part in text.split("+"):
            if squeeze(part) not in known:
                raise ValueError(f"{one_of(part, dict.fromkeys(known.values()))}, joined by +")
        allowed = [t["technology"] for t in self.tables if t["process"] == process and t["takes_abatement"]]
        if technology not in allowed:
            remedy = f", or use the technology {allowed[0]}" if allowed else ""
            raise ValueError(f"the factors of {technology or process} include abatement already; leave it out{remedy}")
        return "+".join(sorted(known[squeeze(part)] for part in text.split("+")))


def _factor(row: Row) -> Row:
    scale = vocabulary.factor_unit_g_per_t(row["unit"])
    bounds = row["interval_used"].split(" to ") if row["interval_used"] else [row["lower"], row["upper"]]
    lower, upper = (float(bound) * scale for bound in bounds) if len(bounds) == 2 and all(bounds) else (None, None)
    return row | {
        "pollutant": vocabulary.pollutant(row["pollutant"]),
        "factor_g_per_t": float(row["value"]) * scale,
        "lower_g_per_t": lower,
        "upper_g_per_t": upper,
    }


def _efficiency(row: Row) -> Row:
    """A bound such as ">99.95" is used as the value. Without an interval, the value stands for both bounds."""

    def passing(column: str) -> float:
        return round(1 - float((row[column] or row["efficiency_pct"]).lstrip(">")) / 100, 12)

    return row | {
        "passing": passing("efficiency_pct"),
        "passing_lower": passing("upper_pct"),
        "passing_upper": passing("lower_pct"),
    }


def _read(folder: Path) -> Edition:
    try:
        abatement = folder / "abatement.csv"
        return Edition(
            **tomllib.loads((folder / "edition.toml").read_text("utf-8")),
            tables=[
                row | {flag: row[flag] == "yes" for flag in ("is_default", "takes_abatement")}
                for row in read_rows(folder / "tables.csv")
            ],
            factors=[_factor(row) for row in read_rows(folder / "factors.csv")],
            abatement=[_efficiency(row) for row in read_rows(abatement)] if abatement.exists() else [],
        )
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise Refusal(Fault(str(folder), f"this edition of the factor library cannot be read: {error}")) from error


@cache
def editions() -> dict[str, dict[int, Edition]]:
    """By category, then by year of the edition."""
    found: dict[str, dict[int, Edition]] = {}
    for path in sorted(factors_folder().glob("*/edition.toml")):
        edition = _read(path.parent)
        found.setdefault(edition.nfr, {})[edition.guidebook] = edition
    return found


def newest(nfr: str) -> Edition:
    return editions()[nfr][max(editions()[nfr])]


@cache
def find_category(text: str) -> str | None:
    code = squeeze(text).removeprefix("nfr")
    for nfr in editions():
        if code in map(squeeze, [nfr, *newest(nfr).old_codes]):
            return nfr
    return None


def category(text: str) -> str:
    """A category that the library can compute."""
    if found := find_category(text):
        return found
    raise ValueError(f"expected one of {', '.join(editions())}")


def annex_code(text: str) -> str:
    """Any row of Annex I."""
    if found := find_category(text) or vocabulary.find_annex_code(text):
        return found
    raise ValueError("expected an NFR code such as 2C5, 2C7a or 1A2b")


def ghg_table(name: str) -> list[dict[str, str]]:
    return read_rows(factors_folder() / "ghg" / f"{name}.csv")
