"""The inputs as they are stored: in base units, with names resolved, and with the file and row of each."""

from dataclasses import dataclass
from typing import Annotated

from nfr_metals.schemas.inputs import STATUSES
from nfr_metals.schemas.kinds import Amount, Notation, Share, Year
from nfr_metals.schemas.records import Rule, stored_table


@dataclass(frozen=True)
class InputRow:
    file: str
    row: int
    origin: str


@stored_table("inputs", key=("file", "sheet"), published=True)
class InputFile:
    """What became of each file and sheet of the inventory folder."""

    file: str
    sheet: str
    table: str
    """Blank where it was not read."""
    rows: Annotated[int, Rule(low=0)] | None
    """Those that hold anything, but for the header. The rows of what was not read are not counted."""
    rows_used: Annotated[int, Rule(low=0)]
    not_used: str
    """Each reason, with its count of rows."""
    ignored_columns: str


@stored_table("activity")
class Activity(InputRow):
    """National production, as given."""

    year: Year
    nfr: str
    process: str
    route: str
    amount_t: Amount | None
    notation: Notation
    source: str
    source_type: str
    uncertainty_pct: Amount | None
    confidential: bool


@stored_table("surrogates")
class Surrogate(InputRow):
    """A statistic that moves with production, in any unit."""

    year: Year
    nfr: str
    process: str
    value: Amount | None
    source: str
    confidential: bool


@stored_table("technologies")
class Technology(InputRow):
    """The share of a process made with one technology, in an anchor year."""

    year: Year
    nfr: str
    process: str
    technology: str
    abatement: str
    share: Share


@stored_table("factors")
class OwnFactor(InputRow):
    """A country-specific emission factor."""

    year: Year | None
    nfr: str
    process: str
    technology: str
    pollutant: str
    factor_g_per_t: Amount
    lower_g_per_t: Amount | None
    upper_g_per_t: Amount | None
    source: str
    is_share_of_pm25: bool = False
    """Then the three numbers are grams per gram of PM2.5."""


@stored_table("efficiencies")
class OwnEfficiency(InputRow):
    """What a device of the compiler's own removes."""

    nfr: str
    device: str
    pollutant: str
    """A pollutant, a size class (coarse, medium, fine), or dust for all three."""
    efficiency: Share
    lower: Share | None
    upper: Share | None
    source: str


@stored_table("notation_keys")
class NotationKey(InputRow):
    """A notation key that the compiler sets."""

    nfr: str
    pollutant: str
    notation: Notation
    first_year: Year | None
    last_year: Year | None
    included_in: str
    explanation: str


@stored_table("facilities")
class Facility(InputRow):
    """A plant in one category and process over a span of years."""

    facility_id: str
    name: str
    nfr: str
    process: str
    aliases: str
    capacity_t: Amount | None
    technology: str
    abatement: str
    route: str
    first_year: Year | None
    last_year: Year | None
    longitude: float | None
    latitude: float | None
    stack_height_m: Amount | None
    confidential: bool


@stored_table("facility_production")
class FacilityProduction(InputRow):
    """A plant's production, as given."""

    year: Year
    facility_id: str
    nfr: str
    process: str
    amount_t: Amount | None
    notation: Notation
    confidential: bool = False


WITHHELD = "withheld"
"""The pollutant of a release whose register withholds which pollutant it is."""


@stored_table("releases")
class Release(InputRow):
    """A listed plant's reported release."""

    year: Year
    facility_id: str
    pollutant: str
    medium: str
    amount_g: Amount | None
    unusable: str
    method: str
    written: str


@stored_table("register_years", asset="releases", key=("year",))
class RegisterYear:
    """A year that a register with thresholds covers."""

    year: int


@stored_table("corrections")
class Correction(InputRow):
    """A mended release."""

    year: Year
    facility_id: str
    pollutant: str
    reported_g: Amount
    corrected_g: Amount | None
    written: str
    reason: str


@stored_table("allocation")
class Allocation(InputRow):
    """The share of a plant's release that belongs to a category."""

    facility_id: str
    pollutant: str
    nfr: str
    share: Share
    first_year: Year | None
    last_year: Year | None


@stored_table("notes")
class Note(InputRow):
    """The compiler's words: text for the chapter, or the explanation of a finding."""

    nfr: str
    topic: str
    text: str
    year: Year | None
    last_year: Year | None
    pollutant: str


@stored_table("recommendations")
class Recommendation(InputRow):
    """A reviewer's recommendation, and its state."""

    nfr: str
    id: str
    year: Year
    text: str
    status: Annotated[str, Rule(allowed=STATUSES)]
    pollutant: str
    response: str


@stored_table("reductants")
class Reductant(InputRow):
    """A carbon-bearing input of a plant, or of the nation."""

    year: Year
    facility_id: str
    month: int | None
    material: str
    amount_t: Amount
    carbon_content: Share | None
    energy_gj_per_t: Amount | None
    factor_kg_per_gj: Amount | None
    factor_t_per_t: Amount | None


@stored_table("stack_tests")
class StackTest(InputRow):
    """One run of a stack test."""

    year: Year
    facility_id: str
    co2_t_per_h: Amount
    production_t_per_h: Amount
    fuel_co2_t_per_h: Amount | None


@stored_table("cems")
class MonitorHour(InputRow):
    """One operating hour of a continuous monitor."""

    facility_id: str
    stack: str
    year: Year
    hour: str
    co2_pct: Amount | None
    flow_scfh: Amount | None
    moisture_pct: Amount | None
    operating_time: Share | None


@stored_table("combustion_units")
class CombustionUnit(InputRow):
    """Devices that burn natural gas."""

    facility_id: str
    name: str
    rating_mmbtu_per_h: Amount
    count: int | None
    hours: Amount | None
    load: Share | None


@dataclass(frozen=True)
class SubmittedFigure:
    year: int
    nfr: str
    pollutant: str
    """A pollutant, CO2, or `activity` for production."""
    value_g: float | None
    notation: Notation
    row: int
    file: str
    kind: str = "category"
    """Or total, subtotal, memo, fuel-used, adjustment, unknown."""
    nomenclature: str = "NFR19"


@stored_table("national")
class NationalFigure(SubmittedFigure):
    """The whole national inventory, in grams."""


@stored_table("previous")
class PreviousFigure(SubmittedFigure):
    """The last submission, where it was made elsewhere, in grams."""
