"""The check confidential-derivable. Each year of the inventory is one case."""

import pytest

from nfr_metals.checks.confidentiality import confidential_derivable, confidential_dominant
from nfr_metals.schemas.readers import Supplier
from tests.support import Result, write

ACTIVITY = """
    year, nfr,  process,     amount, unit, confidential
    2001, 2C5,  secondary,   1000,   t,    yes
    2002, 2C5,  primary,     1000,   t,    yes
    2002, 2C5,  secondary,   3000,   t,    yes
    2003, 2C5,  secondary,   1000,   t,
    2004, 2C5,  secondary,   1000,   t,
    2005, 2C5,  secondary,   1000,   t,
    2006, 2C5,  secondary,   1000,   t,
    2007, 2C5,  secondary,   1000,   t,
    2008, 2C5,  secondary,   1000,   t,
    2009, 2C5,  secondary,   1000,   t,
    2010, 2C5,  secondary,   1000,   t,
    2001, 2C7c, alloys,      1000,   t,    yes
    2002, 2C7c, galvanising, 1000,   t,    yes
    2002, 2C7c, alloys,      0,      t,
    2003, 2C7c, galvanising, 1000,   t,
    2003, 2C7c, alloys,      0,      t,
    2001, 2C4,  cast,        1000,   t,
    2002, 2C4,  cast,        1000,   t,
"""
FACTORS = """
    nfr,  process,     pollutant, value, unit
    2C7c, alloys,      TSP,       5,     g/t
    2C7c, galvanising, TSP,       7,     g/t
"""
FACILITIES = """
    facility_id, name, nfr, process,   technology, first_year, last_year, confidential
    A,           a,    2C5, secondary, ,           2003,       2008,      yes
    A,           a,    2C5, secondary, unabated,   2009,       2009,      yes
    B,           b,    2C5, secondary, ,           2004,       2006,
    C,           c,    2C5, secondary, ,           2008,       2008,      yes
    M,           m,    2C4, cast,      ,           2001,       2002,      yes
    N,           n,    2C4, cast,      ,           2001,       2002,
"""
PRODUCTION = """
    year, facility_id, amount, unit
    2003, A,           300,    t
    2004, A,           300,    t
    2004, B,           700,    t
    2005, A,           300,    t
    2005, B,           500,    t
    2006, A,           300,    t
    2006, B,           700,    t
    2007, A,           300,    t
    2008, A,           300,    t
    2008, C,           200,    t
    2009, A,           300,    t
    2001, M,           300,    t
    2001, N,           200,    t
    2002, M,           300,    t
    2002, N,           200,    t
"""
RELEASES = """
    year, facility_id, pollutant, amount, unit
    2004, B,           Pb,        4,      kg
    2005, B,           Pb,        4,      kg
    2006, A,           Pb,        3,      kg
    2006, B,           Pb,        4,      kg
    2007, A,           Pb,        3,      kg
    2008, A,           Pb,        3,      kg
    2008, C,           Pb,        2,      kg
    2001, M,           Pb,        3,      kg
    2002, N,           Pb,        3,      kg
"""
CASES = {
    "national production under a default factor": (2001, "2C5", {""}),
    "two processes whose pollutants are two equations": (2002, "2C5", {""}),
    "a plant that changes no figure": (2003, "2C5", set()),
    "the only silent plant is the whole remainder": (2004, "2C5", {"A"}),
    "a silent plant hidden in a larger remainder": (2005, "2C5", set()),
    "every plant reports": (2006, "2C5", set()),
    "the only reporting plant leaves a remainder": (2007, "2C5", {"A"}),
    "two reporting plants of which only the sum follows": (2008, "2C5", set()),
    "a silent plant with its own technology": (2009, "2C5", {"A"}),
    "nothing is confidential": (2010, "2C5", set()),
    "an own factor that is never printed": (2001, "2C7c", set()),
    "an own factor that is printed for another year": (2002, "2C7c", {""}),
    "an implied remainder from its report": (2001, "2C4", {"M"}),
    "an implied remainder from the report of another plant": (2002, "2C4", set()),
}


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    tables = {"activity": ACTIVITY, "factors": FACTORS, "facilities": FACILITIES, "releases": RELEASES}
    folder = write(tmp_path_factory.mktemp("inventory"), (2001, 2010), facility_production=PRODUCTION, **tables)
    with Result(folder) as result:
        return list(Supplier(result.calculation).call(confidential_derivable))


@pytest.mark.parametrize("case", CASES)
def test_production_is_named_just_where_published_figures_fix_it(findings, case):
    year, nfr, plants = CASES[case]
    assert {finding.facility_id for finding in findings if (finding.year, finding.nfr) == (year, nfr)} == plants


def test_the_message_names_the_pollutant_that_gives_it_away(findings):
    (finding,) = [finding for finding in findings if (finding.year, finding.nfr) == (2004, "2C5")]
    assert "the published Pb. " in finding.message


def given_away(result, check=confidential_derivable):
    return {(finding.nfr, finding.year, finding.facility_id) for finding in Supplier(result.calculation).call(check)}


def test_the_spliced_years_give_away_one_confidential_year_of_the_overlap_but_not_two(compute):
    """The only plant reports, so no figure of the overlap moves with production. The mean ratio does."""
    spliced = 'facilities_complete = true\nsplice = "overlap"'
    result = compute(
        years=(2018, 2020),
        options="\n".join(f"[category.{nfr}]\n{spliced}" for nfr in ("2C2", "2C4")),
        activity="""
            year, nfr,  process, amount, unit, confidential
            2018, 2C2,  total,   100,    kt,
            2019, 2C2,  total,   100,    kt,
            2020, 2C2,  total,   73,     kt,   yes
            2018, 2C4,  total,   100,    kt,
            2019, 2C4,  total,   90,     kt,   yes
            2020, 2C4,  total,   73,     kt,   yes
        """,
        facilities="""
            facility_id, name, nfr,  process
            A,           a,    2C2,  total
            B,           b,    2C4,  total
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           PM10,      62,     t
            2020, A,           PM10,      55,     t
            2019, B,           Pb,        62,     kg
            2020, B,           Pb,        55,     kg
        """,
    )
    assert given_away(result) == {("2C2", 2020, "")}
    assert "other years" in result.found("confidential-derivable")[0]["message"]


def test_the_public_years_of_a_factors_line_give_away_the_years_on_that_line(compute):
    """No default of 2C4 helps. The line from 2016 to 2019 is known from two years; 2020 has an anchor of its own."""
    rows = [f"{year}, 2C4, cast, {year - 1900}, kt, {'yes' * (year > 2017)}" for year in range(2016, 2021)]
    result = compute(
        years=(2016, 2020),
        activity="\n".join(["year, nfr, process, amount, unit, confidential", *rows]),
        factors="""
            year, nfr, process, pollutant, value, unit
            2016, 2C4, cast,    Pb,        10,    g/t
            2019, 2C4, cast,    Pb,        4,     g/t
            2020, 2C4, cast,    Pb,        7,     g/t
        """,
    )
    assert given_away(result) == {("2C4", 2018, ""), ("2C4", 2019, "")}


def test_an_interpolated_year_gives_away_the_given_year_beside_it(compute):
    """2019 is on the public factor, and lies halfway between the public 2018 and 2020, whose factor is its own."""
    result = compute(
        years=(2018, 2020),
        activity="""
            year, nfr, process, amount, unit, confidential
            2018, 2C4, cast,    100,    kt,
            2020, 2C4, cast,    60,     kt,   yes
        """,
        factors="""
            year, nfr, process, pollutant, value, unit
            2019, 2C4, cast,    Pb,        10,    g/t
            2020, 2C4, cast,    Pb,        7,     g/t
        """,
    )
    assert given_away(result) == {("2C4", 2019, ""), ("2C4", 2020, "")}


def test_a_confidential_plant_is_named_where_it_is_nearly_all_of_a_printed_production(compute):
    """A makes 86 % in 2017 and 85 % in 2018, and is the only plant from 2019 on. The nation is secret in 2020."""
    rows = [f"{year}, 2C6, primary, 100, kt, {'yes' * (year == 2020)}" for year in range(2017, 2021)]
    result = compute(
        years=(2017, 2020),
        activity="\n".join(["year, nfr, process, amount, unit, confidential", *rows]),
        facilities="""
            facility_id, name, nfr, process, confidential, last_year
            A,           a,    2C6, primary, yes,
            B,           b,    2C6, primary, ,             2018
        """,
        facility_production="""
            year, facility_id, amount, unit
            2017, A,           86,     kt
            2018, A,           85,     kt
        """,
    )
    assert given_away(result, confidential_dominant) == {("2C6", 2017, "A"), ("2C6", 2019, "A")}


def test_a_projection_that_moves_one_process_gives_away_its_part_of_the_base_year(compute):
    """The factor of cast is printed for 2019. That of rolled is not, and hides it in the base year."""
    tables = {
        "activity": """
            year, nfr, process,      amount, unit, confidential
            2020, 2C4, cast,         100,    kt,   yes
            2020, 2C4, rolled,       60,     kt,   yes
            2019, 2C4, cast,         100,    kt,
        """,
        "factors": """
            nfr, process, pollutant, value, unit
            2C4, cast,    Pb,        10,    g/t
            2C4, rolled,  Pb,        7,     g/t
        """,
        "years": (2019, 2020),
    }
    projections = "scenario, year, nfr, process, ratio\nWM, 2030, 2C4, cast, 0.5"
    assert given_away(compute(**tables)) == set()
    assert given_away(compute(**tables, projections=projections)) == {("2C4", 2020, "")}
