import pytest
from hypothesis import given
from hypothesis import strategies as st

from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.submission_sides import as_side
from nfr_metals.schemas.outputs import CAUSES
from nfr_metals.storage.frozen import COMPARED
from tests.support import ROOT, Result, near

YEARS = range(2015, 2021)


def compare(old, new):
    sides = [{name: run.calculation.table(name) for name in COMPARED} for run in (old, new)]
    given = as_side("previous", sides[0]) | as_side("current", sides[1])
    rows = Calculation(new.inventory.settings, given).published("recalculations").to_pylist()
    return {(row["year"], row["pollutant"]): row for row in rows}


def moved(row):
    return {cause: row[cause] for cause in CAUSES if row[cause]}


def tables(amounts, factors, reports):
    return {
        "years": (YEARS[0], YEARS[-1]),
        "activity": " / ".join(f"{year},2C5,secondary,{amounts[year]},t" for year in YEARS),
        "factors": " / ".join(["+year", *(f"2C5,,Pb,{factors[year] / 10},g/t,{year}" for year in YEARS)]),
        "facilities": "A,a,2C5,secondary",
        "facility_production": "2015,A,500,t / 2020,A,500,t",
        "releases": " / ".join(f"{year},A,Pb,{kg},kg" for year, kg in reports.items()),
    }


@given(*[st.integers(1000, 99_999)] * 3, *[st.integers(1, 999)] * 3)
def test_one_kind_of_input_moves_one_cause_and_the_causes_sum(compute, amount, factor, report, more_t, more_g, more_kg):
    amounts, factors = dict.fromkeys(YEARS, amount), dict.fromkeys(YEARS, factor)
    reports = dict.fromkeys(YEARS[:-1], report)
    rows = compare(
        compute(**tables(amounts, factors, reports)),
        compute(
            **tables(
                amounts | dict.fromkeys((2016, 2019), amount + more_t),
                factors | dict.fromkeys((2017, 2019), factor + more_g),
                reports | dict.fromkeys((2018, 2019, 2020), report + more_kg),
            )
        ),
    )
    expected = [[], ["by_activity"], ["by_factor"], ["by_facilities"], list(CAUSES)[:3], ["by_method"]]
    assert [list(moved(rows[year, "Pb"])) for year in YEARS] == expected
    for row in rows.values():
        assert sum(row[cause] for cause in CAUSES) == pytest.approx(row["difference"], rel=1e-14, abs=1e-18)


def test_activity_and_factor_take_each_others_mean(compute):
    old = compute(activity="2020,2C5,secondary,975,kt", options="[ghg]")
    new = compute(
        activity="2020,2C5,secondary,1050,kt / 2020,2C5,primary,10,kt",
        factors="2C5,secondary,Pb,2.1,g/t",
        options="[ghg]",
    )
    rows = compare(old, new)
    assert moved(rows[2020, "Pb"]) == {"by_activity": near(0.075 * 1.6 + 0.041), "by_factor": near(1.0125)}
    assert "secondary production revised from 975 to 1,050 kt" in rows[2020, "Pb"]["reason"]
    assert (moved(rows[2020, "Hg"]), rows[2020, "Hg"]["previous_notation"]) == ({"by_scope": near(0.003)}, "NE")
    assert moved(rows[2020, "CO2"]) == {"by_activity": near(75_000 * 0.2 + 10_000 * 0.25)}


def test_a_submission_made_elsewhere_is_split_only_where_it_gives_activity(compute):
    previous = "2019,2 C 5 b,Pb,100,kg / 2020,2C5,Pb,0.1,t / 2020,2C5,activity,50,kt"
    result = compute(years=(2019, 2020), activity="2019,2C5,,100,kt / 2020,2C5,,100,kt", previous=previous)
    assert moved(result.row("recalculations", year=2019)) == {"unattributed": near(0.08)}
    row = result.row("recalculations", year=2020)
    assert moved(row) == {"by_activity": near(0.05 * 1.9), "by_factor": near(-0.2 * 0.075)}
    assert row["difference_pct"] == near(80)


def test_the_us_example_shows_the_revision_of_2021(out):
    with Result(ROOT / "inputs" / "united-states", out) as result:
        assert moved(result.row("recalculations", year=2021, nfr="2C5", pollutant="Pb")) == {
            "by_activity": near(0.0825)
        }
        assert not result.rows("findings", severity="warning", explanation="")
