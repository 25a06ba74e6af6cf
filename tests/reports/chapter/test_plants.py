"""The plants' reports in the chapter. Secondary lead has 1.1 g of Pb per tonne, and 5,800 g unabated (Guidebook 2023)."""

import pytest

from tests.reports.chapter.reading import chapter
from tests.support import lead

SECONDARY = """
    year, nfr, process,   amount, unit
    2019, 2C5, secondary, 200000, t
    2020, 2C5, secondary, 200000, t
"""
TWO_PLANTS = """
    facility_id, name,    nfr, process
    A,           Works A, 2C5, secondary
    B,           Works B, 2C5, secondary
"""


@pytest.fixture(scope="module")
def tier_3(tmp_path_factory):
    return chapter(
        tmp_path_factory,
        years=(2020, 2020),
        activity=SECONDARY,
        facilities="""
            facility_id, name,    nfr, process,   technology
            A,           Works A, 2C5, secondary,
            B,           Works B, 2C5, secondary, eu-average
            C,           Works C, 2C5, secondary, unabated
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           100000, t
            2020, B,           99990,  t
            2020, C,           10,     t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        21000,  kg
        """,
        corrections="""
            year, facility_id, pollutant, reported, corrected, unit, reason
            2020, A,           Pb,        21000,    210,       kg,   A slip of two digits
        """,
    )


def test_the_factor_of_a_mix_is_weighted_by_production(tier_3):
    # (99,990 × 1.1 + 10 × 5,800) / 100,000
    assert "| Pb | 1.68 | g/t |" in tier_3["Emission factors"]


def test_reports_at_tier_3_are_shown_with_their_coverage(tier_3):
    # 210 kg of 210 + 168 kg, from 100,000 of 200,000 t
    assert "| Pb | 2020 | t | 1 | 0.21 | 0.378 | 56 % |" in tier_3["Facility data"]
    assert "| Pb | 2020 | 1 | 50 % | that of the process |" in tier_3["Facility data"]
    assert "added to an estimate" in tier_3["Facility data"]
    assert "Some figures are incomplete" not in tier_3["Completeness"]


def test_a_correction_is_told_with_its_reason(tier_3):
    assert "21,000 kg of Pb by Works A for 2020 was corrected to 210 kg." in tier_3["Facility data"]
    assert "A slip of two digits." in tier_3["Facility data"]


def test_reports_that_enter_nothing_are_set_beside_the_estimate_and_verify_nothing(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        options=lead("tier = 2"),
        activity=SECONDARY,
        facilities=TWO_PLANTS,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        330,    kg
        """,
        notes="""
            nfr, topic,                   text
            2C5, facilities-exceed-total, The report covers the whole site.
        """,
    )["Facility data"]
    # 200,000 × 1.1 g = 0.22 t
    assert "| Pb | 2020 | t | 1 | 0.33 | 0.22 | 150 % |" in told
    assert "For Pb in 2020, the plants' reports exceed the category's figure. The report covers the whole site." in told
    assert "They do not enter the figures" in told and "verif" not in told


def test_a_sum_of_reports_is_not_said_to_hold_an_estimate(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        years=(2019, 2020),
        options=lead("facilities_complete = true"),
        facilities=TWO_PLANTS,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           Pb,        400,    kg
            2019, B,           Pb,        400,    kg
            2020, A,           Pb,        600,    kg
        """,
    )
    assert "the figures are the sums of the reports" in told["Facility data"]
    assert "added to an estimate" not in told["Facility data"]
    assert "For Pb in 2020, nothing is estimated for the plants that did not report." in told["Completeness"]
    assert "may come from which plants reported: two in 2019, and one in 2020" in told["Emission trends"]


def test_a_splice_is_told_with_its_ratio(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        years=(2019, 2020),
        options=lead('splice = "overlap"'),
        activity=SECONDARY,
        facilities=TWO_PLANTS,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           100000, t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        330,    kg
        """,
    )
    # (330 + 110) / 220
    assert "For Pb, secondary production in 2019 takes the lower tier's factor times 2." in told["Facility data"]
    assert "| Pb | 1.1 | g/t |" in told["Emission factors"]


def test_a_confidential_plant_is_not_named_nor_its_production_or_a_factor_that_gives_it_away(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        years=(2018, 2020),
        options="[ghg]",
        activity="""
            year, nfr, process,   amount, unit, confidential
            2018, 2C5, secondary, 100000, t,
            2020, 2C5, secondary, 876542, t,    yes
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C5, ,        Cd,        77,    mg/t
        """,
        facilities="""
            facility_id, name,         nfr, process,   confidential
            SECRET-1,    Secret works, 2C5, secondary, yes
        """,
        facility_production="""
            year, facility_id, amount, unit
            2018, SECRET-1,    23456,  t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2018, SECRET-1,    Pb,        40,     kg
        """,
        reductants="""
            year, facility_id, material, amount, unit
            2020, SECRET-1,    coke,     900000, t
        """,
    )
    text = " ".join(told.values())
    # 2019 is interpolated to 488,271 t, and the plant covers 23 % of 2018.
    assert [word for word in ("876,542", "488,271", "23,456", "| 23 %", "SECRET", "Secret works") if word in text] == []
    assert "| 2019 | C |" in text and "| Cd | C |" in told["Emission factors"]


def test_the_own_factor_of_a_confidential_plant_is_withheld(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        activity=SECONDARY,
        facilities="facility_id, name, nfr, process, confidential\nA, Secret works, 2C5, secondary, yes",
        facility_production="year, facility_id, amount, unit\n2020, A, 23456, t",
        factors="nfr, process, facility_id, pollutant, value, unit, type\n2C5, secondary, A, Pb, 7.77, g/t, PS",
    )
    assert "| a confidential plant | Pb | C |" in told["Emission factors"]
    assert [word for word in ("7.77", "Secret works") if word in " ".join(told.values())] == []
