"""Table 3-3 gives primary lead 4.1 g of Pb and 3.5 g of PM10 a tonne; Table 3-5 gives secondary lead 1.1 g and 16 g."""

import pytest

from tests.support import Result, lead, near, write

ACTIVITY = """
    year, nfr, process,   amount, unit
    2020, 2C5, primary,   100,    kt
    2020, 2C5, secondary, 200,    kt
"""
YEARS = "[projections]\nyears = [2020, 2025, 2030, 2035, 2050]"


def projected(result, pollutant, year=2030, scenario="WM", nfr="2C5"):
    row = result.row("projections", scenario=scenario, year=year, nfr=nfr, pollutant=pollutant)
    return row["notation"] or row["value"]


def over_base(result, pollutant, scenario="WM", nfr="2C5"):
    return projected(result, pollutant, scenario=scenario, nfr=nfr) / result.figure(pollutant, nfr=nfr)


@pytest.fixture(scope="module")
def scenarios(tmp_path_factory):
    activity = f"""{ACTIVITY.strip()}
        2020, 2C3,  secondary, 10, kt
        2020, 2C6,  primary,   10, kt
        2020, 2C7a, primary,   10, kt
    """
    projections = """
        scenario, year, nfr,  process,   pollutant, ratio
        WM,       2030, 2C5,  ,          ,          1.2
        WM,       2030, 2C5,  primary,   ,          0.5
        WM,       2040, 2C5,  primary,   ,          0
        WaM,      2030, 2C5,  secondary, dust,      0.5
        WM,       2030, 2C6,  ,          ,          0
        WM,       2030, 2C6,  secondary, ,          2
        WaM,      2030, 2C7a, ,          PM10,      0.1
    """
    folder = write(tmp_path_factory.mktemp("inventory"), options=YEARS, activity=activity, projections=projections)
    with Result(folder) as result:
        yield result


def test_ratios_run_in_a_line_from_the_base_year_through_their_anchors_and_are_then_held(scenarios):
    assert {row["year"] for row in scenarios.rows("projections")} == {2025, 2030, 2035, 2050}
    assert [projected(scenarios, "Pb", year) for year in (2025, 2030, 2035, 2050)] == near(
        [0.41 * 0.75 + 0.22 * 1.1, 0.41 * 0.5 + 0.22 * 1.2, 0.41 * 0.25 + 0.22 * 1.2, 0.22 * 1.2]
    )


def test_additional_measures_take_the_other_rows_from_the_scenario_with_measures(scenarios):
    assert projected(scenarios, "Pb", scenario="WaM") == near(0.41 * 0.5 + 0.22 * 1.2)
    assert projected(scenarios, "PM10", scenario="WaM") == near((350 * 0.5 + 3200 * 1.2 * 0.5) / 1e6)
    assert projected(scenarios, "PM10") == near((350 * 0.5 + 3200 * 1.2) / 1e6)


def test_a_key_stays_and_a_figure_without_production_is_no(scenarios):
    assert projected(scenarios, "NOx") == "NE"
    assert (projected(scenarios, "Pb", nfr="2C6"), projected(scenarios, "NOx", nfr="2C6")) == ("NO", "NE")


def test_a_figure_is_not_zero_while_production_without_a_factor_goes_on(scenarios):
    """Only primary lead has a factor for Hg, 0.3 g/t, and it has closed by 2050."""
    assert (projected(scenarios, "Hg"), projected(scenarios, "Hg", 2050)) == (near(0.03 * 0.5), "NE")


def test_a_category_without_rows_is_held_with_a_warning(scenarios):
    assert over_base(scenarios, "TSP", nfr="2C3") == near(1)
    held = scenarios.found("incomplete", kind="held-at-base-year", severity="warning")
    assert [(row["nfr"], "no rows of WM" in row["message"]) for row in held] == [("2C3", False), ("2C7a", True)]


def test_a_ratio_that_enters_no_figure_is_a_warning(scenarios):
    (row,) = scenarios.found("ignored-input")
    assert "WM secondary production (projections.csv row 7)" in row["message"]


def test_ratios_that_put_a_part_above_its_whole_are_a_warning(scenarios):
    (row,) = scenarios.found("dust-order")
    assert (row["nfr"], row["pollutant"], row["year"]) == ("2C7a", "PM2.5", 2025)


@pytest.fixture(scope="module")
def doubtful(tmp_path_factory):
    activity = f"{ACTIVITY.strip()}\n2020, 2C6, primary, 10, kt"
    estimates = "year, nfr, pollutant, value, unit\n2020, 2C5, Ni, 1, t\n2020, 2C6, Ni, 1, t"
    projections = """
        scenario, year, nfr, process, pollutant, ratio
        WM,       2030, 2C6, ,        ,          120
        WM,       2030, 2C5, primary, ,          9
        WM,       2030, 2C5, ,        dust,      0.5
        WaM,      2050, 2C5, ,        dust,      0.4
        WaM,      2030, 2C6, ,        Pb,        0.5
    """
    tables = {"activity": activity, "estimates": estimates, "projections": projections}
    with Result(write(tmp_path_factory.mktemp("inventory"), options=YEARS, **tables)) as result:
        yield result


def test_a_ratio_that_looks_like_an_index_is_a_warning(doubtful):
    (row,) = doubtful.found("projection-ratio", kind="ratio-like-a-percentage", severity="warning")
    assert "(projections.csv row 2) is 120 times that of 2020" in row["message"]
    assert "write 1.2." in row["message"]


def test_an_additional_measure_that_undoes_an_existing_one_is_a_warning(doubtful):
    """By 2030, WaM has gone a third of its way from 1 to 0.4."""
    (row,) = doubtful.found("projection-ratio", kind="additional-measure-weaker", severity="warning")
    assert "ratio 0.8 with additional measures (projections.csv row 5), and only 0.5" in row["message"]


def test_estimates_that_the_ratios_of_the_processes_do_not_reach_are_a_warning(doubtful):
    (row,) = doubtful.found("projection-ratio", kind="estimates-without-ratio", severity="warning")
    assert (row["nfr"], projected(doubtful, "Ni"), projected(doubtful, "Ni", nfr="2C6")) == ("2C5", 1, 120)


def test_the_nearest_name_of_a_pollutant_gives_its_ratio(compute):
    factors = "\n".join(f"2C5, {name}, 1, g/t" for name in ("BaP", "BbF", "BkF", "IP", "BC"))
    projections = """
        scenario, year, nfr, pollutant, ratio
        WM,       2030, 2C5, dust,      0.9
        WM,       2030, 2C5, PM2.5,     0.8
        WM,       2030, 2C5, BaP,       0.2
        WaM,      2030, 2C5, PAH4,      0.5
        WaM,      2030, 2C5, BaP,       0.1
        WaM,      2030, 2C5, dust,      0.3
    """
    factors = f"nfr, pollutant, value, unit\n{factors}"
    result = compute(options=YEARS, activity=ACTIVITY, factors=factors, projections=projections)
    names = ("TSP", "PM10", "PM2.5", "BC", "BaP", "IP", "PAH4")
    assert [over_base(result, name) for name in names] == near([0.9, 0.9, 0.8, 0.8, 0.2, 1, (0.2 + 3) / 4])
    assert [over_base(result, name, "WaM") for name in names] == near([0.3, 0.3, 0.3, 0.3, 0.1, 0.5, 0.5])


BY_PROCESS = "scenario, year, nfr, process, ratio\nWM, 2030, 2C5, primary, 0.5\nWM, 2030, 2C5, secondary, 2"


def test_a_report_that_covers_two_processes_follows_each_by_its_estimate(compute):
    result = compute(
        options=YEARS,
        activity=ACTIVITY,
        facilities="facility_id, name, nfr, process\nA, Works, 2C5, primary\nA, Works, 2C5, secondary",
        facility_production=ACTIVITY.replace("nfr", "facility_id").replace("2C5", "A"),
        releases="year, facility_id, pollutant, amount, unit\n2020, A, Pb, 1260, kg",
        projections=BY_PROCESS,
    )
    assert projected(result, "Pb") == near(0.82 * 0.5 + 0.44 * 2)


@pytest.mark.slow
def test_processes_that_tier_1_added_up_keep_their_own_ratios(compute):
    """Table 3-1 has 1.8 g/t."""
    result = compute(options=f"{lead('tier = 1')}\n{YEARS}", activity=ACTIVITY, projections=BY_PROCESS)
    assert projected(result, "Pb") == near(1.8 * (100 * 0.5 + 200 * 2) / 1e3)


@pytest.mark.slow
def test_the_base_year_may_lie_before_the_last_year(compute):
    result = compute(
        years=(2020, 2021),
        options=f"{YEARS}\nbase_year = 2020",
        activity=f"{ACTIVITY.strip()}\n2021, 2C5, total, 1, kt",
        projections=BY_PROCESS,
    )
    assert projected(result, "Pb", 2025) == near(0.41 * 0.75 + 0.22 * 1.5)


@pytest.mark.slow
def test_nothing_is_projected_without_ratios_or_without_a_later_year(compute):
    assert compute(activity=ACTIVITY).rows("projections") == []
    result = compute(options="[projections]\nyears = [2020]", activity=ACTIVITY, projections=BY_PROCESS)
    assert result.rows("projections") == []
    assert "no year under [projections] lies after 2020" in result.found("ignored-input")[0]["message"]
