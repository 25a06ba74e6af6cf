"""What moving in wrote, once the compiler has changed the inventory around it."""

import pytest

from nfr_metals.library.vocabulary import pollutants
from tests.reports.chapter.reading import built_in, facts_of
from tests.reports.workbooks import opened
from tests.support import Result, lead, near, write


def test_an_own_process_does_not_make_the_newest_guidebook_outdated(compute):
    result = compute(options=lead('own_processes = ["casting"]'), activity="year,nfr,amount,unit\n2020,2C5,1,kt")
    assert not result.found("outdated-guidebook")


def test_a_split_that_leaves_factors_with_the_total_is_one_warning_whose_remedy_keeps_them(compute):
    result = compute(
        years=(2019, 2020),
        activity="year,nfr,process,amount,unit\n2019,2C5,total,1,kt\n2020,2C5,secondary,1,kt",
        factors="""
            nfr, process,   pollutant, value, unit, type
            2C5, total,     Pb,        2,     g/t,  unknown
            2C5, total,     NH3,       2,     g/t,  unknown
            2C5, total,     As,        2,     g/t,  unknown
            2C5, secondary, As,        1,     g/t,  CS
            2C5, ,          Cd,        2,     g/t,  unknown
        """,
    )
    (found,) = result.found("factor-scope")
    assert (found["year"], found["last_year"], found["pollutants"]) == (2020, None, "NH3+Pb")
    assert "clear its process in factors.csv" in found["message"]
    # 1 kt at 2 g/t, in both years
    assert [result.figure("Cd", year) for year in (2019, 2020)] == [near(0.002)] * 2


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    """Lead did not occur until 2020. Of the keys, only those of NH3, Pb and Se were left open."""
    keys = [f"2C5,{name},NO,{'' if name in ('NH3', 'Pb', 'Se') else 2019}" for name in pollutants()]
    folder = write(
        tmp_path_factory.mktemp("started"),
        years=(2019, 2020),
        activity="year,nfr,process,amount,unit\n2020,2C5,total,1,kt",
        notation_keys="\n".join(["nfr,pollutant,notation,last_year", *keys]),
    )
    with Result(folder) as result:
        yield result


def test_the_keys_of_idle_years_that_run_on_into_production_are_one_warning(started):
    found = started.found("incomplete", kind="key-outlasts-idle-years")
    assert [(row["year"], row["pollutants"]) for row in found] == [(2020, "NH3+Se")]
    assert [row["pollutant"] for row in started.found("incomplete", kind="key-over-number")] == ["Pb"]


def test_production_is_not_called_unknown_in_a_year_whose_figures_are_all_no(started):
    book = opened(started.annex_i[0])
    assert [book[year]["AK76"].value for year in ("2019", "2020")] == ["NO", 1]
    assert "is not known" not in built_in().fill(facts_of(started)).partition("### Emission factors")[0]
