"""National production."""

from typing import Annotated

from nfr_metals.schemas.kinds import Amount, IntervalBasis, Nfr, Notation, Year
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, Rule, stored_table

FILLED = {
    "difference": "the total less the other processes",
    "route-interpolated": "given, with one route interpolated",
    "interpolated": "interpolated",
    "surrogate": "scaled by its surrogate",
    "extrapolated": "taken from the nearest given year",
    "trend": "extrapolated along the trend",
    "split": "a total split by the processes' shares",
    "no-plant": "0, since no plant of the complete list operates",
    "capacity": "shared by capacity",
    "left": "what the other plants leave of national production",
    "scaled": "filled from other years and scaled to national production",
}
"""Each basis of an amount that was not given, in words that follow "is"."""
Basis = Annotated[str, Rule(allowed=("given", "missing", *FILLED))]


@stored_table("calendar", asset="national_production", key=("year",))
class CalendarYear:
    """One row per year of the inventory, and beyond it as far as years are given."""

    year: Year
    is_reported: bool


@stored_table("national_production", key=("year", "nfr", "process"))
class NationalProduction:
    """One row per year, category and process: production with its gaps filled, also outside the inventory's years."""

    year: Year
    nfr: Nfr
    process: str
    amount_t: Amount | None
    notation: Notation
    basis: Basis
    fill_basis: str
    """As `basis`, but for a split total how that total was found."""
    filled_from: str
    years_from_given: int | None
    filled_years: int | None
    """How far a filled amount lies from what is given, and at least 1. It is blank where nothing was assumed."""
    may_produce: bool
    """Its amount is missing, and it had not stopped."""
    imperial_t: Amount | None
    route_carried_years: int | None
    """How far away the nearest year with routes is, where this one takes its mix of routes from other years."""
    has_confidential_routes: bool
    uncertainty_pct: Amount | None
    has_own_uncertainty: bool | None
    is_confidential: bool
    """By the rows that it comes from. The table `production` adds what confidential plants make."""
    is_summed: bool
    is_own: bool
    is_in_total: bool
    source: str
    origin: str


@stored_table("whole_works_years", asset="national_production", key=("year", "nfr"))
class WholeWorksYear:
    """One row per year and category at Tier 1 whose factors cover a whole works, so that no other process is added."""

    year: Year
    nfr: str


@stored_table("confidential_production", asset="plant_years", key=("year", "nfr", "process"))
class ConfidentialProduction:
    """One row per year, category and process whose national production is confidential, or a secret plant's."""

    year: Year
    nfr: str
    process: str


@stored_table("national_amounts", asset="plant_years", key=("year", "nfr", "process"))
class NationalAmount:
    """One row per year, category and process that is divided into parcels. Tier 1 adds the processes up first."""

    year: Year
    nfr: Nfr
    process: str
    national_t: Amount
    is_split: bool
    activity_process: str
    activity_id: str
    """The statistic that it comes from: national amounts with the same id have one error."""
    activity_pct: Amount | None
    activity_interval_basis: IntervalBasis
    filled_years: int | None
    activity_basis: str
    activity_origin: str
    is_confidential: bool


@stored_table("production", key=("year", "nfr", "process"), published=True, by_year=True)
class Production:
    """One row per year, category and process: national production, and how each gap was filled."""

    year: Public[Year]
    nfr: Public[Nfr]
    process: Annotated[str, PUBLIC, "Process."]
    amount_t: Annotated[Amount | None, PublicUnless("production"), "National production (t)."]
    notation: Public[Notation]
    basis: Annotated[Basis, PUBLIC, "Given, missing, or how it was filled."]
    uncertainty_pct: Annotated[Amount | None, PublicUnless("production"), "Uncertainty (± %)."]
    is_confidential: Annotated[bool, PUBLIC, "It is confidential."]
    has_confidential_plant: Annotated[bool, PUBLIC, "The category has a confidential plant in this year."]
    source: Annotated[str, PUBLIC, "Source."]
    activity_origin: Annotated[str, PUBLIC, "Where the production is given."]
    filled_from: Annotated[str, PUBLIC, "The given years that a filled amount comes from."] = ""
    is_in_total: Annotated[bool, PUBLIC, "It is a part of the category's activity, as sinter is not."] = True

    @property
    def given_years(self) -> list[int]:
        """`filled_from` is a list of years, joined by commas."""
        return [int(year) for year in self.filled_from.split(",") if year]
