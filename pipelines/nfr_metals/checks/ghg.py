"""Whether CO2 is plausible: the checks of section 7.3 of the EPA's document, and the nation's against the default."""

from collections.abc import Iterator
from itertools import pairwise

from nfr_metals.checks.registry import above, check
from nfr_metals.library.editions import ghg_table
from nfr_metals.schemas.findings import Finding, Severity
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.ghg import CarbonRow, GreenhouseGas, LeadSite, NationalCo2, co2_method_in_words
from nfr_metals.wording import figure

LEAD = ghg_table("default_factors")[0]["nfr"]
"""The one category that has greenhouse gases."""


def co2_finding(
    check_name: str,
    message: str,
    year: int | None,
    facility_id: str = "",
    *,
    severity: Severity = "warning",
    cause: str = "",
    size: float = 0,
) -> Finding:
    return Finding(check_name, message, year, LEAD, "CO2", facility_id, severity, cause, size)


@check
def carbon_content(tables: Tables) -> Iterator[Finding]:
    limit = tables.settings.checks.carbon_content_pct / 100
    for row in tables.records(CarbonRow):
        if row.year in tables.settings.years and row.carbon_content is not None and row.default_content:
            distance = abs(row.carbon_content - row.default_content)
            if above(distance, limit * row.default_content):
                message = (
                    f"The carbon content of {row.material} is {row.carbon_content:g} in {row.year}, against a default "
                    f"of {row.default_content:g}. Have the supplier's figure verified."
                )
                yield co2_finding(
                    "ghg-plausibility", message, row.year, row.facility_id, cause=row.material, size=distance
                )


@check
def plant_co2_per_tonne(tables: Tables) -> Iterator[Finding]:
    limit = tables.settings.checks.co2_change_pct / 100
    production = {(site.year, site.facility_id): site.production_t or 0 for site in tables.records(LeadSite)}
    figures = [
        row
        for row in tables.records(GreenhouseGas)
        if row.source in ("process", "measured") and production.get((row.year, row.facility_id))
    ]
    for (plant, source), series in group_by(figures, lambda row: (row.facility_id, row.source)).items():
        for old, new in pairwise(series):
            before, after = (row.value_t / production[row.year, plant] for row in (old, new))
            if new.year == old.year + 1 and above(abs(after - before), limit * before):
                message = (
                    f"Its {source} CO2 goes from {figure(before)} t per tonne in {old.year} to {figure(after)} in "
                    f"{new.year}, which production does not explain. Check the inputs, or explain it in notes."
                )
                yield co2_finding("ghg-plausibility", message, new.year, plant, cause=f"{source}{new.year}")


@check
def measured_co2(tables: Tables) -> Iterator[Finding]:
    limit = tables.settings.checks.measured_co2_pct / 100
    figures = [row for row in tables.records(GreenhouseGas) if row.facility_id and row.gas == "CO2"]
    for (year, plant), rows in group_by(figures, lambda row: (row.year, row.facility_id)).items():
        tonnes = {row.source: row.value_t for row in rows}
        calculated = tonnes.get("process", 0) + tonnes.get("combustion", 0)
        if "measured" in tonnes and len(tonnes) > 1 and above(abs(tonnes["measured"] - calculated), limit * calculated):
            message = (
                f"Its monitors measured {figure(tonnes['measured'])} t of CO2 in {year}, but "
                f"{figure(calculated)} t are calculated. Check that all hours, stacks and units are there."
            )
            yield co2_finding("ghg-plausibility", message, year, plant, cause="measured")


@check
def national_co2_too_low(tables: Tables) -> Iterator[Finding]:
    for row in tables.records(NationalCo2):
        if row.default_t and above(row.default_t, row.value_t * tables.settings.checks.low_co2_factor):
            remedy = "the unit of the CO2 factor" if row.method == "default" else "that all reductants are there"
            message = (
                f"National process CO2 is {figure(row.value_t)} t in {row.year}, by {co2_method_in_words(row.method)}, "
                f"where the IPCC's defaults give {figure(row.default_t)} t. Check {remedy}, or explain it in notes."
            )
            shortfall = 1 - row.value_t / row.default_t
            yield co2_finding("ghg-plausibility", message, row.year, cause=f"low{row.method}", size=shortfall)
