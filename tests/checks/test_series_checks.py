"""Steps in a series, the remedies that they name, and recalculations.

Guidebook 2023, 2.C.5, in g/t: Pb 1.8 at Tier 1, 4.1 for primary and 1.1 for secondary lead; secondary SOx 5,000.
"""

import pytest

from tests.support import lead

SECONDARY = """
    year, nfr, process,   amount, unit
    2017, 2C5, secondary, 10000,  t
    2020, 2C5, secondary, 10000,  t
"""
PLANT_A = {
    "facilities": """
        facility_id, name, nfr, process
        A,           a,    2C5, secondary
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2017, A,           10000,  t
        2020, A,           10000,  t
    """,
}


def steps(result, check):
    return [(row["pollutant"], row["year"]) for row in result.found(check, severity="warning")]


def message(result, check, pollutant):
    return result.row("findings", check=check, pollutant=pollutant)["message"]


def test_a_figure_that_doubles_or_halves_jumps_and_production_stands_for_all_that_follow_it(compute):
    result = compute(
        years=(2017, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2017, 2C5, secondary, 10000,  t
            2018, 2C5, secondary, 10000,  t
            2019, 2C5, secondary, 19900,  t
            2020, 2C5, secondary, 39800,  t
        """,
        factors="""
            year, nfr, pollutant, value, unit
            2017, 2C5, Ni,        2,     g/t
            2018, 2C5, Ni,        1,     g/t
        """,
        options="[ghg]",
    )
    assert steps(result, "series-jump") == [("", 2020), ("Ni", 2018), ("CO2", 2020)]
    assert "from 19,900 t in 2019 to 39,800 t in 2020" in message(result, "series-jump", "")
    assert steps(result, "method-break") == []


def test_a_total_beside_processes_names_the_setting_that_mends_it(compute):
    activity = """
        year, nfr, process,   amount, unit
        2019, 2C5, total,     10000,  t
        2020, 2C5, secondary, 10000,  t
    """
    broken = compute(years=(2019, 2020), activity=activity, options="[ghg]")
    for check, pollutant in (("method-break", "Pb"), ("method-break", "CO2"), ("series-jump", "CO2")):
        assert 'split_total = "shares" under [category.2C5]' in message(broken, check, pollutant)
    mended = compute(years=(2019, 2020), activity=activity, options=lead('split_total = "shares"', "[ghg]"))
    assert mended.rows("findings", severity="warning") == []


@pytest.mark.slow
def test_reports_in_some_years_name_the_splice_that_mends_it(compute):
    """Against 11 kg of Pb and 3 kg of As by the defaults, the first is 27 % more and the second 25 %."""
    releases = """
        year, facility_id, pollutant, amount, unit
        2020, A,           Pb,        14,     kg
        2020, A,           As,        3.75,   kg
    """
    tables = {"years": (2019, 2020), "activity": SECONDARY, **PLANT_A, "releases": releases}
    broken = compute(**tables)
    assert steps(broken, "method-break") == [("Pb", 2020)]
    assert 'splice = "overlap"' in message(broken, "method-break", "Pb")
    spliced = compute(**tables, options=lead('splice = "overlap"'))
    assert [row["check"] for row in spliced.rows("findings", severity="warning")] == ["assumed"]


def test_a_jump_names_the_missing_process_or_the_cap_behind_it(compute):
    """Unabated, A would emit 470 kg of As. The register covers 2020 only, and has a threshold of 20 kg."""
    result = compute(
        years=(2018, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2018, 2C5, secondary, 10000,  t
            2020, 2C5, secondary, 10000,  t
            2019, 2C5, primary,   10000,  t
            2020, 2C5, primary,   10000,  t
        """,
        facilities="""
            facility_id, name, nfr, process,   technology
            A,           a,    2C5, secondary, unabated
        """,
        facility_production=PLANT_A["facility_production"],
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           NOx,       100,    t
        """,
        options=lead("cap_at_threshold = true", "[ghg]"),
    )
    assert "cap_at_threshold = false" in result.row("findings", check="series-jump", year=2020)["message"]
    assert 'Production (primary) of 2018 is not known: set extrapolate = "' in message(result, "series-jump", "CO2")


def test_a_recalculation_warns_above_10_per_cent_or_between_a_key_and_a_number(compute):
    """Today's SOx is 50 t, and Hg is NE."""
    previous = """
        year, nfr, pollutant, value, unit
        2017, 2C5, SOx,       45,    t
        2019, 2C5, SOx,       46,    t
        2020, 2C5, Pb,        NE,    t
        2018, 2C5, Hg,        1,     t
        2020, 2C5, Hg,        NA,    t
    """
    result = compute(years=(2017, 2020), activity=SECONDARY, previous=previous)
    assert steps(result, "recalculation") == [("SOx", 2017), ("Pb", 2020), ("Hg", 2018)]
