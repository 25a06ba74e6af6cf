"""The published tables: their grain, their order and their columns."""

from dataclasses import dataclass

CAUSES = {
    "by_activity": "Activity data",
    "by_factor": "Emission factors",
    "by_facilities": "Plants' reports",
    "by_method": "Method",
    "by_scope": "Scope",
    "unattributed": "Unattributed",
}


@dataclass(frozen=True)
class Output:
    description: str
    order: str
    """The columns that sort the rows; empty where the step sorts them itself."""
    columns: str = ""
    """Empty for all that the step makes. The partitioned assets give types too, for their definitions."""


OUTPUTS = {
    "emissions": Output(
        "One row per year, category and pollutant: a number with its tier, or a notation key with its reason.",
        "year nfr pollutant",
        "year:int nfr pollutant value:float unit notation tier:int included_in reason key_origin",
    ),
    "contributions": Output(
        "One row per term of a figure. The values sum to the figure.",
        "year nfr pollutant term",
        "year:int nfr pollutant term:int value:float unit kind component process technology abatement facility_id "
        "share:float activity_t:float activity_basis factor_g_per_t:float factor_type factor_printed "
        "unabated_g_per_t:float efficiency splice_ratio:float tier:int remainder_method remark factor_source "
        "activity_origin technology_origin factor_origin report_origin activity_pct:float factor_id lower_ratio:float "
        "upper_ratio:float coarse_share:float medium_share:float",
    ),
    "production": Output(
        "One row per year, category and process: national production with its gaps filled.",
        "year nfr process",
        "year nfr process amount_t notation basis uncertainty_pct is_confidential has_confidential_plant source "
        "activity_origin",
    ),
    "time_series": Output("One row per category and pollutant, with a column for each year.", "nfr pollutant"),
    "implied_factors": Output(
        "One row per figure with production: emission over production, beside the Guidebook's default.",
        "year nfr pollutant",
        "year nfr pollutant activity_t implied_g_per_t compared_g_per_t default_g_per_t lower_g_per_t upper_g_per_t "
        "default_source",
    ),
    "facility_coverage": Output(
        "One row per figure at Tier 3: the reporting plants' share of production, and the remainder's factor.",
        "year nfr pollutant",
        "year nfr pollutant coverage remainder_method reporting_plants",
    ),
    "facility_releases": Output(
        "Every release of a listed plant, with where it went and why.",
        "year facility_id pollutant medium nfr reason",
        "year facility_id name pollutant medium reported_kg share amount_kg destination nfr reason remark method "
        "report_origin",
    ),
    "recalculations": Output(
        "One row per figure in both submissions: the difference, its six causes and a sentence.",
        "year nfr pollutant",
        "year nfr pollutant previous current previous_notation current_notation unit difference difference_pct "
        f"{' '.join(CAUSES)} reason is_confidential",
    ),
    "uncertainty": Output(
        "One row per figure and approach: the 95 % interval, and the input that contributes most.",
        "year nfr pollutant approach",
        "year nfr pollutant approach value lower upper unit main_input main_input_share",
    ),
    "trend_uncertainty": Output(
        "One row per category, pollutant and approach: the change from the first year to the last, with its interval.",
        "nfr pollutant approach",
        "nfr pollutant approach change_pct lower_pct upper_pct main_input main_input_share",
    ),
    "key_categories": Output(
        "One row per national category and pollutant in the last year: level and trend assessment.",
        "pollutant nfr",
        "nfr pollutant year value unit level_share level_key trend_share trend_key base_year",
    ),
    "ghg": Output(
        "One row per year, plant (blank: the nation), source and gas.",
        "year facility_id source gas",
        "year nfr facility_id source gas method value_t co2e_t",
    ),
    "ghg_contributions": Output(
        "One row per term of a greenhouse gas figure.",
        "year facility_id source gas method process detail value_t activity_t",
        "year nfr facility_id source gas method process detail activity_t factor_t_per_t value_t is_national "
        "carried_from factor_source activity_origin factor_origin",
    ),
    "ghg_thresholds": Output(
        "One row per year and threshold: the plants above it, their CO2e and their share.",
        "year threshold_t",
        "year threshold_t facilities co2e_t share",
    ),
    "findings": Output(
        "One row per finding, worst first. A run of years is one row.",
        "",
        "check severity year last_year nfr pollutant facility_id message explanation",
    ),
}
BY_YEAR = ("emissions", "contributions", "production", "facility_coverage", "ghg", "ghg_contributions")
"""The tables from which a rerun of chosen years keeps the other years."""
