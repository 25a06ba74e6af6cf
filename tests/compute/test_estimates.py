"""The compiler's own estimates, processes and factors.

Guidebook 2023, in g/t. Secondary lead: Pb 1.1, Cd 0.05, TSP 20. Steel at Tier 1: TSP 300, PM2.5 140, BC 0.36 % of
PM2.5. Primary aluminium: BaP 0.07 of the four PAHs' 0.12.
"""

import math

import pytest

from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.tasks.explain_terms import pollutant_terms
from tests.support import near


@pytest.fixture(scope="module")
def result(compute_once):
    return compute_once(
        years=(2018, 2020),
        options='[category.2C1]\ntier = 1\nown_processes = ["foundries"]',
        activity="""
            year, nfr, process,      amount, unit, source
            2018, 2C5, secondary,    0,      kt,
            2019, 2C5, secondary,    100,    kt,   USGS; Minerals Yearbook; 2023
            2020, 2C5, secondary,    100,    kt,
            2019, 2C1, electric-arc, 1000,   kt,
            2020, 2C1, electric-arc, 1000,   kt,
            2020, 2C1, foundries,    200,    kt,
            2019, 2C3, primary,      1000,   kt,
            2020, 2C3, primary,      1000,   kt,
        """,
        estimates="""
            year, nfr,  pollutant, value, unit, covers, tier, lower, upper, source
            2018, 2C5,  Pb,        0.01,  t,    extra,  ,     ,      ,      Demolition
            2019, 2C5,  Pb,        0.5,   t,    ,       3,    0.4,   0.7,   Plant model
            2019, 2C5,  Pb,        0.1,   t,    extra,  ,     ,      ,      Yard
            2019, 2C5,  TSP,       1,     t,    extra,  ,     ,      ,      Yard
            2019, 2C5,  TSP,       3,     t,    extra,  ,     ,      ,      Battery breaking
            2019, 2C5,  Zn,        9,     t,    ,       ,     ,      ,
            2018, 2C7c, Pb,        1914,  kg,   ,       ,     ,      ,      Survey
            2019, 2C7c, Pb,        196,   kg,   rest,   ,     ,      ,      Small works
            2019, 2C1,  PM2.5,     10,    t,    ,       ,     ,      ,
            2019, 2C3,  BaP,       1,     t,    ,       ,     ,      ,
        """,
        notation_keys="""
            nfr, pollutant, notation, first_year, last_year
            2C5, Zn,        IE,       2019,       2019
            2C1, PM2.5,     IE,       2020,       2020
        """,
        factors="""
            nfr, process,   facility_id, pollutant, value, unit, type, source
            2C1, foundries, ,            TSP,       500,   g/t,  ,
            2C1, ,          ,            Hg,        0.03,  g/t,  ,
            2C5, secondary, P,           Cd,        2,     g/t,  PS,   Stack survey
            2C5, secondary, ,            Cd,        0.04,  g/t,  D,    Guidebook 2019
        """,
        facilities="""
            facility_id, name,    nfr,  process
            A,           Works A, 2C7c, alloys
            B,           Works B, 2C7c, alloys
            P,           Works P, 2C5,  secondary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2019, P,           40,     kt
            2020, P,           40,     kt
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           Pb,        1710,   kg
            2019, P,           Pb,        300,    kg
        """,
    )


def test_an_estimate_replaces_what_is_computed_and_extras_are_added(result):
    assert (result.figure("Pb", 2019), result.tier("Pb", 2019)) == (near(0.5 + 0.1), 3)
    assert (result.figure("TSP", 2019), result.tier("TSP", 2019)) == (near((2 + 1 + 3) / 1e3), 2)
    replaced = result.calculation.table("emissions").to_pylist()
    (row,) = [row for row in replaced if (row["year"], row["nfr"], row["pollutant"]) == (2019, "2C5", "Pb")]
    assert row["displaced_value"] == near(0.3 + 60 * 1.1 / 1e3)
    assert result.row("reports", facility_id="P")["obstacle"] == "estimate"


def test_an_estimate_yields_to_a_key_but_not_to_a_year_without_production(result):
    assert result.figure("Zn", 2019) == "IE"
    assert [result.figure(name, 2018) for name in ("Pb", "Cd")] == [near(0.01), "NO"]


def test_estimates_need_no_production_and_are_never_carried_to_another_year(result):
    assert (result.figure("Pb", 2018, "2C7c"), result.tier("Pb", 2018, "2C7c")) == (near(1.914), None)
    assert result.figure("Pb", 2020, "2C7c") == "NE"


def test_beside_the_rest_a_report_counts_without_its_plants_production(result):
    assert (result.figure("Pb", 2019, "2C7c"), result.tier("Pb", 2019, "2C7c")) == (near(1.71 + 0.196), 3)
    assert result.row("facility_releases", facility_id="A")["destination"] == "this-category"
    coverage = result.row("facility_coverage", nfr="2C7c")
    assert (coverage["coverage"], coverage["remainder_method"]) == (None, "estimate")


def test_bc_and_pah4_follow_an_estimate_or_a_key_of_what_they_are_made_from(result):
    assert result.figure("BC", 2019, "2C1") == near(0.01 * 0.0036)
    assert result.figure("BC", 2020, "2C1") == "IE"
    assert result.figure("PAH4", 2019, "2C3") == near(1 + 0.12 - 0.07)


def test_an_estimate_has_its_own_bounds_or_the_default_ones(result):
    row = result.row("uncertainty", year=2019, nfr="2C5", pollutant="Pb", approach=1)
    assert (row["lower"], row["upper"]) == (near(0.6 - math.hypot(0.1, 0.05)), near(0.6 + math.hypot(0.2, 0.1)))
    assert (row["main_input"], row["rests_on"]) == ("estimate (Plant model)", "default+own")


def test_an_own_process_is_added_at_tier_1_and_takes_no_factor_meant_for_steel(result):
    assert (result.figure("TSP", nfr="2C1"), result.tier("TSP", nfr="2C1")) == (near((300_000 + 200 * 500) / 1e6), 1)
    assert result.figure("Hg", nfr="2C1") == near(0.03)


def test_a_plants_factor_is_its_alone_and_each_factor_keeps_its_type(result):
    assert result.figure("Cd") == near((40 * 2 + 60 * 0.04) / 1e3)
    terms = result.rows("contributions", year=2020, nfr="2C5", pollutant="Cd")
    assert [(row["facility_id"], row["factor_type"], row["is_own_factor"]) for row in terms] == [
        ("", "D", True),
        ("P", "PS", True),
    ]


def test_a_source_is_kept_as_it_was_written(result):
    assert result.row("production", year=2019, nfr="2C5")["source"] == "USGS; Minerals Yearbook; 2023"


def test_explain_names_the_plant_and_cites_the_estimate(result):
    terms = [term for term in result.calculation.records(Contribution) if (term.year, term.nfr) == (2019, "2C7c")]
    text = "\n".join(pollutant_terms(terms))
    assert "Report of Works A (A), alloys: 1.71 t" in text
    assert "Your estimate of all but the plants' reports: 0.196 t" in text
    assert "Small works" in text
