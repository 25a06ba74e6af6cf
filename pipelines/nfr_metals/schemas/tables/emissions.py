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
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, Rule, stored_table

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
    value: Annotated[Amount | None, PUBLIC, "Emission, in the row's unit."]
    unit: Public[Unit]
    notation: Public[Notation]
    tier: Public[Tier | None]
    included_in: Annotated[str, PUBLIC, "The category that holds an IE."]
    reason: Annotated[str, PUBLIC, "Why it is a notation key."]
    key_origin: Annotated[str, PUBLIC, "Where the key is given."]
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
    term: Annotated[int, PUBLIC, "Number of the term in its figure."]
    value: Annotated[Amount, PublicUnless("term_value"), "Emission of the term, in the row's unit."]
    unit: Public[Unit]
    kind: Annotated[str, Rule(allowed=TERM_KINDS), PUBLIC, "Kind of term."]
    component: Annotated[Pollutant, PUBLIC, "For PAH4, the PAH that the term is of; else the pollutant."]
    process: Annotated[str, PUBLIC, "Process."]
    technology: Annotated[str, PUBLIC, "Technology."]
    abatement: Annotated[str, PUBLIC, "Abatement devices."]
    facility_id: Annotated[str, PUBLIC, "The plant's id."]
    share: Annotated[Amount | None, PublicUnless("term"), "Share of the technology, or of the report (0 to 1)."]
    activity_t: Annotated[Amount | None, PublicUnless("term"), "Production (t)."]
    activity_basis: Annotated[str, PUBLIC, "How the production was found."]
    factor_g_per_t: Annotated[
        Amount | None, PublicUnless("term_factor"), "Factor after abatement, splice and cap (g/t)."
    ]
    factor_type: Annotated[FactorType, PUBLIC, "Type of factor: D (default), CS (country), PS (plant) or unknown."]
    factor_printed: Annotated[str, PublicUnless("term_factor"), "The factor as its source prints it."]
    unabated_g_per_t: Annotated[Amount | None, PublicUnless("term_factor"), "Factor before abatement (g/t)."]
    efficiency: Annotated[str, PUBLIC, "What the abatement removes."]
    splice_ratio: Annotated[Amount | None, PublicUnless("term"), "Ratio by which the factor was spliced."]
    tier: Public[Tier | None]
    remainder_method: Annotated[RemainderMethod, PUBLIC, "How the factor for production without a report was chosen."]
    remark: Annotated[str, PublicUnless("term"), "Remark."]
    factor_source: Annotated[str, PUBLIC, "Source of the factor."]
    activity_origin: Annotated[str, PUBLIC, "Where the production is given."]
    technology_origin: Annotated[str, PUBLIC, "Where the technology is given."]
    factor_origin: Annotated[str, PUBLIC, "Where the factor is given."]
    report_origin: Annotated[str, PUBLIC, "Where the report is given."]
    activity_pct: Annotated[Amount | None, PublicUnless("term"), "Uncertainty of the production (± %)."]
    factor_id: Annotated[str, PUBLIC, "Terms with one id share the error of their factor."]
    lower_ratio: Annotated[Amount | None, PublicUnless("term_factor"), "Lower bound of the factor, over the factor."]
    upper_ratio: Annotated[Amount | None, PublicUnless("term_factor"), "Upper bound of the factor, over the factor."]
    coarse_share: Annotated[
        float | None, PublicUnless("term"), "Share of the factor that is coarser than PM10 (0 to 1)."
    ]
    medium_share: Annotated[float | None, PublicUnless("term"), "Share between PM2.5 and PM10 (0 to 1)."]
    efficiency_origin: Annotated[str, "Where the efficiency is given."] = ""
    activity_id: Annotated[str, PUBLIC, "Terms with one id share the error of their production."] = ""
    activity_interval_basis: Annotated[IntervalBasis, PUBLIC, "What the production's uncertainty rests on."] = ""
    interval_basis: Annotated[IntervalBasis, PUBLIC, "What the factor's bounds rest on."] = ""
    is_spliced: Annotated[bool, PUBLIC, "It takes the level of other years' reports, with or without a ratio."] = False
    pm25_share: Annotated[Amount | None, PUBLIC, "BC as a share of PM2.5 (0 to 1)."] = None
    """For BC as a share of PM2.5. The factor per tonne holds the share; its other columns are the PM2.5 term's."""
    pm25_share_id: Annotated[str, PUBLIC, "Terms with one id share the error of that share."] = ""
    pm25_share_origin: Annotated[str, PUBLIC, "Where that share is given."] = ""
    pm25_share_lower_ratio: Annotated[Amount | None, PUBLIC, "Lower bound of that share, over the share."] = None
    pm25_share_upper_ratio: Annotated[Amount | None, PUBLIC, "Upper bound of that share, over the share."] = None
    pm25_share_interval_basis: Annotated[IntervalBasis, PUBLIC, "What that share's bounds rest on."] = ""
    is_confidential: Annotated[bool, PUBLIC, "It rests on a confidential amount."] = False
    """Its activity, its share or a factor made from production comes from a confidential amount."""
    assumptions: Annotated[str, PUBLIC, "The kinds of assumption that it rests on, joined by +."] = ""
    facility_name: Annotated[str, PUBLIC, "The plant's name."] = ""
    covers: Annotated[
        str, Rule(allowed=("", "all", "rest", "extra")), PUBLIC, "What the estimate covers: all, rest or extra."
    ] = ""
    """That of its row of `estimates`. A report has `rest` where it stands beside such an estimate."""
    sent_to: Annotated[str, PUBLIC, "The category that gets most of the rest of the report."] = ""
    is_own_factor: Annotated[bool, PUBLIC, "The factor is a row of the table factors."] = False
    is_own_share: Annotated[bool, PUBLIC, "The share of PM2.5 is a row of the table factors."] = False
    pm25_share_type: Annotated[FactorType, PUBLIC, "Type of that share."] = ""
    factor_table: Annotated[str, PUBLIC, "The Guidebook's table."] = ""
    """The number of the Guidebook's table that its factor comes from. For BC as a share, that of the share."""
    uncapped_value: Annotated[Amount | None, PublicUnless("term"), "Emission before the cap, in the row's unit."] = None
    activity_process: Annotated[str, PUBLIC, "The process whose statistic it takes."] = ""
    filled_years: Annotated[int | None, PUBLIC, "Distance of filled production from a given year (years)."] = None
    splice_spread: Annotated[
        Amount | None, PublicUnless("term"), "Spread of the overlap's ratios (± share of their mean)."
    ] = None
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
