"""What the inputs lack, what they assume, and what of them enters no figure.

Guidebook 2023, in g/t: Pb 4.1 for primary and 1.1 for secondary lead. E-PRTR's threshold for Pb is 200 kg.
"""

import json
import re

import pytest

from nfr_metals.reports.clearance import cleared
from tests.support import Result, lead, write


@pytest.fixture(scope="module")
def inventory(tmp_path_factory):
    """Makes one result for several tests."""
    results = []

    def make(**tables):
        results.append(Result(write(tmp_path_factory.mktemp("inventory"), **tables)))
        return results[-1]

    yield make
    for result in results:
        result.close()


def warnings(result, kind, *columns):
    return [tuple(row[name] for name in columns) for row in result.rows("findings", kind=kind, severity="warning")]


@pytest.fixture(scope="module")
def works(inventory):
    """One gap in each category. The lead smelter reports 1.2, 3.6 and 0.75 t, and then nothing."""
    return inventory(
        years=(2016, 2020),
        options="\n".join(
            [
                lead("facilities_complete = true", 'splice = "overlap"', 'extrapolate = "nearest"'),
                "[category.2C1]\nfacilities_complete = true",
                "[category.2C6]\nfacilities_complete = true\ncap_at_threshold = true",
                "[ghg]",
            ]
        ),
        activity="""
            nfr, process,      route,             unit, 2016, 2017, 2018, 2019, 2020
            2C5, primary,      direct-smelting,   kt,   60,   60,   60,   60,   100
            2C5, primary,      imperial-smelting, kt,   40,   40,   40,   40,
            2C1, basic-oxygen, ,                  kt,   100,  100,  100,  100,  100
            2C1, pig-iron,     ,                  kt,   90,   90,   90,   90,   90
            2C6, primary,      ,                  kt,   100,  100,  100,  100,  100
        """,
        facilities="""
            facility_id, name,       nfr, process
            A,           Smelter,    2C5, primary
            B,           Converter,  2C1, basic-oxygen
            C,           Zinc works, 2C6, primary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2016, C,           100,    kt
            2017, C,           100,    kt
            2018, C,           100,    kt
            2019, C,           99.5,   kt
            2020, C,           99.4,   kt
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2017, A,           Pb,        1200,   kg
            2018, A,           Pb,        3600,   kg
            2019, A,           Pb,        750,    kg
            2019, B,           Pb,        600,    kg
            2020, C,           Hg,        50,     kg
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C1, ,        Hg,        0.002, g/t
            2C6, primary, TSP,       20,    g/t
        """,
    )


def test_a_route_that_ends_without_a_zero_is_incomplete(works):
    assert warnings(works, "route-ended", "check", "year") == [("incomplete", 2020)]


def test_a_complete_list_warns_of_over_half_a_per_cent_of_production_without_a_plant(works):
    assert warnings(works, "production-without-plant", "nfr", "year") == [("2C1", 2016), ("2C6", 2020)]


def test_a_reporting_converter_beside_unlisted_pig_iron_may_count_it_twice(works):
    assert warnings(works, "feeding-process-counted-twice", "facility_name", "year") == [("Converter", 2019)]
    assert warnings(works, "feeding-process-missing") == []


def test_a_plant_that_falls_silent_from_over_three_times_the_threshold_is_an_outlier(works):
    (row,) = works.rows("findings", kind="plant-fallen-silent")
    assert (row["check"], row["year"]) == ("facility-outlier", 2020)
    assert row["message"].startswith("Smelter: It reported 750 kg in 2019")


def test_ratios_of_a_splice_that_differ_by_over_twice_name_splice_years(works):
    ((year, last_year, message),) = warnings(works, "splice-ratios-differ", "year", "last_year", "message")
    assert (year, last_year) == (2017, 2019)
    # 750 and 3,600 kg over the 410 kg of Tier 2.
    assert "1.83 in 2019 and 8.78 in 2018" in message
    assert "splice_years" in message


def test_an_assumption_is_one_warning_for_its_category_over_all_its_years(works):
    assert warnings(works, "spliced", "check", "nfr", "year", "last_year") == [("assumed", "2C5", 2016, 2020)]
    assert {row["kind"] for row in works.found("assumed")} <= {"spliced", "capped"}


def test_a_factor_for_steel_does_not_reach_pig_iron_and_says_so(works):
    assert warnings(works, "factor-for-total-only", "check", "pollutant") == [("factor-scope", "Hg")]


def test_an_own_factor_for_one_fraction_of_dust_warns_even_where_the_order_holds(works):
    assert warnings(works, "own-fraction-beside-defaults", "nfr", "pollutant") == [("2C6", "TSP")]
    assert warnings(works, "part-above-whole") == []


def test_no_remedy_names_a_setting_that_is_already_set(works):
    offered = [
        (key, json.loads(value), getattr(works.calculation.settings.of(row["nfr"]), key))
        for row in works.rows("findings")
        for key, value in re.findall(r'\bset (\w+) = ("\w+"|true|false|\d+)', row["message"], re.IGNORECASE)
    ]
    assert offered
    assert [(key, value) for key, value, current in offered if value == current] == []


@pytest.fixture(scope="module")
def moved_in(inventory):
    """Estimates and keys up to 2019, a year added, and first work on plants and production."""
    return inventory(
        years=(2019, 2020),
        estimates="""
            nfr,  pollutant, unit, covers, 2019, 2020
            2C7c, Pb,        t,    ,       2,
            2C7c, Cd,        t,    ,       0.1,
            2C7c, BaP,       kg,   ,       3,    3
            2C7c, PAH4,      kg,   ,       2,    2
            2C7c, Zn,        t,    rest,   1,    1
            2C7c, Hg,        t,    ,       0.1436, 0.1436
            2C7c, As,        t,    ,       0.1434, 0.1434
            2C6,  Pb,        t,    ,       1,    1
            2C5,  Pb,        t,    ,       110,
            2C5,  Cd,        t,    extra,  0.001,
        """,
        activity="""
            nfr,  process,      unit, 2019, 2020
            2C7c, alloys,       kt,   ,
            2C5,  secondary,    kt,   100,  100
            2C1,  basic-oxygen, kt,   100,
            2C2,  total,        kt,   10,   10
        """,
        notation_keys="""
            nfr, pollutant, notation
            2C6, Pb,        NE
            2C5, SOx,       NE
            2C5, As,        IE
            2C2, TSP,       IE
            2C2, PM10,      IE
            2C2, PM2.5,     IE
        """,
        facilities="""
            facility_id, name,    nfr,  process
            A,           Works A, 2C7c, alloys
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           Pb,        900,    kg
            2019, A,           Zn,        900,    kg
            2020, A,           Cd,        20,     kg
            2020, A,           Pb,        900,    kg
            2019, A,           Hg,        144,    kg
            2019, A,           As,        144,    kg
        """,
    )


def test_all_that_a_category_lacks_in_the_new_year_is_one_finding(moved_in):
    rows = moved_in.rows("findings", kind="lacking-input", year=2020)
    assert [(row["nfr"], row["pollutant"], row["pollutants"]) for row in rows] == [
        ("2C1", "", ""),
        ("2C5", "Cd", ""),
        ("2C7c", "", "Pb+Cd"),
    ]
    assert "No estimate is given for Pb and Cd" in rows[2]["message"]
    (waiting,) = moved_in.found("facility-unusable")
    assert (waiting["pollutants"], "covers is rest" in waiting["message"]) == ("Pb+Cd", True)


def test_an_estimate_of_the_rest_in_a_year_without_releases_is_incomplete(compute):
    result = compute(
        years=(2019, 2020),
        estimates="nfr, pollutant, unit, covers, 2019, 2020\n2C7c, Zn, t, rest, 1, 1",
        facilities="facility_id, name, nfr, process\nA, Works A, 2C7c, alloys",
        releases="year, facility_id, pollutant, amount, unit\n2019, A, Zn, 900, kg",
    )
    assert warnings(result, "lacking-input", "year", "pollutant") == [(2020, "Zn")]


def test_what_a_key_or_an_estimate_displaces_is_one_warning_that_names_the_rows_to_remove(moved_in):
    messages = dict(warnings(moved_in, "displaced-input", "nfr", "message"))
    assert set(messages) == {"2C2", "2C6", "2C7c"}
    assert "In estimates.csv, remove the estimates of Pb, Hg and As in 2019." in messages["2C7c"]
    assert "the estimates of 2019-2020. In notation_keys.csv, remove or shorten the keys of Pb" in messages["2C6"]
    assert "the production of 2019-2020" in messages["2C2"]


def test_not_estimated_over_a_number_warns_and_included_elsewhere_does_not(moved_in):
    assert warnings(moved_in, "key-over-number", "nfr", "pollutant") == [("2C5", "SOx"), ("2C6", "Pb")]


def test_an_estimate_is_held_against_the_default_and_against_its_whole(moved_in):
    """110 t on 100 kt is a thousand times 1.1 g/t."""
    assert [(row["nfr"], row["pollutant"], row["year"]) for row in moved_in.found("unit-slip")] == [("2C5", "Pb", 2019)]
    assert ("2C7c", "BaP+PAH4") in warnings(moved_in, "part-above-whole", "nfr", "pollutants")


def test_reports_exceed_the_figure_only_by_more_than_their_rounding(moved_in):
    """A report of 144 kg stands for 143.5 kg or more."""
    (row,) = moved_in.found("facilities-exceed-total", year=2019)
    assert row["pollutant"] == "As"
    assert "report 0.144 t in 2019, but the category's figure is 0.143 t" in row["message"]


def test_converters_without_any_pig_iron_are_incomplete(moved_in):
    assert warnings(moved_in, "feeding-process-missing", "check", "year") == [("incomplete", 2019)]


def test_a_default_without_a_published_interval_warns_of_nothing_short_of_a_slip(compute):
    """The PAH4 of Table 3-1 of 2.C.1 is 0.48 g/t, and has no interval."""
    result = compute(
        years=(2019, 2020),
        activity="year, nfr, amount, unit\n2019, 2C1, 1, kt\n2020, 2C1, 1, kt",
        factors="year, nfr, pollutant, value, unit\n2019, 2C1, PAH4, 4.8, g/t\n2020, 2C1, PAH4, 480, g/t",
    )
    assert warnings(result, "factor-against-default", "check", "year") == [("unit-slip", 2020)]
    assert result.row("implied_factors", year=2019, pollutant="PAH4")["upper_g_per_t"] is None


def test_reports_do_not_tell_that_confidential_production_exceeds_that_of_the_plants(compute):
    result = compute(
        options=lead("facilities_complete = true"),
        activity="year, nfr, process, amount, unit, confidential\n2020, 2C5, primary, 100, kt, yes",
        facilities="facility_id, name, nfr, process\nA, Smelter, 2C5, primary",
        facility_production="year, facility_id, amount, unit\n2020, A, 85, kt",
    )
    assert warnings(result, "production-without-plant", "year") == [(2020,)]
    assert "production-without-plant" not in cleared(result.calculation).table("findings")["kind"].to_pylist()


def test_assumed_production_over_a_tenth_above_capacity_is_a_warning_that_keeps_secrets(compute):
    """The capacity is 100 kt. The plant's amount of 2016 is given, and 110 kt in 2017 are just within the margin."""
    made = {2016: 150, 2017: 110, 2018: 120, 2019: 130}
    result = compute(
        years=(2016, 2020),
        options=lead("facilities_complete = true"),
        activity="year, nfr, process, amount, unit, confidential\n2020, 2C5, primary, 140, kt, yes\n"
        + "\n".join(f"{year}, 2C5, primary, {kt}, kt, no" for year, kt in made.items()),
        facilities="facility_id, name, nfr, process, capacity_t\nA, Smelter, 2C5, primary, 100000",
        facility_production="year, facility_id, amount, unit\n2016, A, 150, kt",
    )
    kind = "production-above-capacity"
    assert warnings(result, kind, "facility_id", "year", "last_year") == [("A", 2018, 2020)]
    assert "140,000 t (primary) in 2020, but its capacity is 100,000 t" in result.row("findings", kind=kind)["message"]
    public = [row for row in cleared(result.calculation).table("findings").to_pylist() if row["kind"] == kind]
    assert [(row["year"], row["last_year"], row["message"]) for row in public] == [(2018, 2019, "")]


def test_pah4_over_twice_the_sum_of_four_numbers_is_a_warning_that_can_be_inherited(compute):
    """Each part is 1 t, so the limit is 8 t. 2017 lacks a part, and the previous submission had the figures of 2018."""
    wholes = {2017: 9, 2018: 9, 2019: 8, 2020: 9}
    rows = [f"{year}, 2C3, PAH4, {tonnes}, t" for year, tonnes in wholes.items()]
    rows += [f"{year}, 2C3, {name}, 1, t" for year in wholes for name in ("BaP", "BbF", "BkF", "IP")]
    rows.remove("2017, 2C3, IP, 1, t")
    header = "year, nfr, pollutant, value, unit"
    result = compute(
        years=(2017, 2020),
        estimates="\n".join([header, *rows]),
        previous="\n".join([header, *(row for row in rows if row.startswith("2018"))]),
    )
    found = warnings(result, "pah4-far-above-parts", "check", "year", "last_year", "status")
    assert found == [("dust-order", 2020, None, "new"), ("dust-order", 2018, None, "inherited")]


def test_a_factor_that_tier_1_leaves_unused_names_that_setting(compute):
    result = compute(
        options=lead("tier = 1"),
        activity="year, nfr, process, amount, unit\n2020, 2C5, secondary, 10, kt",
        factors="nfr, process, pollutant, value, unit\n2C5, secondary, Pb, 2, g/t\n2C5, total, Cd, 0.1, g/t",
    )
    (finding,) = result.found("ignored-input")
    assert (finding["pollutant"], "tier = 1" in finding["message"]) == ("Pb", True)
