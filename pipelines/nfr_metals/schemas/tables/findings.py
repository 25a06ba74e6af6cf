"""The findings, as they are published."""

from typing import Annotated

from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.records import Public, Rule, stored_table


@stored_table("findings", published=True)
class FindingRow:
    """One row per finding, worst first. A run of years is one row."""

    check: Public[Annotated[str, Rule(allowed=tuple(CHECKS))]]
    severity: Public[Annotated[str, Rule(allowed=("info", "warning"))]]
    year: Public[int | None]
    last_year: Public[int | None]
    nfr: Public[str]
    pollutant: Public[str]
    facility_id: Public[str]
    message: Public[str]
    explanation: Public[str]
    national_share: Public[float | None] = None
    """Its figure's share of the national total, where that is known; of a run of years, the largest."""
    is_significant: Public[bool] = False
