"""What is filled, spliced, capped and carried, and that each says so. Each category is a case of its own.

Guidebook 2023, in g/t. Lead: Pb 4.1 (primary) and 1.1 (secondary). Secondary copper: Pb 24. Ferroalloys: TSP 1,000.
Aluminium: BaP 0.07 of the four PAHs' 0.12 (primary), and 9 at Tier 1. CO2 of lead, in t/t: 0.59 for imperial smelting
and 0.25 for direct smelting.
"""

import math
import statistics

import pytest

from tests.support import near


def amounts(result, nfr, process):
    return [row["amount_t"] for row in result.rows("production", nfr=nfr, process=process)]


@pytest.fixture(scope="module")
def filled(compute_once):
    return compute_once(
        years=(2017, 2020),
        options="""
            [category.2C3]
            facilities_complete = true
            [category.2C5]
            extrapolate = "trend"
            [category.2C6]
            facilities_complete = true
            split_total = "shares"
            [category.2C7a]
            facilities_complete = true
            extrapolate = "nearest"
            [category.2C7b]
            facilities_complete = true
            extrapolate = "nearest"
            [ghg]
        """,
        activity="""
            year, nfr,  process,   route,             amount, unit
            2018, 2C3,  primary,   ,                  300,    t
            2019, 2C3,  primary,   ,                  600,    t
            2020, 2C3,  primary,   ,                  300,    t
            2015, 2C5,  secondary, ,                  900,    t
            2016, 2C5,  secondary, ,                  0,      t
            2017, 2C5,  secondary, ,                  100,    t
            2018, 2C5,  secondary, ,                  110,    t
            2019, 2C5,  secondary, ,                  120,    t
            2017, 2C5,  primary,   ,                  100,    t
            2018, 2C5,  primary,   imperial-smelting, 60,     t
            2018, 2C5,  primary,   direct-smelting,   40,     t
            2019, 2C5,  primary,   ,                  200,    t
            2020, 2C5,  primary,   direct-smelting,   100,    t
            2017, 2C6,  primary,   ,                  60,     t
            2017, 2C6,  secondary, ,                  40,     t
            2018, 2C6,  total,     ,                  100,    t
            2019, 2C6,  total,     ,                  100,    t
            2017, 2C7a, primary,   ,                  100,    t
            2017, 2C7a, secondary, ,                  50,     t
            2017, 2C7b, total,     ,                  10,     t
            2018, 2C7b, total,     ,                  10,     t
            2020, 2C2,  total,     ,                  100,    kt
        """,
        facilities="""
            facility_id, name, nfr,  process,      last_year, technology, abatement
            A,           a,    2C3,  primary,      ,          ,
            B,           b,    2C3,  primary,      ,          ,
            C,           c,    2C3,  primary,      ,          ,
            Z,           z,    2C6,  primary,      2018,      ,
            K,           k,    2C7a, primary,      2018,      ,
            N,           n,    2C7b, total,        2017,      ,
            F,           f,    2C2,  ferrosilicon, ,          typical,    bag
        """,
        facility_production="""
            year, facility_id, amount, unit
            2018, A,           100,    t
            2019, A,           150,    t
            2020, A,           100,    t
            2018, B,           50,     t
            2020, B,           50,     t
            2018, C,           100,    t
            2020, C,           100,    t
            2020, F,           50,     kt
        """,
        efficiencies="""
            nfr, device, pollutant, efficiency
            2C2, bag,    dust,      0.99
        """,
        technologies="""
            year, nfr, process, technology, abatement, share
            2020, 2C2, total,   typical,    bag,       0.5
            2020, 2C2, total,   typical,    ,          0.5
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C3, primary, PAH4,      2,     g/t
        """,
    )


def test_a_complete_list_scales_filled_amounts_to_what_the_given_ones_leave(filled):
    plants = [(row["production_t"], row["basis"]) for row in filled.rows("plant_years", year=2019, nfr="2C3")]
    assert plants == [(150, "given"), (near(450 / 3), "scaled"), (near(450 * 2 / 3), "scaled")]


def test_nothing_is_filled_into_a_year_without_a_plant(filled):
    assert amounts(filled, "2C7a", "primary") == [100, 100, 0, 0]
    # The list has no secondary plant at all, and nickel has production after its plant's last year.
    assert amounts(filled, "2C7a", "secondary") == [50] * 4
    assert amounts(filled, "2C7b", "total") == [10] * 4


def test_a_split_total_goes_to_the_processes_that_still_operate(filled):
    assert amounts(filled, "2C6", "secondary")[:3] == [40, near(40), near(100)]


def test_a_trend_stops_short_of_an_opening(filled):
    assert amounts(filled, "2C5", "secondary")[-1] == near(130)
    run = filled.row("assumptions", nfr="2C5", kind="filled")
    assert (run["year"], run["last_year"]) == (2020, 2020)


def test_a_year_without_routes_takes_the_mix_of_the_years_that_have_them(filled):
    def primary_co2(year):
        return sum(row["value_t"] for row in filled.rows("ghg_contributions", year=year, process="primary"))

    assert primary_co2(2017) == near(60 * 0.59 + 40 * 0.25)
    assert primary_co2(2019) == near(200 * (0.3 * 0.59 + 0.7 * 0.25))
    runs = filled.rows("assumptions", kind="carried")
    assert [(row["year"], row["pollutants"]) for row in runs] == [(2017, "CO2"), (2019, "CO2")]
    assert runs[0]["share"] == near(45.4 / (45.4 + 100 * 0.2))


def test_a_plant_is_taken_out_of_the_shares_of_an_unsplit_total(filled):
    assert filled.figure("TSP", nfr="2C2") == near((50 * 10 + 50 * 1000) / 1e6)


def test_an_own_factor_of_pah4_outranks_the_default_parts_and_scales_them(filled):
    assert filled.figure("PAH4", nfr="2C3") == near(300 * 2 / 1e6)
    assert filled.figure("BaP", nfr="2C3") == near(300 * 2 * 7 / 12 / 1e6)
    assert filled.row("contributions", year=2020, nfr="2C3", pollutant="BaP")["assumptions"] == "derived"


@pytest.fixture(scope="module")
def reported(compute_once):
    years = range(2016, 2021)
    rows = ["2C5, primary, 100", "2C7a, secondary, 100", "2C3, primary, 1000", "2C4, total, 100"]
    zinc = ["2016, 2C6, total, 100", *(f"{year}, 2C6, {p}, 50" for year in years[1:] for p in ("primary", "secondary"))]
    return compute_once(
        years=(2016, 2020),
        options="""
            [category.2C5]
            splice = "overlap"
            splice_years = [2017, 2018]
            facilities_complete = true
            [category.2C6]
            splice = "overlap"
            facilities_complete = true
            [category.2C7a]
            remainder = "implied"
            [category.2C3]
            cap_at_threshold = true
            facilities_complete = true
            [category.2C4]
            splice = "overlap"
        """,
        activity="\n".join(
            ["year, nfr, process, amount, unit"]
            + [f"{row}, kt" for row in [*zinc, *(f"{year}, {row}" for year in years for row in rows)]]
        ),
        facilities="""
            facility_id, name, nfr,  process
            L,           l,    2C5,  primary
            Z,           z,    2C6,  primary
            K,           k,    2C7a, secondary
            A,           a,    2C3,  primary
            M,           m,    2C4,  total
            N,           n,    2C4,  total
        """,
        facility_production="""
            year, facility_id, amount, unit
            2018, K,           20,     kt
            2020, K,           30,     kt
            2020, M,           50,     kt
            2020, N,           25,     kt
        """,
        factors="""
            nfr, process,   pollutant, value, unit
            2C6, secondary, NOx,       100,   g/t
            2C6, total,     NOx,       1000,  g/t
            2C4, total,     PM2.5,     10,    g/t
            2C4, total,     TSP,       30,    g/t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2017, L,           Pb,        820,    kg
            2018, L,           Pb,        1640,   kg
            2019, L,           Pb,        41,     kg
            2018, L,           SOx,       400,    t
            2018, Z,           NOx,       400,    t
            2019, K,           Pb,        250,    kg
            2020, A,           BaP,       20,     kg
            2020, M,           PM10,      5,      t
        """,
        allocation="""
            facility_id, pollutant, nfr,  share
            L,           SOx,       1A2b, 1
        """,
    )


def test_splice_years_choose_the_overlap_and_other_reported_years_keep_their_reports(reported):
    # The estimate is 410 kg, so the ratios are 2 and 4.
    assert [reported.figure("Pb", year) for year in (2016, 2019, 2020)] == [near(1.23), near(0.041), near(1.23)]
    assert [row["ratio"] for row in reported.rows("splice_ratios", pollutant="Pb", process="primary")] == near([2, 4])


def test_a_spliced_year_has_the_spread_of_the_ratios(reported):
    row = reported.row("uncertainty", year=2016, nfr="2C5", pollutant="Pb", approach=1)
    assert row["upper"] == near(1.23 * (1 + math.hypot(0.3, 0.1, 1.96 * statistics.stdev([2, 4]) / 3)))


def test_what_is_included_elsewhere_in_the_whole_overlap_is_so_in_the_spliced_years(reported):
    row = reported.row("emissions", year=2016, nfr="2C5", pollutant="SOx")
    assert (row["notation"], row["included_in"]) == ("IE", "1A2b")


def test_a_combustion_report_gives_no_ratio_to_splice_a_total_by(reported):
    assert reported.figure("NOx", 2016, "2C6") == near(0.1)


def test_an_implied_remainder_names_the_factor_and_the_plants_filled_production(reported):
    rest = reported.row("contributions", year=2019, nfr="2C7a", pollutant="Pb", facility_id="")
    assert (rest["value"], rest["assumptions"]) == (near(0.75), "implied+plant-production")
    assert reported.row("assumptions", nfr="2C7a", kind="implied")["share"] == near(0.75)
    row = reported.row("uncertainty", year=2019, nfr="2C7a", pollutant="Pb", approach=1)
    assert row["upper"] == near(1 + math.hypot(0.25 * 0.3, 0.75 * 1, 0.75 * 0.1, 0.75 * 0.2))


def test_a_capped_pah4_lowers_the_parts_that_are_not_reported(reported):
    # The other three parts are estimated at 50 kg, and must fit into 50 kg beside the 20 kg of BaP.
    assert [reported.figure(name, nfr="2C3") for name in ("PAH4", "BaP")] == [near(0.05), near(0.02)]
    assert sum(reported.figure(name, nfr="2C3") for name in ("BbF", "BkF", "IP")) == near(0.03)
    assert reported.row("assumed_shares", year=2020, pollutant="PAH4", kind="capped")["share"] == near(20 / 70)


def test_an_implied_fraction_is_held_to_the_own_factor_of_a_coarser_one_and_spliced_as_it_is_published(reported):
    # The report implies 100 g/t of PM10 for the other 50 kt, where TSP is 30 g/t.
    assert reported.figure("PM10", nfr="2C4") == near(0.005 + 50 * 30 / 1e6)
    assert reported.row("splice_ratios", nfr="2C4", pollutant="PM10")["factor_g_per_t"] == near(65)
    assert reported.figure("PM10", 2019, "2C4") == near(reported.figure("TSP", 2019, "2C4"))
