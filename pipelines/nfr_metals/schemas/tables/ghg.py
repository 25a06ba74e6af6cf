"""Greenhouse gases from lead."""

from typing import Annotated

from nfr_metals.schemas.kinds import Amount, IntervalBasis, Nfr, Share, Year
from nfr_metals.schemas.records import Public, PublicUnless, Rule, stored_table

Source = Annotated[str, Rule(allowed=("process", "combustion", "measured", "biomass-memo"))]
Gas = Annotated[str, Rule(allowed=("CO2", "CH4", "N2O"))]


@stored_table("ghg", key=("year", "facility_id", "source", "gas"), published=True, by_year=True)
class GreenhouseGas:
    """One row per year, plant (blank: the nation), source and gas."""

    year: Public[Year]
    nfr: Public[Nfr]
    facility_id: Public[str]
    source: Public[Source]
    gas: Public[Gas]
    method: Public[str]
    value_t: Annotated[float, PublicUnless("gas")]
    co2e_t: Annotated[float, PublicUnless("gas")]
    is_confidential: Public[bool] = False


@stored_table(
    "ghg_contributions",
    sorted_by=("year", "facility_id", "source", "gas", "method", "process", "detail", "value_t", "activity_t"),
    published=True,
    by_year=True,
)
class GasContribution:
    """One row per term of a greenhouse gas figure."""

    year: Public[Year]
    nfr: Public[Nfr]
    facility_id: Public[str]
    source: Public[Source]
    gas: Public[Gas]
    method: Public[str]
    process: Public[str]
    detail: Annotated[str, PublicUnless("gas")]
    activity_t: Annotated[Amount | None, PublicUnless("gas")]
    factor_t_per_t: Annotated[float | None, PublicUnless("gas_factor")]
    value_t: Annotated[float, PublicUnless("gas")]
    is_national: Public[bool]
    carried_from: Public[int | None]
    factor_source: Public[str]
    activity_origin: Public[str]
    factor_origin: Public[str]
    is_confidential: Public[bool] = False
    # The errors of process CO2, as in `contributions`.
    activity_id: str = ""
    activity_pct: Amount | None = None
    activity_interval_basis: IntervalBasis = ""
    factor_id: str = ""
    lower_ratio: Amount | None = None
    upper_ratio: Amount | None = None
    interval_basis: IntervalBasis = ""
    assumptions: Public[str] = ""
    """The kinds of assumption that it rests on, joined by +."""
    facility_name: Public[str] = ""
    is_own_factor: Public[bool] = False
    activity_process: str = ""
    filled_years: int | None = None
    carried_years: Public[int | None] = None
    """How many years away the balance, the stack test or the mix of routes is that it takes."""


@stored_table("ghg_thresholds", key=("year", "threshold_t"), published=True)
class GasThreshold:
    """One row per year and threshold: the plants above it, their CO2e and their share."""

    year: Year
    threshold_t: Amount
    facilities: int
    co2e_t: Amount
    share: Share


@stored_table("lead_sites", asset="ghg_contributions", key=("year", "facility_id"))
class LeadSite:
    """One row per year and plant that makes lead, with all its processes together."""

    year: Year
    nfr: str
    facility_id: str
    production_t: Amount | None


@stored_table("carbon_rows", asset="ghg_contributions", sorted_by=("year", "facility_id", "material", "month"))
class CarbonRow:
    """One row per carbon-bearing input of the nation or of a lead plant."""

    year: Year
    facility_id: str
    month: int | None
    material: str
    carbon_content: Share | None
    default_content: Share | None


@stored_table("cems_years", asset="ghg_contributions", key=("year", "facility_id", "stack"))
class MonitoredYear:
    """One row per year, plant and stack with a monitor."""

    year: Year
    facility_id: str
    stack: str
    hours: int
    filled_hours: int


@stored_table("national_co2", asset="implied_factors", key=("year",))
class NationalCo2:
    """One row per year with national process CO2: its method and production, and what the IPCC's factors give."""

    year: Year
    nfr: str
    value_t: float
    method: str
    activity_t: Amount | None
    default_t: Amount | None


NATIONAL_BALANCE = "national-balance"
_CO2_METHODS = {
    "default": "factors per tonne",
    NATIONAL_BALANCE: "a national carbon balance",
    "carbon-balance": "plants' carbon balances",
    "stack-test": "stack tests",
}


def co2_method_in_words(method: str) -> str:
    """`method` is that of the nation's process CO2: one of the above, or the plants' two joined by +."""
    return " and ".join(_CO2_METHODS[part] for part in method.split("+"))
