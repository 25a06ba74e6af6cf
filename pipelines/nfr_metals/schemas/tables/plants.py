"""The listed plants and their reports."""

from typing import Annotated

from nfr_metals.schemas.kinds import Amount, Nfr, Pollutant, Share, Year
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, stored_table


@stored_table("plant_years", key=("year", "nfr", "facility_id", "process"))
class PlantYear:
    """One row per year, operating plant, category and process, with its production where that is known."""

    year: Public[Year]
    nfr: Public[Nfr]
    facility_id: Public[str]
    name: Public[str]
    process: Public[str]
    counted_in: Public[str]
    """The process of national production that it is a part of; blank where there is none."""
    has_national: Public[bool]
    technology: Public[str]
    abatement: Public[str]
    route: Public[str]
    capacity_t: Annotated[Amount | None, PublicUnless("plant")]
    production_t: Annotated[Amount | None, PublicUnless("plant")]
    basis: Public[str]
    years_from_given: int | None
    is_placed: bool
    """False for a plant of unknown process, where national production is split."""
    is_within_total: bool
    """The Tier 1 factor of another process covers this one."""
    has_own_technology: bool
    is_marked_confidential: bool
    is_confidential: Public[bool]
    """Marked, or taken from a confidential national amount."""
    origin: Public[str]
    plant_origin: str
    is_from_national: Public[bool] = False
    """Its production is a part of what the given figures leave of the nation's."""


@stored_table("site_releases", asset="reports", key=("year", "facility_id", "pollutant", "medium"))
class SiteRelease:
    """One row per year, plant, pollutant and medium: each release once, corrected, before allocation."""

    year: Public[Year]
    facility_id: Public[str]
    pollutant: Public[str]
    medium: Public[str]
    amount_g: Public[Amount | None]
    remark: Public[str]
    is_corrected: Public[bool]
    reported_g: Amount | None
    method: str
    report_origin: str
    file: str
    file_row: int


@stored_table("routed_releases", asset="reports", key=("year", "facility_id", "pollutant", "nfr"))
class RoutedRelease:
    """One row per release to air in the inventory's years, and category that it goes to."""

    year: Year
    facility_id: str
    pollutant: str
    nfr: str
    share: Amount
    amount_g: Amount
    is_allocated: bool
    needs_allocation: bool
    is_combustion: bool
    """It is what the category keeps of a combustion pollutant, which may be nothing."""
    report_origin: str
    remark: str
    file: str
    file_row: int


@stored_table("unallocated_releases", asset="reports", key=("year", "facility_id", "pollutant"))
class UnallocatedRelease:
    """One row per release whose shares in allocation sum to less than 1, with the part that goes nowhere."""

    year: Year
    facility_id: str
    pollutant: str
    share: Share
    amount_g: Amount


@stored_table("reports", key=("year", "nfr", "pollutant", "facility_id"))
class Report:
    """One row per year, category, pollutant and reporting plant, and whether the report is used in the figure."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    facility_id: Public[str]
    amount_g: Annotated[Amount, PublicUnless("derived_report")]
    share: Public[Amount]
    is_derived: Public[bool]
    obstacle: Public[str]
    """Why it is not used; blank where it is. `key`, `estimate` and `idle` say that the figure is a notation key of the
    compiler's, a row of `estimates`, or NO since nothing was produced. The others are in plant_reports.sql."""
    is_used: Public[bool]
    sent_to: Public[str]
    """The category that gets most of what does not stay here."""
    has_national: bool
    covered_products: str
    """The products that the reports cover whole, as every plant reported though its production is unknown; by +."""
    remark: str
    report_origin: str
    factor_origin: str


@stored_table("facility_coverage", key=("year", "nfr", "pollutant"), published=True, by_year=True)
class FacilityCoverage:
    """One row per figure at Tier 3: the reporting plants' share of production, and the remainder's factor."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    coverage: Annotated[Share | None, PublicUnless("coverage"), "Reporting plants' share of production (0 to 1)."]
    remainder_method: Annotated[str, PUBLIC, "How the factor for production without a report was chosen."]
    reporting_plants: Annotated[int, PUBLIC, "Number of reporting plants."]
    is_confidential: Annotated[bool, PUBLIC, "It rests on a confidential amount."] = False


@stored_table(
    "facility_releases", sorted_by=("year", "facility_id", "pollutant", "medium", "nfr", "reason"), published=True
)
class FacilityRelease:
    """Every release of a listed plant, with where it went and why."""

    year: Public[Year]
    facility_id: Annotated[str, PUBLIC, "The plant's id."]
    name: Annotated[str, PUBLIC, "The plant's name."]
    pollutant: Annotated[str, PUBLIC, "Pollutant."]
    medium: Annotated[str, PUBLIC, "Released to."]
    reported_kg: Annotated[Amount | None, PUBLIC, "Reported release (kg)."]
    share: Annotated[Amount | None, PUBLIC, "Share that goes to this destination (0 to 1)."]
    amount_kg: Annotated[Amount | None, PUBLIC, "Amount that goes there (kg)."]
    destination: Annotated[str, PUBLIC, "Destination."]
    nfr: Annotated[str, PUBLIC, "NFR category that gets it."]
    reason: Annotated[str, PUBLIC, "Why it goes there."]
    remark: Annotated[str, PUBLIC, "Remark."]
    method: Annotated[str, PUBLIC, "How the plant determined it."]
    report_origin: Annotated[str, PUBLIC, "Where the report is given."]
