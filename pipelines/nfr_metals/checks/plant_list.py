"""Whether the list of plants fits national production."""

from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.checks.plants import Plants
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import or_by_capacity, setting
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.ingested import RegisterYear
from nfr_metals.schemas.tables.plant_gaps import ProductionWithoutPlant
from nfr_metals.schemas.tables.plants import PlantYear, Report, SiteRelease
from nfr_metals.schemas.tables.production import NationalProduction

_CAPACITY_MARGIN = 0.1
"""A capacity is a round figure, which a good year may pass."""


@check
def production_without_plant(production: Sequence[ProductionWithoutPlant]) -> Iterator[Finding]:
    for row in production:
        share = row.without_plant_t / row.national_t
        message = (
            f"No listed plant makes {wording.figure(row.without_plant_t)} t of the production ({row.process}) of "
            f"{row.year}, which is {wording.percent(share)}, although the list is said to be complete. That part takes "
            f"the national factor. List its plant, mend the amounts, or set "
            f"{setting('facilities_complete = false', row.nfr)}."
        )
        yield Finding("incomplete", message, row.year, row.nfr, cause=row.process, size=share)


@check
def production_above_capacity(plant_years: Sequence[PlantYear], settings: Settings) -> Iterator[Finding]:
    """Only what a complete list gives to a plant is judged. A given amount is the compiler's own knowledge."""
    for row in plant_years:
        if not row.is_from_national or row.year not in settings.years:
            continue
        made_t, capacity_t = row.production_t or 0, row.capacity_t
        if capacity_t is not None and above(made_t, capacity_t * (1 + _CAPACITY_MARGIN)):
            message = (
                f"As the list of plants is said to be complete, it is taken to make {wording.figure(made_t)} t "
                f"({row.process}) in {row.year}, but its capacity is {wording.figure(capacity_t)} t. List the plant "
                "that is missing, give its production in facility_production, mend its capacity_t, or set "
                f"{setting('facilities_complete = false', row.nfr)}."
            )
            yield Finding("incomplete", message, row.year, row.nfr, "", row.facility_id, size=made_t - capacity_t)


@check
def feeding_process_missing(production: Sequence[NationalProduction], settings: Settings) -> Iterator[Finding]:
    """The factors of Tier 1 cover a whole works, so they need no such row."""
    given = {(row.nfr, row.process) for row in production if row.basis != "missing"}
    for row in production:
        feeder = settings.edition(row.nfr).fed_by.get(row.process)
        is_estimated = row.amount_t and row.year in settings.years and settings.of(row.nfr).tier > 1
        if feeder and is_estimated and (row.nfr, feeder) not in given:
            message = (
                f"activity has {row.process}, which is fed by {feeder}, but no row for {feeder}, so that is not "
                "estimated. Give its production, or NO if all of it is imported."
            )
            yield Finding("incomplete", message, row.year, row.nfr, cause=feeder)


@check
def feeding_process_counted_twice(
    production: Sequence[NationalProduction],
    plant_years: Sequence[PlantYear],
    reports: Sequence[Report],
    settings: Settings,
) -> Iterator[Finding]:
    produced = {(row.year, row.nfr, row.process) for row in production if row.amount_t}
    listed = group_by(plant_years, lambda row: (row.year, row.nfr, row.process))
    reporting = {(row.year, row.nfr, row.facility_id) for row in reports if row.is_used and row.share > 0}
    for (year, nfr, process), plants in listed.items():
        feeder = settings.edition(nfr).fed_by.get(process)
        if feeder and (year, nfr, feeder) in produced and (year, nfr, feeder) not in listed:
            message = (
                f"It is listed with {process}, and no plant is listed with {feeder}. If the works makes its own "
                f"{feeder}, its reports hold that already, and the estimate for {feeder} counts it again. Give it a "
                "row in facilities for each of its processes."
            )
            for plant in plants:
                if (year, nfr, plant.facility_id) in reporting:
                    yield Finding("double-counting", message, year, nfr, facility_id=plant.facility_id, cause=feeder)


@check
def plant_without_releases(
    plants: Plants, releases: Sequence[SiteRelease], register_years: Sequence[RegisterYear]
) -> Iterator[Finding]:
    reporting = {row.facility_id for row in releases}
    if reporting or register_years:
        for plant, nfr in plants.homes.items():
            if plant not in reporting:
                message = "releases has no row of this plant in any year. If it should, check its id and aliases."
                yield Finding("ignored-input", message, nfr=nfr, facility_id=plant, severity="info")


@check
def plant_beside_national_production(
    reports: Sequence[Report], plant_years: Sequence[PlantYear], settings: Settings
) -> Iterator[Finding]:
    reporting = {(row.year, row.facility_id) for row in reports if row.is_used}
    for row in plant_years:
        is_beside = row.has_national and row.is_placed and not row.counted_in and not row.is_within_total
        if is_beside and row.year in settings.years:
            if (row.year, row.facility_id) in reporting:
                message = f"activity has no amount for its process ({row.process}), so only reports cover it. Add one."
            elif row.production_t:
                message = f"activity has no amount for its process ({row.process}), so it is not estimated. Add one."
            else:
                continue
            yield Finding("incomplete", message, row.year, row.nfr, "", row.facility_id, cause=message)


@check
def plant_technology_unused(plant_years: Sequence[PlantYear], settings: Settings) -> Iterator[Finding]:
    for row in plant_years:
        counts = row.has_own_technology and row.counted_in and settings.of(row.nfr).tier > 1
        if counts and row.production_t is None and row.year in settings.years:
            message = (
                "Its technology enters no figure, as its production is not known. "
                f"Give it in facility_production{or_by_capacity(settings, row.nfr)}."
            )
            yield Finding("ignored-input", message, row.year, row.nfr, "", row.facility_id)
