"""The categories' settings and the factors."""

from nfr_metals.schemas.kinds import Amount, Year
from nfr_metals.schemas.records import stored_table


@stored_table("categories", asset="guidebook_factors", key=("nfr",))
class CoveredCategory:
    """One row per category that the inventory covers."""

    nfr: str


@stored_table("guidebook_factors")
class GuidebookFactor:
    """The Guidebook's factors, of the editions that the settings choose."""

    nfr: str
    process: str
    technology: str
    is_default: bool
    pollutant: str
    factor_g_per_t: Amount
    lower_g_per_t: Amount | None
    upper_g_per_t: Amount | None
    printed: str
    citation: str
    factor_id: str
    is_share_of_pm25: bool = False
    """Then the three numbers are grams per gram of PM2.5."""


@stored_table("effective_factors", key=("year", "nfr", "process", "technology", "abatement", "pollutant"))
class EffectiveFactor:
    """One row per year, process, technology, abatement and pollutant that has a factor, after abatement."""

    year: Year
    nfr: str
    process: str
    technology: str
    abatement: str
    pollutant: str
    factor_g_per_t: Amount
    unabated_g_per_t: Amount
    efficiency: str
    factor_type: str
    factor_source: str
    factor_origin: str
    factor_id: str
    is_share_of_pm25: bool = False
