"""A year in which only total steel is known takes Tier 1 factors, which cover a whole works. Amounts are made up."""

import pytest

from tests.reports.chapter.reading import FEW_DRAWS, built_in, facts_of, sections
from tests.support import Result, write


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = write(
        tmp_path_factory.mktemp("inventory"),
        years=(2018, 2020),
        options=FEW_DRAWS + '[category.2C1]\nown_processes = ["foundries"]',
        activity="""
            nfr, process,      unit, 2018, 2019, 2020
            2C1, total,        kt,   1000,     ,
            2C1, electric-arc, kt,       , 1000, 1000
            2C1, sinter,       kt,       , 9000,
            2C1, pellets,      kt,   NE,   100,  100
            2C1, foundries,    kt,       , 10,   10
        """,
    )
    with Result(folder) as computed:
        yield computed


def test_a_total_lacks_only_what_its_factors_do_not_cover(result):
    said = " ".join(row["message"] for row in result.rows("findings", year=2018) if row["check"] == "incomplete")
    assert "(foundries) is not known" in said
    assert "sinter" not in said
    assert "pellets" not in said
    assert any("(sinter) is not known" in row["message"] for row in result.found("incomplete", year=2020))
    assert not [row for row in result.rows("findings") if "(sinter) of 2018" in row["message"]]


def test_the_chapter_does_not_say_that_a_total_leaves_out_sinter(result):
    chapter = sections(built_in().fill(facts_of(result, "2C1")))
    assert "computed for 2020 leave out sinter production" in chapter["Completeness"]
    assert "computed for 2018 leave out foundries production," in chapter["Completeness"]
    assert "2018 leaves out" not in chapter["Emission trends"]
