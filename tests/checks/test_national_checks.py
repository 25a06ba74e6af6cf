"""The figures within the national inventory. Tier 1 for lead, in g/t: Pb 1.8, Cd 0.1, As 0.1, Zn 0.6."""

from tests.support import lead, near

TOTAL = """
    year, nfr, amount, unit
    2019, 2C5, 1000,   kt
    2020, 2C5, 1000,   kt
"""


def test_warnings_are_sorted_by_their_share_of_the_nation_and_a_large_share_is_significant(compute):
    """Each of the three factors is outside its interval."""
    result = compute(
        years=(2019, 2020),
        activity=TOTAL,
        factors="""
            nfr, pollutant, value, unit
            2C5, Pb,        10,    g/t
            2C5, Cd,        1,     g/t
            2C5, As,        2,     g/t
        """,
        national="""
            year, nfr,  pollutant, value, unit
            2019, 1A1a, Pb,        990,   t
            2020, 1A1a, Pb,        1990,  t
            2020, 2C5,  Pb,        500,   t
            2020, 11B,  Pb,        500,   t
            2020, 1A1a, As,        98,    t
        """,
    )
    found = result.found("factor-outside-interval")
    assert [(row["pollutant"], row["national_share"], "significant" in row["message"]) for row in found] == [
        ("As", near(0.02), True),
        ("Pb", near(0.01), False),
        ("Cd", None, False),
    ]


def test_a_key_category_at_tier_1_and_a_figure_above_the_rest_of_the_nation_warn(compute):
    national = """
        year, nfr,  pollutant, value, unit
        2020, 1A1a, Pb,        1.8,   t
        2020, 1A1a, Zn,        0.59,  t
        2020, 1A1a, Cd,        0.4,   t
    """
    result = compute(activity=TOTAL, national=national, options=lead("tier = 1"))
    assert [row["pollutant"] for row in result.found("implausible")] == ["Zn"]
    # For Cd, 1A1a reaches 80 % alone.
    keys = result.found("key-category-tier-1")
    assert [(row["pollutant"], "tier = 3" in row["message"]) for row in keys] == [("Zn", True), ("Pb", True)]


def test_a_national_inventory_that_ends_too_early_says_that_the_key_categories_are_provisional(compute):
    national = """
        year, nfr,  pollutant, value, unit
        2019, 1A1a, Pb,        9,     t
    """
    result = compute(years=(2019, 2020), activity=TOTAL, national=national)
    assert "those of 2019, and provisional" in result.row("findings", check="ignored-input")["message"]


def test_an_emission_is_counted_once_and_somewhere(compute):
    result = compute(
        activity=TOTAL,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, total
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           1000,   kt
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           SOx,       2000,   t
            2020, A,           Pb,        1.8,    t
        """,
        allocation="""
            facility_id, pollutant, nfr,  share
            A,           Pb,        2C5,  1
            A,           Pb,        2C7a, 0.1
        """,
        notation_keys="""
            nfr, pollutant, notation, included_in
            2C5, NOx,       IE,
            2C5, CO,        IE,
            2C5, NH3,       IE,       2C7a
        """,
        national="""
            year, nfr,  pollutant, value, unit
            2020, 1A2b, SOx,       9,     kt
            2020, 1A2b, NOx,       1,     kt
            2020, 1A2b, CO,        NE,    kt
            2020, 1A2b, NH3,       1,     kt
            2020, 2C5,  Cd,        IE,    t
        """,
    )
    assert {row["pollutant"] for row in result.found("double-counting")} == {"SOx", "Pb", "Cd"}
    asks_where = {row["pollutant"]: "under included_in" in row["message"] for row in result.found("included-elsewhere")}
    assert asks_where == {"CO": True, "NH3": False}


def test_a_note_explains_only_its_own_years_and_one_without_a_finding_warns(compute):
    result = compute(
        years=(2019, 2020),
        activity=TOTAL,
        factors="""
            nfr, pollutant, value, unit
            2C5, Cd,        1,     g/t
            2C5, SOx,       6.2,   kg/t
        """,
        notes="""
            nfr, topic,                   pollutant, year, text
            2C5, factor-outside-interval, Cd,        2019, Measured.
            2C5, series-jump,             ,          ,     It has gone.
        """,
        # SOx is 3 % above its upper bound of 6 kg/t.
        options="[checks]\ninterval_margin_pct = 5",
    )
    assert [(row["check"], row["year"], row["explanation"]) for row in result.rows("findings")] == [
        ("factor-outside-interval", 2020, ""),
        ("unmatched-note", None, ""),
        ("factor-outside-interval", 2019, "Measured."),
    ]
