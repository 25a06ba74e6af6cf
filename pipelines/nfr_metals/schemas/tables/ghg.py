"""Greenhouse gases from lead."""

from typing import Annotated

from nfr_metals.schemas.kinds import Amount, IntervalBasis, Nfr, Share, Year
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, Rule, stored_table

Source = Annotated[str, Rule(allowed=("process", "combustion", "measured", "biomass-memo"))]
Gas = Annotated[str, Rule(allowed=("CO2", "CH4", "N2O"))]


@stored_table("ghg", key=("year", "facility_id", "source", "gas"), published=True, by_year=True)
class GreenhouseGas:
    """One row per year, plant (blank: the nation), source and gas."""

    year: Public[Year]
    nfr: Public[Nfr]
    facility_id: Annotated[str, PUBLIC, "The plant's id; blank for the nation."]
    source: Annotated[Source, PUBLIC, "Process, combustion, measured or biomass-memo."]
    gas: Annotated[Gas, PUBLIC, "Greenhouse gas."]
    method: Annotated[str, PUBLIC, "Method."]
    value_t: Annotated[float, PublicUnless("gas"), "Emission (t)."]
    co2e_t: Annotated[float, PublicUnless("gas"), "Emission (t of CO2 equivalent)."]
    is_confidential: Annotated[bool, PUBLIC, "It rests on a confidential amount."] = False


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
    facility_id: Annotated[str, PUBLIC, "The plant's id; blank for the nation."]
    source: Annotated[Source, PUBLIC, "Process, combustion, measured or biomass-memo."]
    gas: Annotated[Gas, PUBLIC, "Greenhouse gas."]
    method: Annotated[str, PUBLIC, "Method."]
    process: Annotated[str, PUBLIC, "Process."]
    detail: Annotated[str, PublicUnless("gas"), "The material, unit or test."]
    activity_t: Annotated[Amount | None, PublicUnless("gas"), "Production (t)."]
    factor_t_per_t: Annotated[float | None, PublicUnless("gas_factor"), "Factor (t/t)."]
    value_t: Annotated[float, PublicUnless("gas"), "Emission (t)."]
    is_national: Annotated[bool, PUBLIC, "It is a term of the national figure."]
    carried_from: Annotated[int | None, PUBLIC, "The year that it is carried from."]
    factor_source: Annotated[str, PUBLIC, "Source of the factor."]
    activity_origin: Annotated[str, PUBLIC, "Where the production is given."]
    factor_origin: Annotated[str, PUBLIC, "Where the factor is given."]
    is_confidential: Annotated[bool, PUBLIC, "It rests on a confidential amount."] = False
    # The errors of process CO2, as in `contributions`.
    activity_id: Annotated[str, "Terms with one id share the error of their production."] = ""
    activity_pct: Annotated[Amount | None, "Uncertainty of the production (± %)."] = None
    activity_interval_basis: Annotated[IntervalBasis, "What the production's uncertainty rests on."] = ""
    factor_id: Annotated[str, "Terms with one id share the error of their factor."] = ""
    lower_ratio: Annotated[Amount | None, "Lower bound of the factor, over the factor."] = None
    upper_ratio: Annotated[Amount | None, "Upper bound of the factor, over the factor."] = None
    interval_basis: Annotated[IntervalBasis, "What the factor's bounds rest on."] = ""
    assumptions: Annotated[str, PUBLIC, "The kinds of assumption that it rests on, joined by +."] = ""
    facility_name: Annotated[str, PUBLIC, "The plant's name."] = ""
    is_own_factor: Annotated[bool, PUBLIC, "The factor is a row of the table factors."] = False
    activity_process: Annotated[str, "The process whose statistic it takes."] = ""
    filled_years: Annotated[int | None, "Distance of filled production from a given year (years)."] = None
    carried_years: Annotated[int | None, PUBLIC, "Distance from that year (years)."] = None
    """How many years away the balance, the stack test or the mix of routes is that it takes."""


@stored_table("ghg_thresholds", key=("year", "threshold_t"), published=True)
class GasThreshold:
    """One row per year and threshold: the plants above it, their CO2e and their share."""

    year: Year
    threshold_t: Annotated[Amount, "Threshold (t of CO2 equivalent)."]
    facilities: Annotated[int, "Number of plants above it."]
    co2e_t: Annotated[Amount, "Their emission (t of CO2 equivalent)."]
    share: Annotated[Share, "Their share of all plants' emission (0 to 1)."]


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
