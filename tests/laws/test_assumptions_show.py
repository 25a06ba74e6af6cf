"""Law 9: a term is made of what the compiler gave, or it names what was assumed."""

import math

import pytest

from tests.laws.generator import generate
from tests.laws.model.factors import Technology
from tests.laws.model.figures import Category, Model
from tests.laws.model.series import numbers
from tests.laws.product import GRAMS, seeds
from tests.support import Result


@pytest.fixture(scope="module", params=seeds(2))
def case(request, tmp_path_factory):
    inventory = generate(900 + request.param)
    with Result(inventory.write(tmp_path_factory.mktemp("inventory"))) as result:
        yield Model(inventory).categories, result


def _is_given_production(category: Category, term: dict) -> bool:
    year, production = term["year"], category.production
    if term["facility_id"]:
        own = [plant for plant in category.years[year].operating if plant.facility_id == term["facility_id"]]
        return any(plant.is_given for plant in own if plant.process == term["process"])
    names = [name for name in numbers(production.of(year)) if term["process"] in (name, "total")]
    names = [name for name in names if name == term["process"] or category.edition.adds_up(name)]
    given = production.given | {"total": production.totals}
    return all(year in given[name] or not production.of(year)[name] for name in names)


def _given_factors(category: Category, term: dict) -> list[float]:
    """Of the plant, of its technology in any process that it may be in, and of Tier 1 for a remainder."""
    year, pollutant = term["year"], "PM2.5" if term["pm25_share"] is not None else term["component"]
    own = {row.process for row in category.plants.facilities if row.facility_id == term["facility_id"]}
    processes = {term["process"], *own, *(["total"] if term["remainder_method"] == "tier1" else [])}
    factors = [
        factor
        for process in processes
        for factor in (
            category.factors.of(Technology(process, term["technology"], term["abatement"]), year, pollutant),
            category.factors.of_plant(term["facility_id"], process, year, pollutant),
        )
    ]
    share = 1 if term["pm25_share"] is None else term["pm25_share"]
    return [factor.value * share for factor in factors if factor]


def _is_as_given(category: Category, term: dict) -> bool:
    grams = term["value"] * GRAMS[term["unit"]]
    if term["kind"] == "own-estimate":
        rows = [row for row in category.estimates if (row.year, row.pollutant) == (term["year"], term["pollutant"])]
        return any(math.isclose(grams, row.value * 1000) for row in rows)
    if term["kind"] == "report":
        pollutant = "PM2.5" if term["pm25_share"] is not None else term["component"]
        report = category.plants.report(term["facility_id"], term["year"], pollutant)
        return bool(report) and (term["pm25_share"] is not None or math.isclose(grams, report.grams))
    return _is_given_production(category, term) and any(
        math.isclose(grams, term["activity_t"] * factor) for factor in _given_factors(category, term)
    )


def test_a_term_that_names_no_assumption_is_made_of_given_numbers(case):
    categories, result = case
    plain = [term for term in result.rows("contributions", assumptions="") if term["value"]]
    assert len(plain) > 500
    key = ("year", "nfr", "pollutant", "component", "kind", "process", "facility_id")
    assert [[term[name] for name in key] for term in plain if not _is_as_given(categories[term["nfr"]], term)] == []


def test_every_assumption_of_a_term_is_in_the_table_of_assumptions(case):
    _, result = case
    listed = {
        (row["kind"], row["nfr"], year)
        for row in result.rows("assumptions")
        for year in range(row["year"], (row["last_year"] or row["year"]) + 1)
    }
    named = {
        (kind, term["nfr"], term["year"])
        for term in result.rows("contributions")
        if term["value"] and term["assumptions"]
        for kind in term["assumptions"].split("+")
    }
    assert len({kind for kind, _, _ in named}) >= 6
    assert named - listed == set()
