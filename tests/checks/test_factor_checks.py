"""Factors, dust and reports that cannot be believed.

Guidebook 2023, secondary lead, in g/t: SOx 5,000, TSP 20, PM10 16, PM2.5 8, Pb 1.1 (0.5 to 2.5), Cd 0.05 (0 to 0.1),
As 0.3, PCB 2.6e-6, and no Hg. Primary lead: Pb 4.1. Tier 1: Hg 0.1.
"""

from tests.support import lead

SECONDARY = """
    year, nfr, process,   amount, unit
    2019, 2C5, secondary, 10000,  t
    2020, 2C5, secondary, 10000,  t
"""


def messages(result, check):
    return {row["pollutant"]: row["message"] for row in result.found(check, severity="warning")}


def test_an_implied_factor_is_outside_its_interval_or_a_slip_but_not_both(compute):
    factors = """
        nfr, pollutant, value, unit
        2C5, Pb,        2.5,   g/t
        2C5, Cd,        0.11,  g/t
        2C5, As,        0.9,   mg/t
        2C5, SOx,       16,    g/t
        2C5, PCB,       2.6,   g/t
    """
    result = compute(years=(2019, 2020), activity=SECONDARY, factors=factors)
    # As is three times a thousandth of its default, and SOx 3.2 times. Pb is on its bound.
    assert set(messages(result, "factor-outside-interval")) == {"Cd", "SOx"}
    slips = messages(result, "unit-slip")
    assert set(slips) == {"As", "PCB"}
    assert "(10^3) times too low" in slips["As"]
    assert "(10^6) times too high" in slips["PCB"]
    first = result.rows("findings")[0]
    assert (first["check"], first["year"], first["last_year"]) == ("unit-slip", 2019, 2020)


def test_each_own_factor_is_tried_for_a_slip_where_the_implied_factor_hides_it(compute):
    result = compute(
        activity="""
            year, nfr,  process,     amount, unit
            2020, 2C5,  secondary,   200,    kt
            2020, 2C5,  primary,     35,     kt
            2020, 2C3,  primary,     35,     kt
            2020, 2C7c, galvanising, 900,    kt
        """,
        factors="""
            nfr,  process,     pollutant, value, unit
            2C5,  primary,     Pb,        6,     mg/t
            2C5,  secondary,   Hg,        0.1,   kg/t
            2C5,  secondary,   CO2,       0.2,   kg/t
            2C3,  primary,     BC,        0.023, % of PM2.5
            2C7c, galvanising, TSP,       0.016, kg/t
        """,
        options="[ghg]",
    )
    slips = messages(result, "unit-slip")
    # Galvanising is not held against precious metals' 16 kg/t.
    assert set(slips) == {"Pb", "Hg", "CO2", "BC"}
    assert "Table 3-1" in slips["Hg"]
    assert "(10^2) times too low" in slips["BC"]


def test_the_guidebooks_unabated_factors_are_no_slip(compute):
    technologies = """
        year, nfr, process,   technology, share
        2020, 2C5, secondary, unabated,   1
    """
    result = compute(activity=SECONDARY, technologies=technologies)
    assert result.found("factor-outside-interval", pollutant="TSP")
    assert not result.found("unit-slip")


def test_dust_fractions_and_the_metals_in_dust_must_fit(compute):
    """Primary lead's own table has more metals than dust: Pb 4.1 and Zn 0.6 g/t, against 4.5 g/t of TSP."""
    result = compute(
        years=(2019, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2019, 2C5, primary,   10000,  t
            2019, 2C5, secondary, 0,      t
            2020, 2C5, primary,   0,      t
            2020, 2C5, secondary, 10000,  t
        """,
        factors="""
            nfr, process,   pollutant, value, unit
            2C5, secondary, PM10,      21,    g/t
            2C5, secondary, BC,        9,     g/t
            2C5, secondary, Cu,        19,    g/t
        """,
    )
    found = result.found("dust-order", kind="part-above-whole")
    assert [(row["pollutant"], row["year"]) for row in found] == [("PM10", 2020), ("BC", 2020)]
    own, guidebooks = result.found("metals-exceed-dust")
    assert (own["year"], own["severity"], guidebooks["year"], guidebooks["severity"]) == (2020, "warning", 2019, "info")
    assert "The Guidebook's own tables" in guidebooks["message"]


def test_a_report_far_above_the_registers_threshold_is_implausible(compute):
    """The thresholds are 200 kg for Pb and Zn, 0.1 g for dioxins and 50 kg for the four PAHs together."""
    result = compute(
        activity="""
            year, nfr,  process, amount, unit
            2020, 2C7c, alloys,  10000,  t
        """,
        facilities="""
            facility_id, name, nfr,  process
            A,           a,    2C7c, alloys
        """,
        releases="""
            year, facility_id, pollutant, amount, unit, medium
            2020, A,           PCDD/F,    1000,   kg,   air
            2020, A,           BaP,       501,    t,    air
            2020, A,           Pb,        2000,   t,    air
            2020, A,           Zn,        9000,   t,    water
            2010, A,           Zn,        9000,   t,    air
        """,
    )
    assert set(messages(result, "implausible")) == {"PCDD/F", "BaP"}


def test_reports_are_held_against_the_plants_other_years_and_the_figure(compute):
    """At Tier 2 the figures are 11 kg of Pb and 3 kg of As."""
    result = compute(
        activity=SECONDARY,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, secondary
        """,
        releases="""
            year, facility_id, pollutant, amount, unit
            2017, A,           Pb,        1,      kg
            2018, A,           Pb,        1,      kg
            2019, A,           Pb,        1,      kg
            2020, A,           Pb,        11,     kg
            2019, A,           As,        0.1,    kg
            2020, A,           As,        3.1,    kg
        """,
        options=lead("tier = 2"),
    )
    assert set(messages(result, "facility-outlier")) == {"Pb"}
    assert set(messages(result, "facilities-exceed-total")) == {"As"}


def test_metals_above_dust_warn_behind_a_device_that_spares_the_metals(compute):
    """Unabated secondary lead has 5,800 g/t of Pb in 14,800 g/t of dust, and the filter takes over 99 % of the dust."""
    result = compute(
        activity="year, nfr, process, amount, unit\n2020, 2C5, secondary, 1, kt",
        technologies="""
            year, nfr, process,   technology, abatement,            share
            2020, 2C5, secondary, unabated,   modern-fabric-filter, 1
        """,
    )
    assert result.row("findings", check="metals-exceed-dust")["severity"] == "warning"
