"""Rules that generated inventories seldom reach, or whose result the reference model does not compute."""

from tests.support import lead, near


def test_bc_per_tonne_is_abated_whole_even_where_it_exceeds_pm25(compute):
    """Dust out of order is a finding, and must not be mended in silence."""
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 1000,   kt
        """,
        technologies="""
            year, nfr, process,   technology, abatement, share
            2020, 2C5, secondary, eu-average, filter,    1
        """,
        factors="""
            nfr, process,   technology, pollutant, value, unit
            2C5, secondary, eu-average, PM2.5,     8,     g/t
            2C5, secondary, eu-average, BC,        20,    g/t
        """,
        efficiencies="""
            nfr, device, pollutant, efficiency
            2C5, filter, fine,      0.75
            2C5, filter, coarse,    0.99
        """,
    )
    assert result.figure("BC") == near(1e6 * 20 * 0.25 / 1e9)


def test_only_plants_without_a_figure_share_what_is_left_by_capacity(compute):
    result = compute(
        options=lead("facilities_complete = true"),
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 100,    kt
        """,
        facilities="""
            facility_id, name, nfr, process,   capacity_t
            A,           a,    2C5, secondary, 60000
            B,           b,    2C5, secondary, 30000
            C,           c,    2C5, secondary, 10000
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           20,     kt
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, B,           Pb,        1,      t
        """,
    )
    # B makes three quarters of the 80 kt that are left. The other 40 kt take the Guidebook's 1.1 g/t.
    assert result.figure("Pb") == near(1 + 40_000 * 1.1 / 1e6)


def test_production_that_no_statistic_holds_is_no_coverage(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 100,    kt
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
            B,           b,    2C5, primary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           20,     kt
            2020, B,           50,     kt
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        1,      t
            2020, B,           Pb,        1,      t
        """,
    )
    assert result.row("facility_coverage", pollutant="Pb")["coverage"] == near(20 / 100)


def test_a_stack_test_counts_from_its_own_year(compute):
    result = compute(
        years=(2019, 2020),
        options="[ghg]",
        activity="""
            year, nfr, process,   amount, unit
            2019, 2C5, secondary, 1000,   t
            2020, 2C5, secondary, 1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           1000,   t
            2020, A,           1000,   t
        """,
        stack_tests="""
            year, facility_id, co2_t_per_h, production_t_per_h
            2020, A,           3,           10
        """,
    )
    co2_t = {row["year"]: row["value_t"] for row in result.rows("ghg", facility_id="A", source="process")}
    # Before the test it has the default for secondary lead, 0.2 t/t (IPCC 2006, volume 3, Table 4.21).
    assert co2_t == near({2019: 1000 * 0.2, 2020: 1000 * 3 / 10})


def test_an_allocation_without_a_pollutant_leaves_the_combustion_pollutants_whole(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        100,    kg
            2020, A,           NOx,       200,    kg
        """,
        allocation="""
            facility_id, pollutant, nfr, share
            A,           ,          2C5, 0.75
            A,           ,          2C3, 0.25
        """,
    )
    arrived = {(row["pollutant"], row["nfr"]): row["amount_kg"] for row in result.rows("facility_releases")}
    assert arrived == {("Pb", "2C5"): near(75), ("Pb", "2C3"): near(25), ("NOx", "1A2b"): near(200)}


def test_a_year_without_a_carbon_balance_carries_the_last_one_and_not_the_first(compute):
    result = compute(
        years=(2018, 2020),
        options="[ghg]",
        activity="year, nfr, process, amount, unit\n2018, 2C5, secondary, 1000, t\n2020, 2C5, secondary, 1000, t",
        facilities="facility_id, name, nfr, process\nA, a, 2C5, secondary",
        facility_production="year, facility_id, amount, unit\n2018, A, 1000, t\n2019, A, 1000, t\n2020, A, 500, t",
        reductants="""
            year, facility_id, material,   amount, unit
            2018, A,           ore-carbon, 120,    t
            2019, A,           ore-carbon, 60,     t
        """,
    )
    assert result.row("ghg", year=2020, facility_id="A", source="process")["value_t"] == near(60 * 44 / 12 / 2)


def test_the_factors_that_two_years_imply_have_an_error_each(compute):
    """Each comes from that year's reports. As one error they would cancel in the trend, and its interval shrink."""
    result = compute(
        years=(2019, 2020),
        activity="year, nfr, process, amount, unit\n2019, 2C4, cast, 100, kt\n2020, 2C4, cast, 100, kt",
        facilities="facility_id, name, nfr, process\nA, a, 2C4, cast",
        facility_production="year, facility_id, amount, unit\n2019, A, 1, kt\n2020, A, 1, kt",
        releases="year, facility_id, pollutant, amount, unit\n2019, A, Pb, 5, kg\n2020, A, Pb, 5, kg",
    )
    implied = result.rows("contributions", pollutant="Pb", remainder_method="implied")
    assert len({term["factor_id"] for term in implied}) == len(implied) == 2
    # Production (±10 %) and the report (±30 %) of both years alone give 45 points. The factors add 50 % or more each.
    assert result.row("trend_uncertainty", pollutant="Pb", approach=1)["upper_pct"] > 60


def test_the_pahs_that_a_plant_does_not_report_share_what_its_reported_ones_leave_of_pah4(compute):
    result = compute(
        activity="year, nfr, process, amount, unit\n2020, 2C4, cast, 1, kt",
        facilities="facility_id, name, nfr, process\nA, a, 2C4, cast",
        facility_production="year, facility_id, amount, unit\n2020, A, 1, kt",
        factors="""
            nfr, process, pollutant, value, unit
            2C4, cast,    BaP,       5,     g/t
            2C4, cast,    BbF,       3,     g/t
            2C4, cast,    BkF,       2,     g/t
            2C4, cast,    IP,        1,     g/t
        """,
        releases="year, facility_id, pollutant, amount, unit\n2020, A, PAH4, 100, kg\n2020, A, BaP, 40, kg",
    )
    # The 60 kg that are left go 3 : 2 : 1.
    assert [result.figure(pah, nfr="2C4") for pah in ("BbF", "BkF", "IP")] == near([0.03, 0.02, 0.01])


def test_one_year_of_the_overlap_that_is_elsewhere_leaves_the_others_to_splice_to(compute):
    result = compute(
        years=(2018, 2020),
        options=lead('splice = "overlap"', "facilities_complete = true"),
        activity="year, nfr, process, amount, unit\n2018, 2C5, primary, 10, kt\n2020, 2C5, primary, 10, kt",
        facilities="facility_id, name, nfr, process\nA, a, 2C5, primary",
        releases="year, facility_id, pollutant, amount, unit\n2019, A, Pb, 70, kg\n2020, A, Pb, 90, kg",
        allocation="facility_id, pollutant, nfr, share, first_year\nA, Pb, 1A2b, 1, 2020",
    )
    assert [result.figure("Pb", year) for year in (2018, 2019, 2020)] == [near(0.07), near(0.07), "IE"]


def test_a_list_that_lacks_a_plant_for_a_given_year_does_not_close_the_gaps(compute):
    """Something was made in 2018, before the only listed plant opened. So the list does not cover the series."""
    result = compute(
        years=(2018, 2020),
        options=lead("facilities_complete = true"),
        activity="year, nfr, process, amount, unit\n2018, 2C5, primary, 10, kt\n2020, 2C5, primary, 30, kt",
        facilities="facility_id, name, nfr, process, first_year\nA, a, 2C5, primary, 2020",
    )
    assert result.row("production", year=2019, process="primary")["amount_t"] == near(20_000)
