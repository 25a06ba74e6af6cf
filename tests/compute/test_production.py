"""National production: gaps, totals and consistent series. Secondary lead releases 1.1 g of Pb a tonne."""

import pytest

from tests.support import lead, near, refusal, write


def produced(result, year, nfr="2C5"):
    return {row["process"]: row["amount_t"] for row in result.rows("production", year=year, nfr=nfr)}


def test_gaps_are_interpolated_but_not_over_a_key_or_outside(compute):
    activity = """
        year, nfr, process,   amount, unit
        2011, 2C5, secondary, 100,    t
        2012, 2C5, secondary, ,       t
        2014, 2C5, secondary, 400,    t
        2015, 2C5, secondary, IE,     t
        2017, 2C5, secondary, NO,     t
        2018, 2C5, secondary, 0,      t
    """
    result = compute(years=(2010, 2019), activity=activity)
    amounts = [100, 200, 300, 400]
    expected = ["NE", *(near(amount * 1.1 / 1e6) for amount in amounts), "IE", "NE", "NO", "NO", "NE"]
    assert [result.figure("Pb", year) for year in range(2010, 2020)] == expected
    assert [(row["year"], row["last_year"]) for row in result.found("gap-filled")] == [(2012, 2013)]
    assert [row["year"] for row in result.found("incomplete")] == [2010, 2016, 2019]


def test_years_outside_the_inventory_are_anchors_and_nearest_extrapolates(compute):
    activity = """
            year, nfr, process,   amount, unit
            2016, 2C5, secondary, 100,    t
            2020, 2C5, secondary, 500,    t
        """
    result = compute(years=(2019, 2021), activity=activity, options=lead('extrapolate = "nearest"'))
    assert [result.figure("Pb", year) for year in (2019, 2021)] == [near(400 * 1.1e-6), near(500 * 1.1e-6)]


def test_a_total_gives_the_other_process_and_keeps_its_own_year(compute):
    activity = """
            year, nfr, process,   amount, unit
            2018, 2C5, secondary, 600,    t
            2018, 2C5, total,     1000,   t
            2019, 2C5, total,     900,    t
            2021, 2C5, secondary, 900,    t
        """
    result = compute(years=(2018, 2020), activity=activity)
    assert result.figure("Pb", 2018) == near((400 * 4.1 + 600 * 1.1) / 1e6)
    assert (result.figure("Pb", 2019), result.tier("Pb", 2019)) == (near(900 * 1.8e-6), 1)
    assert result.figure("Pb", 2020) == near(800 * 1.1e-6)


def test_a_total_apart_from_its_processes_is_refused(folder, compute):
    activity = """
        year, nfr, process,   amount, unit
        2020, 2C5, primary,   400,    t
        2020, 2C5, secondary, 600,    t
        2020, 2C5, total,     {},     t
    """
    assert compute(activity=activity.format(1005)).tier("Pb") == 2
    assert "activity.csv, row 4" in refusal(write(folder, activity=activity.format(1006)))


def test_a_route_missing_beside_another_is_not_zero(compute):
    activity = """
        year, nfr, process, amount, unit, route
        2019, 2C5, primary, 100,    t,    direct-smelting
        2020, 2C5, primary, 100,    t,    direct-smelting
        2021, 2C5, primary, 100,    t,    direct-smelting
        2019, 2C5, primary, 10,     t,    imperial-smelting
        2021, 2C5, primary, 30,     t,    imperial-smelting
    """
    assert compute(activity=activity).figure("Pb") == near(120 * 4.1e-6)


def test_interpolation_comes_before_extrapolation_and_the_nearest_year_gives_the_kind(compute):
    activity = """
        year, nfr, process,   amount, unit
        2010, 2C5, total,     100,    t
        2012, 2C5, total,     120,    t
        2018, 2C5, secondary, 60,     t
    """
    result = compute(years=(2011, 2016), activity=activity, options=lead('extrapolate = "nearest"'))
    assert [produced(result, year) for year in (2011, 2015, 2016)] == [
        {"total": 110},
        {"total": 120},
        {"secondary": 60},
    ]


def test_unknown_production_is_not_occurring_only_where_it_had_stopped(compute):
    activity = """
        year, nfr, process,   amount, unit
        2019, 2C5, secondary, 100,    t
        2019, 2C5, primary,   NO,     t
        2020, 2C5, primary,   NO,     t
        2019, 2C6, secondary, 0,      t
        2020, 2C6, primary,   NO,     t
    """
    result = compute(years=(2019, 2020), activity=activity)
    assert (result.figure("Pb"), result.figure("Pb", nfr="2C6")) == ("NE", "NO")
    assert 'extrapolate = "nearest"' in result.found("incomplete", nfr="2C5")[0]["message"]


def test_a_trend_runs_through_the_nearest_years_and_stops_at_zero(compute):
    activity = """
        year, nfr,  process,   amount, unit, uncertainty_pct
        2017, 2C5,  secondary, 50000,  t,    50
        2018, 2C5,  secondary, 10000,  t,    25
        2019, 2C5,  secondary, 13000,  t,
        2020, 2C5,  secondary, 13000,  t,
        2018, 2C5,  primary,   300,    t,
        2019, 2C5,  primary,   200,    t,
        2020, 2C5,  primary,   100,    t,
        2019, 2C6,  primary,   100,    t,
        2020, 2C6,  primary,   200,    t,
        2018, 2C6,  secondary, 1,      t,
        2019, 2C6,  secondary, 900,    t,
        2020, 2C6,  secondary, NO,     t,
    """
    options = lead('extrapolate = "trend"', "trend_years = 3", "[category.2C6]", 'extrapolate = "trend"')
    result = compute(years=(2020, 2024), activity=activity, options=options)
    # The line through 2018 to 2020 has 12,000 t in 2019, and rises by 1,500 t a year.
    assert produced(result, 2024) == {"primary": 0, "secondary": near(12_000 + 5 * 1500)}
    # Two years make no line, and no line reopens what has stopped.
    assert produced(result, 2021, "2C6") == {"primary": 200, "secondary": 0}
    row = result.row("production", year=2021, nfr="2C5", process="secondary")
    assert (row["basis"], row["filled_from"], row["uncertainty_pct"]) == ("trend", "2018, 2019, 2020", 25)
    assert {row["year"] for row in result.found("gap-filled", severity="warning")} == {2024}


SURROGATE_ACTIVITY = """
    year, nfr, process,   amount, unit
    2016, 2C5, secondary, 1000,   t
    2020, 2C5, secondary, 3000,   t
    2016, 2C5, primary,   500,    t
"""


def test_a_surrogate_outranks_interpolation_and_extrapolation(compute):
    surrogates = """
        year, nfr, process, value, confidential
        2016, 2C5, ,        10,
        2017, 2C5, ,        40,
        2020, 2C5, ,        10,
        2021, 2C5, ,        8,     yes
        2016, 2C5, primary, 5,
        2017, 2C5, primary, 6,
        2017, 2C5, total,   6,
    """
    options = lead('extrapolate = "nearest"')
    result = compute(years=(2016, 2022), activity=SURROGATE_ACTIVITY, surrogates=surrogates, options=options)
    # The ratio goes from 100 t in 2016 to 300 t in 2020.
    assert produced(result, 2017) == {"primary": near(600), "secondary": near(40 * 150)}
    assert [produced(result, year)["secondary"] for year in (2018, 2021, 2022)] == [near(2000), near(8 * 300), 3000]
    row = result.row("production", year=2021, process="secondary")
    assert (row["basis"], row["is_confidential"]) == ("surrogate", True)
    assert row["activity_origin"] == "activity.csv row 3; surrogates.csv row 4; surrogates.csv row 5"
    assert ["for total" in row["message"] for row in result.found("ignored-input")] == [True]


def test_a_surrogate_of_zero_beside_production_is_refused(folder):
    surrogates = """
        year, nfr, value
        2020, 2C5, 0
    """
    message = refusal(write(folder, activity=SURROGATE_ACTIVITY, surrogates=surrogates))
    assert 'surrogates.csv, row 2, column value: found "0"' in message


def test_a_total_is_split_by_shares_that_are_interpolated_and_held(compute):
    activity = """
        year, nfr, process,   amount, unit, uncertainty_pct, confidential
        2014, 2C5, total,     1000,   t,    5,
        2016, 2C5, primary,   100,    t,    20,
        2016, 2C5, secondary, 400,    t,    ,
        2017, 2C5, total,     2000,   t,    ,
        2020, 2C5, primary,   600,    t,    ,                yes
        2020, 2C5, secondary, 400,    t,    ,
    """
    result = compute(years=(2014, 2017), activity=activity, options=lead('split_total = "shares"'))
    assert produced(result, 2014) == {"primary": near(200), "secondary": near(800)}
    # The total of 2015 has no later total to be interpolated to but that of 2017.
    assert produced(result, 2015) == {"primary": near(0.2 * 4000 / 3), "secondary": near(0.8 * 4000 / 3)}
    assert produced(result, 2017) == {"primary": near(0.3 * 2000), "secondary": near(0.7 * 2000)}
    rows = [result.row("production", year=year, process="secondary") for year in (2014, 2017)]
    assert [(row["basis"], row["uncertainty_pct"], row["is_confidential"]) for row in rows] == [
        ("split", 20, False),
        ("split", 20, True),
    ]
    assert result.tier("Pb", 2014) == 2


def test_what_confidential_plants_make_stays_confidential_in_the_years_filled_from_it(compute):
    result = compute(
        years=(2020, 2021),
        options=lead('extrapolate = "nearest"'),
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 700,    t
            2020, 2C5, total,     1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process,   last_year
            A,           a,    2C5, secondary, 2020
        """,
        facility_production="""
            year, facility_id, amount, unit, confidential
            2020, A,           700,    t,    yes
        """,
    )
    assert [row["is_confidential"] for row in result.rows("production")] == [True] * 4


@pytest.mark.parametrize(("nfr", "reason"), [("2C5", "No year has all its processes"), ("2C7c", "do not add up")])
def test_a_total_that_cannot_be_split_says_why(compute, nfr, reason):
    activity = f"""
        year, nfr,   process, amount, unit
        2020, {nfr}, total,   1000,   t
    """
    result = compute(options=f'[category.{nfr}]\nsplit_total = "shares"', activity=activity)
    (finding,) = result.found("ignored-input")
    assert reason in finding["message"]


def test_a_line_that_ignores_the_nearest_given_year_is_a_warning(compute):
    """Lead's totals of 2016 and 2020 fill 2019, past the processes of 2018. Zinc's total of 2018 is on its line."""
    activity = """
        nfr, process,   unit, 2016, 2017, 2018, 2019, 2020
        2C5, total,     t,    100,  100,      ,     , 100
        2C5, secondary, t,       ,     ,  900,      ,
        2C6, total,     t,    100,     ,  900,      , 100
    """
    (row,) = compute(years=(2016, 2020), activity=activity).found("gap-filled", severity="warning")
    assert (row["nfr"], row["year"]) == ("2C5", 2019)
    assert "That ignores 2018, for which you give processes only." in row["message"]
