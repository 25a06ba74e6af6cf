"""The examples in inputs/ give what their READMEs say, and pass --strict."""

import pytest

from tests.support import ROOT, Result, near


def example(name):
    with Result(ROOT / "inputs" / name) as result:
        yield result


@pytest.fixture(scope="module")
def germany():
    yield from example("germany")


@pytest.fixture(scope="module")
def austria():
    yield from example("austria")


@pytest.fixture(scope="module")
def united_states():
    yield from example("united-states")


@pytest.fixture(scope="module")
def epa():
    yield from example("epa-2006")


@pytest.fixture(scope="module")
def romania():
    yield from example("romania")


@pytest.mark.parametrize(
    "name", ["germany", "austria", "united_states", "epa", pytest.param("romania", marks=pytest.mark.slow)]
)
def test_every_warning_is_explained(request, name):
    assert request.getfixturevalue(name).rows("findings", severity="warning", explanation="") == []


def test_germany_gives_the_official_pm10_and_co2_of_2009(germany):
    """PM10 of the 2015 submission to the Convention, and CO2 as reported to the UNFCCC."""
    assert germany.figure("PM10", 2009) == near(0.00830025)
    assert germany.figure("PM10", 2009, "2C7c") == near(0.0156456)
    assert germany.row("ghg", year=2009, facility_id="")["value_t"] == near(83_365)


def test_germany_has_one_method_in_all_years(germany):
    numbers = [row for row in germany.rows("emissions") if row["tier"]]
    assert {row["tier"] for row in numbers} == {2}
    assert len(numbers) == len(range(1990, 2023)) * len({(row["nfr"], row["pollutant"]) for row in numbers})
    # 1990 is split by the shares of 1991, so it moves with the total alone: 349,000 t against 362,510 t.
    co2 = [row["value_t"] for row in germany.rows("ghg", facility_id="")]
    for first, second in ([germany.figure("Pb", year) for year in (1990, 1991)], co2[:2]):
        assert first / second == near(349_000 / 362_510)


def test_austria_is_its_smelters_reports_and_a_spliced_year(austria):
    kg_per_t = (283 / 24_504 + 296 / 24_971 + 210 / 24_399) / 3
    expected = [0.283, 0.296, 25.136 * kg_per_t, 0.21]
    assert [austria.figure("Pb", year) for year in range(2012, 2016)] == near(expected)


def test_austria_projects_its_last_report_and_has_it_in_the_smelters_cell(austria):
    projected = austria.rows("projections", year=2030, pollutant="Pb")
    assert [row["value"] for row in projected] == near([0.21 * 1.2, 0.21 * 1.2 * 0.6])
    cell = austria.row("grid", pollutant="Pb")
    assert (cell["longitude"], cell["latitude"], cell["value"]) == (13.65, 46.55, near(0.21))


def test_the_united_states_shows_the_revision_of_2021(united_states):
    """Secondary lead went from 975 kt to 1,050 kt, at 1.1 g/t."""
    row = united_states.row("recalculations", year=2021, nfr="2C5", pollutant="Pb")
    assert (row["difference"], row["by_activity"]) == (near(0.075 * 1.1), near(0.075 * 1.1))


def test_the_epa_example_reproduces_its_tables_5_and_6(epa):
    """The document rounds 232,200 t to 232,000 t, which the tolerance covers."""
    table_5 = {"P01": (38_250, 50_930), "P02": (25_538, 59_966), "P13": (11_394, 26_754), "": (270_250, 595_695)}
    for plant, (process, combustion) in table_5.items():
        assert epa.row("ghg", facility_id=plant, source="process")["value_t"] == near(process, 0.002)
        burnt = epa.rows("ghg", facility_id=plant, source="combustion")
        assert sum(row["co2e_t"] for row in burnt) == near(combustion, 0.002)
    assert [(row["facilities"], row["co2e_t"]) for row in epa.rows("ghg_thresholds")] == [
        (17, near(859_368, 0.002)),
        (16, near(852_791, 0.002)),
        (13, near(797_543, 0.002)),
        (0, 0),
    ]
