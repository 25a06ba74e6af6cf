"""Estimates, and factors and keys that are taken over from a submission: the chapter claims no more than is known."""

import pytest

from nfr_metals.reports.chapter.phrases import change, shown_years
from tests.reports.chapter.reading import chapter
from tests.support import lead


@pytest.fixture(scope="module")
def estimated(tmp_path_factory):
    """No production. In 2020, Pb is a report and an estimate of the rest."""
    return chapter(
        tmp_path_factory,
        "2C7c",
        years=(2017, 2020),
        activity="""
            nfr,  process, unit, 2017, 2018, 2019, 2020
            2C7c, total,   t,    NE,   NE,   NE,   NE
        """,
        estimates="""
            nfr,  pollutant, unit, covers, tier, source,         2017,  2018, 2019, 2020
            2C7c, Hg,        kg,   ,       ,     Survey; 2nd ed, 0.001, 40,   41,   44
            2C7c, Cd,        kg,   ,       ,     Survey; 2nd ed, 10,    10,   30,   8
            2C7c, As,        kg,   ,       ,     Survey; 2nd ed, 10,    30,   10,   10
            2C7c, Ni,        kg,   ,       ,     Survey; 2nd ed, 10,    10,   10,   30
            2C7c, CO,        t,    ,       ,     Survey; 2nd ed, 10,    10,   10,   10
            2C7c, Zn,        kg,   ,       ,     Survey; 2nd ed, 10,    10,   10,   10
            2C7c, Pb,        kg,   rest,   2,    ,               ,      ,     ,     50
        """,
        facilities="""
            facility_id, name,    nfr,  process
            A,           Works A, 2C7c, alloys
            B,           Works B, 2C7c, alloys
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        200,    kg
        """,
        notation_keys="""
            nfr,  pollutant, notation, source
            2C7c, NH3,       IE,       Last submission
            2C7c, HCB,       NA,
        """,
    )


def test_an_estimate_is_told_with_its_source_and_is_no_plant(estimated):
    assert "made outside this calculation [Lit. 2]. Its tier is not stated." in estimated["Estimates"]
    assert "**Lit. 2:** Survey; 2nd ed" in estimated["Bibliography"]
    assert "| 2.C.7.c | T3, not stated | PS | PS |" in estimated["Short description"]
    assert "reports of Pb to air for 2020." in estimated["Facility data"]


def test_an_estimate_of_the_rest_covers_the_plants_that_did_not_report(estimated):
    assert "Its method is stated as Tier 2. No source is on record for it." in estimated["Estimates"]
    assert "For Pb in 2020, they are added to an estimate of all other sources." in estimated["Facility data"]
    assert "nothing is estimated" not in estimated["Completeness"]


def test_a_change_in_an_estimate_gets_no_cause_and_no_absurd_percentage(estimated):
    trends = estimated["Emission trends"]
    assert "Hg went from 0.000001 t to 0.044 t" in trends and "| × 44,000 |" in trends
    assert "No cause is given, since these figures rest on estimates" in trends
    assert "owing to" not in trends and "need not be a real change" not in trends


def test_scattered_jumps_are_counted(estimated):
    # Hg in 2018, Cd in 2019 and 2020, As in 2018 and 2019, and Ni in 2020
    assert "For Cd, Hg, As and Ni in six cases between 2018 and 2020, the figure" in estimated["Emission trends"]


def test_an_estimate_is_not_said_to_be_free_of_combustion(estimated):
    assert "Whether the figures for CO hold some of them is not on record." in estimated["Short description"]


def test_production_that_is_only_keys_gets_a_sentence_and_no_table(estimated):
    assert "Production is given as NE (not estimated) for 2017–2020." in estimated["Activity data"]
    assert "Annex: detailed tables" not in estimated


def test_a_key_without_a_reason_gets_none_and_no_category_that_nobody_named(estimated):
    assert "| NA (not applicable) | HCB | 2017–2020 | Not on record. |" in estimated["Completeness"]
    assert "| IE (included elsewhere) | NH3 | 2017–2020 | Not on record. |" in estimated["Completeness"]


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """Production doubles. The default for Hg in primary lead is 0.3 g/t (Guidebook 2023)."""
    return chapter(
        tmp_path_factory,
        years=(2019, 2020),
        options=lead('activity_name = "Refined lead"'),
        activity="""
            year, nfr, process, amount, unit
            2019, 2C5, primary, 50,     kt
            2020, 2C5, primary, 100,    kt
        """,
        facilities="""
            facility_id, name,    nfr, process
            A,           Works A, 2C5, primary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           20,     kt
            2020, A,           40,     kt
        """,
        factors="""
            year, nfr, process, facility_id, pollutant, value, unit, type,    source
            ,     2C5, primary, A,           Hg,        0.5,   g/t,  PS,      Stack survey
            ,     2C5, primary, ,            Cd,        0.04,  g/t,  D,       Guidebook 2019
            2019, 2C5, primary, ,            Pb,        4,     g/t,  unknown, Last submission
            2020, 2C5, primary, ,            Pb,        3,     g/t,  unknown, Last submission
        """,
        national="""
            year, nfr,  pollutant, value, unit
            2019, 1A1a, Pb,        0.2,   t
        """,
    )


def test_a_factor_is_called_what_its_type_says(typed):
    assert "The factors for Cd are defaults from another source [Lit. 3]." in typed["Emission factors"]
    assert "| D, PS, unknown |" in typed["Short description"]
    assert "country-specific" not in " ".join(typed.values()).lower()


def test_a_plants_factor_stands_apart_from_that_of_the_other_production(typed):
    assert "| Works A | Hg | 500 | mg/t | 2020 | held | Plant-specific [Lit. 4] |" in typed["Emission factors"]
    assert "\n| Hg | 300 | mg/t |" in typed["Emission factors"]


def test_a_change_in_a_factor_of_unknown_type_gets_no_cause(typed):
    # From 50 kt × 4 g/t to 100 kt × 3 g/t
    assert "Pb rose by 50 %. No cause is given, since these figures rest on factors of" in typed["Emission trends"]


def test_jumps_that_follow_production_are_told_as_one(typed):
    assert "In 2020, production differs from the year before by a factor of 2 or more" in typed["Emission trends"]
    assert "the figure differs" not in typed["Emission trends"]


def test_the_activity_has_the_compilers_name(typed):
    assert "The activity is the yearly tonnage of “Refined lead”" in typed["Activity data"]


def test_key_categories_of_an_earlier_year_are_called_provisional(typed):
    assert "The key categories are provisional: they are those of 2019" in typed["Short description"]
    assert "Key category in 2019" in typed["Short description"]


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        (range(1990, 2023), [1990, 2000, 2005, 2010, 2020, 2021, 2022]),
        (range(1980, 2022), [1980, 1990, 2000, 2005, 2010, 2020, 2021]),
        ([2004, 2006], [2004, 2005, 2006]),
        ([2019, 2020], [2019, 2020]),
    ],
)
def test_the_selected_years_hold_the_base_year_of_the_eus_commitments(given, shown):
    assert shown_years(given) == shown


def test_a_rise_is_given_in_per_cent_up_to_a_thousand():
    assert [change(1000), change(1100)] == ["+1,000 %", "×\u00a012"]


def test_an_own_process_is_told_apart_from_the_total_with_its_factor_and_its_gaps(tmp_path_factory):
    text = chapter(
        tmp_path_factory,
        "2C1",
        '[category.2C1]\nown_processes = ["foundries"]',
        years=(2019, 2020),
        activity="""
            nfr, process,      unit, 2019, 2020
            2C1, electric-arc, kt,   100,  100
            2C1, foundries,    kt,   ,     20
        """,
        factors="""
            nfr, process,   pollutant, value, unit, source
            2C1, foundries, Zn,        5,     g/t,  Foundry study
        """,
    )
    assert "Foundries production has its own activity, which is no part of that total." in text["Activity data"]
    assert "Foundries production for 2019 is not known." in text["Activity data"]
    assert "Zn are partly country-specific and partly the Guidebook's defaults" in text["Emission factors"]
    assert "newer edition" not in text["Emission factors"]
    assert "there is no factor for foundries production" in text["Completeness"]
