"""The intervals of figures and trends.

Guidebook 2023, 2.C.5, Pb in g/t: Tier 1 1.8 (0.5 to 6.8), primary 4.1 (2.5 to 6.8), secondary 1.1 (0.5 to 2.5). On
1,000 kt a factor in g/t is the emission in t.
"""

import math

from tests.support import lead, near

EXACT = "[uncertainty]\nactivity_pct = 0"
SPLICED = lead('splice = "overlap"')
TWO_YEARS = """
    year, nfr, process,   amount, unit
    2019, 2C5, secondary, 1000,   kt
    2020, 2C5, secondary, 1000,   kt
"""
BOTH_PROCESSES = """
    year, nfr, process,   amount, unit
    2019, 2C5, primary,   1000,   kt
    2019, 2C5, secondary, 1000,   kt
    2020, 2C5, primary,   1000,   kt
    2020, 2C5, secondary, 1000,   kt
"""
PLANT_A = """
    facility_id, name, nfr, process
    A,           a,    2C5, secondary
"""


def interval(result, pollutant, approach=1, year=2020, nfr="2C5"):
    return result.row("uncertainty", year=year, nfr=nfr, pollutant=pollutant, approach=approach)


def bounds(*figure, **more):
    row = interval(*figure, **more)
    return row["lower"], row["upper"]


def trend(result, pollutant, approach=1):
    row = result.row("trend_uncertainty", pollutant=pollutant, approach=approach)
    return row["lower_pct"], row["change_pct"], row["upper_pct"]


def within(value, *relative_errors):
    error = math.hypot(*relative_errors)
    return near(value * (1 - error)), near(value * (1 + error))


def plant_a(kilotonnes, pb_t):
    """A plant that makes as much in both years, and reports in 2020."""
    return {
        "facilities": PLANT_A,
        "facility_production": f"""
            year, facility_id, amount,       unit
            2019, A,           {kilotonnes}, kt
            2020, A,           {kilotonnes}, kt
        """,
        "releases": f"""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        {pb_t}, t
        """,
    }


def test_exact_activity_gives_back_the_factors_interval_which_cancels_in_the_trend(compute):
    activity = """
        year, nfr, amount, unit
        2019, 2C5, 4000,   kt
        2020, 2C5, 1000,   kt
    """
    result = compute(years=(2019, 2020), activity=activity, options=EXACT)
    for approach, tolerance in ((1, 1e-9), (2, 0.01)):
        assert bounds(result, "Pb", approach) == (near(0.5, tolerance), near(6.8, tolerance))
        assert trend(result, "Pb", approach) == (near(-75),) * 3
        # The Guidebook's lower bound for Cd is 0.
        assert 0 <= bounds(result, "Cd", approach)[0] < 1e-4


def test_errors_add_in_quadrature_and_activity_is_independent_between_years(compute):
    result = compute(years=(2019, 2020), activity=BOTH_PROCESSES)
    assert bounds(result, "Pb") == (
        near(5.2 - math.hypot(4.1 - 2.5, 1.1 - 0.5, 0.41, 0.11)),
        near(5.2 + math.hypot(6.8 - 4.1, 2.5 - 1.1, 0.41, 0.11)),
    )
    assert interval(result, "Pb")["main_input"].endswith("Table 3-3")
    # As is 0.1 t from primary and 0.3 t from secondary lead, in both years.
    expected = 100 * math.hypot(0.01, 0.03, 0.01, 0.03) / 0.4
    assert trend(result, "As", 1)[2] == near(expected)
    assert trend(result, "As", 2)[2] == near(expected, 0.15)


def test_terms_that_share_a_factor_are_summed_first_and_each_interval_names_its_basis(compute):
    result = compute(
        activity=BOTH_PROCESSES,
        factors="""
            nfr, pollutant, value, unit, lower, upper
            2C5, Pb,        2,     g/t,  1,     3
            2C5, Ni,        2,     g/t,  ,
        """,
        options=f"{EXACT}\nfactor_lower_pct = 25\nfactor_upper_pct = 200",
    )
    assert bounds(result, "Pb", 1) == (near(2), near(6))
    assert bounds(result, "Pb", 2) == (near(2, 0.01), near(6, 0.01))
    assert bounds(result, "Ni") == (near(4 * 0.75), near(4 * 3))
    assert [interval(result, name)["factors_rest_on"] for name in ("Pb", "Ni", "As")] == ["own", "default", "published"]
    assert interval(result, "Pb")["rests_on"] == "default+own"


def test_one_statistic_is_one_error_however_it_is_divided(compute):
    """2019 is a total that is split, which adds 5 %, and secondary lead has two technologies."""
    result = compute(
        years=(2019, 2020),
        activity="""
            year, nfr, process,   amount, unit, uncertainty_pct
            2019, 2C5, total,     2000,   kt,   30
            2020, 2C5, primary,   1000,   kt,   30
            2020, 2C5, secondary, 1000,   kt,   30
        """,
        technologies="""
            year, nfr, process,   technology, share
            2020, 2C5, secondary, unabated,   0.5
            2020, 2C5, secondary, eu-average, 0.5
        """,
        factors="""
            nfr, pollutant, value, unit, lower, upper
            2C5, Ni,        1,     g/t,  1,     1
        """,
        options=lead('split_total = "shares"'),
    )
    assert bounds(result, "Ni", year=2019) == within(2, 0.3, 0.05)
    assert bounds(result, "Ni", 2, year=2019) == (near(1.4, 0.02), near(2.6, 0.02))
    assert bounds(result, "Ni", year=2020) == within(2, 0.15, 0.15)


def test_two_studies_are_two_errors_and_a_year_between_them_mixes_both(compute):
    result = compute(
        years=(2018, 2020),
        activity=TWO_YEARS.replace("2019", "2018"),
        factors="""
            year, nfr, pollutant, value, unit, lower, upper, source
            2018, 2C5, Pb,        2,     g/t,  1,     4,     Study A
            2020, 2C5, Pb,        1.5,   g/t,  0.75,  3,     Study B
            2018, 2C5, Ni,        2,     g/t,  1,     4,     Study A
            2020, 2C5, Ni,        1.5,   g/t,  0.75,  3,     study a
        """,
        options=f"{EXACT}\nfilled_pct_per_year = 0",
    )
    assert bounds(result, "Pb", year=2019) == (near(1.75 - math.hypot(0.5, 0.375)), near(1.75 + math.hypot(1, 0.75)))
    # Each is good to half or double, so their ratio is good to 2 to the power of root 2.
    spread = 2 ** math.sqrt(2)
    assert trend(result, "Pb", 2) == (near(75 / spread - 100, 0.05), near(-25), near(75 * spread - 100, 0.1))
    assert trend(result, "Ni", 1) == trend(result, "Ni", 2) == (near(-25),) * 3


def test_a_filled_year_has_the_error_of_its_worst_anchor_and_more_the_farther_it_lies(compute):
    result = compute(
        years=(2018, 2023),
        activity="""
            year, nfr, amount, unit, uncertainty_pct
            2018, 2C5, 1000,   kt,   40
            2020, 2C5, 1000,   kt,   5
        """,
        factors="""
            nfr, pollutant, value, unit, lower, upper
            2C5, Ni,        1,     g/t,  1,     1
        """,
        options=lead('extrapolate = "nearest"') + "\n[ghg]",
    )
    assert bounds(result, "Ni", year=2019) == within(1, 0.4, 0.05)
    assert bounds(result, "Ni", year=2021) == within(1, 0.05, 0.05)
    assert bounds(result, "Ni", year=2023) == within(1, 0.05, 3 * 0.05)
    assert bounds(result, "CO2", year=2019) == within(520_000, 0.4, 0.5, 0.05)


def test_an_efficiency_is_uncertain_and_stays_between_0_and_1(compute):
    """Table 3-8: a dry ESP removes 54 to 95 % of Pb, and 0 to 68 % of Hg."""
    result = compute(
        activity=BOTH_PROCESSES.replace("secondary, 1000", "secondary, 0"),
        technologies="""
            year, nfr, process, technology, abatement, share
            2020, 2C5, primary, unabated,   dry-esp,   1
        """,
        factors="""
            nfr, process, technology, pollutant, value, unit, lower, upper
            2C5, primary, unabated,   Hg,        1,     g/t,  1,     1
            2C5, primary, unabated,   Pb,        1,     g/t,  1,     1
        """,
        options=EXACT,
    )
    assert bounds(result, "Pb") == (near(1 - 0.95), near(1 - 0.54))
    assert bounds(result, "Hg", 2) == (near(1 - 0.68, 0.01), near(1, 0.001))
    assert all(0 <= row["lower"] <= row["value"] <= row["upper"] < math.inf for row in result.rows("uncertainty"))


def test_an_own_efficiency_enters_both_approaches_and_one_row_for_dust_is_one_error(compute):
    result = compute(
        years=(2019, 2020),
        activity=TWO_YEARS,
        technologies="""
            year, nfr, process,   technology, abatement, share
            2020, 2C5, secondary, eu-average, bag,       1
        """,
        efficiencies="""
            nfr, device, pollutant, efficiency, lower, upper
            2C5, bag,    dust,      0.9,        0.8,   0.95
            2C5, bag,    Pb,        0.9,        ,
        """,
        factors="""
            nfr, technology, pollutant, value, unit,       lower, upper
            2C5, eu-average, TSP,       20,    kg/t,       20,    20
            2C5, eu-average, PM10,      16,    kg/t,       16,    16
            2C5, eu-average, PM2.5,     10,    kg/t,       10,    10
            2C5, eu-average, BC,        10,    % of PM2.5, 10,    10
        """,
        options=EXACT,
    )
    for approach, tolerance in ((1, 1e-9), (2, 0.01)):
        assert bounds(result, "TSP", approach) == (near(20 * 0.05, tolerance), near(20 * 0.2, tolerance))
        assert bounds(result, "BC", approach) == (near(1 * 0.05, tolerance), near(1 * 0.2, tolerance))
        assert trend(result, "TSP", approach) == (0, 0, 0)
    assert interval(result, "TSP")["main_input"] == "efficiency of bag"
    # An efficiency without bounds is exact.
    assert bounds(result, "Pb") == (near(0.05), near(0.25))


def test_a_share_of_pm25_has_its_own_error_and_that_of_the_pm25(compute):
    result = compute(
        activity=TWO_YEARS,
        factors="""
            nfr, pollutant, value, unit,       lower, upper
            2C5, PM2.5,     1,     kg/t,       0.7,   1.3
            2C5, BC,        10,    % of PM2.5, 6,     14
        """,
    )
    assert bounds(result, "BC") == within(0.1, 0.1, 0.3, 0.4)


def test_a_report_has_a_default_that_can_be_set_and_the_seed_decides_the_draws(compute):
    options = "[uncertainty]\nreport_pct = 20\nseed = {}"
    first, second = (compute(activity=TWO_YEARS, **plant_a(1000, 1), options=options.format(seed)) for seed in (1, 2))
    assert bounds(first, "Pb") == within(1, 0.2)
    assert interval(first, "Pb")["main_input"] == "report of A"
    assert bounds(first, "As", 2) != bounds(second, "As", 2)
    assert bounds(first, "As", 2) == near(bounds(second, "As", 2), 0.02)


def test_a_spliced_year_has_the_error_of_the_reports_and_of_production(compute):
    result = compute(years=(2019, 2020), activity=TWO_YEARS, **plant_a(1000, 2), options=SPLICED)
    assert bounds(result, "Pb", year=2019) == within(2, 0.3, 0.1)


def test_a_spliced_year_keeps_the_factors_error_for_what_no_report_covers(compute):
    """Both years are the report of 0.2 t, and 900 kt × 1.1 g/t."""
    result = compute(years=(2019, 2020), activity=TWO_YEARS, **plant_a(100, 0.2), options=SPLICED)
    assert bounds(result, "Pb", year=2019) == (
        near(1.19 - math.hypot(0.3 * 0.2, 0.9 * (1.1 - 0.5), 0.119)),
        near(1.19 + math.hypot(0.3 * 0.2, 0.9 * (2.5 - 1.1), 0.119)),
    )
    # The factor is common to both years, which leaves two reports and two statistics.
    assert trend(result, "Pb")[2] == near(100 * math.hypot(0.06, 0.06, 0.119, 0.099) / 1.19)


def test_a_year_spliced_to_one_report_for_two_processes_is_no_more_certain_than_that_report(compute):
    """The report has ±30 % and its division ±20 %. TSP is derived from it, with another ±30 %."""
    result = compute(
        years=(2019, 2020),
        activity=BOTH_PROCESSES,
        facilities=PLANT_A + "A, a, 2C5, primary",
        releases="year, facility_id, pollutant, amount, unit\n2020, A, PM10, 39, t",
        options=lead('splice = "overlap"', "facilities_complete = true", EXACT),
    )
    assert bounds(result, "PM10", year=2019) == within(0.039, 0.3, 0.2)
    assert bounds(result, "TSP", year=2019) == within(0.039 * (4.5 + 20) / (3.5 + 16), 0.3, 0.2, 0.3)


def test_a_total_that_is_spliced_loses_the_error_of_its_tier_1_factor(compute):
    activity = TWO_YEARS.replace("2019, 2C5, secondary", "2019, 2C5, total")
    options = lead('splice = "overlap"', 'remainder = "implied"')
    result = compute(years=(2019, 2020), activity=activity, **plant_a(100, 0.2), options=options)
    assert bounds(result, "Pb", year=2019) == within(2, 0.3, 0.1)


def test_each_metal_has_its_own_errors(compute):
    result = compute(
        activity="""
            year, nfr,  amount, unit, uncertainty_pct
            2020, 2C5,  1000,   kt,   20
            2020, 2C7a, 1000,   kt,   5
        """,
        factors="""
            nfr,  pollutant, value, unit, lower, upper
            2C5,  Ni,        1,     g/t,  0.9,   1.1
            2C7a, Ni,        3,     g/t,  1.5,   4.5
        """,
    )
    assert bounds(result, "Ni") == within(1, 0.2, 0.1)
    assert bounds(result, "Ni", nfr="2C7a") == within(3, 0.05, 0.5)


def test_co2_has_the_errors_of_table_4_23_by_its_method(compute):
    result = compute(
        years=(2016, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2016, 2C5, total,     1000,   t
            2017, 2C5, secondary, 1000,   t
            2020, 2C5, secondary, 1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process,   first_year
            A,           a,    2C5, secondary, 2019
        """,
        reductants="""
            year, facility_id, material, amount, unit, carbon_content
            2018, ,            coke,     120,    t,
            2019, A,           coke,     120,    t,    0.8
        """,
        stack_tests="""
            year, facility_id, co2_t_per_h, production_t_per_h
            2020, A,           3,           10
        """,
        options=lead("facilities_complete = true") + "\n[ghg]",
    )
    assert [bounds(result, "CO2", year=year) for year in range(2016, 2021)] == [
        within(520, 0.1, 0.5),
        within(200, 0.1, 0.2),
        within(440 * 0.83, 0.1, 0.15),
        within(440 * 0.8, 0.1, 0.05),
        within(300, 0.1, 0.05),
    ]
    assert interval(result, "CO2")["unit"] == "t"


def test_a_factor_of_unknown_type_cancels_out_of_the_trend_only_where_it_stays_the_same(compute):
    result = compute(
        years=(2019, 2020),
        options=EXACT,
        activity=TWO_YEARS,
        factors="""
            nfr, pollutant, unit, type,    source,          2019, 2020
            2C5, Pb,        g/t,  unknown, Last submission, 4,    2
            2C5, Cd,        g/t,  unknown, Last submission, 2,    2
            2C5, As,        g/t,  CS,      One study,       4,    2
        """,
    )
    lower, change, upper = trend(result, "Pb")
    assert change == near(-50) and lower < -75 and upper > 0
    assert trend(result, "Cd") == (near(0), near(0), near(0))
    assert trend(result, "As") == (near(-50), near(-50), near(-50))
