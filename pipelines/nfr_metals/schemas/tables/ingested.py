"""The input tables. A record says what the compiler writes, and how it is stored: in base units, with names resolved.

They are read in this order, so a table stands after those that it refers to.
"""

from dataclasses import dataclass, replace
from typing import Annotated

from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.input_columns import (
    ABATEMENT,
    ANY_POLLUTANT,
    CONFIDENTIAL,
    EVERY_PROCESS,
    FACILITY,
    FIRST_YEAR,
    LAST_YEAR,
    LOWER,
    MASS_UNIT,
    NFR,
    POLLUTANT,
    PROCESS,
    PRODUCED,
    PRODUCTION_UNIT,
    ROUTE,
    SOURCE,
    SPAN_ORDER,
    UPPER,
    YEAR,
    InputRow,
    a_share,
    a_year,
    coded,
    input_table,
    may_be_blank,
    number,
    optional,
    summed,
    words,
)
from nfr_metals.schemas.input_table import Column
from nfr_metals.schemas.kinds import Notation, Year
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, Rule, stored_table

STATUSES = ("open", "in progress", "implemented", "rejected")
CHAPTER_TOPICS = ("description", "activity", "factors", "recalculation", "improvements", "bibliography")
TOPICS = tuple(dict.fromkeys([*CHAPTER_TOPICS, *CHECKS]))
SOURCE_TYPES = {
    "NS": "national statistics",
    "RS": "regional statistics",
    "IS": "international statistics",
    "AS": "associations",
    "PS": "plant-specific data",
    "Q": "questionnaires",
}
FACTOR_TYPES = {"CS": "country-specific", "PS": "plant-specific", "D": "default", "unknown": "unknown"}
COVERS = ("all", "rest", "extra")
WITHHELD = "withheld"
"""The pollutant of a release whose register withholds which pollutant it is."""

_SOURCE_TYPE = coded(
    "slug", "NS, RS, IS, AS, PS or Q, for the chapter's table of methods.", tuple(map(str.lower, SOURCE_TYPES))
)
_FACTOR_UNIT = Column("unit", "factor_unit", "Mass per mass produced, such as g/t; for BC also % of PM2.5.")
_FACTOR_TYPE = coded(
    "factor_type",
    "CS (the country's; also a blank), PS (a plant's), D (a default from elsewhere) or unknown.",
    tuple(FACTOR_TYPES),
)
_COVERS = coded(
    "slug",
    "all (also a blank) is the whole figure, rest is added to the plants' reports, and extra to what is computed.",
    COVERS,
)
_ONE_YEAR = replace(YEAR, name="year", optional=True, description="One year, in place of the first and the last.")
_OWN_FACTOR = PublicUnless("own_factor")


@stored_table("inputs", key=("file", "sheet"), published=True)
class InputFile:
    """What became of each file and sheet of the inventory folder."""

    file: Annotated[str, "File."]
    sheet: Annotated[str, "Sheet."]
    table: Annotated[str, "The table that it was read as; blank where it was not read."]
    rows: Annotated[Annotated[int, Rule(low=0)] | None, "Rows that hold anything, but for the header."]
    """Those that hold anything, but for the header. The rows of what was not read are not counted."""
    rows_used: Annotated[int, Rule(low=0), "Rows that were used."]
    not_used: Annotated[str, "Why the others were not, with their counts."]
    ignored_columns: Annotated[str, "Columns that were not read."]


@input_table("activity", unique=("year", "nfr", "process", "route"), across="amount")
class Activity(InputRow):
    """National production."""

    year: Annotated[int, PUBLIC, YEAR]
    nfr: Annotated[str, PUBLIC, NFR]
    process: Annotated[str, PUBLIC, optional(PROCESS)]
    # Reports read the amounts from `production`, whose flags include the filled years.
    amount_t: Annotated[float | None, PRODUCED, PRODUCTION_UNIT]
    notation: Public[Notation]
    route: Annotated[str, PUBLIC, ROUTE]
    source: Annotated[str, PUBLIC, SOURCE]
    source_type: Annotated[str, PUBLIC, optional(_SOURCE_TYPE)]
    uncertainty_pct: Annotated[
        float | None, optional(number("Half the 95 % interval, in per cent.", 0, 1000, "percent"))
    ]
    confidential: Annotated[bool, PUBLIC, CONFIDENTIAL]


@input_table("surrogates", unique=("year", "nfr", "process"), across="value")
class Surrogate(InputRow):
    """A statistic that moves with production, to fill missing years."""

    year: Annotated[int, PUBLIC, YEAR]
    nfr: Annotated[str, PUBLIC, NFR]
    process: Annotated[str, PUBLIC, EVERY_PROCESS]
    value: Annotated[float | None, may_be_blank(number("In any unit, the same in all years; blank is missing."))]
    source: Annotated[str, PUBLIC, SOURCE]
    confidential: Annotated[bool, PUBLIC, CONFIDENTIAL]


@input_table(
    "efficiencies", unique=("nfr", "device", "pollutant"), ordered=(("lower", "efficiency"), ("efficiency", "upper"))
)
class OwnEfficiency(InputRow):
    """What a device of the compiler's own removes."""

    nfr: Annotated[str, PUBLIC, NFR]
    device: Annotated[
        str, PUBLIC, words("Its name in `abatement`. A device of the library has that one value replaced.")
    ]
    pollutant: Annotated[
        str, PUBLIC, coded("target", "A pollutant; a size class (coarse, medium, fine); or dust for all three.")
    ]
    efficiency: Annotated[float, PUBLIC, a_share("0 to 1, or with a % sign.")]
    lower: Annotated[float | None, PUBLIC, optional(a_share("Lower bound of the 95 % interval."))]
    upper: Annotated[float | None, PUBLIC, optional(a_share("Upper bound of the 95 % interval."))]
    source: Annotated[str, PUBLIC, SOURCE]


@input_table("technologies", unique=("year", "nfr", "process", "technology", "abatement"))
class Technology(InputRow):
    """The share of a process made with one technology, in an anchor year."""

    year: Annotated[int, PUBLIC, YEAR]
    nfr: Annotated[str, PUBLIC, NFR]
    process: Annotated[str, PUBLIC, PROCESS]
    technology: Annotated[str, PUBLIC, words("A technology of the edition; `nfr-metals factors` lists them.")]
    abatement: Annotated[str, PUBLIC, ABATEMENT]
    share: Annotated[
        float, PUBLIC, a_share("0 to 1, or with a % sign. A process's shares sum to 1 in each anchor year.")
    ]
    source: Annotated[str, PUBLIC, SOURCE] = ""


@input_table("facilities", ordered=SPAN_ORDER)
class Facility(InputRow):
    """A plant in one category and process over a span of years."""

    facility_id: Annotated[str, PUBLIC, coded("id", "The plant's id in the register.")]
    name: Annotated[str, PUBLIC, words("The plant's name.")]
    nfr: Annotated[str, PUBLIC, NFR]
    process: Annotated[str, PUBLIC, PROCESS]
    aliases: Annotated[str, PUBLIC, optional(words("Its other ids, separated by a vertical bar."))]
    capacity_t: Annotated[float | None, optional(summed(number("Tonnes a year.")))]
    technology: Annotated[str, PUBLIC, optional(words("Its own technology, for years in which it does not report."))]
    abatement: Annotated[str, PUBLIC, ABATEMENT]
    route: Annotated[str, PUBLIC, ROUTE]
    first_year: Annotated[int | None, PUBLIC, FIRST_YEAR]
    last_year: Annotated[int | None, PUBLIC, LAST_YEAR]
    longitude: Annotated[float | None, PUBLIC, optional(number("Degrees east, for Annex VI and the grid.", -180, 180))]
    latitude: Annotated[float | None, PUBLIC, optional(number("Degrees north.", -90, 90))]
    stack_height_m: Annotated[float | None, PUBLIC, optional(number("In metres, for Annex VI.", high=1000))]
    confidential: Annotated[bool, PUBLIC, CONFIDENTIAL]


@input_table(
    "factors",
    unique=("year", "nfr", "process", "technology", "pollutant", "facility_id"),
    ordered=(("lower", "value"), ("value", "upper")),
    across="value",
)
class OwnFactor(InputRow):
    """An emission factor of the compiler's choice."""

    year: Annotated[int | None, PUBLIC, optional(a_year("Anchor year; blank holds for all years."))]
    nfr: Annotated[str, PUBLIC, NFR]
    process: Annotated[
        str, PUBLIC, optional(words("Blank stands for every process of the total that has no row of its own."))
    ]
    technology: Annotated[
        str, PUBLIC, optional(words("With it, abatement applies; without, the factor is final. For CO2, a route."))
    ]
    pollutant: Annotated[str, PUBLIC, coded("gas", "A pollutant of Annex I, or CO2.")]
    factor_g_per_t: Annotated[float, _OWN_FACTOR, number("The factor.", name="value"), _FACTOR_UNIT]
    lower_g_per_t: Annotated[float | None, _OWN_FACTOR, LOWER]
    upper_g_per_t: Annotated[float | None, _OWN_FACTOR, UPPER]
    source: Annotated[str, PUBLIC, SOURCE]
    is_share_of_pm25: Annotated[bool, PUBLIC, "Then the three numbers are grams per gram of PM2.5."] = False
    facility_id: Annotated[str, PUBLIC, optional(coded("id", "With it, the factor is that plant's alone."))] = ""
    type: Annotated[str, PUBLIC, optional(_FACTOR_TYPE)] = "CS"


@input_table("estimates", ordered=(("lower", "value"), ("value", "upper")), across="value")
class Estimate(InputRow):
    """An emission that the compiler has from elsewhere."""

    year: Annotated[int, PUBLIC, YEAR]
    nfr: Annotated[str, PUBLIC, NFR]
    pollutant: Annotated[str, PUBLIC, POLLUTANT]
    value_g: Annotated[
        float,
        PUBLIC,
        replace(PRODUCED, name="value", description="The emission or a notation key; blank is missing."),
        may_be_blank(MASS_UNIT),
    ]
    covers: Annotated[str, PUBLIC, optional(_COVERS)]
    tier: Annotated[int | None, PUBLIC, optional(number("1, 2 or 3, where it is known.", 1, 3, "whole"))]
    lower_g: Annotated[float | None, PUBLIC, LOWER]
    upper_g: Annotated[float | None, PUBLIC, UPPER]
    source: Annotated[str, PUBLIC, SOURCE]


@input_table("notation_keys", ordered=SPAN_ORDER, not_stored=(_ONE_YEAR,))
class NotationKey(InputRow):
    """A notation key that the compiler sets, even over a number."""

    nfr: Annotated[str, PUBLIC, NFR]
    pollutant: Annotated[str, PUBLIC, POLLUTANT]
    notation: Annotated[Notation, PUBLIC, coded("notation", "NO, NE, NA, IE, C or NR.")]
    first_year: Annotated[int | None, PUBLIC, FIRST_YEAR]
    last_year: Annotated[int | None, PUBLIC, LAST_YEAR]
    included_in: Annotated[
        str,
        PUBLIC,
        optional(coded("annex_code", "For IE, the category that holds it; blank is its combustion category.")),
    ]
    explanation: Annotated[str, PUBLIC, optional(words("The reason, printed in the chapter."))]
    source: Annotated[str, PUBLIC, SOURCE] = ""


@input_table("facility_production", unique=("year", "facility_id", "nfr", "process"), across="amount")
class FacilityProduction(InputRow):
    """A plant's production."""

    year: Annotated[int, YEAR]
    facility_id: Annotated[str, FACILITY]
    amount_t: Annotated[float | None, PRODUCED, PRODUCTION_UNIT]
    notation: Notation
    nfr: Annotated[str, replace(NFR, optional=True, description="Needed where the plant is in several categories.")]
    process: Annotated[str, optional(words("Needed where the plant has several processes."))]
    confidential: Annotated[bool, CONFIDENTIAL] = False


@input_table(
    "releases",
    ordered=(("accidental", "amount"),),
    not_stored=(optional(summed(number("The part of `amount` that was accidental.", name="accidental"))),),
)
class Release(InputRow):
    """A plant's reported release. Published PRTR exports go here as downloaded."""

    year: Annotated[int, YEAR]
    facility_id: Annotated[str, FACILITY]
    pollutant: Annotated[str, words("Symbol, E-PRTR code, name or CAS number.")]
    amount_g: Annotated[
        float | None, replace(PRODUCED, description="The release; blank or C is no report."), may_be_blank(MASS_UNIT)
    ]
    medium: Annotated[str, optional(coded("medium", "air, water or land; blank is air."))]
    unusable: str
    method: Annotated[str, optional(words("How the plant determined it."))]
    written: str


@stored_table("register_years", asset="releases", key=("year",))
class RegisterYear:
    """A year that a register with thresholds covers."""

    year: Public[int]


@input_table("corrections", unique=("year", "facility_id", "pollutant"))
class Correction(InputRow):
    """A mended release."""

    year: Annotated[int, PUBLIC, YEAR]
    facility_id: Annotated[str, PUBLIC, FACILITY]
    pollutant: Annotated[str, PUBLIC, POLLUTANT]
    reported_g: Annotated[
        float, PUBLIC, number("The amount in `releases`; the run is refused once they differ.", name="reported")
    ]
    corrected_g: Annotated[
        float | None,
        PUBLIC,
        may_be_blank(number("The amount to use; blank withdraws the release.", name="corrected")),
        MASS_UNIT,
    ]
    written: Public[str]
    reason: Annotated[str, PUBLIC, words("Why the register's amount is wrong.")]


@input_table("allocation", ordered=SPAN_ORDER, not_stored=(_ONE_YEAR,))
class Allocation(InputRow):
    """The share of a plant's release that belongs to a category."""

    facility_id: Annotated[str, PUBLIC, FACILITY]
    pollutant: Annotated[
        str, PUBLIC, may_be_blank(coded("pollutant", "Blank means all others but the combustion pollutants."))
    ]
    nfr: Annotated[str, PUBLIC, coded("annex_code", "Any category of Annex I.")]
    share: Annotated[float, PUBLIC, a_share("0 to 1, or with a % sign.")]
    first_year: Annotated[int | None, PUBLIC, FIRST_YEAR]
    last_year: Annotated[int | None, PUBLIC, LAST_YEAR]


@input_table("notes", ordered=(("year", "last_year"),))
class Note(InputRow):
    """The compiler's words: text for the chapter, or the explanation of a finding."""

    nfr: Annotated[str, PUBLIC, replace(NFR, blank=True, description="NFR category; blank is all.")]
    topic: Annotated[str, PUBLIC, coded("slug", "A part of the chapter, or the name of a check.", TOPICS)]
    text: Annotated[str, PUBLIC, words("Printed as it stands.")]
    year: Annotated[int | None, PUBLIC, optional(a_year("The year that it is about; blank is all."))]
    last_year: Annotated[int | None, PUBLIC, optional(a_year("With `year`, the end of a run of years."))]
    pollutant: Annotated[str, PUBLIC, ANY_POLLUTANT]
    by: Annotated[str, optional(words("Who wrote it, for the record of quality control."))] = ""
    date: Annotated[str, optional(coded("date", "When, such as 2026-01-20."))] = ""


@input_table("recommendations", unique=("nfr", "id", "pollutant"))
class Recommendation(InputRow):
    """A reviewer's recommendation, for the chapter."""

    nfr: Annotated[str, PUBLIC, NFR]
    id: Annotated[str, PUBLIC, words("The review's own number for it.")]
    year: Annotated[int, PUBLIC, a_year("The year in which it was first made.")]
    text: Annotated[str, PUBLIC, words("Printed as it stands.")]
    status: Annotated[str, PUBLIC, coded("status", "open, in progress, implemented or rejected.", STATUSES)]
    pollutant: Annotated[str, PUBLIC, ANY_POLLUTANT]
    response: Annotated[str, PUBLIC, optional(words("What was done, or why not."))]


@input_table("reductants")
class Reductant(InputRow):
    """A carbon-bearing input of a plant, or of the nation."""

    year: Annotated[int, YEAR]
    facility_id: Annotated[str, optional(coded("id", "Blank is the national balance."))]
    month: Annotated[int | None, optional(number("1 to 12; blank is the whole year.", 1, 12, "whole"))]
    material: Annotated[str, coded("slug", "One of the library's materials, or any other with its content.")]
    amount_t: Annotated[float, summed(number("The mass used.", name="amount")), replace(PRODUCTION_UNIT, blank=False)]
    carbon_content: Annotated[float | None, optional(a_share("Tonnes of carbon per tonne; blank is the default."))]
    energy_gj_per_t: Annotated[float | None, optional(number("Australian form, with `factor_kg_per_gj`."))]
    factor_kg_per_gj: Annotated[float | None, optional(number("Kilograms of CO2 per GJ."))]
    factor_t_per_t: Annotated[float | None, optional(number("Canadian form: tonnes of CO2 per tonne.", high=3.67))]


@input_table("stack_tests", ordered=(("fuel_co2_t_per_h", "co2_t_per_h"),))
class StackTest(InputRow):
    """One run of a stack test."""

    year: Annotated[int, YEAR]
    facility_id: Annotated[str, FACILITY]
    co2_t_per_h: Annotated[float, number("CO2 measured.")]
    production_t_per_h: Annotated[float, Column("", "number", "Production during the run.", above=0)]
    fuel_co2_t_per_h: Annotated[float | None, optional(number("The part of the CO2 that came from fuel."))]


@input_table("cems", unique=("facility_id", "stack", "hour"))
class MonitorHour(InputRow):
    """One operating hour of a continuous monitor."""

    facility_id: Annotated[str, FACILITY]
    year: Year
    hour: Annotated[str, coded("hour", "Day and hour, such as 2020-03-01 13:00.")]
    co2_pct: Annotated[float | None, may_be_blank(number("CO2 by volume; blank is a gap.", 0, 100, "percent"))]
    flow_scfh: Annotated[float | None, may_be_blank(number("Standard cubic feet an hour; blank is a gap."))]
    moisture_pct: Annotated[float | None, optional(number("Only where CO2 was measured dry.", 0, 100, "percent"))]
    operating_time: Annotated[float | None, optional(a_share("The part of the hour in operation; blank is 1."))]
    stack: Annotated[str, optional(words("Tells a plant's monitors apart."))]


@input_table("combustion_units")
class CombustionUnit(InputRow):
    """Devices that burn natural gas."""

    facility_id: Annotated[str, FACILITY]
    name: Annotated[str, words("The device's name.")]
    rating_mmbtu_per_h: Annotated[float, number("Rated heat input of one device.")]
    count: Annotated[int | None, optional(number("How many; blank is 1.", kind="whole"))]
    hours: Annotated[float | None, optional(number("Hours a year; blank is 8760.", high=8784))]
    load: Annotated[float | None, optional(a_share("Share of the rating used; blank is 0.9."))]


@dataclass(frozen=True)
class SubmittedFigure:
    year: Public[int]
    nfr: Public[str]
    pollutant: Annotated[str, PUBLIC, "A pollutant, CO2, or `activity` for production."]
    value_g: Annotated[float | None, PublicUnless("submitted")]
    notation: Public[Notation]
    row: Public[int]
    file: Public[str]
    kind: Annotated[str, "category, total, subtotal, memo, fuel-used, adjustment or unknown."] = "category"
    nomenclature: str = "NFR19"


@stored_table("national")
class NationalFigure(SubmittedFigure):
    """The whole national inventory, in grams."""


@stored_table("previous")
class PreviousFigure(SubmittedFigure):
    """The last submission, where it was made elsewhere, in grams."""
