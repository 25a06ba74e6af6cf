"""What the greenhouse gases fill in, lack or leave unused."""

from collections.abc import Iterator, Sequence

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.ghg import LEAD, co2_finding
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import or_by_capacity
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.factors import CoveredCategory, FactorAnchor
from nfr_metals.schemas.tables.ghg import (
    NATIONAL_BALANCE,
    CarbonRow,
    GasContribution,
    GreenhouseGas,
    LeadSite,
    MonitoredYear,
    NationalCo2,
)
from nfr_metals.schemas.tables.ingested import CombustionUnit, Facility, MonitorHour, Reductant, StackTest
from nfr_metals.schemas.tables.plants import PlantYear
from nfr_metals.wording import figure


def _of_process(terms: Sequence[GasContribution]) -> list[GasContribution]:
    return [term for term in terms if term.source == "process"]


def _in_inventory(sites: Sequence[LeadSite], settings: Settings) -> list[LeadSite]:
    return [site for site in sites if site.year in settings.years]


def _sites_with(gases: Sequence[GreenhouseGas], *sources: str) -> set[tuple[int, str]]:
    return {(row.year, row.facility_id) for row in gases if row.source in sources}


@check
def monitor_hours_filled(monitored: Sequence[MonitoredYear], settings: Settings) -> Iterator[Finding]:
    for row in monitored:
        if row.filled_hours and row.year in settings.years:
            message = (
                f"{wording.counted(row.filled_hours, 'hour')} of {row.hours:,} in {row.year} took the mean of the "
                f"hours around the gap{f' (stack {row.stack})' if row.stack else ''}. Enter the readings if they exist."
            )
            yield co2_finding("gap-filled", message, row.year, row.facility_id, severity="info", cause=message)


@check
def balance_carried_forward(terms: Sequence[GasContribution]) -> Iterator[Finding]:
    for term in _of_process(terms):
        if term.carried_from:
            message = (
                f"It has no carbon balance, so the {figure(term.factor_t_per_t or 0)} t of CO2 per tonne of "
                f"{term.carried_from} are carried forward. Add the rows to reductants."
            )
            yield co2_finding("gap-filled", message, term.year, term.facility_id, severity="info", cause=message)


@check
def balance_not_carried_forward(carbon: Sequence[CarbonRow], terms: Sequence[GasContribution]) -> Iterator[Finding]:
    balances = group_by(carbon, lambda row: row.facility_id)
    for term in _of_process(terms):
        earlier = [row.year for row in balances.get(term.facility_id, []) if row.year < term.year]
        if term.facility_id and term.method == "default" and term.activity_t and earlier:
            message = (
                f"Its carbon balance of {max(earlier)} cannot be carried forward, as its production of that year is 0 "
                "or not known, so it takes the default factor. Give that production, or add the rows to reductants."
            )
            yield co2_finding("facility-unusable", message, term.year, term.facility_id, cause=message)


@check
def balance_lacks_months(
    terms: Sequence[GasContribution], carbon: Sequence[CarbonRow], settings: Settings
) -> Iterator[Finding]:
    carried = group_by(_of_process(terms), lambda term: (term.carried_from, term.facility_id))
    materials = group_by(carbon, lambda row: (row.year, row.facility_id, row.material))
    for (year, plant, material), rows in materials.items():
        if rows[0].month and (lacking := set(range(1, 13)) - {row.month for row in rows}):
            message = (
                f"The monthly balance of {material} lacks the months {wording.spans(lacking)} of {year}. "
                "Add them, with 0 where none was used."
            )
            if year in settings.years:
                yield co2_finding("incomplete", message, year, plant, cause=message)
            later = f"The CO2 per tonne that is carried forward is too low. {message}"
            for term in carried.get((year, plant), []):
                yield co2_finding("incomplete", later, term.year, plant, cause=later)


@check
def plant_not_in_national_co2(
    national_co2: Sequence[NationalCo2], terms: Sequence[GasContribution]
) -> Iterator[Finding]:
    balanced = {row.year for row in national_co2 if row.method == NATIONAL_BALANCE}
    for term in _of_process(terms):
        if term.value_t and not term.is_national and term.year not in balanced:
            message = (
                "Its CO2 is not in the national figure, as its part of national production is not known. "
                "Give its production, process and years."
            )
            yield co2_finding("facility-unusable", message, term.year, term.facility_id)


@check
def stack_test_unused(tests: Rows[StackTest], sites: Sequence[LeadSite], settings: Settings) -> Iterator[Finding]:
    first_tests = tests.arrow.group_by("facility_id").aggregate([("year", "min")])
    first_year = dict(zip(first_tests["facility_id"].to_pylist(), first_tests["year_min"].to_pylist(), strict=True))
    for site in _in_inventory(sites, settings):
        if site.production_t is None and first_year.get(site.facility_id, site.year + 1) <= site.year:
            message = "Its stack test is not used, as its production is not known. Give its production."
            yield co2_finding("facility-unusable", message, site.year, site.facility_id, cause="stack-test")


@check
def plant_co2_unknown(
    gases: Sequence[GreenhouseGas], sites: Sequence[LeadSite], settings: Settings
) -> Iterator[Finding]:
    known = _sites_with(gases, "process", "measured")
    for site in _in_inventory(sites, settings):
        if (site.year, site.facility_id) not in known:
            message = (
                "Its process CO2 is not known, and is missing from the threshold table. Give its production or its "
                f"reductants{or_by_capacity(settings, LEAD)}."
            )
            yield co2_finding("incomplete", message, site.year, site.facility_id, cause="process")


@check
def combustion_unknown(
    gases: Sequence[GreenhouseGas], sites: Sequence[LeadSite], settings: Settings
) -> Iterator[Finding]:
    burning = _sites_with(gases, "combustion")
    for site in _in_inventory(sites, settings):
        if burning and site.production_t != 0 and (site.year, site.facility_id) not in burning:
            message = "Its combustion is not estimated. Give its units, or capacities to scale from."
            yield co2_finding("incomplete", message, site.year, site.facility_id, cause="combustion")


@check
def co2_factor_unused(
    terms: Sequence[GasContribution], anchors: Rows[FactorAnchor], settings: Settings
) -> Iterator[Finding]:
    used = {term.factor_id for term in _of_process(terms)}
    of_co2 = anchors.where(pc.field("pollutant") == "CO2")
    for factor_id, (row, *_) in group_by(of_co2, lambda anchor: anchor.factor_id).items():
        if factor_id not in used:
            remedy = "Check its process." if settings.ghg else "Add [ghg] to inventory.toml."
            scope = f"{row.process} {row.technology}".strip() or "all processes"
            message = f"{row.file}: the CO2 factor for {scope} enters no figure. "
            message += remedy if row.nfr == LEAD else "Greenhouse gases are computed for lead only."
            yield Finding("ignored-input", message, None, row.nfr, "CO2")


@check
def other_metals_unused(
    reductants: Rows[Reductant],
    tests: Rows[StackTest],
    hours: Rows[MonitorHour],
    units: Rows[CombustionUnit],
    facilities: Sequence[Facility],
    categories: Sequence[CoveredCategory],
    settings: Settings,
) -> Iterator[Finding]:
    """A blank plant stands for the nation, whose rows are used where the inventory covers lead."""
    if not settings.ghg:
        return
    makers = {plant.facility_id for plant in facilities if plant.nfr == LEAD}
    if any(category.nfr == LEAD for category in categories):
        makers.add("")
    else:
        message = f"[ghg] has no effect: greenhouse gases are computed for lead only, and no input names {LEAD}."
        yield Finding("ignored-input", message, pollutant="CO2", severity="info")
    for rows in (reductants, tests, hours, units):
        for plant in sorted(set(pc.unique(rows.arrow["facility_id"]).to_pylist()) - makers):
            message = f"Its rows of {rows.name} are not used: greenhouse gases are computed for lead only."
            yield Finding("ignored-input", message, pollutant="CO2", facility_id=plant)


@check
def balance_of_several_metals(terms: Sequence[GasContribution], plant_years: Sequence[PlantYear]) -> Iterator[Finding]:
    others = [row for row in plant_years if row.nfr != LEAD and row.production_t != 0]
    by_plant = group_by(others, lambda row: (row.year, row.facility_id))
    for term in _of_process(terms):
        if term.method == "carbon-balance" and (rows := by_plant.get((term.year, term.facility_id))):
            categories = wording.listed(sorted({row.nfr for row in rows}))
            message = (
                f"All of its carbon balance is counted for lead, but it also produces in {categories}. Enter only "
                "the reductants that went into lead, and say so in notes."
            )
            yield co2_finding("double-counting", message, term.year, term.facility_id, cause=categories)
