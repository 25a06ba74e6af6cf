"""The input tables by name. Each is declared in `schemas/tables`, by the record of its rows."""

from dataclasses import replace

from nfr_metals.schemas.input_columns import CONFIDENTIAL, COUNTRY, TABLES, YEAR
from nfr_metals.schemas.input_table import Column, Table
from nfr_metals.schemas.tables.ingested import CHAPTER_TOPICS, SOURCE_TYPES, STATUSES

__all__ = ["CHAPTER_TOPICS", "CONFIDENTIAL", "SOURCE_TYPES", "STATUSES", "TABLES"]

IN_ANY_TABLE = (COUNTRY, CONFIDENTIAL)
COVERING_TABLES = ("activity", "facilities", "technologies", "factors", "estimates", "notation_keys")
"""An inventory covers the categories that these name."""

LONG_TABLE = Table(
    "submission",
    "A figure of a submission.",
    (
        replace(YEAR, name="year"),
        Column("nfr", "text", "NFR code.", aliases=("nfr code",)),
        Column("pollutant", "text", "A pollutant of Annex I, CO2, or `activity`."),
        Column("value", "amount", "A number or a notation key.", blank=True, adds_up=True),
        Column("unit", "text", "A unit of mass.", blank=True),
        Column("notation", "text", "A notation key, where `value` is blank.", optional=True),
        replace(COUNTRY, aliases=()),
    ),
)
SUBMISSIONS = {
    "national": "The whole national inventory: an Annex I workbook or a long table.",
    "previous": "The last submission, where it was made elsewhere: an Annex I workbook or a long table.",
}
NATIONAL_PROJECTIONS = "national_projections"
MADE_ELSEWHERE = SUBMISSIONS | {
    NATIONAL_PROJECTIONS: "The nation's projections, to be filled in: an Annex IV workbook."
}
INPUT_NAMES = (*TABLES, *MADE_ELSEWHERE)
"""What a file, a folder or a sheet of an inventory may be called."""
