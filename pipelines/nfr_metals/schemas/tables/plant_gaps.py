"""Gaps in what is known of the plants, as the checks read them."""

from nfr_metals.schemas.kinds import Amount, Nfr, Pollutant, Year
from nfr_metals.schemas.records import stored_table


@stored_table("production_without_plant", asset="plant_years", key=("year", "nfr", "process"))
class ProductionWithoutPlant:
    """One row per year and process of which a complete list of plants leaves a part to no plant."""

    year: Year
    nfr: Nfr
    process: str
    national_t: Amount
    without_plant_t: Amount


@stored_table("fallen_silent", asset="reports", key=("year", "facility_id", "pollutant"))
class FallenSilent:
    """One row per year, plant and pollutant that is silent after a report far above the register's threshold."""

    year: Year
    facility_id: str
    pollutant: Pollutant
    year_before_g: Amount
    threshold_g: Amount
