"""What a run reads of the previous frozen submission. A column that older ones lack must have a default."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from nfr_metals.library.editions import editions
from nfr_metals.schemas.records import stored_table, to_table
from nfr_metals.schemas.settings import Category


@stored_table("previous_emissions", asset="previous")
class PreviousEmission:
    """The previous frozen submission's figures."""

    year: int
    nfr: str
    pollutant: str
    value: float | None
    notation: str
    tier: int | None


@stored_table("previous_contributions", asset="previous")
class PreviousContribution:
    """The terms of the previous frozen submission's figures."""

    year: int
    nfr: str
    pollutant: str
    component: str
    kind: str
    process: str
    abatement: str
    efficiency: str
    splice_ratio: float | None
    activity_t: float | None
    value: float | None
    facility_id: str
    share: float | None
    remainder_method: str
    is_spliced: bool = False
    covers: str = ""
    sent_to: str = ""
    is_confidential: bool = False


@stored_table("previous_production", asset="previous")
class PreviousProduction:
    """The previous frozen submission's national production."""

    year: int
    nfr: str
    process: str
    amount_t: float | None
    basis: str
    is_confidential: bool
    has_confidential_plant: bool
    is_in_total: bool = True


@stored_table("previous_ghg_contributions", asset="previous")
class PreviousGasContribution:
    """The terms of the previous frozen submission's greenhouse gases."""

    year: int
    nfr: str
    facility_id: str
    source: str
    method: str
    process: str
    activity_t: float | None
    value_t: float | None
    is_national: bool | None
    is_confidential: bool = False


@stored_table("previous_facility_releases", asset="previous")
class PreviousRelease:
    """The categories to which the previous frozen submission sent each plant's releases."""

    year: int
    facility_id: str
    pollutant: str
    nfr: str


@stored_table("previous_method_settings", asset="previous")
class MethodSettings:
    """The settings of the previous frozen submission whose change is a change of method, for each category."""

    nfr: str
    remainder: str
    splice: str
    splice_years: str
    cap_at_threshold: bool


def method_settings_table(settings: Mapping[str, Any]) -> pa.Table:
    """`settings` is the JSON of any release, in which a setting that it did not have yet takes its default."""
    rows, defaults = [], Category().model_dump(mode="json")
    for nfr in editions():
        own = defaults | settings["category"].get(nfr, {})
        years = " ".join(map(str, sorted(set(own.get("splice_years", [])))))
        rows.append(MethodSettings(nfr, own["remainder"], own["splice"], years, own["cap_at_threshold"]))
    return to_table(MethodSettings, rows)


COMPARED_OUTPUTS: dict[str, type] = {
    "emissions": PreviousEmission,
    "contributions": PreviousContribution,
    "production": PreviousProduction,
    "ghg_contributions": PreviousGasContribution,
    "facility_releases": PreviousRelease,
}
"""By the name of the published table that each is read from."""
COMPARED_RECORDS: dict[str, type] = COMPARED_OUTPUTS | {"method_settings": MethodSettings}
