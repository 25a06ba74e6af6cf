"""Greenhouse gases from lead."""

from nfr_metals.schemas.kinds import Amount, Share, Year
from nfr_metals.schemas.records import stored_table


@stored_table("ghg", key=("year", "facility_id", "source", "gas"), published=True, by_year=True)
class GreenhouseGas:
    """One row per year, plant (blank: the nation), source and gas."""

    year: Year
    nfr: str
    facility_id: str
    source: str
    gas: str
    method: str
    value_t: float
    co2e_t: float
    is_confidential: bool = False


@stored_table(
    "ghg_contributions",
    sorted_by=("year", "facility_id", "source", "gas", "method", "process", "detail", "value_t", "activity_t"),
    published=True,
    by_year=True,
)
class GasContribution:
    """One row per term of a greenhouse gas figure."""

    year: Year
    nfr: str
    facility_id: str
    source: str
    gas: str
    method: str
    process: str
    detail: str
    activity_t: Amount | None
    factor_t_per_t: float | None
    value_t: float
    is_national: bool
    carried_from: int | None
    factor_source: str
    activity_origin: str
    factor_origin: str
    is_confidential: bool = False


@stored_table("ghg_thresholds", key=("year", "threshold_t"), published=True)
class GasThreshold:
    """One row per year and threshold: the plants above it, their CO2e and their share."""

    year: Year
    threshold_t: Amount
    facilities: int
    co2e_t: Amount
    share: Share
