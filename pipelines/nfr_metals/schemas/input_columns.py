"""What the declaration of an input table is made of: its decorator, the kinds of column, and the shared columns."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import dataclass_transform

from nfr_metals import limits
from nfr_metals.schemas.input_table import Column, Table
from nfr_metals.schemas.records import Public, Record, declaration, stored_table

TABLES: dict[str, Table] = {}
"""By name, in the order in which they are read. Importing `schemas.tables` fills it."""


@dataclass(frozen=True)
class InputRow:
    file: Public[str]
    row: Public[int]
    origin: Public[str]


@dataclass_transform(frozen_default=True)
def input_table(
    name: str,
    *,
    unique: tuple[str, ...] = (),
    ordered: tuple[tuple[str, str], ...] = (),
    across: str = "",
    not_stored: tuple[Column, ...] = (),
) -> Callable[[type[Record]], type[Record]]:
    """Make a class the record of an input table. The options are those of `Table`, in the compiler's spelling."""

    def declare(plain: type[Record]) -> type[Record]:
        record = stored_table(name)(plain)
        stored = declaration(record)
        columns = (*(column for field in stored.columns for column in field.read_from), *not_stored)
        description = stored.description + " Years may instead run across the columns." * bool(across)
        TABLES[name] = Table(name, description, columns, unique, ordered, across)
        return record

    return declare


def coded(kind: str, description: str, allowed: tuple[str, ...] = ()) -> Column:
    """`kind` names one of the readers in ingest/tables/cells.py."""
    return Column("", kind, description, allowed=allowed)


def words(description: str) -> Column:
    return Column("", "text", description)


def number(description: str, low: float = 0, high: float | None = None, kind: str = "number", name: str = "") -> Column:
    return Column(name, kind, description, low=low, high=high)


def a_year(description: str) -> Column:
    return number(description, limits.FIRST_YEAR, limits.LAST_YEAR, "year")


def a_share(description: str) -> Column:
    return number(description, high=1, kind="share")


def optional(column: Column) -> Column:
    return replace(column, optional=True)


def may_be_blank(column: Column) -> Column:
    return replace(column, blank=True)


def summed(column: Column) -> Column:
    return replace(column, adds_up=True)


YEAR = a_year("Calendar year.")
FIRST_YEAR = optional(a_year("First year; blank is open."))
LAST_YEAR = optional(a_year("Last year; blank is open."))
NFR = Column("nfr", "category", "NFR category, such as 2C5.", aliases=("nfr code",))
PROCESS = may_be_blank(words("Process; blank is `total`, where the category has one."))
EVERY_PROCESS = optional(words("Blank stands for every process without rows of its own."))
POLLUTANT = coded("pollutant", "A pollutant of Annex I.")
ANY_POLLUTANT = optional(coded("gas", "The pollutant that it is about; blank is all."))
FACILITY = coded("id", "The plant's id in `facilities`, or one of its aliases.")
PRODUCED = Column(
    "amount", "amount", "Production or a notation key; blank is missing, never zero.", blank=True, low=0, adds_up=True
)
PRODUCTION_UNIT = Column("unit", "production_unit", "t, Mg, kt, Gg or kg.", blank=True)
MASS_UNIT = Column("unit", "mass_unit", "A unit of mass.")
LOWER = optional(number("Lower bound of the 95 % interval, in the same unit.", name="lower"))
UPPER = optional(number("Upper bound of the 95 % interval, in the same unit.", name="upper"))
ROUTE = optional(coded("route", "For primary lead: direct-smelting or imperial-smelting."))
ABATEMENT = optional(words("Devices of the library or of `efficiencies`, joined by +."))
SOURCE = optional(words("Where the row comes from, as the chapter should cite it."))
CONFIDENTIAL = Column(
    "confidential",
    "flag",
    "Write yes to keep the production out of reports/.",
    optional=True,
    aliases=("is_confidential",),
)
COUNTRY = Column(
    "country", "text", "Rows of other countries are left out.", True, aliases=("country code", "country name")
)
SPAN_ORDER = (("first_year", "last_year"),)
