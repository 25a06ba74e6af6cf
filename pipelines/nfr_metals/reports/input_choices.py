"""What the drop-down lists of a new inventory.xlsx offer."""

from collections.abc import Iterable
from dataclasses import dataclass

from nfr_metals.library import editions, vocabulary
from nfr_metals.library.edition import SIZE_CLASSES, TOTAL, Edition
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.input_table import Column
from nfr_metals.schemas.inputs import CHAPTER_TOPICS, SOURCE_TYPES, STATUSES
from nfr_metals.schemas.tables.ingested import COVERS, FACTOR_TYPES
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS


@dataclass(frozen=True)
class Choices:
    title: str
    values: tuple[str, ...]
    is_complete: bool
    """False where a name of the compiler's own, or another unit, is as good."""


def all_editions() -> list[Edition]:
    """By category, the newest first."""
    return [by_year[year] for _, by_year in sorted(editions.editions().items()) for year in sorted(by_year)[::-1]]


def _complete(title: str, values: Iterable[str]) -> Choices:
    return Choices(title, tuple(dict.fromkeys(filter(None, values))), True)


def _open(title: str, values: Iterable[str]) -> Choices:
    return Choices(title, tuple(dict.fromkeys(filter(None, values))), False)


def _by_kind() -> dict[str, Choices]:
    pollutants = list(vocabulary.pollutants())
    sources = [row["nfr"] for row in vocabulary.annex_rows() if row["kind"] == "category"]
    return {
        "category": _complete("category", sorted(editions.editions())),
        "annex_code": _complete("row of Annex I", sources),
        "pollutant": _complete("pollutant", pollutants),
        "gas": _complete("pollutant or CO2", [*pollutants, "CO2"]),
        "target": _complete(
            "abated", ["dust", *SIZE_CLASSES, *(p.name for p in vocabulary.pollutants().values() if p.kind != "dust")]
        ),
        "notation": _complete("notation key", vocabulary.NOTATION_KEYS),
        "flag": _complete("yes or no", ["yes", "no"]),
        "medium": _complete("medium", ["air", "water", "land"]),
        "route": _complete("route", (route for edition in all_editions() for route in edition.routes)),
        "factor_type": _complete("type of a factor", FACTOR_TYPES),
        "scenario": _complete("scenario", SCENARIOS),
        "pollutant_or_dust": _complete("pollutant or dust", ["dust", *pollutants]),
        "status": _complete("status", STATUSES),
        "production_unit": _open("unit of production", ["t", "kt", "kg"]),
        "mass_unit": _open("unit of mass", ["kg", "t", "kt", "g", "mg", "lb"]),
        "factor_unit": _open("unit of a factor", ["g/t", "kg/t", "t/t", "mg/t", "µg/t", "µg I-TEQ/t", "% of PM2.5"]),
    }


def _by_name() -> dict[str, Choices]:
    known = all_editions()
    return {
        "process": _open("process", [TOTAL, "primary", "secondary", *(name for e in known for name in e.processes)]),
        "technology": _open("technology", sorted(table.technology for e in known for table in e.factor_tables)),
        "abatement": _open("device", sorted(row.device for e in known for row in e.efficiencies)),
        "pollutant": _open("released", vocabulary.pollutants()),
        "source_type": _complete("source type", SOURCE_TYPES),
        "covers": _complete("what an estimate covers", COVERS),
        "topic": _complete("topic", [*CHAPTER_TOPICS, *sorted(CHECKS)]),
        "material": _open("material", (row["material"] for row in editions.ghg_table("carbon_contents"))),
    }


def choices_of(columns: Iterable[Column]) -> dict[Column, Choices]:
    """For those columns that have a list."""
    by_kind, by_name = _by_kind(), _by_name()
    return {column: found for column in columns if (found := by_kind.get(column.kind) or by_name.get(column.name))}
