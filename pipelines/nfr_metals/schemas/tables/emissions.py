"""The figures and their terms."""

from typing import Annotated

from nfr_metals.schemas.kinds import (
    INTERNAL,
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

TERM_KINDS = ("estimate", "report", "covered", "remainder", "capped", "not-estimated", "not-applicable", "own-estimate")
"""`estimate` is production × a factor, and `own-estimate` a row of the table `estimates`. `covered` is production that
has no emission of its own, since reports account for it: in other terms, or in another category."""
DECIDING_RULES = (
    *("key", "key-of-pm25", "estimate", "idle", "sum", "elsewhere", "activity-key"),
    *("no-estimate", "not-applicable", "no-production", "no-factor"),
)
"""`no-estimate` is a year that is missing from a series of estimates, and has nothing else."""
FactorType = Annotated[str, Rule(allowed=("", "D", "CS", "PS", "unknown"))]
RemainderMethod = Annotated[str, Rule(allowed=("", "technology", "country-specific", "implied", "tier1", "default"))]


def origins(*cells: str) -> set[str]:
    """The files and rows, and the Guidebook's tables, that cells of the columns `..._origin` name."""
    return {origin for cell in cells for origin in cell.split("; ") if origin}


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
    decided_by: Public[Annotated[str, Rule(allowed=("", *DECIDING_RULES), internal=True)]] = ""
    """The rule that made it a number or this key. It is blank in a year that is kept from an older release."""
    displaced_value: Annotated[Amount | None, INTERNAL] = None
    """The number that the compiler's key, or an estimate of all of it or of the rest, took the place of."""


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
    factor_type: Public[FactorType]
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
    assumptions: Public[str] = ""
    """The kinds of assumption that it rests on, joined by +."""
    facility_name: Public[str] = ""
    covers: Public[Annotated[str, Rule(allowed=("", "all", "rest", "extra"))]] = ""
    """That of its row of `estimates`. A report has `rest` where it stands beside such an estimate."""
    sent_to: Public[str] = ""
    """The category that gets most of what does not stay here of a plant's report."""
    is_own_factor: Public[bool] = False
    """Its factor is a row of the compiler's `factors`, of whatever type."""
    is_own_share: Public[bool] = False
    """The same for its share of PM2.5."""
    pm25_share_type: Public[FactorType] = ""
    factor_table: Public[str] = ""
    """The number of the Guidebook's table that its factor comes from. For BC as a share, that of the share."""
    uncapped_value: Annotated[Amount | None, PublicUnless("term")] = None
    """Its value before the cap."""
    activity_process: Public[str] = ""
    """The process whose statistic `activity_id` stands for."""
    filled_years: Public[int | None] = None
    """How many years its filled production lies from a given year."""
    splice_spread: Annotated[Amount | None, PublicUnless("term")] = None
    """The half-width of the 95 % interval of the overlap's ratios, as a share of their mean."""

    @property
    def assumed_kinds(self) -> list[str]:
        return self.assumptions.split("+") if self.assumptions else []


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
    """One row per figure, product or process with a report, and factor that its remainder takes."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    product: str
    remainder_method: RemainderMethod
    is_fallback: bool
    coverage: Share | None
    remainder_t: Amount


@stored_table("splice_ratios", asset="contributions", key=("year", "nfr", "pollutant", "process"), by_year=True)
class SpliceRatio:
    """One row per year of an overlap, category, pollutant and process: Tier 3 over the lower tier."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    process: str
    ratio: Amount | None
    factor_g_per_t: Amount | None
    """The Tier 3 factor. Its mean is taken where there is no lower tier."""
    is_elsewhere: bool
    """The year is included elsewhere, and so has neither number."""
    sent_to: str
    is_confidential: bool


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
