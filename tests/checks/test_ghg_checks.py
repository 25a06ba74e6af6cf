"""CO2 that cannot be believed, or is missing."""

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


def assert_says(findings, *phrases):
    """Each phrase stands in one finding, and there are no others."""
    assert [sum(phrase in row["message"] for row in findings) for phrase in phrases] == [1] * len(findings)


def test_co2_is_held_against_the_default_the_year_before_and_the_monitors(compute):
    """Coke has a default content of 0.83. The default for 10,000 t of secondary lead is 2,000 t of CO2."""
    result = compute(
        years=(2017, 2020),
        activity=SECONDARY,
        **PLANT_A,
        reductants="""
            year, facility_id, material, amount, unit, carbon_content
            2017, A,           coke,     900,    t,    0.66
            2018, A,           coke,     900,    t,    0.67
            2019, A,           coke,     900,    t,    0.83
            2020, ,            coke,     200,    t,
        """,
        cems="""
            facility_id, hour,             co2_pct, flow_scfh
            A,           2018-01-01 00:00, 10,      6e8
        """,
        options="[ghg]",
    )
    assert_says(
        result.found("ghg-plausibility"),
        "carbon content of coke is 0.66",
        "measured 3,108 t of CO2 in 2018, but 2,211 t are calculated",
        "from 0.221 t per tonne in 2018 to 0.274 in 2019",
        "609 t in 2020, by a national carbon balance, where the IPCC's defaults give 2,000 t",
        "609 t in 2020, less than the plants' own 2,739 t",
    )
    assert "Add the nation's rows of 2019 to reductants" in result.row("findings", check="method-break")["message"]


def test_a_plant_whose_co2_or_combustion_is_unknown_is_incomplete(compute):
    result = compute(
        activity=SECONDARY,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
            B,           b,    2C5, secondary
        """,
        facility_production=PLANT_A["facility_production"],
        combustion_units="""
            facility_id, name, rating_mmbtu_per_h
            A,           Kiln, 1
        """,
        options="[ghg]",
    )
    found = result.found("incomplete", pollutant="CO2", severity="warning")
    assert [(row["facility_id"], row["message"].split()[2]) for row in found] == [("B", "combustion"), ("B", "process")]


def test_a_slip_in_reductants_is_found_in_a_plant_and_in_the_nation(compute):
    """600 t of coke would be right. A makes half of the nation's lead, so its slip only halves the figure."""
    result = compute(
        years=(2019, 2020),
        activity=SECONDARY.replace("10000", "20000"),
        facilities=PLANT_A["facilities"],
        facility_production=PLANT_A["facility_production"],
        reductants="""
            year, facility_id, material, amount, unit
            2019, A,           coke,     600,    kg
            2020, A,           coke,     600,    t
            2020, ,            coke,     1200,   kt
        """,
        options="[ghg]",
    )
    assert_says(result.found("unit-slip", facility_id="A", year=2019), "(10^3) times too low")
    assert_says(result.found("ghg-plausibility", facility_id=""), "3,652,000 t in 2020")


def test_plants_routes_that_contradict_the_nations_warn(compute):
    result = compute(
        years=(2019, 2020),
        activity="""
            year, nfr, process, amount, unit, route
            2019, 2C5, primary, 10000,  t,    direct-smelting
            2019, 2C5, primary, 5000,   t,    imperial-smelting
            2020, 2C5, primary, 9000,   t,    direct-smelting
            2020, 2C5, primary, 6000,   t,    imperial-smelting
        """,
        facilities="""
            facility_id, name, nfr, process, route
            A,           a,    2C5, primary, direct-smelting
        """,
        facility_production=PLANT_A["facility_production"],
        options="[ghg]",
    )
    assert_says(result.found("ghg-plausibility"), "10,000 t by direct-smelting in 2020, but activity has 9,000 t")
    assert result.found("ghg-plausibility")[0]["year"] == 2020


def test_the_carbon_balance_of_a_plant_that_also_makes_zinc_may_count_twice(compute):
    result = compute(
        activity=SECONDARY,
        facilities="facility_id, name, nfr, process\nA, a, 2C5, secondary\nA, a, 2C6, primary",
        reductants="year, facility_id, material, amount, unit\n2020, A, coke, 100, t",
        options="[ghg]",
    )
    assert [(row["pollutant"], row["facility_id"]) for row in result.found("double-counting")] == [("CO2", "A")]
