"""Further properties that hold for every inventory."""

import shutil
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from nfr_metals.library.editions import newest
from nfr_metals.storage.formats import csv_bytes
from tests.laws.generator import generate
from tests.laws.inventory import Activity, Inventory, Options, TechnologyShare
from tests.laws.product import differences, figures

YEARS = range(2010, 2017)


@pytest.mark.slow
def test_row_order_changes_no_byte(calculate):
    inventory, chance = generate(1, ["2C1", "2C5", "2C7c"], years=YEARS), Random(0)
    shuffled = replace(inventory, **{name: chance.sample(rows, len(rows)) for name, rows in inventory.tables().items()})
    first, second = calculate(inventory), calculate(shuffled)
    for name in first.tables:
        assert csv_bytes(first.table(name)) == csv_bytes(second.table(name)), name


@pytest.mark.slow
def test_emissions_scale_with_production_and_reports(calculate):
    def tripled(rows):
        return [replace(row, amount=row.amount * 3) if isinstance(row.amount, float) else row for row in rows]

    inventory = replace(generate(2, years=YEARS), corrections=[], estimates=[])
    inventory.options = {nfr: replace(options, cap_at_threshold=False) for nfr, options in inventory.options.items()}
    larger = replace(
        inventory,
        activity=tripled(inventory.activity),
        facility_production=tripled(inventory.facility_production),
        releases=tripled(inventory.releases),
    )
    once = figures(calculate(inventory))
    expected = {key: replace(figure, grams=figure.grams and figure.grams * 3) for key, figure in once.items()}
    assert differences(expected, figures(calculate(larger))) == {}


def test_abatement_never_raises_a_factor_or_disorders_dust(calculate):
    """Each year has another train of devices, and the first has none."""
    devices = sorted({row.device for row in newest("2C5").efficiencies})
    trains = ["", *devices, *map("+".join, Random(0).sample(list(combinations(devices, 3)), 20))]
    years = range(1980, 1980 + len(trains))
    inventory = Inventory(years, {"2C5": Options()})
    for year, train in zip(years, trains, strict=True):
        inventory.activity.append(Activity(year, "2C5", "primary", 1000.0))
        inventory.technologies.append(TechnologyShare(year, "2C5", "primary", "unabated", train, 1))
    grams = {
        (year, name): figure.grams for (year, _, name), figure in figures(calculate(inventory)).items() if figure.tier
    }
    for (year, name), abated in grams.items():
        assert 0 < abated <= grams[years[0], name] * (1 + 1e-12)
        assert grams[year, "PM2.5"] <= grams[year, "PM10"] <= grams[year, "TSP"]


def test_a_duplicated_file_of_releases_changes_nothing(calculate):
    inventory = generate(3, ["2C5", "2C6"], default_settings=True, years=YEARS)
    once, twice = calculate(inventory), calculate(inventory)
    (twice.folder / "releases").mkdir()
    shutil.copy(twice.folder / "releases.csv", twice.folder / "releases" / "copy.csv")
    (twice.folder / "releases.csv").rename(twice.folder / "releases" / "first.csv")
    assert once.rows("emissions", tier=3)
    assert twice.rows("emissions") == once.rows("emissions")
