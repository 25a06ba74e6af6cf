"""Reports of steelworks and aluminium smelters, whose processes have factors for different pollutants.

Guidebook 2023, in g/t. Electric arc: TSP 30, PM10 24, PM2.5 21, BC 0.36 % of PM2.5, Hg 0.05, CO 1,700, NOx 130, PAH4
0.48. Hot rolling: TSP 9. Sinter: Hg 0.049. Primary aluminium: CO 120,000, BaP 0.07 of the four PAHs' 0.12. Each year
of the inventory is a case of its own.
"""

import math

import pytest

from tests.support import near

YEARS = range(2015, 2021)


def every_year(header, *rows):
    return "\n".join([f"year, {header}", *(f"{year}, {row}" for year in YEARS for row in rows)])


@pytest.fixture(scope="module")
def result(compute_once):
    return compute_once(
        years=(YEARS[0], YEARS[-1]),
        activity=every_year(
            "nfr, process, amount, unit",
            "2C1, electric-arc, 3000, kt",
            "2C1, hot-rolling,  3000, kt",
            "2C3, primary,      400,  kt",
            "2C3, secondary,    250,  kt",
        ),
        facilities="""
            facility_id, name,    nfr, process
            S,           Steel,   2C1, electric-arc
            S,           Steel,   2C1, hot-rolling
            U,           Unknown, 2C1, electric-arc
            A,           Smelter, 2C3, primary
        """,
        facility_production=every_year(
            "facility_id, process, amount, unit",
            "S, electric-arc, 2000, kt",
            "S, hot-rolling,  1000, kt",
            "A, primary,      300,  kt",
        ).replace("2019, S, electric-arc, 2000", "2019, S, electric-arc, 0"),
        releases="""
            year, facility_id, pollutant, amount, unit
            2015, S,           PM10,      48,     t
            2015, S,           Hg,        100,    kg
            2015, A,           CO,        36000,  t
            2016, S,           TSP,       138,    t
            2016, A,           PAH4,      600,    kg
            2017, S,           TSP,       138,    t
            2017, S,           PM2.5,     120,    t
            2017, A,           PAH4,      600,    kg
            2017, A,           BaP,       100,    kg
            2018, S,           CO,        5000,   t
            2018, S,           NOx,       200,    t
            2019, S,           PM10,      5,      t
            2020, U,           CO,        100,    t
        """,
    )


def steel(result, pollutant, year):
    return result.figure(pollutant, year, "2C1")


def test_a_works_that_reports_its_estimate_changes_nothing_though_its_mill_lacks_those_factors(result):
    for pollutant in ("TSP", "PM10", "PM2.5", "BC", "Hg"):
        assert steel(result, pollutant, 2015) == near(steel(result, pollutant, 2020))
    assert (steel(result, "TSP", 2015), result.tier("TSP", 2015, "2C1")) == (near(3000 * (30 + 9) / 1e6), 3)
    left_out = result.row("left_out_production", year=2015, pollutant="Hg", process="hot-rolling")
    assert left_out["share"] == near(2000 / 6000)


def test_a_smelters_report_implies_nothing_for_remelters(result):
    assert result.figure("CO", 2015, "2C3") == near(400 * 120 / 1e3)
    assert result.rows("assumptions", nfr="2C3", kind="implied") == []


def test_the_finer_dust_follows_a_report_of_tsp_by_the_estimates_of_the_whole_works(result):
    # The estimate of TSP is 2,000 kt × 30 + 1,000 kt × 9 = 69 t, so the report is twice that.
    assert steel(result, "PM10", 2016) == near((2 * 2000 + 1000) * 24 / 1e6)
    assert steel(result, "BC", 2016) == near((2 * 2000 + 1000) * 21 * 0.0036 / 1e6)
    share = result.row("assumed_shares", year=2016, nfr="2C1", pollutant="PM10", kind="derived")["share"]
    assert share == near(4000 / 5000)


def test_a_derived_fraction_is_held_between_the_reported_ones(result):
    assert steel(result, "PM10", 2017) == near(0.120 + 1000 * 24 / 1e6)


def test_a_process_that_did_not_run_gives_no_ratio_of_dust(result):
    assert steel(result, "TSP", 2019) == near(3000 * (30 + 9) / 1e6)
    # The mill's 5 t on 1,000 kt are implied for the other mills, and held to the 9 g/t of their TSP.
    assert steel(result, "PM10", 2019) == near((3000 * 24 + 3000 * 5) / 1e6)


def test_the_parts_that_are_not_reported_share_what_is_left_of_pah4(result):
    assert result.figure("BaP", 2016, "2C3") == near(0.6 * 7 / 12 + 0.1 * 0.07)
    assert result.figure("BaP", 2017, "2C3") == near(0.1 + 0.1 * 0.07)
    parts = sum(result.figure(name, 2017, "2C3") for name in ("BaP", "BbF", "BkF", "IP"))
    assert parts == near(result.figure("PAH4", 2017, "2C3")) == 0.6 + 0.1 * 0.12


def test_a_category_keeps_its_estimate_of_a_combustion_pollutant_as_far_as_the_report_goes(result):
    assert (steel(result, "CO", 2018), result.tier("CO", 2018, "2C1")) == (near(3000 * 1.7 / 1e3), 2)
    assert steel(result, "NOx", 2018) == near(0.2 + 1000 * 130 / 1e6)
    sent = {row["nfr"]: row["amount_kg"] for row in result.rows("facility_releases", year=2018, pollutant="CO")}
    assert sent == {"2C1": near(3.4e6), "1A2a": near(1.6e6)}


def test_a_combustion_report_without_production_cannot_be_divided_and_says_so(result):
    report = result.row("reports", year=2020, pollutant="CO")
    assert (report["is_used"], report["obstacle"], report["sent_to"]) == (False, "no-production", "1A2a")


def test_assumptions_are_listed_by_runs_of_years(result):
    runs = [(row["year"], row["last_year"], row["pollutants"]) for row in result.rows("assumptions", nfr="2C3")]
    assert runs == [(2016, 2017, "BaP, BbF, BkF, IP")]
    assert [(row["year"], row["last_year"]) for row in result.rows("assumptions", kind="shared")] == [(2015, 2018)]


def test_a_derived_fraction_is_less_certain_than_its_report(result):
    """The report of 96 t has ±30 %, and so has its ratio. The remainder of 24 t has ±10 % and its factor's bounds."""
    upper = result.row("contributions", year=2016, pollutant="PM10", facility_id="", process="electric-arc")
    row = result.row("uncertainty", year=2016, nfr="2C1", pollutant="PM10", approach=1)
    assert row["upper"] == near(0.12 + math.hypot(0.096 * 0.3, 0.096 * 0.3, 0.0024, 0.024 * (upper["upper_ratio"] - 1)))
