import pytest

from nfr_metals.reports.annexes.annex_vi import source_name
from tests.reports.workbooks import opened
from tests.support import Result, near, write

FACILITIES = """
    facility_id, name,      nfr, process,      longitude, latitude, stack_height_m
    =A,          Hütte Süd, 2C5, total,        6.24149,   50.7,     100
    AT-LIMIT,    b,         2C5, total,        1,         1,        1
    ZINC-ONLY,   c,         2C6, total,        2,         2,        1
    DUST,        d,         2C1, electric-arc, 0,         0,        1
    PAHS,        e,         2C3, primary,      0,         0,        1
"""
RELEASES = """
    year, facility_id, pollutant, amount, unit
    2020, =A,          Pb,        201,    kg
    2020, =A,          NOx,       3,      t
    2020, AT-LIMIT,    Pb,        200,    kg
    2020, ZINC-ONLY,   Zn,        9000,   kg
    2020, DUST,        PM2.5,     51,     t
    2020, PAHS,        BaP,       30,     kg
    2020, PAHS,        BbF,       30,     kg
"""
ALLOCATION = """
    facility_id, pollutant, nfr, share
    =A,          Pb,        2C5, 0.5
"""
ESTIMATES = """
    year, nfr,  pollutant, value, unit, covers
    2020, 2C5,  Pb,        9,     t,    rest
    2020, 2C7c, Pb,        9,     t,    all
"""


@pytest.fixture(scope="module")
def annex(tmp_path_factory):
    """The rows by plant, and the findings."""
    tables = {"facilities": FACILITIES, "releases": RELEASES, "allocation": ALLOCATION, "estimates": ESTIMATES}
    folder = write(tmp_path_factory.mktemp("plants"), **tables)
    with Result(folder, tmp_path_factory.mktemp("out")) as result:
        sheet = opened(result.annex_vi[0], formulas=True)["Annex VI"]
        return {row[2].value: row for row in sheet.iter_rows(min_row=25)}, result.found("annex-vi")


def test_a_plant_is_large_by_the_templates_fourteen_pollutants_alone_and_an_estimate_is_no_plant(annex):
    assert set(annex[0]) == {"=A", "DUST", "PAHS"}
    assert annex[0]["PAHS"][17].value == near(0.03 + 0.03)


def test_a_row_has_the_whole_releases_before_allocation(annex):
    row = [cell.value for cell in annex[0]["=A"]]
    assert row[:8] == ["Hutte Sud", "B_Industry", "=A", 3, 6.241, 50.7, 0.003, "NE"]
    assert (row[13], annex[0]["=A"][2].data_type) == (0.201, "s")


def test_coordinates_of_zero_are_no_place(annex):
    assert [cell.value for cell in annex[0]["DUST"][4:6]] == [None, None]
    assert {row["facility_id"] for row in annex[1]} == {"DUST", "PAHS"}
    assert all("needs its longitude, latitude" in row["message"] for row in annex[1])


def test_a_name_keeps_only_the_characters_that_the_template_allows():
    assert source_name("Weser-Metall & Søn") == "Weser Metall and Son"
