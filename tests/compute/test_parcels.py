"""Where plants meet technologies, allocation, splicing and the cap.

The factors are those of Guidebook 2023, 2.C.5, in g/t. Secondary lead: Pb 1.1, SOx 5,000, TSP 20, PM10 16, PM2.5 8, no
Hg; unabated, Pb 5,800. Primary lead: Pb 4.1, Hg 0.3. Tier 1: Pb 1.8.
"""

from tests.support import lead, near

SECONDARY = """
    year, nfr, process,   amount, unit
    2019, 2C5, secondary, 100000, t
    2020, 2C5, secondary, 100000, t
"""
PLANT_A = """
    facility_id, name, nfr, process
    A,           a,    2C5, secondary
"""


def test_a_plants_technology_counts_without_reports_and_is_taken_out_of_the_nations_shares(compute):
    tables = {
        "years": (2019, 2020),
        "activity": SECONDARY,
        "technologies": """
            year, nfr, process,   technology, share
            2019, 2C5, secondary, unabated,   0.5
            2019, 2C5, secondary, eu-average, 0.5
            2020, 2C5, secondary, unabated,   0.1
            2020, 2C5, secondary, eu-average, 0.9
        """,
        "facilities": """
            facility_id, name, nfr, process,   technology
            A,           a,    2C5, secondary, unabated
        """,
        "facility_production": """
            year, facility_id, amount, unit
            2019, A,           30000,  t
            2020, A,           30000,  t
        """,
    }
    result = compute(**tables)
    assert (result.figure("Pb", 2019), result.tier("Pb", 2019)) == (near(50_000 * (5800 + 1.1) / 1e6), 2)
    assert result.figure("Pb", 2020) == near((30_000 * 5800 + 70_000 * 1.1) / 1e6)
    # Its technology has no factor for SOx, so it takes the national one.
    assert result.figure("SOx", 2020) == near(100_000 * 5000 / 1e9)
    assert compute(**tables, options=lead("tier = 1")).figure("Pb") == near(100_000 * 1.8 / 1e6)


def test_an_implied_factor_stays_within_its_product(compute):
    result = compute(
        activity="""
            year, nfr,  process,         amount, unit
            2020, 2C7c, precious-metals, 200,    t
            2020, 2C7c, galvanising,     954000, t
        """,
        facilities="""
            facility_id, name, nfr,  process
            A,           a,    2C7c, precious-metals
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           100,    t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        250,    kg
        """,
    )
    assert result.figure("Pb", nfr="2C7c") == near(0.5)
    assert "galvanising" in result.found("incomplete", pollutant="Pb")[0]["message"]
    assert result.found("low-coverage") == []


def test_a_closed_plant_implies_nothing_and_an_own_factor_comes_before_an_implied_one(compute):
    result = compute(
        years=(2019, 2020),
        activity="""
            year, nfr, process, amount, unit
            2019, 2C5, total,   100000, t
            2020, 2C5, total,   100000, t
        """,
        factors="""
            nfr, pollutant, value, unit
            2C5, Cd,        2,     g/t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, total
            B,           b,    2C5, total
        """,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           NO,     t
            2020, A,           NO,     t
            2020, B,           1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           Pb,        12,     kg
            2020, A,           Pb,        12,     kg
            2020, B,           Pb,        1,      kg
            2020, B,           Cd,        6,      kg
        """,
    )
    assert result.figure("Pb", 2019) == near(0.012 + 100_000 * 1.8 / 1e6)
    assert result.figure("Pb") == near(0.012 + 0.001 * 100)
    assert result.figure("Cd") == near(0.006 + 99_000 * 2 / 1e6)
    assert [(row["year"], row["pollutant"]) for row in result.found("low-coverage")] == [(2020, "Pb")]


def test_the_tier_1_remainder_needs_over_90_per_cent(compute):
    result = compute(
        years=(2019, 2020),
        options=lead('remainder = "tier1"'),
        activity=SECONDARY,
        facilities=PLANT_A,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           90000,  t
            2020, A,           90001,  t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           Pb,        100,    kg
            2020, A,           Pb,        100,    kg
        """,
    )
    assert [result.figure("Pb", year) for year in (2019, 2020)] == [near(0.1 + 0.011), near(0.1 + 9999 * 1.8 / 1e6)]
    assert [row["year"] for row in result.found("remainder-fallback")] == [2019]


def test_a_release_allocated_elsewhere_is_not_estimated_again(compute):
    result = compute(
        years=(2019, 2020),
        activity=SECONDARY,
        facilities=PLANT_A,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           60000,  t
            2020, A,           100000, t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2019, A,           SOx,       300,    t
            2020, A,           SOx,       300,    t
            2019, A,           Hg,        20,     kg
            2020, A,           Pb,        240,    kg
        """,
        allocation="""
            facility_id, pollutant, nfr,  share
            A,           SOx,       1A2b, 1
            A,           Hg,        2C6,  1
            A,           Pb,        2C5,  0.6
        """,
    )
    assert result.figure("SOx", 2019) == near(40_000 * 5000 / 1e9)
    row = result.row("emissions", year=2020, pollutant="SOx")
    assert (row["notation"], row["included_in"]) == ("IE", "1A2b")
    # That one plant's mercury is zinc's does not show that the others have none.
    assert result.figure("Hg", 2019) == "NE"
    (finding,) = result.found("unallocated", severity="warning")
    assert "96 kg" in finding["message"]


def test_each_process_is_spliced_on_its_own_and_a_total_against_tier_1(compute):
    result = compute(
        years=(2018, 2020),
        options=lead('splice = "overlap"'),
        activity="""
            year, nfr, process,   amount, unit
            2018, 2C5, total,     50000,  t
            2019, 2C5, primary,   100000, t
            2020, 2C5, primary,   10000,  t
            2019, 2C5, secondary, 100000, t
            2020, 2C5, secondary, 200000, t
        """,
        facilities=PLANT_A,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           150000, t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Hg,        60,     kg
            2020, A,           Pb,        385,    kg
        """,
    )
    assert (result.figure("Hg", 2019), result.tier("Hg", 2019)) == (near(100_000 * (0.3 + 0.4) / 1e6), 2)
    # Secondary lead in 2020 is 385 kg and a remainder of 55 kg: twice its estimate of 220 kg.
    assert result.figure("Pb", 2019) == near(100_000 * (4.1 + 2 * 1.1) / 1e6)
    assert (result.figure("Pb", 2018), result.tier("Pb", 2018)) == (near(50_000 * (0.44 + 0.041) / 210_000), 1)


def test_dust_follows_pm10_unless_the_plant_reports_it(compute):
    result = compute(
        activity=SECONDARY,
        facilities=PLANT_A,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           100000, t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           PM10,      4,      t
            2020, A,           TSP,       7,      t
        """,
    )
    assert [result.figure(name) for name in ("TSP", "PM2.5")] == [near(0.007), near(0.004 * 8 / 16)]


def test_capped_pm10_lowers_the_other_dust_but_a_withheld_pollutant_is_no_silence(compute):
    result = compute(
        years=(2019, 2020),
        options=lead("cap_at_threshold = true"),
        activity=SECONDARY,
        factors="""
            nfr, pollutant, value, unit
            2C5, TSP,       4,     kg/t
            2C5, PM10,      2,     kg/t
            2C5, BC,        10,    % of PM2.5
        """,
        facilities=PLANT_A,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           100000, t
            2020, A,           100000, t
        """,
        releases="""
            year, facility_id, pollutant,    amount, unit
            2019, A,           CONFIDENTIAL, ,       kg
            2020, A,           Cd,           11,     kg
        """,
    )
    # 200 t of PM10 are held to the threshold of 50 t.
    dust = [result.figure(name) for name in ("TSP", "PM10", "PM2.5", "BC")]
    assert dust == [near(0.1), near(0.05), near(0.0008 / 4), near(0.00008 / 4)]
    assert result.figure("PM10", 2019) == near(0.2)
    assert [row["year"] for row in result.found("facility-unusable")] == [2019]


def test_pah4_is_decided_parcel_by_parcel(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 100000, t
            2020, 2C5, primary,   10000,  t
        """,
        factors="""
            nfr, process,   pollutant, value, unit
            2C5, secondary, BaP,       1,     g/t
            2C5, secondary, IP,        2,     g/t
            2C5, ,          PAH4,      7,     g/t
        """,
        facilities=PLANT_A,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           60000,  t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           PAH4,      500,    kg
        """,
    )
    assert (result.figure("PAH4"), result.tier("PAH4")) == (near(0.5 + 50_000 * 7 / 1e6), 3)
    # Two of the four parts need not fill the whole, so they keep their factors.
    assert result.figure("BaP") == near(0.1)
    assert result.row("facility_coverage", pollutant="PAH4")["coverage"] == near(60 / 110)


def test_plants_a_little_above_the_nation_leave_it_its_production(compute):
    result = compute(
        activity=SECONDARY,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
            B,           b,    2C5, secondary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           60000,  t
            2020, B,           40400,  t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        100,    kg
        """,
    )
    assert result.figure("Pb") == near(0.1 + 40_000 * 1.1 / 1e6)
    assert result.figure("SOx") == near(100_000 * 5000 / 1e9)


def test_reports_that_cover_one_product_leave_the_rest_of_the_sites_other_product(compute):
    result = compute(
        options="[category.2C7c]\nfacilities_complete = true",
        activity="""
            year, nfr,  process,     amount, unit
            2020, 2C7c, galvanising, 1000,   t
            2020, 2C7c, alloys,      9000,   t
        """,
        factors="""
            nfr,  process, pollutant, value, unit
            2C7c, alloys,  Pb,        1,     kg/t
        """,
        facilities="""
            facility_id, name, nfr,  process
            A,           a,    2C7c, galvanising
            A,           a,    2C7c, alloys
            B,           b,    2C7c, galvanising
            C,           c,    2C7c, alloys
        """,
        facility_production="""
            year, facility_id, process, amount, unit
            2020, A,           alloys,  1000,   t
            2020, C,           alloys,  1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        0.5,    t
            2020, B,           Pb,        0.1,    t
        """,
    )
    assert result.figure("Pb", nfr="2C7c") == near(0.5 + 0.1 + (9000 - 1000) * 0.001)


def test_a_plant_whose_reported_pahs_exceed_the_threshold_of_pah4_is_not_capped(compute):
    """Table 3-2 of 2.C.3 has 0.05 g/t of the PAHs other than BaP. The threshold is 50 kg."""
    result = compute(
        years=(2019, 2020),
        options="[category.2C3]\ncap_at_threshold = true\nfacilities_complete = true",
        activity="year, nfr, process, amount, unit\n2019, 2C3, primary, 1000, kt\n2020, 2C3, primary, 1000, kt",
        facilities="facility_id, name, nfr, process\nA, a, 2C3, primary",
        releases="year, facility_id, pollutant, amount, unit\n2019, A, BaP, 40, kg\n2020, A, BaP, 100, kg",
    )
    others = [sum(result.figure(name, year, "2C3") for name in ("BbF", "BkF", "IP")) for year in (2019, 2020)]
    assert others == near([0.05 - 0.04, 0.05])
    assert result.figure("PAH4", 2020, "2C3") == near(0.1 + 0.05)
