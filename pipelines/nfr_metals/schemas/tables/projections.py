"""The projections and the grid. Both divide the figures of a year by process and by plant."""

from typing import Annotated

from nfr_metals.schemas.kinds import Amount, Nfr, Notation, Pollutant, Unit, Year
from nfr_metals.schemas.records import PUBLIC, Public, Rule, stored_table
from nfr_metals.schemas.tables.carried import CarriedFinding
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS

Scenario = Annotated[str, Rule(allowed=tuple(SCENARIOS))]
RatioBasis = Annotated[str, Rule(allowed=("", "given", "interpolated", "extrapolated"))]
"""Blank where no row applies, so that the ratio is 1."""


@stored_table(
    "parcel_emissions",
    asset="contributions",
    key=("year", "nfr", "pollutant", "component", "kind", "process", "facility_id"),
    by_year=True,
)
class ParcelEmission:
    """One row per figure, kind of term, process and plant, in the years that are projected from or gridded."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    component: Pollutant
    kind: str
    process: str
    facility_id: str
    emission_g: Amount
    is_confidential: bool
    """Over its factor, it would give a confidential production."""


@stored_table(
    "projected_emissions",
    key=("scenario", "year", "nfr", "pollutant"),
    published=True,
    published_as="projections",
    is_optional=True,
)
class ProjectedEmission:
    """One row per scenario, projected year, category and pollutant: a number, or a notation key."""

    scenario: Annotated[Scenario, PUBLIC, "Scenario: WM, with measures, or WaM, with additional measures."]
    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    value: Annotated[Amount | None, PUBLIC, "Projected emission, in the row's unit."]
    unit: Public[Unit]
    notation: Public[Notation]


@stored_table(
    "projected_terms",
    asset="projected_emissions",
    sorted_by=("scenario", "year", "nfr", "pollutant", "component", "process", "kind", "base_value"),
)
class ProjectedTerm:
    """One row per projected figure and process: the base year's emission, and the two ratios that act on it."""

    scenario: Scenario
    year: Year
    nfr: Nfr
    pollutant: Pollutant
    component: Pollutant
    process: str
    """Blank for the compiler's own estimates, and for a report that cannot be divided among its plant's processes."""
    kind: Annotated[str, Rule(allowed=("number", "not-estimated", "not-applicable"))]
    base_value: Amount
    production_ratio: Amount
    factor_ratio: Amount
    value: Amount
    production_basis: RatioBasis
    production_origin: str
    production_source: str
    factor_basis: RatioBasis
    factor_origin: str
    factor_source: str


@stored_table("production_ratios", asset="projected_emissions", key=("scenario", "year", "nfr", "process"))
class ProductionRatio:
    """One row per scenario, projected year and process: its production over that of the base year."""

    scenario: Public[Scenario]
    year: Public[Year]
    nfr: Public[Nfr]
    process: Public[str]
    ratio: Public[Amount]


@stored_table("unused_projections", asset="projected_emissions", key=("scenario", "nfr", "process", "pollutant"))
class UnusedProjection:
    """One row per series of `projections` that nothing in the base year takes."""

    scenario: Public[Scenario]
    nfr: Public[str]
    process: Public[str]
    pollutant: Public[str]
    origin: Public[str]
    """Its first row."""


@stored_table("annex_iv_findings", asset="annex_iv")
class AnnexIVFinding(CarriedFinding):
    """One row per finding from writing the Annex IV workbook."""


@stored_table("grid", key=("year", "nfr", "pollutant", "longitude", "latitude"), published=True, is_optional=True)
class GridCell:
    """One row per gridded figure and cell of the EMEP grid. The cells add up to the figure."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    longitude: Annotated[float | None, "Centre of the cell (degrees east); blank where the place is not known."]
    latitude: Annotated[float | None, "Centre of the cell (degrees north)."]
    value: Annotated[Amount, "Emission in the cell, in the row's unit."]
    unit: Unit
    is_confidential: Annotated[bool, "Shows a confidential production."]


@stored_table("grid_places", asset="grid", sorted_by=("year", "nfr", "facility_id", "proxy_process", "origin"))
class GridPlace:
    """One row per gridded year, category and place that holds an emission. An unknown place has no coordinates."""

    year: Year
    nfr: Nfr
    facility_id: str
    proxy_process: str
    longitude: float | None
    latitude: float | None
    origin: str
    largest_share: Amount
    """Of any of the category's figures."""
