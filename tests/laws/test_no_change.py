"""Laws 3 and 4: what says nothing new changes nothing."""

from dataclasses import replace

import pytest

from nfr_metals.library.vocabulary import pollutants
from tests.laws.generator import generate
from tests.laws.inventory import Inventory, Release
from tests.laws.model.figures import Category, Model
from tests.laws.model.terms import PAHS, grams_of
from tests.laws.product import differences, figures, seeds, sums


def _all_has_a_factor(model: Category, year: int, pollutant: str) -> bool:
    needed = {"PM10": ("TSP", "PM10", "PM2.5"), "BC": ("PM2.5", "BC")}.get(pollutant, (pollutant,))
    if pollutant == "PAH4":
        needed = [pah for pah in PAHS if grams_of(model.terms(year, pah))] or needed
    methods = {term.method for name in needed for term in model.terms(year, name)}
    return "total" not in model.years[year].national and methods <= {"factor", "sum", "report"}


def _reports_of_their_estimates(inventory: Inventory, model: Category) -> list[Release]:
    """Of every other silent plant, so that a remainder stays."""
    releases = []
    allocated = {row.facility_id for row in inventory.allocation}
    for year in inventory.years:
        plants = model.years[year].operating
        if model.years[year].is_overfull():
            continue  # There a report moves the excess to the silent plants.
        # A plant that makes what no statistic holds has no whole estimate.
        national = model.years[year].national
        unclear = {plant.facility_id for plant in plants if plant.tonnes is None or plant.process not in national}
        for name in sorted({plant.facility_id for plant in plants} - unclear - allocated)[year % 2 :: 2]:
            for pollutant in pollutants():
                terms = [term for term in model.terms(year, pollutant) if term.parcel.facility_id == name]
                is_silent = (year, name, pollutant) not in model.plants.air_kg
                is_estimated = {term.method for term in terms} in ({"factor"}, {"sum"})
                if is_silent and is_estimated and _all_has_a_factor(model, year, pollutant):
                    releases.append(Release(year, name, pollutant, grams_of(terms) / 1000))
    return releases


@pytest.mark.parametrize("seed", seeds(2))
def test_a_plant_that_reports_its_estimate_changes_no_figure(calculate, seed):
    inventory = generate(200 + seed, default_settings=True)
    models = Model(inventory).categories.values()
    added = [release for model in models for release in _reports_of_their_estimates(inventory, model)]
    before = figures(calculate(inventory))
    after = figures(calculate(replace(inventory, releases=inventory.releases + added)))
    assert sum(before[key].tier != after[key].tier for key in before) > 20
    assert differences(before, {key: replace(after[key], tier=before[key].tier) for key in after}) == {}


def _with_silent_plants_halved(inventory: Inventory) -> Inventory:
    reporting = {row.facility_id for row in inventory.releases}

    def halved(rows: list, amount: str = "") -> list:
        kept = [row for row in rows if row.facility_id in reporting]
        silent = [row for row in rows if row.facility_id not in reporting]
        for row in silent:
            half = {amount: vars(row)[amount] / 2} if isinstance(vars(row).get(amount), float) else {}
            kept += [replace(row, facility_id=f"{row.facility_id}-{side}", **half) for side in ("east", "west")]
        return kept

    return replace(
        inventory,
        facilities=halved(inventory.facilities, "capacity_t"),
        facility_production=halved(inventory.facility_production, "amount"),
        allocation=halved(inventory.allocation),
    )


@pytest.mark.parametrize("seed", seeds(2))
def test_halving_a_silent_plant_changes_neither_a_figure_nor_its_uncertainty(calculate, seed):
    inventory = generate(300 + seed, default_settings=True, years=range(2010, 2017))
    halved = _with_silent_plants_halved(inventory)
    assert len(halved.facilities) > len(inventory.facilities)
    whole, halves = calculate(inventory), calculate(halved)
    assert differences(figures(whole), figures(halves)) == {}
    for table, key, bounds in (
        ("uncertainty", ("year", "nfr", "pollutant", "approach"), ("value", "lower", "upper")),
        ("trend_uncertainty", ("nfr", "pollutant", "approach"), ("lower_pct", "upper_pct")),
    ):
        for bound in bounds:
            assert differences(sums(whole.rows(table), bound, *key), sums(halves.rows(table), bound, *key)) == {}
