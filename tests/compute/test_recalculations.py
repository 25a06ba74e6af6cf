"""Why a figure moved. Guidebook 2023, 2.C.5, Pb in g/t: Tier 1 1.8, primary 4.1, secondary 1.1."""

import pytest

from nfr_metals.compute import recalculations
from nfr_metals.compute.submission_sides import side_of
from nfr_metals.schemas.outputs import CAUSES
from tests.support import lead, near

PLANT_A = {
    "facilities": """
        facility_id, name, nfr, process
        A,           a,    2C5, secondary
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2015, A,           40,     kt
        2020, A,           40,     kt
    """,
}
STEADY = """
    year, nfr, process,   amount, unit
    2015, 2C5, secondary, 100,    kt
    2020, 2C5, secondary, 100,    kt
"""


def compare(old, new):
    """The rows by year, category and pollutant. In each, the causes must sum to the difference."""
    rows = recalculations.compare(side_of(old.calculation), side_of(new.calculation)).to_pylist()
    for row in rows:
        assert sum(row[cause] for cause in CAUSES) == pytest.approx(row["difference"], rel=1e-14, abs=1e-18)
    return {(row["year"], row["nfr"], row["pollutant"]): row for row in rows}


def moved(row):
    return {cause: row[cause] for cause in CAUSES if row[cause]}


def test_each_kind_of_input_moves_its_own_cause(compute):
    old = compute(
        years=(2015, 2020),
        activity=STEADY,
        **PLANT_A,
        releases="""
            year, facility_id, pollutant, amount, unit
            2018, A,           Pb,        50,     kg
            2019, A,           Pb,        50,     kg
        """,
    )
    new = compute(
        years=(2015, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2015, 2C5, secondary, 100,    kt
            2016, 2C5, secondary, 110,    kt
            2017, 2C5, secondary, 100,    kt
            2018, 2C5, secondary, 100,    kt
            2019, 2C5, secondary, 120,    kt
            2020, 2C5, secondary, 100,    kt
        """,
        factors="""
            year, nfr, pollutant, value, unit
            2016, 2C5, Pb,        1.1,   g/t
            2017, 2C5, Pb,        2.1,   g/t
            2018, 2C5, Pb,        1.1,   g/t
            2019, 2C5, Pb,        2.1,   g/t
            2020, 2C5, Pb,        1.1,   g/t
        """,
        **PLANT_A,
        releases="""
            year, facility_id, pollutant, amount, unit
            2018, A,           Pb,        80,     kg
            2019, A,           Pb,        80,     kg
            2020, A,           Pb,        80,     kg
        """,
    )
    rows = compare(old, new)
    assert [moved(rows[year, "2C5", "Pb"]) for year in range(2015, 2021)] == [
        {},
        {"by_activity": near(0.01 * 1.1)},
        {"by_factor": near(0.1 * 1)},
        {"by_facilities": near(0.03)},
        # The remainder goes from 60 kt to 80 kt, and each change takes the mean of the other.
        {"by_activity": near(0.02 * 1.6), "by_factor": near(0.07 * 1), "by_facilities": near(0.03)},
        {"by_method": near(0.08 + 0.06 * 1.1 - 0.11)},
    ]
    assert rows[2015, "2C5", "Pb"]["reason"] == ""
    assert rows[2020, "2C5", "Pb"]["reason"] == "Method changed from Tier 2 to Tier 3."


def test_a_recalculation_that_comes_from_a_filled_year_says_so(compute):
    tables = {
        "years": (2016, 2020),
        "activity": """
            year, nfr, process,   amount, unit, confidential
            2016, 2C5, total,     200,    kt,
            2017, 2C5, primary,   100,    kt,
            2017, 2C5, secondary, 100,    kt,
            2019, 2C5, primary,   100,    kt,
            2019, 2C5, secondary, 140,    kt,   yes
        """,
    }
    surrogates = """
        year, nfr, process,   value
        2017, 2C5, secondary, 10
        2018, 2C5, secondary, 13
        2019, 2C5, secondary, 14
    """
    options = lead('split_total = "shares"', 'extrapolate = "nearest"', "[ghg]")
    rows = compare(compute(**tables, options="[ghg]"), compute(**tables, surrogates=surrogates, options=options))
    split, scaled, held = (rows[year, "2C5", "Pb"] for year in (2016, 2018, 2020))
    assert moved(split) == {"by_method": near(0.41 + 0.11 - 0.36)}
    assert "the total is now split by the processes' shares" in split["reason"]
    assert moved(scaled) == {"by_activity": near(0.01 * 1.1)}
    assert "from 120 to 130 kt (it was interpolated, and is now scaled by its surrogate)" in scaled["reason"]
    assert (moved(held), held["previous_notation"]) == ({"by_scope": near(0.41 + 0.14 * 1.1)}, "NE")
    assert "production is taken from the nearest given year" in held["reason"]
    assert [moved(rows[year, "2C5", "CO2"]) for year in (2016, 2018, 2020)] == [
        {"by_method": near(25_000 + 20_000 - 104_000)},
        {"by_activity": near(10_000 * 0.2)},
        {"by_scope": near(25_000 + 28_000)},
    ]
    assert [rows[year, "2C5", "Pb"]["is_confidential"] for year in (2017, 2018, 2019)] == [False, True, True]


def test_a_device_changes_the_factor_and_a_new_splice_or_balance_the_method(compute):
    tables = {
        "years": (2019, 2020),
        "activity": STEADY,
        **PLANT_A,
        "releases": """
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        88,     kg
            2020, A,           Hg,        8,      kg
        """,
    }
    new = compute(
        **tables,
        technologies="""
            year, nfr, process,   technology, abatement, share
            2020, 2C5, secondary, eu-average, matte,     1
        """,
        efficiencies="""
            nfr, device, pollutant, efficiency
            2C5, matte,  SOx,       0.9
        """,
        reductants="""
            year, facility_id, material, amount, unit
            2020, A,           coke,     3000,   t
        """,
        options=lead('splice = "overlap"', "[ghg]"),
    )
    rows = compare(compute(**tables, options="[ghg]"), new)
    spliced, abated = rows[2019, "2C5", "Pb"], rows[2019, "2C5", "SOx"]
    assert (moved(spliced), "setting splice" in spliced["reason"]) == ({"by_method": near(0.088 - 0.044)}, True)
    assert (moved(abated), "abatement by matte" in abated["reason"]) == ({"by_factor": near(-0.9 * 0.5)}, True)
    # Its production was interpolated before as well, so that is not why there is a figure now.
    assert rows[2019, "2C5", "Hg"]["reason"] == "Now estimated, where there was NE (not estimated)."
    assert moved(rows[2020, "2C5", "CO2"]) == {"by_method": near(11_000 * 0.83 - 8000)}


def test_each_metal_is_split_process_by_process(compute):
    """Pb is 2.6 g/t of electric steel and 3.5 g/t of sinter. BC is 2.3 % of primary aluminium's PM2.5."""
    old = compute(
        activity="""
            year, nfr,  process,      amount, unit
            2020, 2C1,  electric-arc, 100,    kt
            2020, 2C3,  primary,      100,    kt
            2020, 2C7c, total,        100,    t
        """
    )
    new = compute(
        activity="""
            year, nfr,  process,         amount, unit
            2020, 2C1,  electric-arc,    110,    kt
            2020, 2C1,  sinter,          100,    kt
            2020, 2C3,  primary,         110,    kt
            2020, 2C7c, precious-metals, 90,     t
            2020, 2C5,  total,           100,    kt
        """,
        factors="""
            nfr, pollutant, value, unit
            2C3, PM2.5,     0.3,   kg/t
        """,
    )
    rows = compare(old, new)
    assert moved(rows[2020, "2C1", "Pb"]) == {"by_activity": near(0.01 * 2.6), "by_scope": near(0.1 * 3.5)}
    assert moved(rows[2020, "2C3", "BC"]) == {
        "by_activity": near(0.01 * 0.35 * 0.023),
        "by_factor": near(0.105 * -0.1 * 0.023),
    }
    # Both are Tier 1, at 16 kg/t, but a total became a process.
    assert moved(rows[2020, "2C7c", "TSP"]) == {"by_method": near(-10 * 16e-6)}
    assert {nfr for _, nfr, _ in rows} == {"2C1", "2C3", "2C7c"}


def test_a_submission_made_elsewhere_is_split_only_where_it_gives_activity(compute):
    result = compute(
        years=(2018, 2020),
        activity=STEADY.replace("secondary", "total"),
        previous="""
            year, nfr,     pollutant, value, unit
            2018, 2C5,     Pb,        IE,    t
            2019, 2 C 5 b, Pb,        100,   kg
            2020, 2C5,     Pb,        0.1,   t
            2020, 2C5,     activity,  50,    kt
        """,
    )
    rows = result.rows("recalculations")
    assert [moved(row) for row in rows] == [
        {"by_scope": near(0.18)},
        {"unattributed": near(0.08)},
        {"by_activity": near(0.05 * 1.9), "by_factor": near(-0.2 * 0.075)},
    ]
    assert [row["difference_pct"] for row in rows] == [None, near(80), near(80)]


COPPER = {
    "activity": """
        year, nfr,  process,   amount, unit
        2019, 2C7a, secondary, 300,    kt
        2020, 2C7a, secondary, 300,    kt
        2020, 2C5,  secondary, 100,    kt
    """,
    "facilities": """
        facility_id, name, nfr,  process
        A,           a,    2C7a, secondary
        B,           b,    2C7a, secondary
        L,           l,    2C5,  secondary
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2020, A,           100,    kt
        2020, B,           100,    kt
        2020, L,           50,     kt
    """,
    "releases": """
        year, facility_id, pollutant, amount, unit
        2020, A,           Pb,        1000,   kg
        2020, L,           Pb,        100,    kg
    """,
    "years": (2019, 2020),
}
"""Secondary copper has 24 g/t of Pb."""


def copper(*settings):
    return "\n".join(["[category.2C7a]", *settings])


def test_a_late_report_is_no_revision_of_production(compute):
    late = COPPER | {"releases": COPPER["releases"] + "2020, B, Pb, 500, kg"}
    row = compare(compute(**COPPER), compute(**late))[2020, "2C7a", "Pb"]
    assert moved(row) == {"by_facilities": near(0.5 - 0.1 * 24)}
    assert row["reason"] == (
        "Plants' reports cover 100 kt more of secondary production; report of plant B added, with 0.5 t."
    )


@pytest.mark.slow
def test_a_report_of_0_is_named_when_it_comes_goes_or_is_revised(compute):
    silent = compute(**COPPER)
    zero, some = (compute(**COPPER | {"releases": f"{COPPER['releases']}2020, B, Pb, {kg}, kg"}) for kg in (0, 500))
    pairs = [(silent, zero), (zero, silent), (some, zero)]
    assert [compare(*pair)[2020, "2C7a", "Pb"]["reason"] for pair in pairs] == [
        "Plants' reports cover 100 kt more of secondary production; report of plant B added, with 0 t.",
        "Plants' reports cover 100 kt less of secondary production; report of plant B no longer counted, with 0 t.",
        "Report of plant B revised from 0.5 to 0 t.",
    ]


def test_a_changed_setting_is_a_method_only_where_it_acts_and_in_the_years_spliced_to_those(compute):
    revised = COPPER | {
        "activity": COPPER["activity"].replace("2020, 2C5,  secondary, 100", "2020, 2C5, secondary, 110")
    }
    old = compute(**COPPER, options=copper('splice = "overlap"'))
    options = copper('splice = "overlap"', 'remainder = "implied"', lead("cap_at_threshold = true"))
    rows = compare(old, compute(**revised, options=options))
    for year in (2019, 2020):
        assert moved(rows[year, "2C7a", "Pb"]) == {"by_method": near(0.2 * (10 - 24))}
        assert "the setting remainder" in rows[year, "2C7a", "Pb"]["reason"]
    # No plant of 2C5 is silent on Pb, but L's estimate of SOx is 250 t, and the threshold 150 t.
    assert moved(rows[2020, "2C5", "Pb"]) == {"by_activity": near(0.01 * 1.1)}
    assert moved(rows[2020, "2C5", "SOx"]) == {"by_method": near(0.05 - 0.1)}


def test_a_report_that_moves_between_categories_changes_the_scope_of_both(compute):
    both = COPPER | {"releases": COPPER["releases"] + "2020, B, Pb, 500, kg"}
    moved_plant = both | {"facilities": both["facilities"].replace("b,    2C7a", "b, 2C5")}
    moved_plant["facility_production"] = both["facility_production"].replace("B,           100", "B, 20")
    allocation = """
        facility_id, pollutant, nfr,  share
        A,           Pb,        2C7a, 0.75
        A,           Pb,        1A2b, 0.25
    """
    rows = compare(compute(**both), compute(**moved_plant, allocation=allocation))
    # The production that B's report covered goes back to the factor in one category, and leaves it in the other.
    assert moved(rows[2020, "2C7a", "Pb"]) == {"by_scope": near(-0.5 - 0.25), "by_facilities": near(0.1 * 24)}
    assert moved(rows[2020, "2C5", "Pb"]) == {"by_scope": near(0.5), "by_facilities": near(-0.02 * 1.1)}
    assert "0.75 t of the reports of plants A and B went to another category" in rows[2020, "2C7a", "Pb"]["reason"]


def test_a_process_that_was_0_is_activity_and_a_factor_for_pah4_is_a_factor(compute):
    """Primary lead has 4.1 g/t of Pb."""
    activity = """
        year, nfr, process,   amount, unit
        2020, 2C5, primary,   {},     kt
        2020, 2C5, secondary, 100,    kt
    """
    parts = "nfr, process, pollutant, value, unit\n2C5, secondary, BaP, 1, g/t\n2C5, secondary, IP, 2, g/t"
    whole = "nfr, process, pollutant, value, unit\n2C5, secondary, PAH4, 5, g/t"
    rows = compare(
        compute(activity=activity.format(0), factors=parts), compute(activity=activity.format(10), factors=whole)
    )
    assert moved(rows[2020, "2C5", "Pb"]) == {"by_activity": near(0.01 * 4.1)}
    assert moved(rows[2020, "2C5", "PAH4"]) == {"by_factor": near(0.1 * (5 - 3))}


def test_a_changed_estimate_has_no_cause_and_one_that_replaces_a_computed_figure_is_a_method(compute):
    """Secondary lead has 1.1 g/t of Pb, 0.05 g/t of Cd and 0.3 g/t of As."""
    activity = "year, nfr, process, amount, unit\n2020, 2C5, secondary, {}, kt"
    old = """
        year, nfr, pollutant, value, unit, covers, tier
        2020, 2C5, Pb,        40,    kg,   extra,
        2020, 2C5, Hg,        7,     kg,   all,
    """
    new = """
        year, nfr, pollutant, value, unit, covers, tier
        2020, 2C5, Pb,        50,    kg,   extra,
        2020, 2C5, Hg,        9,     kg,   all,
        2020, 2C5, Cd,        8,     kg,   all,    2
        2020, 2C5, As,        1,     kg,   extra,
    """
    rows = compare(
        compute(activity=activity.format(100), estimates=old), compute(activity=activity.format(120), estimates=new)
    )
    assert {name: moved(rows[2020, "2C5", name]) for name in ("Pb", "Hg", "Cd", "As")} == {
        "Pb": {"by_activity": near(0.02 * 1.1), "unattributed": near(0.01)},
        "Hg": {"unattributed": near(0.002)},
        "Cd": {"by_method": near(0.008 - 0.005)},
        "As": {"by_activity": near(0.02 * 0.3), "by_scope": near(0.001)},
    }
    assert rows[2020, "2C5", "Hg"]["reason"] == "Estimate revised from 0.007 to 0.009 t."
    assert rows[2020, "2C5", "Cd"]["reason"] == "Method changed from a computed figure to an estimate."


def test_a_figure_that_agrees_to_nine_digits_has_not_changed(compute):
    result = compute(
        activity="year, nfr, process, amount, unit\n2020, 2C5, total, 100, kt",
        previous="""
            year, nfr, pollutant, value,        unit
            2020, 2C5, Pb,        0.1800000004, t
            2020, 2C5, activity,  100.0000003,  kt
        """,
    )
    row = result.row("recalculations")
    assert (row["difference"], moved(row), row["reason"]) == (0, {}, "")


def test_choosing_the_remainder_that_was_taken_anyway_is_no_method_and_derived_dust_moves_with_its_report(compute):
    """2C4 has no factors, so `auto` implies one. In 2C5, TSP is 20 / 16 of PM10."""
    tables = {
        "activity": """
            year, nfr, process,   amount, unit
            2020, 2C4, cast,      100,    kt
            2020, 2C5, secondary, 100,    kt
        """,
        "facility_production": "year, facility_id, amount, unit\n2020, A, 50, kt\n2020, B, 50, kt\n2020, C, 10, kt",
    }
    facilities = "facility_id, name, nfr, process\nA, a, 2C4, cast\nB, b, 2C5, secondary\nC, c, {}"
    releases = """
        year, facility_id, pollutant, amount, unit
        2020, A,           Pb,        {},     kg
        2020, B,           PM10,      800,    kg
        2020, C,           PM10,      1600,   kg
    """
    old = compute(**tables, facilities=facilities.format("2C5, secondary"), releases=releases.format(10))
    options = '[category.2C4]\nremainder = "implied"'
    new = compute(**tables, facilities=facilities.format("2C4, cast"), releases=releases.format(30), options=options)
    rows = compare(old, new)
    assert moved(rows[2020, "2C4", "Pb"]) == {"by_facilities": near(0.02), "by_factor": near(0.02)}
    assert moved(rows[2020, "2C5", "TSP"]) == {"by_scope": near(-0.002), "by_facilities": near(10_000 * 20 / 1e9)}


def test_a_late_combustion_report_under_the_estimate_is_no_change_of_the_factor(compute):
    """Electric arc steel gives 130 g of NOx a tonne, so the plant's 100 kt were estimated at 13 t. It reports 5 t."""
    tables = {
        "activity": "year, nfr, process, amount, unit\n2020, 2C1, electric-arc, 500, kt",
        "facilities": "facility_id, name, nfr, process\nA, a, 2C1, electric-arc",
        "facility_production": "year, facility_id, amount, unit\n2020, A, 100, kt",
    }
    late = compute(**tables, releases="year, facility_id, pollutant, amount, unit\n2020, A, NOx, 5, t")
    row = compare(compute(**tables), late)[2020, "2C1", "NOx"]
    assert moved(row) == {"by_facilities": near(0.005 - 0.013)}
    assert "report of plant A added" in row["reason"]
