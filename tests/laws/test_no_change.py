"""Laws 3 and 4: what says nothing new changes nothing."""

from dataclasses import replace
from itertools import combinations

import pytest

from nfr_metals.library.vocabulary import pollutants
from tests.laws.generator import generate
from tests.laws.inventory import Inventory, Release
from tests.laws.model.figures import Category, Model
from tests.laws.model.term import DUST, PAHS, grams_of
from tests.laws.product import differences, figures, seeds, sums


def _reports_of_their_estimates(inventory: Inventory, model: Category) -> list[Release]:
    """Of every other silent plant, so that a remainder stays. Some of a plant's processes may have no factor."""
    releases = []
    allocated = {row.facility_id for row in inventory.allocation}
    for year in inventory.years:
        plants, national = model.years[year].operating, model.years[year].national
        # Law 3 is for split production. Where the plants exceed the nation, a report moves the excess to the others.
        if "total" in national or model.years[year].is_overfull():
            continue
        # A plant that makes what no statistic holds has no whole estimate.
        unclear = {plant.facility_id for plant in plants if plant.tonnes is None or plant.process not in national}
        for name in sorted({plant.facility_id for plant in plants} - unclear - allocated)[year % 2 :: 2]:
            reported = {key[2] for key in model.plants.air_kg if key[:2] == (year, name)}
            for pollutant in _one_of_each_family(year, reported):
                terms = [term for term in model.terms(year, pollutant) if term.parcel.facility_id == name]
                estimated = [term for term in terms if term.grams is not None]
                is_computed = not model.is_replaced(year, pollutant) and _is_in_order(model, year, name, pollutant)
                if is_computed and estimated and {term.method for term in estimated} <= {"factor", "sum"}:
                    releases.append(Release(year, name, pollutant, grams_of(terms) / 1000))
    return releases


def _is_in_order(model: Category, year: int, name: str, pollutant: str) -> bool:
    """Where the compiler's factors put a part above its whole, law 8 mends what follows from a report."""
    pairs = [([part], [whole]) for part, whole in combinations(DUST, 2)] if pollutant in DUST else []
    pairs += [(PAHS, ["PAH4"])] * (pollutant in (*PAHS, "PAH4"))

    def grams(names) -> dict:
        found = {}
        for term in (term for one in names for term in model.terms(year, one) if term.parcel.facility_id == name):
            if term.grams is not None:
                found[term.place] = found.get(term.place, 0) + term.grams
        return found

    return all(
        part_g <= grams(whole).get(place, part_g) * (1 + 1e-9)
        for part, whole in pairs
        for place, part_g in grams(part).items()
    )


def _one_of_each_family(year: int, reported: set[str]) -> list[str]:
    """The pollutants that a plant is silent about, with just one dust fraction and one PAH, for the others to follow."""
    families = [DUST, (*PAHS, "PAH4")]
    related = {name for family in families for name in family}
    chosen = [family[year // 2 % len(family)] for family in families if not reported & set(family)]
    return chosen + [name for name in pollutants() if name not in related | reported]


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
    # Two halves with a factor each would be two measurements, whose errors are independent.
    whole = {row.facility_id for row in [*inventory.releases, *inventory.factors]}

    def halved(rows: list, amount: str = "") -> list:
        kept = [row for row in rows if row.facility_id in whole]
        silent = [row for row in rows if row.facility_id not in whole]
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
@pytest.mark.slow
def test_halving_a_silent_plant_changes_neither_a_figure_nor_its_uncertainty(calculate, seed):
    inventory = generate(300 + seed, default_settings=True, years=range(2010, 2017))
    halved = _with_silent_plants_halved(inventory)
    assert len(halved.facilities) > len(inventory.facilities)
    one, halves = calculate(inventory), calculate(halved)
    assert differences(figures(one), figures(halves)) == {}
    for table, key, bounds in (
        ("uncertainty", ("year", "nfr", "pollutant", "approach"), ("value", "lower", "upper")),
        ("trend_uncertainty", ("nfr", "pollutant", "approach"), ("lower_pct", "upper_pct")),
    ):
        for bound in bounds:
            assert differences(sums(one.rows(table), bound, *key), sums(halves.rows(table), bound, *key)) == {}
