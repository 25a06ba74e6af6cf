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
from nfr_metals.schemas.records import Public, PublicUnless, Rule, stored_table

TERM_KINDS = ("estimate", "report", "covered", "remainder", "capped", "not-estimated", "not-applicable")
"""`covered` is the production, without an emission of its own, of reporting plants whose parts are not known."""
RemainderMethod = Annotated[str, Rule(allowed=("", "technology", "country-specific", "implied", "tier1", "default"))]


@stored_table("emissions", key=("year", "nfr", "pollutant"), published=True, by_year=True)
class Emission:
    """One row per year, category and pollutant: a number with its tier, or a notation key with its reason."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    value: Public[Amount | None]
    unit: Public[Unit]
    notation: Public[Notation]
    tier: Public[Tier | None]
    included_in: Public[str]
    reason: Public[str]
    key_origin: Public[str]


@stored_table("contributions", key=("year", "nfr", "pollutant", "term"), published=True, by_year=True)
class Contribution:
    """One row per term of a figure. The values sum to the figure."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    term: Public[int]
    value: Annotated[Amount, PublicUnless("term_value")]
    unit: Public[Unit]
    kind: Public[Annotated[str, Rule(allowed=TERM_KINDS)]]
    component: Public[Pollutant]
    """For PAH4, the PAH that the term is of; otherwise the pollutant."""
    process: Public[str]
    technology: Public[str]
    abatement: Public[str]
    facility_id: Public[str]
    share: Annotated[Amount | None, PublicUnless("term")]
    activity_t: Annotated[Amount | None, PublicUnless("term")]
    activity_basis: Public[str]
    factor_g_per_t: Annotated[Amount | None, PublicUnless("term_factor")]
    """As applied: after abatement, splice and cap."""
    factor_type: Public[Annotated[str, Rule(allowed=("", "D", "CS", "PS"))]]
    factor_printed: Annotated[str, PublicUnless("term_factor")]
    unabated_g_per_t: Annotated[Amount | None, PublicUnless("term_factor")]
    efficiency: Public[str]
    splice_ratio: Annotated[Amount | None, PublicUnless("term")]
    tier: Public[Tier | None]
    remainder_method: Public[RemainderMethod]
    remark: Annotated[str, PublicUnless("term")]
    factor_source: Public[str]
    activity_origin: Public[str]
    technology_origin: Public[str]
    factor_origin: Public[str]
    report_origin: Public[str]
    activity_pct: Annotated[Amount | None, PublicUnless("term")]
    factor_id: Public[str]
    """Terms with one id share the error of their factor."""
    lower_ratio: Annotated[Amount | None, PublicUnless("term_factor")]
    upper_ratio: Annotated[Amount | None, PublicUnless("term_factor")]
    coarse_share: Annotated[float | None, PublicUnless("term")]
    medium_share: Annotated[float | None, PublicUnless("term")]
    efficiency_origin: str = ""
    activity_id: Public[str] = ""
    """Terms with one id share the error of one production statistic."""
    activity_interval_basis: Public[IntervalBasis] = ""
    interval_basis: Public[IntervalBasis] = ""
    """What the factor's bounds rest on."""
    is_spliced: Public[bool] = False
    """Also where there is no `splice_ratio`, since the process has no lower-tier factor."""
    pm25_share: Public[Amount | None] = None
    """For BC as a share of PM2.5. The factor per tonne holds the share; its other columns are the PM2.5 term's."""
    pm25_share_id: Public[str] = ""
    pm25_share_origin: Public[str] = ""
    pm25_share_lower_ratio: Public[Amount | None] = None
    pm25_share_upper_ratio: Public[Amount | None] = None
    pm25_share_interval_basis: Public[IntervalBasis] = ""
    is_confidential: Public[bool] = False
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
