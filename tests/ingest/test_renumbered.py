"""A listed plant that a register has under another id. Works A is listed at 7.1 E, 50.1 N; the rows are made up."""

import pytest

from tests.registers import Reading, csv_text, with_releases

HEADER = "countryName | reportingYear | FacilityInspireId | facilityName | Longitude | Latitude | Pollutant | Releases"


def export(rows):
    return csv_text(f"{HEADER}\n{rows.strip()}")


def renumbered(folder, *exports, **others):
    return Reading(with_releases(folder, *map(export, exports), **others)).found("facility-renumbered")


@pytest.mark.parametrize(
    ("row", "sign"),
    [
        ("Germany | 2020 | NEW | WORKS-A | 9   | 52     | Zinc | 300", "has its name"),
        # 0.0044 degrees of latitude are 489 m.
        ("Germany | 2020 | NEW | Smelter | 7.1 | 50.1044 | Zinc | 300", "lies 489 m from it"),
    ],
)
def test_an_unlisted_id_with_the_name_or_place_of_a_plant_without_rows_is_a_warning(folder, row, sign):
    (finding,) = renumbered(folder, row)
    assert (finding.severity, finding.facility_id, finding.nfr) == ("warning", "A", "2C5")
    assert "the unlisted id NEW" in finding.message
    assert sign in finding.message


def test_a_plant_over_500_m_away_or_abroad_is_another(folder):
    rows = """
        Germany | 2020 | FAR    | Smelter | 7.1 | 50.1046 | Lead | 300
        France  | 2020 | ABROAD | Works A | 7.1 | 50.1    | Lead | 300
    """
    assert renumbered(folder, rows) == []


def test_coordinates_of_zero_are_no_place(folder):
    facilities = """
        facility_id, name,    nfr, process,   longitude, latitude
        A,           Works A, 2C5, secondary, 0,         0
    """
    assert renumbered(folder, "Germany | 2020 | B | Works B | 0 | 0 | Lead | 300", facilities=facilities) == []


def test_a_point_that_over_twenty_ids_share_is_a_placeholder(folder):
    rows = [f"Germany | 2020 | B{number} | Works {number} | 7.1 | 50.1 | Zinc | 300" for number in range(21)]
    assert len(renumbered(folder, "\n".join(rows[:20]))) == 20
    assert renumbered(folder, "\n".join(rows)) == []


def test_an_id_that_reports_beside_the_plant_is_a_neighbour(folder):
    rows = """
        Germany | 2019 | A | Works A | 7.1 | 50.1 | Lead | 300
        Germany | 2019 | B | Works B | 7.1 | 50.1 | Lead | 400
        Germany | 2020 | B | Works B | 7.1 | 50.1 | Lead | 400
    """
    assert renumbered(folder, rows) == []


def test_a_newer_edition_with_a_new_id_is_found_by_the_older_editions_description(folder):
    older = "Germany | 2019 | A | Lead GmbH | 9 | 52 | Lead | 300"
    newer = """
        Germany | 2019 | NEW | Lead GmbH | 9 | 52 | Lead | 300
        Germany | 2020 | NEW | Lead GmbH | 9 | 52 | Lead | 310
    """
    (finding,) = renumbered(folder, older, newer)
    assert "no rows of Works A for 2020, but the unlisted id NEW" in finding.message


def test_an_alias_settles_it(folder):
    facilities = """
        facility_id, name,    nfr, process,   aliases
        A,           Works A, 2C5, secondary, new
    """
    assert renumbered(folder, "Germany | 2020 | NEW | Works A | 9 | 52 | Lead | 300", facilities=facilities) == []


def test_the_finnish_list_of_plants_gives_the_names_that_its_releases_lack(folder):
    releases = (
        "facilityId;reportingYear;pollutantCode;medium;totalPollutantQuantityKg\n007;2020;PBANDCOMPOUNDS;AIR;300\n"
    )
    plants = "facilityId;nameOfFeature;mainActivityCode\n007;Works A;2(e)(i)\n"
    read = Reading(with_releases(folder, releases, plants, country="FI"))
    assert "the unlisted id 007" in read.found("facility-renumbered")[0].message
    assert read.skipped("releases/2.csv") == {"a list of plants, which has no releases": [2]}
