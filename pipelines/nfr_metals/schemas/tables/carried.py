"""Findings that arise before the checks run. They are stored until `findings` takes them up."""

from dataclasses import dataclass
from typing import Annotated

from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import Rule, stored_table


@dataclass(frozen=True)
class CarriedFinding(Finding):
    severity: Annotated[str, Rule(allowed=("info", "warning"))] = "warning"  # type: ignore[assignment]


@stored_table("input_findings", asset="inputs")
class InputFinding(CarriedFinding):
    """One row per finding from reading the inventory folder."""


@stored_table("annex_i_findings", asset="annex_i")
class AnnexIFinding(CarriedFinding):
    """One row per finding from writing the Annex I workbook."""


@stored_table("annex_vi_findings", asset="annex_vi")
class AnnexVIFinding(CarriedFinding):
    """One row per finding from writing the Annex VI workbook."""
