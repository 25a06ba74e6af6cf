import math

from tests.support import lead, near

EXACT = "[uncertainty]\nactivity_pct = 0"


def bounds(result, pollutant, approach, year=2020):
    row = result.row("uncertainty", year=year, pollutant=pollutant, approach=approach)
    return row["lower"], row["upper"]


def test_exact_activity_gives_back_the_interval_and_a_constant_factor_cancels(compute):
    result = compute(years=(2019, 2020), activity="2019,2C5,,4000,kt / 2020,2C5,,1000,kt", options=EXACT)
    for approach, tolerance in ((1, 1e-9), (2, 0.01)):
        assert bounds(result, "Pb", approach) == (near(0.5, tolerance), near(6.8, tolerance))
        assert bounds(result, "Cd", approach)[0] < 1e-4
        trend = result.row("trend_uncertainty", pollutant="Pb", approach=approach)
        assert [trend[name] for name in ("change_pct", "lower_pct", "upper_pct")] == [near(-75)] * 3


def test_errors_add_in_quadrature_and_activity_is_independent_between_years(compute):
    rows = [f"{year},2C5,{process},1000,kt" for year in (2019, 2020) for process in ("primary", "secondary")]
    result = compute(years=(2019, 2020), activity=" / ".join(rows))
    assert bounds(result, "Pb", 1)[1] == near(5.2 + math.hypot(6.8 - 4.1, 2.5 - 1.1, 0.41, 0.11))
    assert result.row("uncertainty", year=2020, pollutant="Pb", approach=1)["main_input"].endswith("Table 3-3")
    first, second = (result.row("trend_uncertainty", pollutant="As", approach=n)["upper_pct"] for n in (1, 2))
    assert first == near(100 * math.hypot(0.01, 0.03, 0.01, 0.03) / 0.4)
    assert second == near(first, 0.15)


def test_terms_that_share_a_factor_are_summed_first(compute):
    activity = "2020,2C5,primary,1000,kt / 2020,2C5,secondary,1000,kt"
    result = compute(activity=activity, factors="+lower,upper / 2C5,,Pb,2,g/t,1,3 / 2C5,,Ni,2,g/t,,", options=EXACT)
    assert bounds(result, "Pb", 1) == (near(2), near(6))
    assert bounds(result, "Pb", 2) == (near(2, 0.01), near(6, 0.01))
    assert bounds(result, "Ni", 1) == (near(2), near(8))


def test_an_efficiency_is_uncertain_but_never_below_zero(compute):
    result = compute(
        activity="2020,2C5,primary,1000,kt",
        technologies="2020,2C5,primary,unabated,dry-esp,1",
        factors="+technology,lower,upper / 2C5,primary,Hg,1,g/t,unabated,1,1 / 2C5,primary,Pb,1,g/t,unabated,1,1",
        options=EXACT,
    )
    assert bounds(result, "Pb", 1) == (near(1 - 0.95), near(1 - 0.54))
    assert bounds(result, "Hg", 2) == (near(1 - 0.68, 0.01), near(1, 0.001))
    assert all(0 <= row["lower"] <= row["value"] <= row["upper"] < math.inf for row in result.rows("uncertainty"))


def test_a_report_has_a_default_that_can_be_set_and_the_seed_decides_the_draws(compute):
    tables = {"activity": "2020,2C5,secondary,1,kt", "facilities": "A,a,2C5,secondary", "releases": "2020,A,Pb,1,t"}
    options = lead("facilities_complete = true", "[uncertainty]", "report_pct = 20", "seed = {}")
    first, second = (compute(**tables, options=options.format(seed)) for seed in (1, 2))
    assert bounds(first, "Pb", 1) == (near(0.8), near(1.2))
    assert bounds(first, "Cd", 2) != bounds(second, "Cd", 2)
