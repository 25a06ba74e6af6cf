"""The command `plants`. The rows are made up."""

import csv
import io

import pytest

from nfr_metals.cli.commands.plants import plants
from nfr_metals.faults import Refusal
from tests.registers import Reading, csv_text, with_releases

EEA = """
    countryName | Year | EPRTRAnnexIMainActivity | FacilityInspireId | facilityName | Longitude | Latitude | Pollutant | Releases
    Germany     | 2018 | 2(e)(i)                 | OLD               | Lead works   | 7.1       | 50.1     | Lead      | 250.5
    Germany     | 2019 | 2(e)(i)                 | NEW               | Smelter      | 7.1001    | 50.1     | Lead      | 300
    Germany     | 2020 | 2(e)(i)                 | NEW               | Smelter AG   | 7.1001    | 50.1     | Lead      | 6.5
    Germany     | 2020 | 2(b)                    | STEEL             | Steelworks   | 8         | 51       | Zinc      | 900
    Germany     | 2020 | 3(e)                    | GLASS             | Glassworks   | 9         | 52       | Lead      | 210
    Germany     | 2020 | 1(c)                    | POWER             | Power plant  | 10        | 53       | Mercury   | 50
    France      | 2020 | 2(e)(i)                 | ABROAD            | Fonderie     | 2         | 48       | Lead      | 900
"""


@pytest.fixture
def listed(tmp_path, capsys):
    def run(*contents, **options):
        paths = [tmp_path / f"{number}.csv" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(csv_text(content, ";"), "utf-8")
        plants(paths, **options)
        printed = capsys.readouterr()
        run.messages = printed.err
        return list(csv.DictReader(io.StringIO(printed.out)))

    return run


def cells(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def test_non_ferrous_works_come_first_then_steel_then_other_lead_emitters(listed):
    assert cells(listed(EEA, country="DE"), "facility_id", "name", "industry", "latest_releases") == [
        ("OLD", "Lead works", "non-ferrous", "Pb 250 kg (2018)"),
        ("NEW", "Smelter AG", "non-ferrous", "Pb 6.5 kg (2020)"),
        ("STEEL", "Steelworks", "iron and steel", "Zn 900 kg (2020)"),
        ("GLASS", "Glassworks", "", "Pb 210 kg (2020)"),
    ]


def test_ids_at_one_place_name_each_other(listed):
    assert cells(listed(EEA, country="DE")[:3], "years_in_register", "likely_same_plant") == [
        ("2018", "NEW (same place)"),
        ("2019-2020", "OLD (same place)"),
        ("2020", ""),
    ]


def test_a_file_without_the_country_is_refused_with_those_that_it_has(listed):
    with pytest.raises(Refusal, match=r"no rows of Poland \(PL\), only of France \(FR\), Germany \(DE\)"):
        listed(EEA, country="PL")


def test_an_amount_that_cannot_be_read_is_named(listed):
    listed(EEA.replace("900\n", "n/a\n"), country="DE")
    assert 'row 5, column Releases: found "n/a"' in listed.messages


def test_the_finnish_releases_are_joined_with_the_registers_list_of_plants(listed):
    releases = """
        Facility_INSPIRE_ID | facilityId | reportingYear | pollutantCode  | medium | totalPollutantQuantityKg
        FI/7                | 007        | 2019          | NIANDCOMPOUNDS | AIR    | 1690.0
        FI/7                | 007        | 2019          | PBANDCOMPOUNDS | WATER  | 25.0
        FI/8                | 008        | 2019          | NIANDCOMPOUNDS | AIR    | 60.0
    """
    works = """
        Facility_INSPIRE_ID | facilityId | nameOfFeature | mainActivityCode | pointGeometryLon | pointGeometryLat
        FI/7                | 007        | Sulatto       | 2(e)(i)          | 22.1             | 61.3
        FI/8                | 008        | Voimalaitos   | 1(c)             | 25.0             | 60.2
    """
    assert cells(listed(releases, works), "facility_id", "aliases", "name", "longitude", "latest_releases") == [
        ("007", "FI/7", "Sulatto", "22.1", "Ni 1,690 kg (2019)")
    ]


def test_settings_give_the_mapping_of_a_national_register(listed, tmp_path):
    (tmp_path / "mapping.toml").write_text("""
        [register]
        columns = { year = "An", facility_id = "Id", pollutant = "Polluant", amount = "Kg", name = "Nom", activity = "APE" }
        unit = "kg"
        add_rows = true
    """)
    register = """
        Id | Nom      | APE    | An   | Polluant   | Kg
        01 | Fonderie | 24.43Z | 2020 | Plomb (Pb) | 310
        01 | Fonderie | 24.43Z | 2020 | Plomb (Pb) | 40
        02 | Aciérie  | 2410Z  | 2020 | Zinc (Zn)  | 900
        03 | Centrale | 35.11Z | 2020 | Zinc (Zn)  | 500
    """
    assert cells(listed(register, settings=tmp_path / "mapping.toml"), "name", "industry", "latest_releases") == [
        ("Fonderie", "non-ferrous", "Pb 350 kg (2020)"),
        ("Aciérie", "iron and steel", "Zn 900 kg (2020)"),
    ]


def test_the_list_serves_as_facilities_once_nfr_and_process_are_filled_in(folder):
    with_releases(folder, csv_text(EEA))
    plants([folder / "releases"], country="DE", out=folder / "_candidates.csv")
    header, _, smelter, *_ = (folder / "_candidates.csv").read_text("utf-8").splitlines()
    (folder / "facilities.csv").write_text(f"{header}\n{smelter.replace('AG,,', 'AG,2C5,secondary')}\n", "utf-8")
    read = Reading(folder)
    assert read.air_kg == {(2019, "Pb"): 300, (2020, "Pb"): 6.5}
    assert [finding.check for finding in read.inventory.findings if finding.severity == "warning"] == [
        "facility-renumbered"
    ]
