"""The check confidential-derivable. Each year of the inventory is one case."""

import pytest

from nfr_metals.checks.confidentiality import confidential_derivable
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
        return list(confidential_derivable(result.calculation))


@pytest.mark.parametrize("case", CASES)
def test_production_is_named_just_where_published_figures_fix_it(findings, case):
    year, nfr, plants = CASES[case]
    assert {finding.facility_id for finding in findings if (finding.year, finding.nfr) == (year, nfr)} == plants


def test_the_message_names_the_pollutant_that_gives_it_away(findings):
    (finding,) = [finding for finding in findings if (finding.year, finding.nfr) == (2004, "2C5")]
    assert "the published Pb. " in finding.message
