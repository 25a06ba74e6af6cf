"""Seeded inventories in which every feature meets the others. All figures are made up, and none is refused."""

from collections.abc import Iterable
from dataclasses import replace
from random import Random

from nfr_metals.library.editions import editions
from tests.laws.generator.activity import add_activity, add_surrogates
from tests.laws.generator.factors import (
    add_efficiencies,
    add_estimates,
    add_notation_keys,
    add_own_factors,
    add_plant_factors,
    add_technologies,
)
from tests.laws.generator.plants import add_plants, fit_plants_into_the_nation
from tests.laws.generator.releases import add_allocation, add_releases
from tests.laws.inventory import Inventory, Options


def generate(
    seed: int, categories: Iterable[str] = (), default_settings: bool = False, years: range = range(2008, 2020)
) -> Inventory:
    """Of all the library's categories, unless some are named."""
    chance = Random(seed)
    inventory = Inventory(years, {})
    for nfr in categories or editions():
        options = Options() if default_settings else _options(chance, years)
        options = replace(options, own_processes=("foundries",) if chance.random() < 0.15 else ())
        is_old = chance.random() < 0.25 and len(editions()[nfr]) > 1
        inventory.options[nfr] = replace(options, guidebook=min(editions()[nfr])) if is_old else options
        processes = add_activity(chance, inventory, nfr)
        add_surrogates(chance, inventory, nfr, processes)
        add_efficiencies(chance, inventory, nfr)
        add_technologies(chance, inventory, nfr, processes)
        add_plants(chance, inventory, nfr, processes)
        add_own_factors(chance, inventory, nfr, processes)
        add_plant_factors(chance, inventory, nfr)
        add_notation_keys(chance, inventory, nfr)
        add_estimates(chance, inventory, nfr)
        fit_plants_into_the_nation(inventory, nfr)
    add_releases(chance, inventory)
    add_allocation(chance, inventory)
    return inventory


def _options(chance: Random, years: range) -> Options:
    return Options(
        tier=chance.choice([1, 2, 3, 3, 3, 3, 3, 3, 3, 3]),
        remainder=chance.choice(["auto", "auto", "technology", "implied", "tier1"]),
        facilities_complete=chance.random() < 0.4,
        cap_at_threshold=chance.random() < 0.35,
        splice=chance.choice(["none", "overlap"]),
        extrapolate=chance.choice(["none", "nearest", "trend"]),
        trend_years=chance.choice([2, 3, 5]),
        split_total=chance.choice(["none", "none", "shares"]),
        splice_years=tuple(sorted(chance.sample(years, len(years) // 2))) if chance.random() < 0.25 else (),
    )
