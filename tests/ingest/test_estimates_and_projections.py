"""The rules of estimates, plants' factors, own processes, projections and proxies."""

from nfr_metals.ingest.inventory import read_inventory
from tests.support import write

ACTIVITY = "year, nfr, process, amount, unit\n2020, 2C5, secondary, 100, kt"
PLANTS = "facility_id, name, nfr, process, aliases\nA, Works A, 2C5, secondary, A1"


def rows(folder, table, *columns):
    inventory = read_inventory(folder)
    assert not any(inventory.faults.values())
    return [tuple(row[column] for column in columns) for row in inventory.tables[table].to_pylist()]


def faults(folder, table):
    return {(fault.row, fault.column): fault.remedy for fault in read_inventory(folder).faults[table]}


def test_estimates_alone_make_an_inventory_and_their_years_may_run_across(folder):
    estimates = """
        nfr,  pollutant, unit, covers, tier, 2019, 2020
        2C7c, Pb,        kg,   ,       2,    1914,
        2C7c, Pb,        t,    Extra,  ,     1,    0
        2C7c, Pb,        t,    extra,  ,     2,
    """
    write(folder, (2019, 2020), estimates=estimates)
    assert rows(folder, "estimates", "year", "value_g", "covers", "tier", "row") == [
        (2019, 1e6, "extra", None, 3),
        (2019, 1.914e6, "all", 2, 2),
        (2019, 2e6, "extra", None, 4),
        (2020, 0, "extra", None, 3),
    ]


def test_a_key_in_a_series_of_estimates_is_set_for_its_year_unless_notation_keys_has_one(folder):
    estimates = "nfr, pollutant, unit, 2018, 2019, 2020\n2C7c, Pb, t, NO, 2, NE"
    write(folder, (2018, 2020), estimates=estimates, notation_keys="nfr, pollutant, notation, year\n2C7c, Pb, IE, 2020")
    assert rows(folder, "estimates", "year") == [(2019,)]
    assert rows(folder, "notation_keys", "notation", "first_year", "last_year", "origin") == [
        ("IE", 2020, 2020, "notation_keys.csv row 2"),
        ("NO", 2018, 2018, "estimates.csv row 2"),
    ]


def test_another_file_may_give_the_year_of_an_empty_cell(folder):
    write(folder, (2019, 2020), activity="nfr, unit, 2019, 2020\n2C5, t, 5,")
    (folder / "activity").mkdir()
    (folder / "activity" / "new.csv").write_text("year,nfr,amount,unit\n2020,2C5,7,t", "utf-8")
    assert rows(folder, "activity", "year", "amount_t") == [(2019, 5), (2020, 7)]


def test_a_faulty_estimate_is_refused_by_its_row(folder):
    estimates = """
        year, nfr, pollutant, value, unit, covers, lower
        2020, 2C5, Pb,        1,     t,    all,
        2020, 2C5, Pb,        2,     t,    rest,
        2020, 2C5, Cd,        -1,    t,    ,
        2020, 2C5, Hg,        NE,    t,    rest,
        2020, 2C5, As,        1,     ,     ,
        2020, 2C5, Zn,        1,     t,    some,
        2020, 2C5, Ni,        1,     t,    ,       2
    """
    found = faults(write(folder, estimates=estimates), "estimates")
    assert set(found) == {(3, "value"), (4, "value"), (5, "value"), (6, "unit"), (7, "covers"), (8, "lower")}
    assert "estimates.csv row 2" in found[3, "value"] and "whole figure" in found[5, "value"]


def test_a_factor_may_name_a_plant_and_a_type_and_have_its_anchors_across(folder):
    factors = """
        nfr, pollutant, unit, facility_id, type,    2018, 2019, 2020
        2C5, Pb,        g/t,  a1,          ps,      2,    ,     1
        2C5, Pb,        g/t,  ,            ,        ,     3,
        2C5, Cd,        g/t,  ,            Unknown, ,     ,     4
    """
    write(folder, activity=ACTIVITY, facilities=PLANTS, factors=factors)
    assert rows(folder, "factors", "year", "factor_g_per_t", "facility_id", "type") == [
        (2018, 2, "A", "PS"),
        (2019, 3, "", "CS"),
        (2020, 4, "", "unknown"),
        (2020, 1, "A", "PS"),
    ]


def test_a_factor_that_could_never_meet_its_plant_is_refused(folder):
    factors = """
        nfr, process, pollutant, value, unit, facility_id
        2C5, ,        Pb,        1,     g/t,  B
        2C5, primary, Pb,        1,     g/t,  A
        2C6, ,        Pb,        1,     g/t,  A
        2C5, ,        CO2,       1,     t/t,  A
        2C5, ,        Cd,        ,      g/t,
    """
    found = faults(write(folder, activity=ACTIVITY, facilities=PLANTS, factors=factors), "factors")
    assert set(found) == {*((row, "facility_id") for row in (2, 3, 4, 5)), (6, "value")}


def test_a_process_of_ones_own_is_accepted_once_it_is_declared(folder):
    activity = "year, nfr, process, amount, unit\n2020, 2C1, Foundries, 200, kt"
    assert "own_processes" in faults(write(folder, activity=activity), "activity")[2, "process"]
    write(folder, options='[category.2C1]\nown_processes = ["foundries"]')
    assert rows(folder, "activity", "process") == [("foundries",)]


def test_settings_that_contradict_the_inventory_are_refused_by_their_line(folder):
    options = '[category.2C1]\nown_processes = ["sinter"]\n[projections]\nyears = [2030]\nbase_year = 2021\n'
    write(folder, options=f"{options}[grid]\nyears = [2019]", activity=ACTIVITY)
    assert sorted(fault.row for fault in read_inventory(folder).faults["settings"]) == [6, 9, 11]


def test_projections_take_the_fields_spellings_and_years_across(folder):
    projections = """
        scenario, nfr, pollutant, 2020, 2030, 2040
        WEM,      2C5, ,          1,    120 %,
        wam,      2C5, Dust,      ,     ,     0.5
    """
    write(folder, activity=ACTIVITY, projections=projections)
    assert rows(folder, "projections", "scenario", "year", "process", "pollutant", "ratio") == [
        ("WM", 2020, "", "", 1),
        ("WM", 2030, "", "", 1.2),
        ("WaM", 2040, "", "dust", 0.5),
    ]


def test_faulty_ratios_and_places_are_refused_by_their_rows(folder):
    projections = """
        scenario, year, nfr, ratio
        WM,       2030, 2C5, -1
        BAU,      2030, 2C5, 1
        WM,       2019, 2C5, 1
        WM,       2020, 2C5, 1.1
    """
    proxies = """
        nfr, longitude, latitude, weight
        2C5, 181,       50,       1
        2C5, 8,         -91,      1
        2C6, 8,         50,       0
    """
    write(folder, activity=ACTIVITY, projections=projections, proxies=proxies)
    assert set(faults(folder, "projections")) == {(2, "ratio"), (3, "scenario"), (4, "year"), (5, "ratio")}
    assert set(faults(folder, "proxies")) == {(2, "longitude"), (3, "latitude"), (4, "weight")}
