"""The categories' settings and the factors."""

from typing import Annotated

from nfr_metals.schemas.kinds import Amount, IntervalBasis, Nfr, Pollutant, Share, Tier, Year
from nfr_metals.schemas.records import Public, PublicUnless, stored_table


@stored_table("categories", asset="guidebook_factors", key=("nfr",))
class CoveredCategory:
    """One row per category that the inventory covers, with its settings and the traits of its edition."""

    nfr: Public[Nfr]
    tier: Tier
    remainder: str
    facilities_complete: bool
    cap_at_threshold: bool
    splice: str
    extrapolate: str
    trend_years: int
    split_total: str
    adds_up: bool
    has_two_parts: bool
    """Two processes make up the total, so that it gives either by difference."""
    total_covers_all: bool
    process_tier: Tier
    combustion_category: str


@stored_table("processes", asset="guidebook_factors", key=("nfr", "process"))
class Process:
    """One row per process of a covered category, and one for its total."""

    nfr: Nfr
    process: str
    is_summed: bool
    """It adds up with others to one product, or is their total."""
    is_in_total: bool
    """It counts as the category's activity: all do, but for those beside a product, such as sinter."""
    product: str
    default_technology: str
    takes_tier_1: bool
    has_activity: bool
    is_own: bool = False
    """The setting `own_processes` declares it. It stands outside the total, and is added at every tier."""


@stored_table("guidebook_factors")
class GuidebookFactor:
    """The Guidebook's factors, of the editions that the settings choose."""

    nfr: Public[Nfr]
    process: Public[str]
    technology: Public[str]
    is_default: Public[bool]
    pollutant: Public[Pollutant]
    factor_g_per_t: Public[Amount]
    lower_g_per_t: Public[Amount | None]
    upper_g_per_t: Public[Amount | None]
    printed: Public[str]
    citation: Public[str]
    factor_table: Public[str]
    factor_id: Public[str]
    is_share_of_pm25: Public[bool]
    """Then the three numbers are grams per gram of PM2.5."""


@stored_table("factor_anchors", asset="effective_factors", key=("year", "factor_id", "anchor_year"))
class FactorAnchor:
    """One row per year, factor of the compiler's and row of `factors` that it takes in that year."""

    year: Year
    factor_id: str
    anchor_year: int | None
    weight: Share
    """The weights of a year's one or two anchors sum to 1."""
    nfr: str
    process: str
    technology: str
    facility_id: str
    pollutant: str
    factor_g_per_t: Amount
    lower_g_per_t: Amount | None
    upper_g_per_t: Amount | None
    is_share_of_pm25: bool
    factor_type: str
    source: str
    origin: str
    file: str
    file_row: int


@stored_table("country_factors", asset="effective_factors", key=("year", "factor_id"))
class CountryFactor:
    """One row per year and factor of the compiler's: interpolated between its anchor years, held outside them."""

    year: Year
    nfr: str
    process: str
    technology: str
    facility_id: str
    pollutant: str
    factor_g_per_t: Amount
    lower_g_per_t: Amount | None
    upper_g_per_t: Amount | None
    is_share_of_pm25: bool
    factor_type: str
    source: str
    origin: str
    factor_id: str
    precedence: int


@stored_table("technology_mix", asset="effective_factors", key=("year", "nfr", "process", "technology", "abatement"))
class TechnologyShare:
    """One row per year, process, technology and abatement with a share above 0: the nation's shares, summing to 1."""

    year: Year
    nfr: Nfr
    process: str
    technology: str
    abatement: str
    share: Amount
    technology_origin: str


@stored_table(
    "effective_factors", key=("year", "nfr", "process", "technology", "abatement", "facility_id", "pollutant")
)
class EffectiveFactor:
    """One row per year, process, technology, abatement and pollutant that has a factor, after abatement."""

    year: Public[Year]
    nfr: Public[Nfr]
    process: Public[str]
    technology: Public[str]
    abatement: Public[str]
    facility_id: Public[str]
    """Blank, but for a factor that is one plant's alone."""
    pollutant: Public[Pollutant]
    factor_g_per_t: Annotated[Amount, PublicUnless("effective_factor")]
    unabated_g_per_t: Annotated[Amount, PublicUnless("effective_factor")]
    efficiency: Public[str]
    factor_type: Public[str]
    is_own_factor: Public[bool]
    """It is a row of the compiler's `factors`, of whatever type."""
    factor_table: Public[str]
    factor_source: Public[str]
    factor_origin: Public[str]
    factor_id: Public[str]
    is_share_of_pm25: Public[bool]
    efficiency_origin: str
    factor_printed: str
    names_process: bool
    lower_ratio: Amount
    upper_ratio: Amount
    interval_basis: IntervalBasis
    coarse_share: float | None
    medium_share: float | None


@stored_table("device_efficiencies", asset="effective_factors", key=("nfr", "device", "pollutant", "target"))
class DeviceEfficiency:
    """One row per device, pollutant and size class: the library's efficiency, or the compiler's in its place."""

    nfr: str
    device: str
    target: str
    """The pollutant, or a size class that it holds."""
    pollutant: str
    passing: Share
    """1 − η."""
    passing_lower: Share
    passing_upper: Share
    interval_basis: IntervalBasis
    """Blank where it has no interval, and counts as exact."""
    acts_on_defaults: bool
    printed: str
    origin: str
