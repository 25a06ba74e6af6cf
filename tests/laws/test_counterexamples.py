"""The smallest inventories on which the product once differed from the reference model."""

from tests.support import lead, near


def test_dust_follows_pm10_by_the_national_factors_where_the_plants_technology_has_none(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C3, primary, 1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process, technology
            A,           a,    2C3, primary, unabated
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           PM10,      50,     t
        """,
    )
    # Table 3-2 of 2.C.3, in kg/t: TSP 0.6, PM10 0.5, PM2.5 0.4.
    assert result.figure("TSP", nfr="2C3") == near(0.05 * 0.6 / 0.5)
    assert result.figure("PM2.5", nfr="2C3") == near(0.05 * 0.4 / 0.5)


def test_pah4_keeps_its_splice_beside_a_pah_that_is_known_from_reports_alone(compute):
    result = compute(
        years=(2019, 2020),
        options=lead('splice = "overlap"'),
        activity="""
            year, nfr, process, amount, unit
            2019, 2C5, primary, 1000,   t
            2020, 2C5, primary, 1000,   t
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C5, primary, PAH4,      1,     g/t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, primary
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           PAH4,      4,      kg
            2020, A,           BaP,       1,      kg
        """,
    )
    assert (result.figure("BaP", 2019), result.figure("PAH4", 2019)) == (near(0.001), near(0.004))


def test_the_overlap_caps_a_site_with_its_category_that_is_not_spliced(compute):
    result = compute(
        years=(2019, 2020),
        options=lead('splice = "overlap"', "cap_at_threshold = true", "[category.2C6]", "cap_at_threshold = true"),
        activity="""
            year, nfr, process, amount, unit
            2019, 2C5, primary, 2000,   t
            2020, 2C5, primary, 2000,   t
            2020, 2C6, primary, 1000,   t
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C5, primary, Pb,        200,   g/t
            2C6, primary, Pb,        200,   g/t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, primary
            B,           b,    2C5, primary
            B,           b,    2C6, primary
        """,
        facility_production="""
            year, facility_id, nfr, amount, unit
            2020, A,           2C5, 1000,   t
            2020, B,           2C5, 1000,   t
            2020, B,           2C6, 1000,   t
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           Pb,        200,    kg
        """,
    )
    # B's two estimates of 200 kg share the threshold of 200 kg. The year before made as much.
    assert result.figure("Pb", 2020) == near(0.2 + 0.1)
    assert result.figure("Pb", 2019) == near(0.2 + 0.1)


def test_an_unusable_report_of_bc_is_not_listed_as_used_where_bc_follows_the_plants_pm25(compute):
    # Both plants report PM2.5, so it needs no production. Only one reports BC.
    result = compute(
        options="[category.2C3]\nfacilities_complete = true",
        activity="""
            year, nfr, process, amount, unit
            2020, 2C3, primary, 1000,   t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C3, primary
            B,           b,    2C3, primary
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2020, A,           PM2.5,     10,     t
            2020, B,           PM2.5,     30,     t
            2020, A,           BC,        5,      t
        """,
    )
    # Table 3-2 of 2.C.3: BC is 2.3 % of PM2.5.
    assert result.figure("BC", nfr="2C3") == near(0.040 * 0.023)
    assert [row["destination"] for row in result.rows("facility_releases", pollutant="BC")] == ["unusable"]
