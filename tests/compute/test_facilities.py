import pytest

from tests.support import ROOT, Result, lead, near, refusal, write

COMPLETE = lead("facilities_complete = true")
THREE = {
    "activity": """
            year, nfr, process,   amount, unit
            2020, 2C5, primary,   20000,  t
            2020, 2C5, secondary, 80000,  t
        """,
    "facilities": """
            facility_id, name,    nfr, process
            A,           Works A, 2C5, primary
            B,           Works B, 2C5, secondary
            C,           Works C, 2C5, secondary
        """,
    "facility_production": """
            year, facility_id, amount, unit
            2020, A,           20000,  t
            2020, B,           50000,  t
            2020, C,           25000,  t
        """,
    "releases": """
            year, facility_id, pollutant, amount, unit
            2020, B,           Pb,        300,    kg
            2020, B,           Hg,        10,     kg
            2020, A,           SOx,       10,     t
            2020, B,           SOx,       20,     t
            2020, C,           SOx,       30,     t
        """,
}
ONE = {
    "activity": """
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 10000,  t
        """,
    "facilities": """
            facility_id, name,    nfr, process
            A,           Works A, 2C5, secondary
        """,
    "facility_production": """
            year, facility_id, amount, unit
            2020, A,           6000,   t
        """,
}


def test_the_remainder_takes_the_process_factor_else_the_implied_one(compute):
    result = compute(**THREE)
    assert result.figure("Pb") == near(0.3 + (20_000 * 4.1 + 30_000 * 1.1) / 1e6)
    assert result.figure("Hg") == near(0.01 + 20_000 * 0.3 / 1e6 + 30_000 * 0.01 / 50_000)
    coverage = result.row("facility_coverage", pollutant="Hg")
    assert (coverage["coverage"], coverage["remainder_method"]) == (0.5, "implied+technology")
    assert (result.tier("Pb"), result.tier("Cd")) == (3, 2)


@pytest.mark.parametrize(
    ("setting", "sox_kt", "fallbacks"),
    [
        ('remainder = "implied"', 0.06 / 0.95, []),
        ('remainder = "tier1"', 0.06 + 5000 * 2050 / 1e9, ["Pb", "Hg"]),
        ("tier = 2", (20_000 * 1450 + 80_000 * 5000) / 1e9, []),
    ],
)
def test_the_settings_choose_the_remainder(compute, setting, sox_kt, fallbacks):
    result = compute(**THREE, options=lead(setting))
    assert result.figure("SOx") == near(sox_kt)
    assert [row["pollutant"] for row in result.found("remainder-fallback")] == fallbacks


def test_an_unsplit_total_takes_the_implied_factor(compute):
    result = compute(
        **ONE
        | {
            "activity": """
            year, nfr, process, amount, unit
            2020, 2C5, total,   10000,  t
        """
        },
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        60,     kg
        """,
    )
    assert result.figure("Pb") == near(0.1)


def test_what_counts_as_a_report(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 10000,  t
        """,
        facilities="""
            facility_id, name,  nfr, process,   aliases, technology, abatement
            07,          North, 2C5, secondary, X/7,     ,
            08,          South, 2C5, secondary, ,        unabated,   dry-esp
        """,
        facility_production="""
            year, facility_id, amount, unit
            2019, 07,          4000,   t
            2021, x/7,         6000,   t
            2020, 08,          1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit, medium, accidental
            2020, 07,          Pb,        50,     kg,   ,       5
            2020, X/7,         7439-92-1, 0.05,   t,    air,
            2020, 07,          Pb,        9,      t,    water,
            2020, 7,           Pb,        9,      t,    ,
            2020, 07,          Cd,        0,      kg,   ,
            2020, 07,          NOx,       1,      t,    ,
            2020, 07,          PM10,      80,     kg,   ,
            2020, 07,          As,        C,      kg,   ,
        """,
    )
    assert result.figure("Pb") == near(0.05 + (1000 * 5800 * 0.153 + 4000 * 1.1) / 1e6)
    assert result.figure("Cd") == near((1000 * 15 * 0.153 + 4000 * 0.05) / 1e6)
    assert result.figure("TSP") == near((80_000 * 20 / 16 + 1000 * 14_800 + 4000 * 20) / 1e9)
    assert (result.figure("NOx"), result.tier("As")) == ("NE", 2)
    went = {(row["pollutant"], row["medium"]): row["destination"] for row in result.rows("facility_releases")}
    assert [went["Pb", "air"], went["Pb", "water"], went["NOx", "air"]] == ["this-category", "unusable", "1A2b"]
    assert "leading zeros" in result.found("ignored-input", severity="warning")[0]["message"]


def test_production_is_shared_by_capacity_only_where_the_list_is_complete(compute):
    tables = {
        "activity": """
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 10000,  t
        """,
        "facilities": """
            facility_id, name, nfr, process,   capacity_t, last_year
            A,           a,    2C5, secondary, ,
            B,           b,    2C5, secondary, 3000,
            C,           c,    2C5, secondary, 1000,
            D,           d,    2C5, secondary, 9000,       2019
        """,
        "facility_production": """
            year, facility_id, amount, unit
            2020, A,           2000,   t
        """,
        "releases": """
            year, facility_id, pollutant, amount, unit
            2020, B,           Pb,        40,     kg
        """,
    }
    assert compute(**tables, options=COMPLETE).figure("Pb") == near(0.04 + 4000 * 1.1e-6)
    result = compute(**tables)
    assert result.tier("Pb") == 2
    assert [row["facility_id"] for row in result.found("facility-unusable")] == ["B"]


def test_a_complete_list_needs_no_production(compute):
    plants = {
        "facilities": """
            facility_id, name, nfr,  process
            A,           a,    2C7c, silicon
            B,           b,    2C7c, alloys
        """,
        "options": "[category.2C7c]\nfacilities_complete = true",
    }
    releases = """
            year, facility_id, pollutant, amount, unit
            2020, A,           Zn,        5,      kg
            2020, B,           Zn,        7,      kg
            2020, A,           Ni,        2,      kg
        """
    result = compute(**plants, releases=releases)
    assert [result.figure(name, nfr="2C7c") for name in ("Zn", "Ni")] == [near(0.012), near(0.002)]
    assert [row["pollutant"] for row in result.found("incomplete")] == ["Ni"]
    result = compute(
        **plants,
        releases=releases,
        activity="""
            year, nfr,  process, amount, unit
            2020, 2C7c, total,   100,    t
        """,
    )
    assert [result.figure(name, nfr="2C7c") for name in ("Zn", "Ni")] == [near(0.012), "NE"]


def test_a_plant_may_have_several_rows(compute):
    result = compute(
        years=(2019, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2019, 2C5, secondary, 100,    t
            2020, 2C5, secondary, 100,    t
            2019, 2C5, primary,   50,     t
            2020, 2C5, primary,   50,     t
        """,
        facilities="""
            facility_id, name, nfr, process,   technology, abatement, first_year, last_year
            A,           a,    2C5, primary,   ,           ,          ,
            A,           a,    2C5, secondary, ,           ,          ,
            B,           b,    2C5, secondary, unabated,   ,          ,           2019
            B,           b,    2C5, secondary, unabated,   dry-esp,   2020,
        """,
        facility_production="""
            year, facility_id, amount, unit, process
            2019, B,           40,     t,
            2020, B,           40,     t,
            2018, A,           50,     t,    primary
            2021, A,           50,     t,    primary
            2018, A,           60,     t,    secondary
            2021, A,           60,     t,    secondary
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           Pb,        1,      kg
            2020, A,           Pb,        1,      kg
        """,
    )
    assert [result.figure("Pb", year) for year in (2019, 2020)] == [near(0.233), near(0.001 + 0.232 * 0.153)]


def test_corrections_come_first_and_allocation_replaces_the_default(compute):
    result = compute(
        **ONE
        | {
            "facility_production": """
            year, facility_id, amount, unit
            2020, A,           10000,  t
        """
        },
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        100,    kg
            2020, A,           Cd,        8000,   kg
            2020, A,           CO,        5,      t
            2020, A,           As,        1,      t
            2020, A,           NOx,       10,     t
        """,
        corrections="""
            year, facility_id, pollutant, reported, corrected, unit, reason
            2020, A,           Cd,        8,        0.008,     t,    In grams
            2020, A,           As,        1000,     ,          kg,   Another site's
        """,
        allocation="""
            facility_id, pollutant, nfr,  share
            A,           Pb,        2C5,  0.2
            A,           Pb,        2C7a, 0.8
            A,           ,          2C5,  0.5
            A,           NOx,       2C5,  0.1
        """,
    )
    assert [result.figure(name) for name in ("Pb", "Cd", "NOx", "CO")] == [near(0.02), near(0.004), near(0.001), "IE"]
    assert result.tier("As") == 2


@pytest.mark.parametrize(
    ("tables", "phrase"),
    [
        (
            {
                "releases": """
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        10,     kg
            2020, a,           Pb,        11,     kg
        """
            },
            "releases.csv row 2 has 10 kg",
        ),
        (
            {
                "releases": """
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        10,     kg
        """,
                "corrections": """
            year, facility_id, pollutant, reported, corrected, unit, reason
            2020, A,           Pb,        9,        1,         kg,   Typo
        """,
            },
            "corrections.csv, row 2",
        ),
        (
            {
                "facility_production": """
            year, facility_id, amount, unit
            2020, A,           10051,  t
        """
            },
            "more than the nation's 10000 t",
        ),
        (
            {
                "facility_production": """
            year, facility_id, amount, unit
            2020, Z,           1,      t
        """
            },
            "expected a plant listed",
        ),
        (
            {
                "facilities": """
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
            A,           a,    2C5, secondary
        """
            },
            "overlap",
        ),
        (
            {
                "facilities": """
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
            A,           a,    2C5, primary
        """
            },
            "give nfr and process",
        ),
        (
            {
                "facilities": """
            facility_id, name, nfr,  process
            A,           a,    2C5,  secondary
            A,           a,    2C7c, alloys
        """,
                "facility_production": """
            year, facility_id, amount, unit, nfr
            2020, A,           1,      t,    2C5
        """,
                "releases": """
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        1,      kg
        """,
            },
            "needs rows in allocation",
        ),
    ],
)
def test_contradictions_are_refused(folder, tables, phrase):
    assert phrase in refusal(write(folder, **ONE | tables))


def test_the_cap_limits_a_silent_plant_in_years_that_the_register_covers(compute):
    tables = {
        "years": (2019, 2020),
        "activity": """
            year, nfr, process,   amount, unit
            2019, 2C5, secondary, 50000,  t
            2020, 2C5, secondary, 50000,  t
        """,
        "facilities": """
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
        """,
        "facility_production": """
            year, facility_id, amount, unit
            2019, A,           40000,  t
            2020, A,           40000,  t
        """,
        "releases": """
            year, facility_id, pollutant, amount, unit
            2020, Elsewhere,   Pb,        1,      kg
        """,
    }
    found = compute(**tables).found("unreported-above-threshold")
    assert [(row["year"], row["pollutant"]) for row in found] == [(2020, "SOx"), (2020, "PCDD/F")]
    capped = compute(**tables, options=lead("cap_at_threshold = true"))
    assert [capped.figure("SOx", year) for year in (2019, 2020)] == [near(0.25), near(0.15 + 0.05)]
    assert (capped.tier("SOx"), capped.found("unreported-above-threshold")) == (2, [])


def test_the_austrian_example_splices_its_silent_year(out):
    with Result(ROOT / "inputs" / "austria", out) as result:
        assert (result.figure("Pb", 2013), result.tier("Pb", 2013)) == (near(0.296), 3)
        spliced = 25_136 * (0.283 / 24_504 + 0.296 / 24_971 + 0.21 / 24_399) / 3
        assert (result.figure("Pb", 2014), result.tier("Pb", 2014)) == (near(spliced), 2)
        assert not result.rows("findings", severity="warning", explanation="")
