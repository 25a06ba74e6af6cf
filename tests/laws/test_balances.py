"""Laws 1 and 2: production and releases are each counted once."""

import pytest

from tests.laws.generator import generate
from tests.laws.inventory import Inventory
from tests.laws.model.figures import Model
from tests.laws.model.term import PAHS
from tests.laws.product import GRAMS, differences, figures, seeds, sums
from tests.support import Result


@pytest.fixture(scope="module", params=seeds(2))
def case(request, tmp_path_factory):
    inventory = generate(100 + request.param)
    with Result(inventory.write(tmp_path_factory.mktemp("inventory")), tmp_path_factory.mktemp("out")) as result:
        yield inventory, result


def _national_t(inventory: Inventory, result: Result) -> dict[tuple[int, str, str], float]:
    """For each figure that is a number. Where a plant makes what no statistic holds, national production is unknown."""
    known = {
        (number, nfr): float(sum(year.national.values()))
        for nfr, category in Model(inventory).categories.items()
        for number, year in category.years.items()
        if all(plant.process in year.national for plant in year.operating if plant.tonnes)
    }
    computed = {key for key, figure in figures(result).items() if figure.tier and key[:2] in known}
    # The compiler's estimates need no production.
    return {
        key: known[key[:2]] for key in computed - {(row.year, row.nfr, row.pollutant) for row in inventory.estimates}
    }


def test_the_terms_of_a_figure_hold_national_production_once(case):
    inventory, result = case
    national = {key: tonnes for key, tonnes in _national_t(inventory, result).items() if key[2] != "PAH4"}
    held = sums(result.rows("contributions"), "activity_t", "year", "nfr", "pollutant")
    assert len(national) > 500
    for nfr, category in Model(inventory).categories.items():
        for number, year in category.years.items():
            if year.is_overfull() and (number, nfr, "BC") in national:
                # BC follows PM2.5, for which other plants may have given way.
                assert held[number, nfr, "BC"] == pytest.approx(national.pop((number, nfr, "BC")), rel=0.005)
    assert differences(national, {key: held[key] for key in national}) == {}


def test_pah4_holds_all_production_and_none_twice_for_one_pah(case):
    """A parcel has one term of PAH4, or one for each PAH that is a number."""
    inventory, result = case
    national = {key[:2]: tonnes for key, tonnes in _national_t(inventory, result).items() if key[2] == "PAH4"}
    held = sums(result.rows("contributions", pollutant="PAH4"), "activity_t", "year", "nfr", "component")
    assert len(national) > 20
    for key, tonnes in national.items():
        whole, parts = held.get((*key, "PAH4"), 0), [held.get((*key, pah), 0) for pah in PAHS]
        assert whole + max(parts) - 1e-6 <= tonnes <= whole + sum(parts) + 1e-6, key


def test_the_terms_of_a_figure_sum_to_it(case):
    _, result = case
    numbers = sums(result.rows("emissions", notation=""), "value", "year", "nfr", "pollutant")
    terms = sums(result.rows("contributions"), "value", "year", "nfr", "pollutant")
    assert differences(dict.fromkeys(terms, 0.0) | numbers, terms) == {}


def test_each_kilogram_to_air_has_one_destination_or_a_warning(case):
    inventory, result = case
    listed = {row.facility_id for row in inventory.facilities}
    released = {key: kg if isinstance(kg, float) else 0.0 for key, kg in inventory.air_kg().items() if key[1] in listed}
    arrived = sums(result.rows("facility_releases", medium="air"), "amount_kg", "year", "facility_id", "pollutant")
    warned = {
        (year, row["facility_id"])
        for row in result.found("unallocated", severity="warning")
        for year in range(row["year"], (row["last_year"] or row["year"]) + 1)
    }
    assert {key: pair for key, pair in differences(released, arrived).items() if key[:2] not in warned} == {}


def test_a_release_is_in_a_figure_exactly_where_its_destination_says_so(case):
    inventory, result = case
    released = {key for key, kg in inventory.air_kg().items() if isinstance(kg, float)}
    key = ("year", "facility_id", "pollutant", "nfr")
    used = {tuple(row[name] for name in key) for row in result.rows("facility_releases", destination="this-category")}
    terms = [
        row | {"amount_kg": row["value"] * GRAMS[row["unit"]] / 1000}
        for row in result.rows("contributions")
        # Of a combustion pollutant, the category keeps its estimate for the plant.
        if row["kind"] == "report" or tuple(row[name] for name in key) in used
        if row["component"] == row["pollutant"] and not row["pm25_share"]
        if (row["year"], row["facility_id"], row["pollutant"]) in released
    ]
    counted = sums([row for row in terms if row["amount_kg"]], "amount_kg", *key)
    claimed = sums(
        [row for row in result.rows("facility_releases", destination="this-category") if row["amount_kg"]],
        "amount_kg",
        *key,
    )
    assert len(claimed) > 50
    assert differences(claimed, counted) == {}
