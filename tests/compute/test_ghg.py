"""Greenhouse gases from lead. IPCC 2006, volume 3, Table 4.21, in t of CO2 per t: imperial smelting 0.59, direct
smelting 0.25, secondary lead 0.20, an unsplit total 0.52. Coke holds 0.83 t of carbon per t, and charcoal 0.91.
"""

import pytest

from tests.support import lead, near, refusal, write

PLANT = {
    "options": "[ghg]",
    "years": (2019, 2020),
    "activity": """
        year, nfr, process,   amount, unit
        2019, 2C5, secondary, 5000,   t
        2020, 2C5, secondary, 5000,   t
    """,
    "facilities": """
        facility_id, name, nfr, process
        A,           a,    2C5, secondary
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2019, A,           1000,   t
        2020, A,           2000,   t
    """,
}
KETTLE = """
    facility_id, name,   rating_mmbtu_per_h
    A,           Kettle, 10
"""
KETTLE_MMBTU = 10 * 8760 * 0.9
CO2_T_PER_MMBTU = 0.01447 * 44 / 12


def co2(result, plant="", source="process", year=2020):
    row = result.row("ghg", year=year, facility_id=plant, source=source, gas="CO2")
    return row["method"], row["value_t"]


def test_default_factors_go_by_route_and_the_countrys_own_outranks_them(compute):
    tables = {
        "years": (2019, 2020),
        "activity": """
            year, nfr, process,   amount, unit, route
            2019, 2C5, total,     100,    t,
            2020, 2C5, primary,   100,    t,    imperial-smelting
            2020, 2C5, primary,   200,    t,
            2020, 2C5, secondary, 400,    t,
        """,
        "factors": """
            nfr, process,   pollutant, value, unit
            2C5, secondary, CO2,       0.45,  t/t
        """,
    }
    result = compute(**tables, options="[ghg]")
    assert co2(result, year=2019) == ("default", near(52))
    assert co2(result) == ("default", near(59 + 50 + 180))
    without = compute(**tables)
    assert without.rows("ghg") == []
    assert "Add [ghg]" in without.found("ignored-input", pollutant="CO2")[0]["message"]


def test_a_process_keeps_its_route_through_a_difference_a_split_and_an_extrapolation(compute):
    result = compute(
        years=(2017, 2021),
        activity="""
            year, nfr, process,   amount, unit, route
            2017, 2C5, total,     300,    t,
            2018, 2C5, primary,   100,    t,    imperial-smelting
            2018, 2C5, secondary, 50,     t,
            2019, 2C5, total,     170,    t,
            2019, 2C5, secondary, 50,     t,
            2020, 2C5, primary,   50,     t,    imperial-smelting
            2020, 2C5, primary,   50,     t,    direct-smelting
            2020, 2C5, secondary, 50,     t,
        """,
        options=lead('split_total = "shares"', 'extrapolate = "nearest"') + "\n[ghg]",
    )
    assert co2(result, year=2017)[1] == near(200 * 0.59 + 100 * 0.2)
    # Imperial smelting is all of primary lead in 2018, and half of it in 2020.
    assert co2(result, year=2019)[1] == near(120 * (0.75 * 0.59 + 0.25 * 0.25) + 50 * 0.2)
    assert co2(result, year=2021)[1] == near(50 * (0.59 + 0.25 + 0.2))


def test_listing_plants_does_not_change_national_co2(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit, route
            2020, 2C5, primary, 100,    t,    imperial-smelting
            2020, 2C5, primary, 300,    t,    direct-smelting
        """,
        facilities="""
            facility_id, name, nfr, process, route
            A,           a,    2C5, primary, imperial-smelting
            B,           b,    2C5, primary,
        """,
        facility_production="""
            year, facility_id, amount, unit
            2020, A,           80,     t
            2020, B,           160,    t
        """,
        options="[ghg]",
    )
    assert co2(result)[1] == near(100 * 0.59 + 300 * 0.25)
    # B makes half of what A leaves, and so half of the other 20 t of imperial smelting.
    assert (co2(result, "A")[1], co2(result, "B")[1]) == (near(80 * 0.59), near(10 * 0.59 + 150 * 0.25))


def test_a_carbon_balance_in_all_its_forms_is_carried_forward(compute):
    reductants = """
        year, facility_id, material,         amount, unit, carbon_content, energy_gj_per_t, factor_kg_per_gj, factor_t_per_t
        2019, A,           coke,             120,    t,    ,               ,                ,
        2019, A,           plastics,         12,     t,    0.5,            ,                ,
        2019, A,           coal,             10,     t,    ,               25,              90,
        2019, A,           gas-coke,         10,     t,    ,               ,                ,                 3
        2019, A,           recovered-carbon, 6,      t,    ,               ,                ,
        2019, A,           charcoal,         12,     t,    ,               ,                ,
    """
    result = compute(**PLANT, reductants=reductants)
    balance = (120 * 0.83 + 12 * 0.5 - 6) * 44 / 12 + 10 * 25 * 0.09 + 10 * 3
    assert co2(result, "A", year=2019) == ("carbon-balance", near(balance))
    assert co2(result, "A", "biomass-memo", 2019)[1] == near(44 * 0.91)
    assert co2(result)[1] == near(2 * balance + 3000 * 0.2)
    assert [(row["year"], row["facility_id"]) for row in result.found("gap-filled")] == [(2020, "A")]


def test_a_balance_that_lacks_months_is_incomplete_also_where_it_is_carried(compute):
    reductants = """
        year, facility_id, month, material, amount, unit
        2019, A,           1,     coke,     60,     t
        2019, A,           2,     coke,     60,     t
    """
    result = compute(**PLANT, reductants=reductants)
    assert co2(result, "A", year=2019)[1] == near(440 * 0.83)
    found = result.found("incomplete", pollutant="CO2", severity="warning")
    assert [(row["year"], "months 3-12 of 2019" in row["message"]) for row in found] == [(2019, True), (2020, True)]


def test_the_latest_stack_test_outranks_an_earlier_balance_and_a_national_balance_all(compute):
    result = compute(
        **PLANT,
        stack_tests="""
            year, facility_id, co2_t_per_h, production_t_per_h, fuel_co2_t_per_h
            2010, A,           9,           1,
            2018, A,           4,           10,                 1
            2018, A,           6,           10,                 1
            2021, A,           9,           1,
        """,
        reductants="""
            year, facility_id, material, amount, unit
            2019, A,           coke,     1,      t
            2019, ,            coke,     1200,   t
        """,
    )
    assert co2(result, "A") == ("stack-test", near(2000 * 0.4))
    assert result.row("ghg_contributions", year=2020, facility_id="A")["assumptions"] == "carried"
    # The balance of 2019 itself outranks the test of 2018.
    assert co2(result, "A", year=2019) == ("carbon-balance", near(0.83 * 44 / 12))
    assert co2(result)[1] == near(800 + 3000 * 0.2)
    assert co2(result, year=2019) == ("carbon-balance", near(4400 * 0.83))


def test_a_plant_of_unknown_production_is_not_counted_twice(compute):
    production = """
        year, facility_id, amount, unit
        2019, A,           1000,   t
    """
    reductants = """
        year, facility_id, material, amount, unit
        2020, A,           coke,     12,     t
    """
    result = compute(**PLANT | {"facility_production": production}, reductants=reductants)
    assert (co2(result, "A")[1], co2(result)[1]) == (near(44 * 0.83), near(5000 * 0.2))
    assert result.found("facility-unusable", pollutant="CO2", year=2020, facility_id="A")


def test_cems_fills_gaps_and_replaces_calculated_co2_in_the_thresholds_only(compute):
    cems = """
        facility_id, hour,             co2_pct, flow_scfh, moisture_pct, operating_time
        A,           2020-05-01 00:00, 10,      1e8,       10,           1
        A,           2020-05-01 03:00, 14,      1e8,       10,           0.5
        A,           2020-05-01 01:00, ,        1e8,       10,
        A,           2020-05-01 02:00, ,        ,          ,
    """
    result = compute(**PLANT, cems=cems)
    measured = 5.18e-7 * (10 + 12 + 12 + 14 / 2) * 1e8 * 0.9
    assert (co2(result, "A", "measured"), co2(result)[1]) == (("cems", near(measured)), near(5000 * 0.2))
    assert result.row("ghg_thresholds", year=2020, threshold_t=1000)["co2e_t"] == near(measured)
    assert "2 hours" in result.found("gap-filled")[0]["message"]


def test_combustion_takes_the_chosen_warming_potentials(compute):
    """In AR6, 27.9 for CH4 and 273 for N2O."""
    result = compute(**PLANT | {"options": '[ghg]\ngwp = "AR6"'}, combustion_units=KETTLE)
    co2e = {row["gas"]: row["co2e_t"] for row in result.rows("ghg", year=2020, facility_id="", source="combustion")}
    terajoules = KETTLE_MMBTU * 1.055056e-3
    assert co2e == {
        "CO2": near(KETTLE_MMBTU * CO2_T_PER_MMBTU),
        "CH4": near(terajoules * 1e-3 * 27.9),
        "N2O": near(terajoules * 1e-4 * 273),
    }


def test_an_idle_plant_burns_only_in_the_hours_that_are_given(compute):
    """A is idle in 2019 by its own figure. In 2020 the nation makes nothing, so nor does B, whatever its process."""
    result = compute(
        years=(2019, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2019, 2C5, primary,   100,    t
            2019, 2C5, secondary, 100,    t
            2020, 2C5, primary,   NO,     t
            2020, 2C5, secondary, 0,      t
        """,
        facilities="""
            facility_id, name, nfr, process,   capacity_t
            A,           a,    2C5, secondary, 100
            B,           b,    2C5, total,
            C,           c,    2C5, secondary, 300
        """,
        facility_production="""
            year, facility_id, amount, unit
            2019, A,           0,      t
        """,
        combustion_units="""
            facility_id, name,   rating_mmbtu_per_h, hours
            A,           Kettle, 10,
            A,           Boiler, 1,                  1000
            B,           Kettle, 10,
        """,
        options="[ghg]",
    )
    burnt = {
        year: [co2(result, plant, "combustion", year)[1] / CO2_T_PER_MMBTU for plant in "ABC"] for year in (2019, 2020)
    }
    assert burnt[2019] == near([900, KETTLE_MMBTU, 3 * (KETTLE_MMBTU + 900)])
    assert burnt[2020] == near([900, 0, 0])


def test_co2_is_0_only_where_nothing_is_known_to_have_been_made(compute):
    result = compute(
        years=(2018, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2018, 2C5, primary,   0,      t
            2018, 2C5, secondary, NE,     t
            2019, 2C5, primary,   0,      t
            2019, 2C5, secondary, NO,     t
            2020, 2C5, primary,   0,      t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C5, primary
        """,
        options="[ghg]",
    )
    assert [(row["year"], row["value_t"]) for row in result.rows("ghg", facility_id="")] == [(2019, 0), (2020, 0)]


def test_greenhouse_gases_stay_with_lead(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 5000,   t
            2020, 2C6, secondary, 9000,   t
        """,
        facilities="""
            facility_id, name, nfr, process
            A,           a,    2C6, secondary
        """,
        reductants="""
            year, facility_id, material, amount, unit
            2020, A,           coke,     12,     t
        """,
        combustion_units=KETTLE,
        options="[ghg]",
    )
    assert [(row["nfr"], row["facility_id"], row["value_t"]) for row in result.rows("ghg")] == [("2C5", "", near(1000))]
    assert len(result.found("ignored-input", pollutant="CO2", facility_id="A", severity="warning")) == 2


def test_co2_is_confidential_where_it_is_production_times_a_factor(compute):
    activity = """
        year, nfr, process,   amount, unit, confidential
        2017, 2C5, secondary, 5000,   t,
        2018, 2C5, secondary, 5000,   t,    yes
        2020, 2C5, secondary, 5000,   t,    yes
    """
    reductants = """
        year, material, amount, unit
        2020, coke,     300,    t
    """
    result = compute(years=(2017, 2020), activity=activity, reductants=reductants, options="[ghg]")
    assert [row["is_confidential"] for row in result.rows("ghg")] == [False, True, True, False]


REDUCTANTS = "year, facility_id, material, amount, unit, carbon_content"
CEMS = "facility_id, hour, co2_pct, flow_scfh"
STACK_TESTS = "year, facility_id, co2_t_per_h, production_t_per_h"


@pytest.mark.parametrize(
    ("table", "lines", "fault"),
    [
        ("reductants", [REDUCTANTS, "2020, A, coke, 1, t, 1.2"], "reductants.csv, row 2, column carbon_content"),
        ("reductants", [REDUCTANTS, "2020, A, tyres, 1, t,"], "reductants.csv, row 2, column material"),
        ("reductants", [REDUCTANTS, "2020, A, recovered-carbon, 1, t,"], "reductants.csv, row 2, column amount"),
        ("cems", [CEMS, "A, 2020-01-02 03:00, 1, 1", "a, 02.01.2020 03:00, 1, 1"], "row 3: it repeats cems.csv row 2"),
        ("cems", [CEMS, "A, 01/02/2020 03:00, 1, 1"], "does not tell day from month"),
        ("stack_tests", [STACK_TESTS, "2020, A, 3, 0"], "stack_tests.csv, row 2, column production_t_per_h"),
        ("stack_tests", [STACK_TESTS, "2020, A, 3,"], "stack_tests.csv, row 2, column production_t_per_h"),
    ],
)
def test_bad_monitoring_data_is_refused_by_file_and_row(folder, table, lines, fault):
    assert fault in refusal(write(folder, **PLANT, **{table: "\n".join(lines)}))
