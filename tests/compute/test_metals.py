"""The traits that the other metals bring. The factors are those of the EEA's database, in g/t."""

from tests.support import near, refusal, write

STEEL = """
    year, nfr, process,      amount,  unit
    2019, 2C1, sinter,       2000000, t
    2019, 2C1, total,        2000000, t
    2020, 2C1, sinter,       2000000, t
    2020, 2C1, basic-oxygen, 1600000, t
    2020, 2C1, electric-arc, 400000,  t
    2020, 2C1, total,        {},      t
"""


def test_only_crude_steel_adds_up_and_tier_1_covers_the_whole_works(compute, folder):
    result = compute(years=(2019, 2020), activity=STEEL.format(2_000_000))
    assert result.figure("TSP", nfr="2C1") == near((2e6 * 200 + 1.6e6 * 35 + 4e5 * 30) / 1e9)
    assert result.figure("BC", nfr="2C1") == near((2e6 * 80 * 0.17 + 1.6e6 * 28 * 0.36 + 4e5 * 21 * 0.36) / 100 / 1e9)
    assert (result.figure("TSP", 2019, "2C1"), result.tier("TSP", 2019, "2C1")) == (near(2e6 * 300 / 1e9), 1)
    assert [row["year"] for row in result.found("ignored-input")] == [2019]
    assert "add up to 2000000 t" in refusal(write(folder, activity=STEEL.format(2_100_000)))


def test_the_setting_tier_1_leaves_sinter_out(compute):
    result = compute(activity=STEEL.format(2_000_000), options="[category.2C1]\ntier = 1")
    assert result.figure("TSP", nfr="2C1") == near(2e6 * 300 / 1e9)


def test_a_site_of_two_metals_shares_its_report_and_its_dust_carries_black_carbon(compute):
    result = compute(
        activity="""
            year, nfr,  process, amount, unit
            2020, 2C5,  primary, 50000,  t
            2020, 2C7a, primary, 200000, t
        """,
        facilities="""
            facility_id, name, nfr,  process
            M,           m,    2C5,  primary
            M,           m,    2C7a, primary
        """,
        facility_production="""
            year, facility_id, nfr,  amount, unit
            2020, M,           2C5,  50000,  t
            2020, M,           2C7a, 200000, t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, M,           PM10,      65,     t
            2020, M,           NOx,       200,    t
        """,
        allocation="""
            facility_id, pollutant, nfr,  share
            M,           ,          2C5,  0.2
            M,           ,          2C7a, 0.8
        """,
    )
    assert result.figure("PM10") == near(0.013)
    # Primary copper has PM10 260, PM2.5 200, and BC 0.1 % of that.
    assert (result.figure("BC", nfr="2C7a"), result.tier("BC", nfr="2C7a")) == (near(0.052 * 200 / 260 * 0.001), 3)
    assert result.row("facility_releases", pollutant="NOx")["destination"] == "1A2b"


def test_own_processes_take_the_totals_table_and_a_category_may_have_no_defaults(compute):
    result = compute(
        activity="""
            year, nfr,  process,      amount, unit
            2020, 2C2,  ferrosilicon, 1000,   t
            2020, 2C2,  ferrochrome,  3000,   t
            2020, 2C4,  electrolysis, 500,    t
        """
    )
    assert result.figure("TSP", nfr="2C2") == near(4000 * 1000 / 1e9)
    assert result.figure("TSP", nfr="2C4") == "NE"
    assert len(result.found("incomplete", nfr="2C4")) == 1


def test_coppers_devices_act_on_the_compilers_factors_alone(compute):
    result = compute(
        activity="""
            year, nfr,  process, amount, unit
            2020, 2C7a, primary, 1000,   t
        """,
        technologies="""
            year, nfr,  process, technology, abatement,  share
            2020, 2C7a, primary, typical,    modern-esp, 1
        """,
        efficiencies="""
            nfr,  device,     pollutant, efficiency
            2C7a, modern-esp, fine,      0.9
        """,
        factors="""
            nfr,  technology, pollutant, value, unit
            2C7a, typical,    PM2.5,     150,   g/t
        """,
    )
    assert result.figure("PM2.5", nfr="2C7a") == near(1000 * 150 * 0.1 / 1e9)
    assert result.figure("PM10", nfr="2C7a") == near(1000 * 260 / 1e9)


def test_a_remainder_at_tier_1_cites_its_table_where_that_has_a_technology(compute):
    result = compute(
        options='[category.2C2]\nremainder = "tier1"',
        activity="""
            year, nfr, process,      amount, unit
            2020, 2C2, ferrosilicon, 1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           A,    2C2, ferrosilicon
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           950,    t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           TSP,       100,    kg
        """,
    )
    rest = result.row("contributions", pollutant="TSP", kind="remainder")
    # Table 3-1: 1,000 g/Mg.
    assert rest["value"] == near(50 * 1000 / 1e9)
    assert (rest["factor_origin"], rest["factor_type"]) == ("Guidebook 2023, Table 3-1", "D")
