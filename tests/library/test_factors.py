"""The library's numbers, against the EEA's database and against each other."""

from dataclasses import astuple

import pytest

from nfr_metals.library import vocabulary
from nfr_metals.library.editions import editions, newest
from nfr_metals.library.files import read_rows
from tests.support import near, sample

ALL_EDITIONS = [edition for by_year in editions().values() for edition in by_year.values()]
SIZE_CLASSES = {"particle > 10 μm": "coarse", "10 μm > particle > 2.5 μm": "medium", "2.5 μm > particle": "fine"}


def factors(guidebook, table, nfr="2C5"):
    return {row.pollutant: row for row in editions()[nfr][guidebook].default_factors if row.table == table}


def passing(guidebook, device):
    return {row.target: row.passing for row in editions()["2C5"][guidebook].efficiencies if row.device == device}


@pytest.fixture(scope="module")
def database():
    rows = read_rows(sample("eea-factor-database-metals.csv"))
    return [row | {"nfr": row["NFR"].replace(".", ""), "table": row["Table"][len("Table_") :]} for row in rows]


def numbers(*cells, scale=1):
    return [float(cell.lstrip(">")) * scale if cell else None for cell in cells]


def test_the_factors_are_those_of_the_eea_database(database):
    theirs = {
        (row["nfr"], row["table"], vocabulary.pollutant(row["Pollutant"])): row
        for row in database
        if not row["Abatement"] and row["Unit"] != "ton/ha/year"  # storage is by area
    }
    ours = {
        (nfr, factor.table.replace(".", "-"), factor.pollutant): factor
        for nfr in editions()
        for factor in newest(nfr).default_factors
    }
    worked_back = {("2C1", table, "PAH4") for table in ("3-1", "3-15", "3-18")}
    assert ours.keys() - theirs.keys() == worked_back | {("2C5", "3-5", "SOx")}
    other_units = set()
    for key, row in theirs.items():
        factor = ours[key]
        value, *bounds = numbers(row["Value"], row["CI_lower"], row["CI_upper"])
        assert float(factor.printed_value) == value, key
        # Where the printed chapter was at hand it wins, and the database rounds some of its bounds otherwise.
        margin = 0.02 if newest(key[0]).checked_against_print else 1e-12
        own_bounds = (factor.printed_lower, factor.printed_upper) if factor.printed_upper else ("0", "1.2")
        assert numbers(*own_bounds) == [near(bound, margin) for bound in bounds], key
        if factor.printed_unit != row["Unit"].replace("/ton", "/Mg"):
            other_units.add(key)
    assert other_units == {("2C5", "3-4", "PCB")}


def test_the_efficiencies_are_those_of_the_eea_database_without_steel(database):
    theirs = [row for row in database if row["Abatement"] and row["nfr"] != "2C1"]
    matched = set()
    for row in theirs:
        edition = newest(row["nfr"])
        (own,) = [
            own
            for own in edition.efficiencies
            if own.name.lower().startswith(row["Abatement"].lower().removesuffix("s"))
            and (own.table, own.target) == (row["table"], SIZE_CLASSES.get(row["Pollutant"], row["Pollutant"]))
        ]
        matched.add((edition.nfr, *astuple(own)))
        assert 1 - own.passing == near(float(row["Value"])), row
        assert own.has_interval == bool(row["CI_upper"]), row
        if own.has_interval:
            margin = 0.02 if edition.checked_against_print else 1e-9
            bounds = [near(bound, margin) for bound in numbers(row["CI_lower"], row["CI_upper"])]
            assert [1 - own.passing_upper, 1 - own.passing_lower] == bounds, row
    assert len(matched) == len(theirs) == sum(len(newest(nfr).efficiencies) for nfr in editions())


@pytest.mark.parametrize(
    ("device", "unabated", "abated", "pollutants"),
    [
        ("dry-esp", "3-2", "3.4", "Pb Cd Hg As"),
        ("state-of-the-art-fabric-filter", "3-2", "3.5", "Pb Cd Hg As"),
        ("carbon-injection", "3-2", "3.6", "Pb Cd Hg As"),
        ("dry-esp", "3-4", "3.11", "Pb Cd As"),
        ("state-of-the-art-fabric-filter", "3-4", "3.12", "Pb Cd As"),
    ],
)
def test_the_2023_efficiencies_give_the_abated_tables_of_2009(device, unabated, abated, pollutants):
    for name in pollutants.split():
        computed = factors(2023, unabated)[name].factor_g_per_t * passing(2023, device)[name]
        assert float(f"{computed:.2g}") == near(factors(2009, abated)[name].factor_g_per_t)


def test_the_errata_of_lead_are_applied_and_the_printed_values_kept():
    cadmium, zinc, dust = factors(2023, "3-4")["Cd"], factors(2023, "3-1")["Zn"], factors(2009, "3.13")["PM2.5"]
    assert (cadmium.printed_value, cadmium.printed_lower, cadmium.lower_g_per_t) == ("15", "20", None)
    assert (zinc.printed_upper, zinc.upper_g_per_t) == ("", 1.2)
    assert (dust.printed_upper, dust.upper_g_per_t) == ("29", near(2900))
    assert passing(2009, "bat-plant") == {"coarse": 0.012, "medium": 0.038, "fine": 0.1}


def test_the_errata_of_the_database_stand_beside_their_rows():
    black_carbon, pah = factors(2023, "3-8", "2C1")["BC"], factors(2023, "3-15", "2C1")["PAH4"]
    assert (black_carbon.printed_upper, black_carbon.upper_g_per_t) == ("0.34", None)
    assert (pah.factor_g_per_t, pah.upper_g_per_t) == (0.48, None)
    assert "worked back" in pah.remark
    assert "doubtful" in factors(2023, "3-4", "2C3")["HCB"].remark


def test_a_share_of_pm25_is_held_in_grams_per_gram():
    black_carbon = factors(2023, "3-1", "2C2")["BC"]
    assert black_carbon.printed == "10 % of PM2.5"
    assert black_carbon.is_share_of_pm25
    assert (black_carbon.factor_g_per_t, black_carbon.upper_g_per_t) == (near(0.1), near(0.2))


@pytest.mark.parametrize("edition", ALL_EDITIONS, ids=lambda edition: f"{edition.nfr}-{edition.guidebook}")
def test_every_factor_has_a_reference_and_lies_in_its_interval(edition):
    assert edition.default_factors or edition.nfr == "2C4"
    for row in edition.default_factors:
        assert row.reference
        assert row.lower_g_per_t is None or row.lower_g_per_t <= row.factor_g_per_t <= row.upper_g_per_t
        assert row.lower_g_per_t is not None or row.remark


def test_only_lead_and_other_metals_were_checked_against_print():
    assert {edition.nfr for edition in ALL_EDITIONS if edition.checked_against_print} == {"2C5", "2C7c"}
