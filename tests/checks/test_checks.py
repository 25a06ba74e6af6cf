"""One inventory raises no finding at all, and each case spoils it in one way."""

import pytest

from tests.support import lead


def activity(*amounts, process="secondary"):
    return " / ".join(f"{year},2C5,{process},{amount},t" for year, amount in enumerate(amounts, 2017))


def reports(pollutant, *kilograms):
    return " / ".join(f"{year},A,{pollutant},{kg},kg" for year, kg in enumerate(kilograms, 2017))


NATIONAL = "2017,1A1a,Pb,0.04,t / 2020,1A1a,Pb,0.04,t / 2020,1A2b,NOx,1,kt"
CLEAN = {
    "years": (2017, 2020),
    "options": "[ghg]",
    "activity": activity(10_000, 11_000, 10_000, 17_000),
    "facilities": "A,a,2C5,secondary",
    "facility_production": "2017,A,5000,t / 2018,A,5000,t / 2019,A,5000,t / 2020,A,5000,t",
    "releases": reports("Pb", 5, 6, 5, 7),
    "allocation": "A,Pb,2C5,1",
    "notation_keys": "+first_year / 2C5,NOx,IE,2020",
    "national": NATIONAL,
    "previous": "2017,2C5,SOx,0.046,kt",
    "reductants": " / ".join(f"{year},A,coke,300,t,0.9" for year in range(2017, 2021)),
    "cems": "A,2020-01-01 00:00,10,2e8,",
}
SPOILT = [
    ("factor-outside-interval", {"factors": "2C5,,Cd,0.11,g/t"}, "Cd", 2017),
    ("unit-slip", {"factors": "2C5,,PCB,2.6,g/t"}, "PCB", 2017),
    ("unit-slip", {"factors": "2C5,,SOx,5,g/t"}, "SOx", 2017),
    ("dust-order", {"factors": "2C5,,PM10,21,g/t"}, "PM10", 2017),
    ("metals-exceed-dust", {"factors": "2C5,,Cu,19,g/t"}, "TSP", 2017),
    ("series-jump", {"activity": activity(10_000, 11_000, 10_000, 20_000)}, "", 2020),
    ("series-jump", {"factors": "+year / 2C5,,Ni,2,g/t,2017 / 2C5,,Ni,0.9,g/t,2018"}, "Ni", 2018),
    ("method-break", {"releases": reports("Pb", 10, 10, 10)}, "Pb", 2020),
    ("facilities-exceed-total", {"releases": reports("Pb", 12), "options": lead("tier = 2")}, "Pb", 2017),
    ("facility-outlier", {"releases": reports("Pb", 5, 5, 5, 51)}, "Pb", 2020),
    ("key-category-tier-1", {"options": lead("tier = 1")}, "Pb", 2020),
    ("included-elsewhere", {"national": NATIONAL.replace("1,kt", "NE,kt")}, "NOx", 2020),
    ("double-counting", {"allocation": "A,Pb,2C5,1 / A,Pb,2C7a,0.1"}, "Pb", 2017),
    ("double-counting", {"releases": reports("SOx", 25_000), "national": "2017,1A2b,SOx,1,kt"}, "SOx", 2017),
    ("double-counting", {"national": f"{NATIONAL} / 2018,2C5,Cd,IE,"}, "Cd", 2018),
    ("recalculation", {"previous": "2017,2C5,SOx,0.045,kt"}, "SOx", 2017),
    ("recalculation", {"previous": "2018,2C5,Hg,1,t"}, "Hg", 2018),
    ("unreported-above-threshold", {"factors": "2C5,,Ni,11,g/t"}, "Ni", 2017),
    ("outdated-guidebook", {"options": lead("guidebook = 2009")}, "", None),
    ("confidential-derivable", {"activity": "+confidential / 2020,2C5,secondary,9000,t,yes"}, "", 2020),
    ("ghg-plausibility", {"reductants": "2017,A,coke,400,t,0.66"}, "CO2", 2017),
    ("ghg-plausibility", {"reductants": "2017,A,coke,400,t, / 2018,A,coke,300,t,"}, "CO2", 2018),
    ("ghg-plausibility", {"cems": "A,2020-01-01 00:00,10,2.4e8,"}, "CO2", 2020),
    ("incomplete", {"reductants": "+month / 2020,A,coke,300,t,,1"}, "CO2", 2020),
    (
        "incomplete",
        {"facilities": "A,a,2C5,secondary / B,b,2C5,secondary", "combustion_units": "A,Kiln,1"},
        "CO2",
        2017,
    ),
    ("unmatched-note", {"notes": "2C5,series-jump,It has gone."}, "", None),
    ("ignored-input", {"notation_keys": "+frist_year / 2C5,NOx,IE,2020"}, "", None),
    ("annex-vi", {"releases": reports("Pb", 201, 201, 201, 201)}, "", 2020),
]


def test_sound_inputs_raise_no_finding(compute):
    assert compute(**CLEAN).rows("findings") == []


@pytest.mark.parametrize(("check", "change", "pollutant", "year"), SPOILT, ids=[case[0] for case in SPOILT])
def test_each_check_fires(compute, check, change, pollutant, year):
    assert compute(**CLEAN | change).found(check, severity="warning", pollutant=pollutant, year=year)


def test_a_slip_is_one_row_that_names_its_power_and_comes_first(compute):
    first, *rest = compute(**CLEAN | {"factors": "2C5,,PCB,2.6,g/t / 2C5,,Cd,0.11,g/t"}).rows("findings")
    assert (first["check"], first["year"], first["last_year"]) == ("unit-slip", 2017, 2020)
    assert "10⁶" in first["message"]
    assert [row["pollutant"] for row in rest if row["check"] == "factor-outside-interval"] == ["Cd"]


def test_the_guidebooks_unabated_factors_are_no_slip(compute):
    result = compute(activity="2020,2C5,secondary,1,kt", technologies="2020,2C5,secondary,unabated,,1")
    assert result.found("factor-outside-interval", pollutant="TSP")
    assert not result.found("unit-slip")


def test_a_note_explains_its_years_only_and_limits_are_settings(compute):
    notes = "+pollutant,year,last_year / 2C5,factor-outside-interval,Measured.,Cd,2017,2018"
    result = compute(
        **CLEAN | {"factors": "2C5,,Cd,0.11,g/t", "notes": notes, "options": "[checks]\njump_factor = 1.6"}
    )
    found = result.found("factor-outside-interval")
    assert [(row["year"], row["explanation"]) for row in found] == [(2019, ""), (2017, "Measured.")]
    assert result.found("series-jump", year=2020)
