"""Table 3-5 gives secondary lead 1.1 g of Pb and 0.05 g of Cd a tonne, and Table 3-3 gives primary lead 4.1 g of Pb."""

import math
import random

import pytest

from tests.support import Result, near, write

GRID = "[grid]\nyears = [2020]"
PLANTS = {
    "activity": """
        year, nfr, process,   amount, unit
        2020, 2C5, primary,   10,     kt
        2020, 2C5, secondary, 100,    kt
    """,
    "facilities": """
        facility_id, name,    nfr, process,   longitude, latitude, confidential
        A,           Works A, 2C5, secondary, 6.241,     50.755,
        B,           Works B, 2C5, secondary, 6.3,       50.8,     yes
        C,           Works C, 2C5, secondary, 0,         0,
        D,           Works D, 2C5, secondary, -0.01,     51,
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2020, A,           40,     kt
        2020, B,           30,     kt
        2020, C,           6,      kt
        2020, D,           4,      kt
    """,
    "releases": "year, facility_id, pollutant, amount, unit\n2020, A, Pb, 300, kg\n2020, B, As, 30, kg",
}


def cells(result, pollutant, column="value"):
    return {(row["longitude"], row["latitude"]): row[column] for row in result.rows("grid", pollutant=pollutant)}


@pytest.fixture(scope="module")
def with_proxies(tmp_path_factory):
    proxies = """
        nfr, process,   longitude, latitude, weight
        2C5, secondary, 8.504,     53.504,   1
        2C5, secondary, 9,         53,       3
        2C5, ,          50.7,      6.2,      5
        2C6, ,          9,         53,       1
    """
    with Result(write(tmp_path_factory.mktemp("inventory"), options=GRID, proxies=proxies, **PLANTS)) as result:
        yield result


def test_plants_lie_in_their_cells_and_the_rest_of_a_process_goes_to_its_proxies(with_proxies):
    assert cells(with_proxies, "Pb") == near(
        {
            (6.25, 50.75): 0.3,
            (6.35, 50.85): 0.033,
            (-0.05, 51.05): 0.0044,
            (None, None): 0.0066,
            (8.55, 53.55): 0.022 / 4,
            (9.05, 53.05): 0.022 * 3 / 4,
            (50.75, 6.25): 0.041,
        }
    )


def test_a_plant_holds_its_estimate_also_where_no_plant_reports(with_proxies):
    assert cells(with_proxies, "Cd")[6.25, 50.75] == near(40e3 * 0.05 / 1e6)


def test_cells_that_show_a_confidential_production_are_marked(with_proxies):
    """B's own, and the rest of its process, which is the nation less the plants. Its report is public."""
    marked = {cell for cell, is_marked in cells(with_proxies, "Pb", "is_confidential").items() if is_marked}
    assert marked == {(6.35, 50.85), (8.55, 53.55), (9.05, 53.05)}
    assert cells(with_proxies, "As", "is_confidential")[6.35, 50.85] is False


def test_the_other_plants_are_marked_where_they_and_a_confidential_one_make_all(compute):
    """Their Cd gives their production, and B makes what they leave of the nation's. A's report gives nothing away."""
    production = PLANTS["facility_production"].replace("40,", "60,")
    result = compute(options=GRID, **PLANTS | {"facility_production": production})
    assert cells(result, "Cd", "is_confidential")[6.25, 50.75] is True
    assert cells(result, "Pb", "is_confidential")[6.25, 50.75] is False


def test_a_plant_without_coordinates_a_place_off_the_grid_and_an_idle_proxy_are_warnings(with_proxies):
    assert [row["facility_id"] for row in with_proxies.found("incomplete", kind="emission-without-place")] == ["C"]
    (outside,) = with_proxies.found("outside-grid", severity="warning")
    assert "Longitude 50.7, latitude 6.2 (proxies.csv row 4)" in outside["message"]
    assert [row["nfr"] for row in with_proxies.found("ignored-input", severity="warning")] == ["2C6"]


@pytest.mark.slow
def test_without_proxies_the_rest_has_no_coordinates_and_is_a_warning(compute):
    result = compute(options=GRID, **PLANTS)
    assert cells(result, "Pb")[None, None] == near(0.0066 + 0.022 + 0.041)
    (row,) = result.found("incomplete", kind="emission-without-place", facility_id="", severity="warning")
    assert "proxies" in row["message"]


@pytest.mark.slow
def test_a_plant_that_moved_lies_where_it_stood_in_the_year(compute):
    facilities = """
        facility_id, name,  nfr, process,   first_year, last_year, longitude, latitude
        A,           Works, 2C5, secondary, ,           2019,      6,         50
        A,           Works, 2C5, secondary, 2020,       ,          7,         50
    """
    production = "year, facility_id, amount, unit\n2020, A, 100, kt"
    result = compute(options=GRID, activity=PLANTS["activity"], facilities=facilities, facility_production=production)
    assert cells(result, "Pb") == near({(7.05, 50.05): 0.11, (None, None): 0.041})


@pytest.mark.slow
def test_nothing_is_gridded_unless_years_are_chosen(compute):
    assert compute(**PLANTS).rows("grid") == []


def random_tables(seed):
    """Plants of one or two processes, with and without places, production and reports, beside proxies and estimates."""
    chance = random.Random(seed)
    processes = [("2C5", "primary"), ("2C5", "secondary"), ("2C1", "sinter"), ("2C1", "electric-arc")]
    tables = {
        "activity": ["year, nfr, process, amount, unit"],
        "facilities": ["facility_id, name, nfr, process, longitude, latitude"],
        "facility_production": ["year, facility_id, process, amount, unit"],
        "releases": ["year, facility_id, pollutant, amount, unit"],
        "proxies": ["nfr, process, longitude, latitude, weight"],
        "estimates": ["year, nfr, pollutant, value, unit, covers"],
    }

    def place():
        return f"{chance.randint(600, 630) / 100}, {chance.randint(500, 503) / 10}"

    for nfr, process in processes:
        tables["activity"] += [f"{year}, {nfr}, {process}, {chance.randint(600, 900)}, kt" for year in (2019, 2020)]
        own = chance.choice([process, ""])
        tables["proxies"] += [f"{nfr}, {own}, {place()}, {chance.random()}" for _ in range(chance.randint(0, 3))]
    for plant in "ABCDEF":
        pair, where = chance.choice([processes[:2], processes[2:]]), chance.choice([place(), place(), ","])
        for nfr, process in chance.sample(pair, chance.randint(1, 2)):
            tables["facilities"].append(f"{plant}, Works {plant}, {nfr}, {process}, {where}")
            if chance.random() < 0.8:
                tables["facility_production"].append(f"2020, {plant}, {process}, {chance.randint(0, 99)}, kt")
        for pollutant in chance.sample(["Pb", "Hg", "PM10", "NOx", "PAH4", "Cd"], 3):
            tables["releases"].append(f"2020, {plant}, {pollutant}, {chance.randint(0, 900)}, kg")
    for pollutant, covers in zip(chance.sample(["Pb", "Hg", "Cd", "NOx"], 3), ("all", "rest", "extra"), strict=True):
        tables["estimates"].append(f"2020, {chance.choice(['2C1', '2C5'])}, {pollutant}, 0.4, t, {covers}")
    return {name: "\n".join(lines) for name, lines in tables.items()}


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))])
def test_the_cells_of_a_figure_add_up_to_it_and_a_ratio_of_one_projects_it_unchanged(compute, seed):
    projections = "scenario, year, nfr, ratio\nWM, 2030, 2C5, 1"
    options = "[grid]\nyears = [2019, 2020]\n[projections]\nyears = [2030]"
    result = compute(years=(2019, 2020), options=options, projections=projections, **random_tables(seed))
    sums = {}
    for row in result.rows("grid"):
        sums.setdefault((row["year"], row["nfr"], row["pollutant"]), []).append(row["value"])
    figures = {(row["year"], row["nfr"], row["pollutant"]): row["value"] for row in result.rows("emissions")}
    assert len(sums) > 40
    assert {key: math.fsum(values) for key, values in sums.items()} == near(
        {key: value for key, value in figures.items() if value}
    )
    for row in result.rows("projections"):
        figure = figures[2020, row["nfr"], row["pollutant"]]
        assert row["value"] == (figure and near(figure))
