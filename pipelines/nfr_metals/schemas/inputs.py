"""The input tables. The reader, the pandera schemas, `init`, the UI and docs/tables.md all come from here."""

from dataclasses import replace

from nfr_metals import limits
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.input_table import Column, Table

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


def _optional(column: Column) -> Column:
    return replace(column, optional=True)


def _summed(column: Column) -> Column:
    return replace(column, adds_up=True)


def _text(name: str, description: str, optional: bool = True) -> Column:
    return Column(name, "text", description, optional)


def _number(name: str, description: str, optional: bool = True, high: float | None = None) -> Column:
    return Column(name, "number", description, optional, low=0, high=high)


def _year(name: str, description: str, optional: bool = True) -> Column:
    return Column(name, "year", description, optional, low=limits.FIRST_YEAR, high=limits.LAST_YEAR)


def _share(name: str, description: str, optional: bool = True) -> Column:
    return Column(name, "share", description, optional, low=0, high=1)


YEAR = _year("year", "Calendar year.", optional=False)
NFR = Column("nfr", "category", "NFR category, such as 2C5.", aliases=("nfr code",))
PROCESS = Column("process", "text", "Process; blank is `total`, where the category has one.", blank=True)
POLLUTANT = Column("pollutant", "pollutant", "A pollutant of Annex I.")
FACILITY = Column("facility_id", "id", "The plant's id in `facilities`, or one of its aliases.")
PRODUCED = Column(
    "amount", "amount", "Production or a notation key; blank is missing, never zero.", blank=True, low=0, adds_up=True
)
PRODUCTION_UNIT = Column("unit", "production_unit", "t, Mg, kt, Gg or kg.", blank=True)
MASS_UNIT = Column("unit", "mass_unit", "A unit of mass.")
ROUTE = Column("route", "route", "For primary lead: direct-smelting or imperial-smelting.", optional=True)
ABATEMENT = _text("abatement", "Devices of the library or of `efficiencies`, joined by +.")
SOURCE = _text("source", "Citation, for the chapter's bibliography.")
CONFIDENTIAL = Column(
    "confidential", "flag", "yes keeps the production out of reports/.", optional=True, aliases=("is_confidential",)
)
COUNTRY = Column(
    "country", "text", "Rows of other countries are left out.", True, aliases=("country code", "country name")
)
IN_ANY_TABLE = (COUNTRY, CONFIDENTIAL)
SPAN = (_year("first_year", "First year; blank is open."), _year("last_year", "Last year; blank is open."))
SPAN_ORDER = (("first_year", "last_year"),)

_TABLES = (
    Table(
        "activity",
        "National production. Years may instead run across the columns.",
        (
            YEAR,
            NFR,
            _optional(PROCESS),
            PRODUCED,
            PRODUCTION_UNIT,
            ROUTE,
            SOURCE,
            Column(
                "source_type",
                "slug",
                "NS, RS, IS, AS, PS or Q, for the chapter's table of methods.",
                optional=True,
                allowed=tuple(map(str.lower, SOURCE_TYPES)),
            ),
            Column("uncertainty_pct", "percent", "Half the 95 % interval, in per cent.", True, low=0, high=1000),
            CONFIDENTIAL,
        ),
        unique=("year", "nfr", "process", "route"),
        across="amount",
    ),
    Table(
        "surrogates",
        "A statistic that moves with production, to fill missing years. Years may instead run across the columns.",
        (
            YEAR,
            NFR,
            _text("process", "Blank stands for every process without rows of its own."),
            Column("value", "number", "In any unit, the same in all years; blank is missing.", blank=True, low=0),
            SOURCE,
            CONFIDENTIAL,
        ),
        unique=("year", "nfr", "process"),
        across="value",
    ),
    Table(
        "efficiencies",
        "What a device of the compiler's own removes.",
        (
            NFR,
            _text("device", "Its name in `abatement`. A device of the library has that one value replaced.", False),
            Column("pollutant", "target", "A pollutant; a size class (coarse, medium, fine); or dust for all three."),
            _share("efficiency", "0 to 1, or with a % sign.", optional=False),
            _share("lower", "Lower bound of the 95 % interval."),
            _share("upper", "Upper bound of the 95 % interval."),
            SOURCE,
        ),
        unique=("nfr", "device", "pollutant"),
        ordered=(("lower", "efficiency"), ("efficiency", "upper")),
    ),
    Table(
        "technologies",
        "The share of a process made with one technology, in an anchor year.",
        (
            YEAR,
            NFR,
            PROCESS,
            _text("technology", "A technology of the edition; `nfr-metals factors` lists them.", optional=False),
            ABATEMENT,
            _share("share", "0 to 1, or with a % sign. A process's shares sum to 1 in each anchor year.", False),
        ),
        unique=("year", "nfr", "process", "technology", "abatement"),
    ),
    Table(
        "factors",
        "A country-specific emission factor.",
        (
            _year("year", "Anchor year; blank holds for all years."),
            NFR,
            _text("process", "Blank stands for every process without a row of its own."),
            _text("technology", "With it, abatement applies; without, the factor is final. For CO2, a route."),
            Column("pollutant", "gas", "A pollutant of Annex I, or CO2."),
            _number("value", "The factor.", optional=False),
            Column("unit", "factor_unit", "Mass per mass produced, such as g/t; for BC also % of PM2.5."),
            _number("lower", "Lower bound of the 95 % interval, in the same unit."),
            _number("upper", "Upper bound of the 95 % interval, in the same unit."),
            SOURCE,
        ),
        unique=("year", "nfr", "process", "technology", "pollutant"),
        ordered=(("lower", "value"), ("value", "upper")),
    ),
    Table(
        "notation_keys",
        "A notation key that the compiler sets, even over a number.",
        (
            NFR,
            POLLUTANT,
            Column("notation", "notation", "NO, NE, NA, IE, C or NR."),
            *SPAN,
            Column(
                "included_in",
                "annex_code",
                "For IE, the category that holds it; blank is its combustion category.",
                optional=True,
            ),
            _text("explanation", "The reason, printed in the chapter."),
        ),
        ordered=SPAN_ORDER,
    ),
    Table(
        "facilities",
        "A plant in one category and process over a span of years.",
        (
            replace(FACILITY, description="The plant's id in the register."),
            _text("name", "The plant's name.", optional=False),
            NFR,
            PROCESS,
            _text("aliases", "Its other ids, separated by a vertical bar."),
            _summed(_number("capacity_t", "Tonnes a year.")),
            _text("technology", "Its own technology, for years in which it does not report."),
            ABATEMENT,
            ROUTE,
            *SPAN,
            Column("longitude", "number", "Degrees east, for Annex VI.", optional=True, low=-180, high=180),
            Column("latitude", "number", "Degrees north, for Annex VI.", optional=True, low=-90, high=90),
            _number("stack_height_m", "For Annex VI.", high=1000),
            CONFIDENTIAL,
        ),
        ordered=SPAN_ORDER,
    ),
    Table(
        "facility_production",
        "A plant's production. Years may instead run across the columns.",
        (
            YEAR,
            FACILITY,
            PRODUCED,
            PRODUCTION_UNIT,
            replace(NFR, optional=True, description="Needed where the plant is in several categories."),
            _text("process", "Needed where the plant has several processes."),
            CONFIDENTIAL,
        ),
        unique=("year", "facility_id", "nfr", "process"),
        across="amount",
    ),
    Table(
        "releases",
        "A plant's reported release. Published PRTR exports go here as downloaded.",
        (
            YEAR,
            FACILITY,
            _text("pollutant", "Symbol, E-PRTR code, name or CAS number.", optional=False),
            replace(PRODUCED, description="The release; blank or C is no report."),
            replace(MASS_UNIT, blank=True),
            Column("medium", "medium", "air, water or land; blank is air.", optional=True),
            _text("method", "How the plant determined it."),
            _summed(_number("accidental", "The part of `amount` that was accidental.")),
        ),
        ordered=(("accidental", "amount"),),
    ),
    Table(
        "corrections",
        "A mended release.",
        (
            YEAR,
            FACILITY,
            POLLUTANT,
            _number("reported", "The amount in `releases`; the run is refused once they differ.", optional=False),
            Column("corrected", "number", "The amount to use; blank withdraws the release.", blank=True, low=0),
            MASS_UNIT,
            _text("reason", "Why.", optional=False),
        ),
        unique=("year", "facility_id", "pollutant"),
    ),
    Table(
        "allocation",
        "The share of a plant's release that belongs to a category.",
        (
            FACILITY,
            replace(POLLUTANT, blank=True, description="Blank means all others but the combustion pollutants."),
            Column("nfr", "annex_code", "Any category of Annex I."),
            _share("share", "0 to 1, or with a % sign.", optional=False),
            *SPAN,
        ),
        ordered=SPAN_ORDER,
    ),
    Table(
        "notes",
        "The compiler's words: text for the chapter, or the explanation of a finding.",
        (
            replace(NFR, blank=True, description="NFR category; blank is all."),
            Column("topic", "slug", "A part of the chapter, or the name of a check.", allowed=TOPICS),
            _text("text", "Printed as it stands.", optional=False),
            _year("year", "The year that it is about; blank is all."),
            _year("last_year", "With `year`, the end of a run of years."),
            Column("pollutant", "gas", "The pollutant that it is about; blank is all.", optional=True),
        ),
        ordered=(("year", "last_year"),),
    ),
    Table(
        "recommendations",
        "A reviewer's recommendation, for the chapter.",
        (
            NFR,
            _text("id", "The review's own number for it.", optional=False),
            _year("year", "The year in which it was first made.", optional=False),
            _text("text", "Printed as it stands.", optional=False),
            Column("status", "status", "open, in progress, implemented or rejected.", allowed=STATUSES),
            Column("pollutant", "gas", "The pollutant that it is about; blank is all.", optional=True),
            _text("response", "What was done, or why not."),
        ),
        unique=("nfr", "id", "pollutant"),
    ),
    Table(
        "reductants",
        "A carbon-bearing input of a plant, or of the nation.",
        (
            YEAR,
            replace(FACILITY, optional=True, description="Blank is the national balance."),
            Column("month", "whole", "1 to 12; blank is the whole year.", optional=True, low=1, high=12),
            Column("material", "slug", "One of the library's materials, or any other with its content."),
            _summed(_number("amount", "The mass used.", optional=False)),
            replace(PRODUCTION_UNIT, blank=False),
            _share("carbon_content", "Tonnes of carbon per tonne; blank is the default."),
            _number("energy_gj_per_t", "Australian form, with `factor_kg_per_gj`."),
            _number("factor_kg_per_gj", "Kilograms of CO2 per GJ."),
            _number("factor_t_per_t", "Canadian form: tonnes of CO2 per tonne.", high=3.67),
        ),
    ),
    Table(
        "stack_tests",
        "One run of a stack test.",
        (
            YEAR,
            FACILITY,
            _number("co2_t_per_h", "CO2 measured.", optional=False),
            Column("production_t_per_h", "number", "Production during the run.", above=0),
            _number("fuel_co2_t_per_h", "The part of the CO2 that came from fuel."),
        ),
        ordered=(("fuel_co2_t_per_h", "co2_t_per_h"),),
    ),
    Table(
        "cems",
        "One operating hour of a continuous monitor.",
        (
            FACILITY,
            Column("hour", "hour", "Such as 2020-03-01 13:00."),
            Column("co2_pct", "percent", "CO2 by volume; blank is a gap.", blank=True, low=0, high=100),
            Column("flow_scfh", "number", "Standard cubic feet an hour; blank is a gap.", blank=True, low=0),
            Column("moisture_pct", "percent", "Only where CO2 was measured dry.", optional=True, low=0, high=100),
            _share("operating_time", "The part of the hour in operation; blank is 1."),
            _text("stack", "Tells a plant's monitors apart."),
        ),
        unique=("facility_id", "stack", "hour"),
    ),
    Table(
        "combustion_units",
        "Devices that burn natural gas.",
        (
            FACILITY,
            _text("name", "The device.", optional=False),
            _number("rating_mmbtu_per_h", "Rated heat input of one device.", optional=False),
            Column("count", "whole", "How many; blank is 1.", optional=True, low=0),
            _number("hours", "Hours a year; blank is 8760.", high=8784),
            _share("load", "Share of the rating used; blank is 0.9."),
        ),
    ),
)
TABLES = {table.name: table for table in _TABLES}
COVERING_TABLES = ("activity", "facilities", "technologies", "factors", "notation_keys")
"""An inventory covers the categories that these name."""

LONG_TABLE = Table(
    "submission",
    "A figure of a submission.",
    (
        YEAR,
        Column("nfr", "text", "NFR code.", aliases=("nfr code",)),
        Column("pollutant", "text", "A pollutant of Annex I, CO2, or `activity`."),
        Column("value", "amount", "A number or a notation key.", blank=True, adds_up=True),
        Column("unit", "text", "A unit of mass.", blank=True),
        _text("notation", "A notation key, where `value` is blank."),
        _text("country", "Rows of other countries are left out."),
    ),
)
SUBMISSIONS = {
    "national": "The whole national inventory: an Annex I workbook or a long table.",
    "previous": "The last submission, where it was made elsewhere: an Annex I workbook or a long table.",
}
