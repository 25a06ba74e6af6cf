"""What is computed from the figures."""

from typing import Annotated

from nfr_metals.schemas.kinds import INTERNAL, Amount, Nfr, Notation, Pollutant, PollutantOrCo2, Share, Unit, Year
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, stored_table


@stored_table("time_series", key=("nfr", "pollutant"), published=True)
class TimeSeries:
    """One row per category and pollutant, with a column for each year."""

    nfr: Nfr
    pollutant: Pollutant
    unit: Unit
    # The years' columns stand here, as text: a number or a key.
    change_since_first_year_pct: Annotated[float | None, "Change since the first year (%)."]
    change_since_year_before_pct: Annotated[float | None, "Change since the year before (%)."]


@stored_table("implied_factors", key=("year", "nfr", "pollutant"), published=True)
class ImpliedFactor:
    """One row per figure with production: emission over production, beside the Guidebook's default."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[Pollutant]
    activity_t: Annotated[Amount, PublicUnless("implied_factor"), "Production (t)."]
    implied_g_per_t: Annotated[float, PublicUnless("implied_factor"), "Emission over production (g/t)."]
    compared_g_per_t: Annotated[
        float | None, PublicUnless("compared_factor"), "The same, for the processes that have a default (g/t)."
    ]
    default_g_per_t: Annotated[Amount | None, PublicUnless("compared_factor"), "The Guidebook's default (g/t)."]
    lower_g_per_t: Annotated[Amount | None, PublicUnless("compared_factor"), "Its lower bound (g/t)."]
    upper_g_per_t: Annotated[Amount | None, PublicUnless("compared_factor"), "Its upper bound (g/t)."]
    default_source: Annotated[str, PUBLIC, "Source of the default."]
    is_guidebook_only: Public[Annotated[bool | None, INTERNAL]]
    follows_pm25: Annotated[bool, INTERNAL] = False
    """It is the Guidebook's share of PM2.5, so a finding on it would repeat that on PM2.5."""
    is_abated: Annotated[bool, INTERNAL] = False
    """A device acts on one of its terms."""


@stored_table("recalculations", key=("year", "nfr", "pollutant"), published=True)
class Recalculation:
    """One row per figure in both submissions: the difference, its six causes and a sentence."""

    year: Annotated[int, PUBLIC, "Year."]
    nfr: Public[Nfr]
    pollutant: Public[PollutantOrCo2]
    previous: Annotated[float | None, PublicUnless("recalculated_co2"), "Previous figure, in the row's unit."]
    current: Annotated[float | None, PublicUnless("recalculated_co2"), "Current figure, in the row's unit."]
    previous_notation: Annotated[Notation, PUBLIC, "Previous notation key."]
    current_notation: Annotated[Notation, PUBLIC, "Current notation key."]
    unit: Public[Unit]
    difference: Annotated[float, PublicUnless("recalculated_co2"), "Current less previous, in the row's unit."]
    difference_pct: Annotated[float | None, PublicUnless("recalculated_co2"), "Difference (% of previous)."]
    by_activity: Annotated[float, PublicUnless("causes"), "Due to activity data, in the row's unit."]
    by_factor: Annotated[float, PublicUnless("causes"), "Due to emission factors, in the row's unit."]
    by_facilities: Annotated[float, PublicUnless("causes"), "Due to plants' reports, in the row's unit."]
    by_method: Annotated[float, PublicUnless("causes"), "Due to the method, in the row's unit."]
    by_scope: Annotated[float, PublicUnless("causes"), "Due to the scope, in the row's unit."]
    unattributed: Annotated[float, PublicUnless("recalculated_co2"), "Of no known cause, in the row's unit."]
    reason: Annotated[str, PublicUnless("causes"), "Why the figure changed."]
    is_confidential: Annotated[bool, PUBLIC, "It rests on a confidential amount."]
    split: Annotated[str, INTERNAL, PublicUnless("causes")] = ""


@stored_table("uncertainty", key=("year", "nfr", "pollutant", "approach"), published=True)
class Uncertainty:
    """One row per figure and approach: the 95 % interval, and the input that contributes most."""

    year: Public[Year]
    nfr: Public[Nfr]
    pollutant: Public[PollutantOrCo2]
    approach: Annotated[int, PUBLIC, "Approach: 1, error propagation; 2, Monte Carlo."]
    value: Annotated[Amount, PublicUnless("uncertain_co2"), "Emission, in the row's unit."]
    lower: Annotated[Amount, PublicUnless("interval"), "Lower bound of the 95 % interval, in the row's unit."]
    upper: Annotated[Amount, PublicUnless("interval"), "Upper bound, in the row's unit."]
    unit: Public[Unit]
    main_input: Annotated[str, PublicUnless("interval"), "The input that adds most to the uncertainty."]
    main_input_share: Annotated[Share | None, PublicUnless("interval"), "That input's share of the variance (0 to 1)."]
    rests_on: Annotated[str, PUBLIC, "The kinds of range that went in: default, own or published."] = ""
    factors_rest_on: Annotated[str, PUBLIC, "The same, for factors and reports alone."] = ""
    main_input_label: Annotated[str, INTERNAL, PublicUnless("interval")] = ""
    """`main_input` without the plant and the source, which follow."""
    main_input_facility_id: Annotated[str, INTERNAL, PublicUnless("interval")] = ""
    main_input_source: Annotated[str, INTERNAL, PublicUnless("interval")] = ""


@stored_table("trend_uncertainty", key=("nfr", "pollutant", "approach"), published=True)
class TrendUncertainty:
    """One row per category, pollutant and approach: the change from the first year to the last, with its interval."""

    nfr: Public[Nfr]
    pollutant: Public[PollutantOrCo2]
    approach: Annotated[int, PUBLIC, "Approach: 1, error propagation; 2, Monte Carlo."]
    change_pct: Annotated[float, PublicUnless("co2_trend"), "Change from the first year to the last (%)."]
    lower_pct: Annotated[float, PublicUnless("trend_interval"), "Lower bound of the 95 % interval (%)."]
    upper_pct: Annotated[float, PublicUnless("trend_interval"), "Upper bound (%)."]
    main_input: Annotated[str, PublicUnless("trend_interval"), "The input that adds most to the uncertainty."]
    main_input_share: Annotated[
        Share | None, PublicUnless("trend_interval"), "That input's share of the variance (0 to 1)."
    ]
    rests_on: Annotated[str, PUBLIC, "The kinds of range that went in: default, own or published."] = ""
    main_input_label: Annotated[str, INTERNAL, PublicUnless("trend_interval")] = ""
    """`main_input` without the plant and the source, which follow."""
    main_input_facility_id: Annotated[str, INTERNAL, PublicUnless("trend_interval")] = ""
    main_input_source: Annotated[str, INTERNAL, PublicUnless("trend_interval")] = ""


@stored_table("key_categories", key=("pollutant", "nfr"), published=True)
class KeyCategory:
    """One row per national category and pollutant in the last year: level and trend assessment."""

    nfr: Annotated[str, PUBLIC, "NFR category."]
    pollutant: Public[Pollutant]
    year: Annotated[Year, PUBLIC, "The year that is assessed."]
    value: Annotated[float, PUBLIC, "Emission, in the row's unit."]
    unit: Public[Unit]
    level_share: Annotated[Share, PUBLIC, "Share of the national total (0 to 1)."]
    level_key: Annotated[bool, PUBLIC, "Key by level."]
    trend_share: Annotated[Share | None, PUBLIC, "Share of the national trend (0 to 1)."]
    trend_key: Annotated[bool, PUBLIC, "Key by trend."]
    base_year: Annotated[Year, PUBLIC, "First year of the trend."]
    is_provisional: Annotated[bool, PUBLIC, "Provisional, since national ends before the inventory does."] = False


@stored_table("national_shares", asset="key_categories", key=("year", "nfr", "pollutant"))
class NationalShare:
    """One row per figure whose national total is known: its share, and what all other categories emit."""

    year: Public[Year]
    nfr: Public[str]
    pollutant: Public[str]
    share: Public[Share]
    other_categories_g: Public[Amount]
