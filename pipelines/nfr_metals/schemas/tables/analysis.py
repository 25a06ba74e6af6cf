"""What is computed from the figures."""

from typing import Annotated

from nfr_metals.schemas.kinds import INTERNAL, Amount, Nfr, Notation, Pollutant, PollutantOrCo2, Share, Unit, Year
from nfr_metals.schemas.records import stored_table


@stored_table("time_series", key=("nfr", "pollutant"), published=True)
class TimeSeries:
    """One row per category and pollutant, with a column for each year."""

    nfr: Nfr
    pollutant: Pollutant
    unit: Unit
    # The years' columns stand here, as text: a number or a key.
    change_since_first_year_pct: float | None
    change_since_year_before_pct: float | None


@stored_table("implied_factors", key=("year", "nfr", "pollutant"), published=True)
class ImpliedFactor:
    """One row per figure with production: emission over production, beside the Guidebook's default."""

    year: Year
    nfr: Nfr
    pollutant: Pollutant
    activity_t: Amount
    implied_g_per_t: float
    compared_g_per_t: float | None
    default_g_per_t: Amount | None
    lower_g_per_t: Amount | None
    upper_g_per_t: Amount | None
    default_source: str
    is_guidebook_only: Annotated[bool | None, INTERNAL]
    follows_pm25: Annotated[bool, INTERNAL] = False
    """It is the Guidebook's share of PM2.5, so a finding on it would repeat that on PM2.5."""


@stored_table("recalculations", key=("year", "nfr", "pollutant"), published=True)
class Recalculation:
    """One row per figure in both submissions: the difference, its six causes and a sentence."""

    year: int
    nfr: Nfr
    pollutant: PollutantOrCo2
    previous: float | None
    current: float | None
    previous_notation: Notation
    current_notation: Notation
    unit: Unit
    difference: float
    difference_pct: float | None
    by_activity: float
    by_factor: float
    by_facilities: float
    by_method: float
    by_scope: float
    unattributed: float
    reason: str
    is_confidential: bool
    split: Annotated[str, INTERNAL]


@stored_table("uncertainty", key=("year", "nfr", "pollutant", "approach"), published=True)
class Uncertainty:
    """One row per figure and approach: the 95 % interval, and the input that contributes most."""

    year: Year
    nfr: Nfr
    pollutant: PollutantOrCo2
    approach: int
    value: Amount
    lower: Amount
    upper: Amount
    unit: Unit
    main_input: str
    main_input_share: Share | None
    rests_on: str = ""
    """Those of default, own and published that its ranges are, joined by +."""
    factors_rest_on: str = ""
    """The same for the factors and reports alone."""


@stored_table("trend_uncertainty", key=("nfr", "pollutant", "approach"), published=True)
class TrendUncertainty:
    """One row per category, pollutant and approach: the change from the first year to the last, with its interval."""

    nfr: Nfr
    pollutant: PollutantOrCo2
    approach: int
    change_pct: float
    lower_pct: float
    upper_pct: float
    main_input: str
    main_input_share: Share | None
    rests_on: str = ""


@stored_table("key_categories", key=("pollutant", "nfr"), published=True)
class KeyCategory:
    """One row per national category and pollutant in the last year: level and trend assessment."""

    nfr: str
    pollutant: Pollutant
    year: Year
    value: float
    unit: Unit
    level_share: Share
    level_key: bool
    trend_share: Share | None
    trend_key: bool
    base_year: Year


@stored_table("national_shares", asset="key_categories", key=("year", "nfr", "pollutant"))
class NationalShare:
    """One row per figure whose national total is known: its share, and what all other categories emit."""

    year: Year
    nfr: str
    pollutant: str
    share: Share
    other_categories_g: Amount
