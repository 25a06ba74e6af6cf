"""What moving in wrote, once the compiler has changed the inventory around it."""

from tests.support import lead, near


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
