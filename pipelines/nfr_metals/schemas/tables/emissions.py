"""The figures and their terms."""

from typing import Annotated

from nfr_metals.schemas.kinds import (
    Amount,
    IntervalBasis,
    Nfr,
    Notation,
    Pollutant,
    Share,
    Tier,
    Unit,
    Year,
)
from nfr_metals.schemas.records import Rule, stored_table

TERM_KINDS = ("estimate", "report", "covered", "remainder", "capped", "not-estimated", "not-applicable")
"""`covered` is the production, without an emission of its own, of reporting plants whose parts are not known."""
RemainderMethod = Annotated[str, Rule(allowed=("", "technology", "country-specific", "implied", "tier1", "default"))]


@stored_table("emissions", key=("year", "nfr", "pollutant"), published=True, by_year=True)
class Emission:
    """One row per year, category and pollutant: a number with its tier, or a notation key with its reason."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    value: Amount | None
    unit: Unit
    notation: Notation
    tier: Tier | None
    included_in: str
    reason: str
    key_origin: str


@stored_table("contributions", key=("year", "nfr", "pollutant", "term"), published=True, by_year=True)
class Contribution:
    """One row per term of a figure. The values sum to the figure."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    term: int
    value: Amount
    unit: Unit
    kind: Annotated[str, Rule(allowed=TERM_KINDS)]
    component: Pollutant
    """For PAH4, the PAH that the term is of; otherwise the pollutant."""
    process: str
    technology: str
    abatement: str
    facility_id: str
    share: Amount | None
    activity_t: Amount | None
    activity_basis: str
    factor_g_per_t: Amount | None
    """As applied: after abatement, splice and cap."""
    factor_type: Annotated[str, Rule(allowed=("", "D", "CS", "PS"))]
    factor_printed: str
    unabated_g_per_t: Amount | None
    efficiency: str
    splice_ratio: Amount | None
    tier: Tier | None
    remainder_method: RemainderMethod
    remark: str
    factor_source: str
    activity_origin: str
    technology_origin: str
    factor_origin: str
    report_origin: str
    activity_pct: Amount | None
    factor_id: str
    """Terms with one id share the error of their factor."""
    lower_ratio: Amount | None
    upper_ratio: Amount | None
    coarse_share: float | None
    medium_share: float | None
    efficiency_origin: str = ""
    activity_id: str = ""
    """Terms with one id share the error of one production statistic."""
    activity_interval_basis: IntervalBasis = ""
    interval_basis: IntervalBasis = ""
    """What the factor's bounds rest on."""
    is_spliced: bool = False
    """Also where there is no `splice_ratio`, since the process has no lower-tier factor."""
    pm25_share: Amount | None = None
    """For BC as a share of PM2.5. The factor per tonne holds the share; its other columns are the PM2.5 term's."""
    pm25_share_id: str = ""
    pm25_share_origin: str = ""
    pm25_share_lower_ratio: Amount | None = None
    pm25_share_upper_ratio: Amount | None = None
    pm25_share_interval_basis: IntervalBasis = ""
    is_confidential: bool = False
    """Its activity, its share or a factor made from production comes from a confidential amount."""


@stored_table(
    "left_out_production",
    asset="contributions",
    key=("year", "nfr", "pollutant", "process", "technology"),
    by_year=True,
)
class LeftOutProduction:
    """One row per figure and technology that produces but has no factor."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    process: str
    technology: str
    share: Share
    is_beside_number: bool


@stored_table(
    "remainder_choices",
    asset="contributions",
    key=("year", "nfr", "pollutant", "product", "remainder_method"),
    by_year=True,
)
class RemainderChoice:
    """One row per figure, product with a report, and factor that its remainder takes."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    product: str
    remainder_method: RemainderMethod
    is_fallback: bool
    coverage: Share | None
    remainder_t: Amount


@stored_table(
    "unreported_estimates", asset="contributions", key=("year", "nfr", "pollutant", "facility_id"), by_year=True
)
class UnreportedEstimate:
    """One row per silent plant and figure that holds an estimate for it above the register's threshold."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    facility_id: str
    estimate_g: Amount
    threshold_g: Amount
