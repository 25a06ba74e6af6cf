"""What reports may read, table by table. A table or column that is not named here is withheld."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from nfr_metals.checks.secrets import Secrets
from nfr_metals.schemas.tables import analysis, emissions, factors, findings, ghg, ingested, plants, production

IsSecret = Callable[[Secrets, Any], bool]
"""A method of `Secrets` that takes a record of the table."""


@dataclass(frozen=True)
class Clearance:
    """Names of columns are separated by spaces."""

    record: type
    public: str
    guarded: dict[IsSecret, str] = field(default_factory=dict)
    """Columns that are blank in the rows for which the test holds."""

    @property
    def columns(self) -> set[str]:
        return set(" ".join([self.public, *self.guarded.values()]).split())


_ORIGIN = "file row origin"
_FIGURE = "year nfr pollutant"

_INPUTS = [
    # Amounts are read from `production`, whose flags include the filled years.
    Clearance(ingested.Activity, f"{_ORIGIN} year nfr process route notation source source_type confidential"),
    Clearance(ingested.Surrogate, f"{_ORIGIN} year nfr process source confidential"),
    Clearance(ingested.Technology, f"{_ORIGIN} year nfr process technology abatement share"),
    Clearance(
        ingested.OwnFactor,
        f"{_ORIGIN} {_FIGURE} process technology source is_share_of_pm25",
        {Secrets.own_factor: "factor_g_per_t lower_g_per_t upper_g_per_t"},
    ),
    Clearance(ingested.OwnEfficiency, f"{_ORIGIN} nfr device pollutant efficiency lower upper source"),
    Clearance(ingested.NotationKey, f"{_ORIGIN} nfr pollutant notation first_year last_year included_in explanation"),
    Clearance(
        ingested.Facility,
        f"{_ORIGIN} facility_id name nfr process aliases technology abatement route first_year last_year "
        "longitude latitude stack_height_m confidential",
    ),
    Clearance(ingested.RegisterYear, "year"),
    Clearance(ingested.Correction, f"{_ORIGIN} year facility_id pollutant reported_g corrected_g written reason"),
    Clearance(ingested.Allocation, f"{_ORIGIN} facility_id pollutant nfr share first_year last_year"),
    Clearance(ingested.Note, f"{_ORIGIN} {_FIGURE} topic text last_year"),
    Clearance(ingested.Recommendation, f"{_ORIGIN} {_FIGURE} id text status response"),
    Clearance(ingested.NationalFigure, f"file row {_FIGURE} notation", {Secrets.submitted: "value_g"}),
    Clearance(ingested.PreviousFigure, f"file row {_FIGURE} notation", {Secrets.submitted: "value_g"}),
]

_CALCULATION = [
    Clearance(factors.CoveredCategory, "nfr"),
    Clearance(
        factors.GuidebookFactor,
        "nfr process technology is_default pollutant factor_g_per_t lower_g_per_t upper_g_per_t printed citation "
        "factor_id is_share_of_pm25",
    ),
    Clearance(
        factors.EffectiveFactor,
        f"{_FIGURE} process technology abatement efficiency factor_type factor_source factor_origin factor_id "
        "is_share_of_pm25",
        {Secrets.effective_factor: "factor_g_per_t unabated_g_per_t"},
    ),
    Clearance(
        production.Production,
        "year nfr process notation basis is_confidential has_confidential_plant source activity_origin filled_from "
        "is_in_total",
        {Secrets.production: "amount_t uncertainty_pct"},
    ),
    Clearance(
        plants.PlantYear,
        "year nfr facility_id name process counted_in has_national technology abatement route basis "
        "is_confidential origin",
        {Secrets.plant: "production_t capacity_t"},
    ),
    Clearance(plants.SiteRelease, "year facility_id pollutant medium amount_g remark is_corrected"),
    Clearance(
        plants.Report, f"{_FIGURE} facility_id share is_derived obstacle sent_to", {Secrets.derived_report: "amount_g"}
    ),
    Clearance(
        plants.FacilityRelease,
        f"{_FIGURE} facility_id name medium reported_kg share amount_kg destination reason remark method report_origin",
    ),
    Clearance(
        plants.FacilityCoverage,
        f"{_FIGURE} remainder_method reporting_plants is_confidential",
        {Secrets.coverage: "coverage"},
    ),
    Clearance(emissions.Emission, f"{_FIGURE} value unit notation tier included_in reason key_origin"),
    Clearance(
        emissions.Contribution,
        f"{_FIGURE} term unit kind component process technology abatement facility_id activity_basis factor_type "
        "efficiency tier remainder_method factor_source activity_origin technology_origin factor_origin report_origin "
        "factor_id activity_id activity_interval_basis interval_basis is_spliced pm25_share pm25_share_id "
        "pm25_share_origin pm25_share_lower_ratio pm25_share_upper_ratio pm25_share_interval_basis is_confidential",
        {
            Secrets.term: "activity_t share activity_pct splice_ratio remark coarse_share medium_share",
            Secrets.term_value: "value",
            Secrets.term_factor: "factor_g_per_t factor_printed unabated_g_per_t lower_ratio upper_ratio",
        },
    ),
    Clearance(
        ghg.GreenhouseGas, "year nfr facility_id source gas method is_confidential", {Secrets.gas: "value_t co2e_t"}
    ),
    Clearance(
        ghg.GasContribution,
        "year nfr facility_id source gas method process is_national carried_from factor_source activity_origin "
        "factor_origin is_confidential",
        {Secrets.gas: "detail activity_t value_t", Secrets.gas_factor: "factor_t_per_t"},
    ),
]

_ANALYSIS = [
    Clearance(
        analysis.ImpliedFactor,
        f"{_FIGURE} default_source is_guidebook_only",
        {
            Secrets.implied_factor: "activity_t implied_g_per_t",
            Secrets.compared_factor: "compared_g_per_t default_g_per_t lower_g_per_t upper_g_per_t",
        },
    ),
    Clearance(
        analysis.Recalculation,
        f"{_FIGURE} previous_notation current_notation unit is_confidential split",
        {
            Secrets.recalculated_co2: "previous current difference difference_pct by_method by_scope unattributed",
            Secrets.causes: "by_activity by_factor by_facilities reason",
        },
    ),
    Clearance(
        analysis.Uncertainty,
        f"{_FIGURE} approach unit rests_on factors_rest_on",
        {Secrets.interval: "lower upper main_input main_input_share", Secrets.uncertain_co2: "value"},
    ),
    Clearance(
        analysis.TrendUncertainty,
        "nfr pollutant approach rests_on",
        {Secrets.trend_interval: "lower_pct upper_pct main_input main_input_share", Secrets.co2_trend: "change_pct"},
    ),
    Clearance(analysis.KeyCategory, f"{_FIGURE} value unit level_share level_key trend_share trend_key base_year"),
    Clearance(analysis.NationalShare, f"{_FIGURE} share other_categories_g"),
    # Its rows are cleared one by one, in findings.py.
    Clearance(
        findings.FindingRow,
        f"{_FIGURE} check severity last_year facility_id message explanation national_share is_significant",
    ),
]

CLEARANCES = [*_INPUTS, *_CALCULATION, *_ANALYSIS]
