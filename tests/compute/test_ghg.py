import pytest

from tests.support import ROOT, Result, near, refusal, write

PLANT = {
    "options": "[ghg]",
    "years": (2019, 2020),
    "activity": "2019,2C5,secondary,5000,t / 2020,2C5,secondary,5000,t",
    "facilities": "A,a,2C5,secondary",
    "facility_production": "2019,A,1000,t / 2020,A,2000,t",
}


def co2(result, plant="", source="process", year=2020):
    row = result.row("ghg", year=year, facility_id=plant, source=source, gas="CO2")
    return row["method"], row["value_t"]


def test_default_factors_by_route_and_the_countrys_own(compute):
    activity = (
        "+route / 2019,2C5,total,100,t, / 2020,2C5,primary,100,t,imperial-smelting / 2020,2C5,primary,200,t, / "
        "2020,2C5,secondary,400,t,"
    )
    result = compute(years=(2019, 2020), activity=activity, factors="2C5,secondary,CO2,0.45,t/t", options="[ghg]")
    assert co2(result, year=2019) == ("default", near(52))
    assert co2(result) == ("default", near(59 + 50 + 180))
    assert compute(activity=activity).rows("ghg") == []


def test_a_carbon_balance_in_all_its_forms_is_carried_forward(compute):
    reductants = (
        "+energy_gj_per_t,factor_kg_per_gj,factor_t_per_t / 2019,A,coke,120,t,,,, / 2019,A,plastics,12,t,0.5,,, / "
        "2019,A,coal,10,t,,25,90, / 2019,A,gas-coke,10,t,,,,3 / 2019,A,recovered-carbon,6,t,,,, / 2019,A,charcoal,12,t,,,,"
    )
    result = compute(**PLANT, reductants=reductants)
    balance = (120 * 0.83 + 6 - 6) * 44 / 12 + 22.5 + 30
    assert co2(result, "A", year=2019) == ("carbon-balance", near(balance))
    assert co2(result, "A", "biomass-memo", 2019)[1] == near(44 * 0.91)
    assert co2(result)[1] == near(2 * balance + 3000 * 0.2)
    assert [(row["year"], row["facility_id"]) for row in result.found("gap-filled")] == [(2020, "A")]


def test_the_latest_stack_test_outranks_a_balance_and_a_national_balance_all(compute):
    result = compute(
        **PLANT,
        stack_tests="2010,A,9,1, / 2018,A,4,10,1 / 2018,A,6,10,1 / 2021,A,9,1,",
        reductants="2020,A,coke,1,t, / 2019,,coke,1200,t,",
    )
    assert co2(result, "A") == ("stack-test", near(2000 * 0.4))
    assert co2(result)[1] == near(800 + 600)
    assert co2(result, year=2019) == ("carbon-balance", near(4400 * 0.83))


def test_a_plant_of_unknown_production_is_not_counted_twice(compute):
    result = compute(**PLANT | {"facility_production": "2019,A,1000,t"}, reductants="2020,A,coke,12,t,")
    assert (co2(result, "A")[1], co2(result)[1]) == (near(44 * 0.83), near(1000))
    assert result.found("facility-unusable", pollutant="CO2")


def test_cems_fills_gaps_and_replaces_calculated_co2_in_the_thresholds_only(compute):
    hours = ["00:00,10,1e8,10,1", "03:00,14,1e8,10,0.5", "01:00,,1e8,10,", "02:00,,,,"]
    result = compute(**PLANT, cems=" / ".join(["+operating_time", *(f"A,2020-05-01 {hour}" for hour in hours)]))
    measured = 5.18e-7 * (10 + 12 + 12 + 7) * 1e8 * 0.9
    assert (co2(result, "A", "measured"), co2(result)[1]) == (("cems", near(measured)), near(1000))
    assert result.row("ghg_thresholds", year=2020, threshold_t=1000)["co2e_t"] == near(measured)
    assert "2 hours" in result.found("gap-filled")[0]["message"]


@pytest.mark.parametrize(("gwp", "methane", "nitrous_oxide"), [("AR4", 25, 298), ("AR6", 27.9, 273)])
def test_combustion_with_the_chosen_warming_potentials(compute, gwp, methane, nitrous_oxide):
    result = compute(**PLANT | {"options": f'[ghg]\ngwp = "{gwp}"'}, combustion_units="A,Kettle,10")
    mmbtu = 10 * 8760 * 0.9
    co2e = {row["gas"]: row["co2e_t"] for row in result.rows("ghg", year=2020, facility_id="", source="combustion")}
    terajoules = mmbtu * 1.055056e-3
    assert co2e == {
        "CO2": near(mmbtu * 0.01447 * 44 / 12),
        "CH4": near(terajoules * 1e-3 * methane),
        "N2O": near(terajoules * 1e-4 * nitrous_oxide),
    }


@pytest.mark.parametrize(
    ("table", "rows", "place"),
    [
        ("reductants", "2020,A,coke,1,t,1.2", "reductants.csv, row 2, column carbon_content"),
        ("reductants", "2020,A,tyres,1,t,", "reductants.csv, row 2, column material"),
        ("reductants", "2020,A,recovered-carbon,1,t,", "reductants.csv, row 2, column amount"),
        ("cems", "A,2020-01-02 03:00,1,1, / a,02.01.2020 03:00,1,1,", "cems.csv, row 3: it repeats cems.csv row 2"),
        ("cems", "A,01/02/2020 03:00,1,1,", "does not tell day from month"),
        ("stack_tests", "2020,A,3,0,", "stack_tests.csv, row 2, column production_t_per_h"),
        ("stack_tests", "2020,A,3,,", "stack_tests.csv, row 2, column production_t_per_h"),
    ],
)
def test_bad_monitoring_data_is_refused_by_file_and_row(folder, table, rows, place):
    assert place in refusal(write(folder, **PLANT, **{table: rows}))


def test_the_epa_example_reproduces_its_tables_5_and_6(out):
    """The document rounds 232,200 t to 232,000 t, which the tolerance covers."""
    table_5 = {"P01": (38_250, 50_930), "P02": (25_538, 59_966), "P13": (11_394, 26_754), "": (270_250, 595_695)}
    with Result(ROOT / "inputs" / "epa-2006", out) as result:
        for plant, (process, combustion) in table_5.items():
            assert co2(result, plant, year=2006)[1] == near(process, 0.002)
            burnt = result.rows("ghg", facility_id=plant, source="combustion")
            assert sum(row["co2e_t"] for row in burnt) == near(combustion, 0.002)
        assert [(row["facilities"], row["co2e_t"]) for row in result.rows("ghg_thresholds")] == [
            (17, near(859_368, 0.002)),
            (16, near(852_791, 0.002)),
            (13, near(797_543, 0.002)),
            (0, 0),
        ]
