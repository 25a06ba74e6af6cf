"""Whether CO2 is plausible: the checks of section 7.3 of the EPA's document, and the nation's against the default."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from nfr_metals.checks.judgements import above, slip_in_words, slipped_power
from nfr_metals.checks.registry import check
from nfr_metals.library.editions import ghg_table
from nfr_metals.schemas.findings import Finding, Severity
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks, Settings
from nfr_metals.schemas.tables.ghg import (
    NATIONAL_BALANCE,
    CarbonRow,
    GreenhouseGas,
    LeadSite,
    NationalCo2,
    co2_method_in_words,
)
from nfr_metals.schemas.tables.ingested import Activity
from nfr_metals.schemas.tables.plants import PlantYear
from nfr_metals.schemas.tables.production import NationalProduction
from nfr_metals.wording import apart, figure

LEAD = "2C5"
"""Lead production is the one category whose greenhouse gases are computed."""
_ROUNDING = 0.005
"""Of national production: plants may exceed it by as much."""


def co2_finding(
    check_name: str,
    message: str,
    year: int | None,
    facility_id: str = "",
    *,
    severity: Severity = "warning",
    cause: str = "",
    size: float = 0,
    is_step: bool = False,
) -> Finding:
    return Finding(check_name, message, year, LEAD, "CO2", facility_id, severity, cause, size, is_step=is_step)


@check
def carbon_content(carbon: Sequence[CarbonRow], settings: Settings) -> Iterator[Finding]:
    limit = settings.checks.carbon_content_pct / 100
    for row in carbon:
        if row.year in settings.years and row.carbon_content is not None and row.default_content:
            distance = abs(row.carbon_content - row.default_content)
            if above(distance, limit * row.default_content):
                message = (
                    f"The carbon content of {row.material} is {row.carbon_content:g} in {row.year}, against a default "
                    f"of {row.default_content:g}. Have the supplier's figure verified."
                )
                yield co2_finding(
                    "ghg-plausibility", message, row.year, row.facility_id, cause=row.material, size=distance
                )


def _plants_by_own_data(gases: Sequence[GreenhouseGas]) -> list[GreenhouseGas]:
    return [row for row in gases if row.facility_id and row.source == "process" and row.method != "default"]


@check
def plant_co2_slipped(sites: Sequence[LeadSite], gases: Sequence[GreenhouseGas], limits: Checks) -> Iterator[Finding]:
    """In the nation's CO2, the other plants can hide it."""
    defaults = sorted(float(row["co2_t_per_t"]) for row in ghg_table("default_factors"))
    production = {(site.year, site.facility_id): site.production_t for site in sites}
    for row in _plants_by_own_data(gases):
        if production_t := production.get((row.year, row.facility_id)):
            per_tonne = row.value_t / production_t
            powers = (slipped_power(per_tonne / default, limits) for default in defaults)
            if power := next(filter(None, powers), None):
                message = (
                    f"Its process CO2 is {figure(per_tonne)} t per tonne in {row.year}, against defaults of "
                    f"{defaults[0]:g} to {defaults[-1]:g}: {slip_in_words(power)}. Check the units of its production, "
                    "reductants and stack tests."
                )
                yield co2_finding("unit-slip", message, row.year, row.facility_id, cause=str(power))


@check
def plant_co2_per_tonne(sites: Sequence[LeadSite], gases: Sequence[GreenhouseGas], limits: Checks) -> Iterator[Finding]:
    limit = limits.co2_change_pct / 100
    production = {(site.year, site.facility_id): site.production_t or 0 for site in sites}
    figures = [
        row for row in gases if row.source in ("process", "measured") and production.get((row.year, row.facility_id))
    ]
    for (plant, source), series in group_by(figures, lambda row: (row.facility_id, row.source)).items():
        for old, new in pairwise(series):
            before, after = (row.value_t / production[row.year, plant] for row in (old, new))
            if new.year == old.year + 1 and above(abs(after - before), limit * before):
                was, now = apart(before, after, 3)
                message = (
                    f"Its {source} CO2 goes from {was} t per tonne in {old.year} to {now} in "
                    f"{new.year}, which production does not explain. Check the inputs, or explain it in notes."
                )
                yield co2_finding("ghg-plausibility", message, new.year, plant, cause=source, is_step=True)


@check
def measured_co2(gases: Sequence[GreenhouseGas], limits: Checks) -> Iterator[Finding]:
    limit = limits.measured_co2_pct / 100
    figures = [row for row in gases if row.facility_id and row.gas == "CO2"]
    for (year, plant), rows in group_by(figures, lambda row: (row.year, row.facility_id)).items():
        tonnes = {row.source: row.value_t for row in rows}
        calculated = tonnes.get("process", 0) + tonnes.get("combustion", 0)
        if "measured" in tonnes and len(tonnes) > 1 and above(abs(tonnes["measured"] - calculated), limit * calculated):
            measured_t, calculated_t = apart(tonnes["measured"], calculated, 3)
            message = (
                f"Its monitors measured {measured_t} t of CO2 in {year}, but "
                f"{calculated_t} t are calculated. Check that all hours, stacks and units are there."
            )
            yield co2_finding("ghg-plausibility", message, year, plant, cause="measured")


@check
def national_co2_far_from_default(national_co2: Sequence[NationalCo2], limits: Checks) -> Iterator[Finding]:
    for row in national_co2:
        if row.default_t is None:
            continue
        is_low = above(row.default_t, row.value_t * limits.low_co2_factor)
        if is_low or above(row.value_t, row.default_t * limits.high_co2_factor):
            remedy = "that all reductants are there" if is_low else "the units of production and reductants"
            message = (
                f"National process CO2 is {figure(row.value_t)} t in {row.year}, by {co2_method_in_words(row.method)}, "
                f"where the IPCC's defaults give {figure(row.default_t)} t. "
                f"Check {'the unit of the CO2 factor' if row.method == 'default' else remedy}, or explain it in notes."
            )
            distance = 1 - min(row.value_t, row.default_t) / max(row.value_t, row.default_t)
            yield co2_finding("ghg-plausibility", message, row.year, cause=f"{is_low}{row.method}", size=distance)


@check
def national_balance_below_plants(
    gases: Sequence[GreenhouseGas], national_co2: Sequence[NationalCo2]
) -> Iterator[Finding]:
    """One row of reductants without its plant replaces the whole national figure."""
    plants = group_by(_plants_by_own_data(gases), lambda row: row.year)
    for row in national_co2:
        plants_t = sum(plant.value_t for plant in plants.get(row.year, []))
        if row.method == NATIONAL_BALANCE and above(plants_t, row.value_t):
            nations, theirs = apart(row.value_t, plants_t, 3)
            message = (
                f"The national carbon balance gives {nations} t in {row.year}, less than the plants' own "
                f"{theirs} t. Rows of reductants without a facility_id must cover the whole nation."
            )
            yield co2_finding("ghg-plausibility", message, row.year, cause="plants", size=plants_t - row.value_t)


@check
def routes_disagree(
    activity: Sequence[Activity],
    plant_years: Sequence[PlantYear],
    production: Sequence[NationalProduction],
    settings: Settings,
) -> Iterator[Finding]:
    """Where activity names no route, the plants' routes only add to what is known."""
    if not settings.ghg or not any(row.route for row in activity):
        return
    routed = [plant for plant in plant_years if plant.route and plant.counted_in == plant.process]
    by_route = group_by(routed, lambda plant: (plant.year, plant.nfr, plant.counted_in, plant.route))
    nation = {(row.year, row.nfr, row.process): row for row in production}
    for (year, nfr, process, route), plants in by_route.items():
        total_t, imperial_t = nation[year, nfr, process].amount_t or 0, nation[year, nfr, process].imperial_t or 0
        national_t = imperial_t if route == "imperial-smelting" else total_t - imperial_t
        plants_t = sum(plant.production_t or 0 for plant in plants)
        if year in settings.years and plants_t - national_t > _ROUNDING * total_t:
            theirs, nations = apart(plants_t, national_t, 3)
            message = (
                f"The plants make {theirs} t by {route} in {year}, but activity has {nations} t. "
                "CO2 follows the plants. Make the routes in activity and facilities agree."
            )
            yield co2_finding("ghg-plausibility", message, year, cause=route, size=plants_t - national_t)
