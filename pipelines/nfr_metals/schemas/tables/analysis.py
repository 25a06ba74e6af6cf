"""What is computed from the figures."""

from typing import Annotated

from nfr_metals.schemas.kinds import INTERNAL, Amount, Nfr, Notation, Pollutant, PollutantOrCo2, Share, Unit, Year
from nfr_metals.schemas.records import Public, PublicUnless, stored_table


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

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    activity_t: Annotated[Amount, PublicUnless("implied_factor")]
    implied_g_per_t: Annotated[float, PublicUnless("implied_factor")]
    compared_g_per_t: Annotated[float | None, PublicUnless("compared_factor")]
    default_g_per_t: Annotated[Amount | None, PublicUnless("compared_factor")]
    lower_g_per_t: Annotated[Amount | None, PublicUnless("compared_factor")]
    upper_g_per_t: Annotated[Amount | None, PublicUnless("compared_factor")]
    default_source: Public[str]
    is_guidebook_only: Public[Annotated[bool | None, INTERNAL]]
    follows_pm25: Annotated[bool, INTERNAL] = False
    """It is the Guidebook's share of PM2.5, so a finding on it would repeat that on PM2.5."""


@stored_table("recalculations", key=("year", "nfr", "pollutant"), published=True)
class Recalculation:
    """One row per figure in both submissions: the difference, its six causes and a sentence."""

    year: Public[int]
    nfr: Public[Nfr]
    pollutant: Public[PollutantOrCo2]
    previous: Annotated[float | None, PublicUnless("recalculated_co2")]
    current: Annotated[float | None, PublicUnless("recalculated_co2")]
    previous_notation: Public[Notation]
    current_notation: Public[Notation]
    unit: Public[Unit]
    difference: Annotated[float, PublicUnless("recalculated_co2")]
    difference_pct: Annotated[float | None, PublicUnless("recalculated_co2")]
    by_activity: Annotated[float, PublicUnless("causes")]
    by_factor: Annotated[float, PublicUnless("causes")]
    by_facilities: Annotated[float, PublicUnless("causes")]
    by_method: Annotated[float, PublicUnless("causes")]
    by_scope: Annotated[float, PublicUnless("causes")]
    unattributed: Annotated[float, PublicUnless("recalculated_co2")]
    reason: Annotated[str, PublicUnless("causes")]
    is_confidential: Public[bool]
    split: Annotated[str, INTERNAL, PublicUnless("causes")]


@stored_table("uncertainty", key=("year", "nfr", "pollutant", "approach"), published=True)
class Uncertainty:
    """One row per figure and approach: the 95 % interval, and the input that contributes most."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[PollutantOrCo2]
    approach: Public[int]
    value: Annotated[Amount, PublicUnless("uncertain_co2")]
    lower: Annotated[Amount, PublicUnless("interval")]
    upper: Annotated[Amount, PublicUnless("interval")]
    unit: Public[Unit]
    main_input: Annotated[str, PublicUnless("interval")]
    main_input_share: Annotated[Share | None, PublicUnless("interval")]
    rests_on: Public[str] = ""
    """Those of default, own and published that its ranges are, joined by +."""
    factors_rest_on: Public[str] = ""
    """The same for the factors and reports alone."""
    main_input_label: Annotated[str, INTERNAL, PublicUnless("interval")] = ""
    """`main_input` without the plant and the source, which follow."""
    main_input_facility_id: Annotated[str, INTERNAL, PublicUnless("interval")] = ""
    main_input_source: Annotated[str, INTERNAL, PublicUnless("interval")] = ""


@stored_table("trend_uncertainty", key=("nfr", "pollutant", "approach"), published=True)
class TrendUncertainty:
    """One row per category, pollutant and approach: the change from the first year to the last, with its interval."""

    nfr: Public[Nfr]
    pollutant: Public[PollutantOrCo2]
    approach: Public[int]
    change_pct: Annotated[float, PublicUnless("co2_trend")]
    lower_pct: Annotated[float, PublicUnless("trend_interval")]
    upper_pct: Annotated[float, PublicUnless("trend_interval")]
    main_input: Annotated[str, PublicUnless("trend_interval")]
    main_input_share: Annotated[Share | None, PublicUnless("trend_interval")]
    rests_on: Public[str] = ""
    main_input_label: Annotated[str, INTERNAL, PublicUnless("trend_interval")] = ""
    """`main_input` without the plant and the source, which follow."""
    main_input_facility_id: Annotated[str, INTERNAL, PublicUnless("trend_interval")] = ""
    main_input_source: Annotated[str, INTERNAL, PublicUnless("trend_interval")] = ""


@stored_table("key_categories", key=("pollutant", "nfr"), published=True)
class KeyCategory:
    """One row per national category and pollutant in the last year: level and trend assessment."""

    nfr: Public[str]
    pollutant: Public[Pollutant]
    year: Public[Year]
    value: Public[float]
    unit: Public[Unit]
    level_share: Public[Share]
    level_key: Public[bool]
    trend_share: Public[Share | None]
    trend_key: Public[bool]
    base_year: Public[Year]
    is_provisional: Public[bool] = False
    """`national` ends before the inventory does, so `year` is its last year."""


@stored_table("national_shares", asset="key_categories", key=("year", "nfr", "pollutant"))
class NationalShare:
    """One row per figure whose national total is known: its share, and what all other categories emit."""

    year: Public[Year]
    nfr: Public[str]
    pollutant: Public[str]
    share: Public[Share]
    other_categories_g: Public[Amount]
