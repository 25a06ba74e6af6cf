"""What a run reads of the previous frozen submission. A column that older ones lack must have a default."""

from nfr_metals.schemas.records import stored_table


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


COMPARED_RECORDS: dict[str, type] = {
    "emissions": PreviousEmission,
    "contributions": PreviousContribution,
    "production": PreviousProduction,
    "ghg_contributions": PreviousGasContribution,
}
"""By the name of the published table that each is read from."""
