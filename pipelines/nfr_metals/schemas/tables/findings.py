"""The findings, as they are published."""

from typing import Annotated

from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.records import Rule, stored_table


@stored_table("findings", published=True)
class FindingRow:
    """One row per finding, worst first. A run of years is one row."""

    check: Annotated[str, Rule(allowed=tuple(CHECKS))]
    severity: Annotated[str, Rule(allowed=("info", "warning"))]
    year: int | None
    last_year: int | None
    nfr: str
    pollutant: str
    facility_id: str
    message: str
    explanation: str
    national_share: float | None = None
    """Its figure's share of the national total, where that is known; of a run of years, the largest."""
    is_significant: bool = False
