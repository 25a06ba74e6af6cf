"""The chapter says only what the inputs or results support, and leaves out nothing that a reviewer would miss.

The factors are those of Guidebook 2023, 2.C.5, in g/t. Secondary lead: Pb 1.1, no Hg; unabated, Pb 5,800. Primary lead:
Pb 4.1, Hg 0.3.
"""

import pytest

from nfr_metals.checks.registry import registered
from nfr_metals.reports.chapter.sections.factor_tables import trend
from nfr_metals.reports.chapter.sections.finding_words import CLAUSES_OF_KINDS
from nfr_metals.reports.chapter.sections.findings import TOLD_KINDS
from tests.reports.chapter.reading import chapter


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """Figures for three of five years, and nothing that the compiler could have left out."""
    return chapter(
        tmp_path_factory,
        years=(2017, 2021),
        activity="""
            nfr, process,   unit, source,   2017, 2018,   2019,   2020,   2021
            2C5, secondary, t,    Yearbook,     , 190000, 190000, 190000,
            2C5, primary,   t,    Yearbook,     , 10000,  10000,  10000,
        """,
        previous="""
            year, nfr, pollutant, value, unit
            2018, 2C5, Pb,        0.25,  t
            2019, 2C5, Pb,        12.5,  t
            2020, 2C5, Pb,        0.25,  t
        """,
    )


def test_the_sections_are_those_of_the_german_report(bare):
    german = ["Short description", "Activity data", "Emission factors", "Recalculations", "Planned improvements"]
    assert [name for name in bare if name in (*german, "Bibliography")] == [*german, "Bibliography"]


def test_only_the_years_with_numbers_are_said_to_be_reported(bare):
    assert "PCDD/F and PCB for 2018–2020. For 2017 and 2021 it has notation keys only." in bare["Short description"]


def test_a_source_is_not_cited_for_its_blank_years(bare):
    assert "The figures for 2018–2020 are taken from [Lit. 2]." in bare["Activity data"]
    assert "Production for 2017 and 2021 is not known" in bare["Activity data"]


def test_no_kind_of_statistics_is_claimed_that_nobody_entered(bare):
    assert "| 2.C.5 | T2 | not stated | D |" in bare["Short description"]
    assert "statistics" not in bare["Short description"]


def test_silence_on_improvements_is_not_taken_for_a_decision(bare):
    assert bare["Planned improvements"].strip() == "No plans for improvement are on record for this category."


def test_a_gap_in_all_pollutants_is_listed_as_one(bare):
    assert "| NE (not estimated) | All | 2017 and 2021 | No production figure is available. |" in bare["Completeness"]


def test_the_share_of_production_without_a_factor_is_given(bare):
    # 190,000 of 200,000 t
    assert "For Hg there is no factor for secondary production, so 95 % of lead production" in bare["Completeness"]


def test_the_combustion_pollutants_are_said_to_belong_elsewhere(bare):
    assert "NOx and CO from the combustion of fuel belong to 1.A.2.b" in bare["Short description"]


def test_the_largest_recalculation_is_shown_though_it_is_in_no_first_or_last_year(bare):
    # 190,000 × 1.1 + 10,000 × 4.1 g = 0.25 t
    assert "Pb in 2019, from 12.5 to 0.25 t (−98 %)" in bare["Recalculations"]
    assert "No further explanation is on record for the changes of Pb in 2019." in bare["Recalculations"]


def test_the_pollutants_that_could_not_be_compared_are_named(bare):
    assert "Only Pb could be compared" in bare["Recalculations"]
    assert "No previous figures of SOx, PM2.5, PM10, TSP, Cd, Hg, As, Zn, PCDD/F and PCB" in bare["Recalculations"]


def test_a_missing_national_inventory_is_owned_up_to(bare):
    assert "Whether this is a key category was not assessed" in bare["Short description"]
    assert "They were not set against the rest of the national inventory" in bare["Quality checks"]


def test_defaults_that_were_checked_against_print_get_no_remark(bare):
    assert "not checked" not in bare["Emission factors"]


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    return chapter(
        tmp_path_factory,
        years=(2019, 2020),
        options="[ghg]",
        activity="""
            year, nfr, process,   amount, unit, source,      source_type
            2019, 2C5, secondary, 200000, t,    Yearbook,    NS
            2020, 2C5, secondary, 100000, t,    Yearbook,    NS
            1980, 2C5, secondary, 1,      t,    Old almanac, IS
        """,
        technologies="""
            year, nfr, process,   technology, share
            2019, 2C5, secondary, unabated,   1
        """,
        factors="""
            nfr, process,   pollutant, value, unit, year, source
            2C5, secondary, Cd,        0.06,  g/t,  ,     Cadmium study
            2C5, secondary, As,        0.4,   g/t,  2019, Arsenic study
            2C5, secondary, As,        0.4,   g/t,  2020, Arsenic study
            2C5, primary,   Zn,        1,     g/t,  ,     Zinc study
        """,
        national="""
            year, nfr,  pollutant, value, unit
            2020, 1A1a, Pb,        20,    t
        """,
        previous="""
            year, nfr, pollutant, value, unit
            2020, 2C5, Pb,        290,   t
            2020, 2C5, activity,  50,    kt
        """,
        notes="""
            nfr, topic,         text
            2C5, recalculation, The yearbook was revised.
        """,
        recommendations="""
            nfr, id,  year, text,              status,      response
            2C5, R-2, 2019, Use Tier 2.,       implemented,
            2C5, R-1, 2021, Estimate mercury., in progress, Measurements are ordered.
        """,
    )


def test_a_trend_that_was_not_assessed_is_not_shown_as_not_key(own):
    # 100,000 × 5,800 g = 580 t, of 600 t
    assert "key category by level for Pb (97 % of the national total)" in own["Short description"]
    assert "The trend was not assessed." in own["Short description"]
    assert "L/n.a." in own["Short description"]


def test_a_factor_is_constant_only_where_it_was_given_for_several_years(own):
    assert "| Cd | 60 | mg/t | 2020 | held |" in own["Emission factors"]
    assert "| As | 400 | mg/t | 2020 | constant |" in own["Emission factors"]


def test_the_default_controls_are_not_claimed_for_an_unabated_technology(own):
    assert "EU-28" not in own["Emission factors"]


def test_every_source_is_cited_and_one_that_enters_nothing_is_said_not_to(own):
    assert all(name in own["Bibliography"] for name in ("Yearbook", "almanac", "Cadmium", "Arsenic", "Zinc study"))
    assert "Further figures are on record from [Lit. 3], but enter no estimate." in own["Activity data"]
    assert "factors for Zn [Lit. 6] enter no figure" in own["Emission factors"]
    assert "| 2.C.5 | T2 | NS | D, CS |" in own["Short description"]


def test_intervals_that_rest_on_the_products_own_default_are_named(own):
    assert "For Cd and As, it rests on assumed ranges only." in own["Uncertainty"]
    assert "a default is assumed: −50 % to +100 % for a factor without an interval" in own["Uncertainty"]


def test_the_co2_factors_are_listed(own):
    assert "| Secondary | 0.2 | 2019–2020 | IPCC 2006, volume 3, Table 4.21" in own["Greenhouse gases"]
    assert "It fell by 50 %, from 40,000 t in 2019 to 20,000 t in 2020." in own["Greenhouse gases"]


def test_a_recalculation_has_its_cause_and_the_compilers_note_once(own):
    assert "| Pb | 2020 | t | 290 | 580 | +100 % | Total production revised from 50" in own["Recalculations"]
    assert " ".join(own.values()).count("The yearbook was revised.") == 1


def test_recommendations_are_listed_with_their_state_and_the_unfinished_first(own):
    assert (
        "| R-1 | 2021 | Estimate mercury. | in progress | Measurements are ordered. |\n"
        "| R-2 | 2019 | Use Tier 2. | implemented | – |"
    ) in own["Recommendations from reviews"]


def test_the_controls_that_the_default_of_other_metals_assumes_are_named(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        "2C7c",
        activity="""
            year, nfr,  process, amount, unit
            2020, 2C7c, total,   500,    t
        """,
    )
    assert "assume a fabric filter, hot electrostatic precipitators and a cyclone" in told["Emission factors"]
    assert "was made for precious metals only" in told["Emission factors"]


def test_each_kind_of_finding_that_the_chapter_words_is_a_rule_of_some_check():
    kinds = {check.__name__.replace("_", "-") for check in registered()} | {"lacking-input"}
    assert {*CLAUSES_OF_KINDS, *TOLD_KINDS} <= kinds


def test_a_key_over_a_number_is_owned_up_to(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        activity="year, nfr, process, amount, unit\n2020, 2C5, secondary, 100, kt",
        notation_keys="nfr, pollutant, notation\n2C5, Cd, NE",
    )
    assert "For Cd in 2020, a notation key is reported although the inputs give a number." in told["Completeness"]


def test_a_category_of_keys_claims_no_method(tmp_path_factory):
    told = chapter(
        tmp_path_factory,
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, total,   NO,     t
        """,
    )
    assert "For 2020, this category reports notation keys only." in told["Short description"]
    assert "Tier" not in " ".join(told.values())
    assert "Emission trends" not in told


@pytest.mark.parametrize(
    ("factors", "word"),
    [
        ([2, 2], "constant"),
        ([3, 3, 1], "falling"),
        ([1, 2], "rising"),
        ([3, 4, 1], "falling overall"),
        ([1, 2, 1], "varying"),
    ],
)
def test_the_trend_of_a_factor(factors, word):
    assert trend(dict(enumerate(factors, 2000)), is_series=True).split(",")[0] == word
