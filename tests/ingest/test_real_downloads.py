"""Real downloads are read unedited, and the manual's mappings are held to them. Amounts are those of the files."""

import re
import shutil

import pytest

from nfr_metals.ingest.settings import read_register_settings
from nfr_metals.tasks.plant_list import survey
from tests.ingest.folders import Read
from tests.registers import Reading
from tests.support import ROOT, near, sample, write


def from_the_manual(heading):
    section = (ROOT / "docs" / "downloads.md").read_text("utf-8").split(f"### {heading}\n")[1]
    return re.search(r"```toml\n(.*?)```", section, re.DOTALL)[1]


def with_downloads(folder, files, mapping, country, plant=None):
    """`files` maps each name in the folder to its sample."""
    plants = {"facilities": f"facility_id,name,nfr,process\n{plant},Works,2C5,primary"} if plant else {}
    write(folder, (1990, 2025), mapping, country=country, **plants)
    for name, source in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(sample(source), folder / name)
    return folder


def candidates(folder):
    return survey([folder / "releases"], read_register_settings(folder / "inventory.toml")).candidates


def test_canadas_six_columns_of_air_are_added_and_its_naics_codes_are_understood(folder):
    with_downloads(folder, {"releases/npri.csv": "prtr/npri-ammonia.csv"}, from_the_manual("Canada"), "CA", "4868")
    read = Reading(folder)
    assert (read.air_kg[2019, "NH3"], read.warnings) == (near(210.614 + 218.306 + 9.302), [])
    assert {one.facility_id: one.industry for one in candidates(folder)}["1070"] == "iron and steel"


def test_mexicos_year_comes_from_the_name_and_plants_shows_the_lead_that_check_reads(folder):
    files = {f"releases/em_{year}.csv": f"prtr/retc-mexico-em_{year}.csv" for year in (2021, 2022)}
    read = Reading(with_downloads(folder, files, from_the_manual("Mexico"), "MX", "MMP0503500055"))
    assert (read.air_kg[2022, "Pb"], read.warnings) == (near(3993.3), [])
    assert {one.facility_id: one.latest_releases for one in candidates(folder)}["MMP0503500055"].startswith(
        "Pb 3,993 kg"
    )


def test_norways_substance_comes_from_the_name(folder):
    files = {"releases/norske_CO2.xlsx": "prtr/norway-norske-utslipp.xlsx"}
    read = Reading(with_downloads(folder, files, from_the_manual("Norway"), "NO", "5120"))
    assert read.air_kg == {(2020, "Carbon dioxide (CO2)"): 6000e3, (2021, "Carbon dioxide (CO2)"): 5700e3}
    assert read.warnings == []
    assert {one.name: one.industry for one in candidates(folder)}["Boliden odda"] == "non-ferrous"


def test_germanys_columns_are_pollutants_and_those_left_out_are_named(folder):
    files = {"releases/lps_2015.csv": "prtr/uba-lps-germany.csv"}
    read = Reading(with_downloads(folder, files, from_the_manual("Germany"), "DE", "06-05-900-0877505"))
    assert read.air_kg == {(2015, "NOx"): 0.26e6, (2015, "SOx"): 0.763e6, (2015, "Pb"): 1380, (2015, "Cd"): 20}
    (warning,) = read.warnings
    assert 'were not read: "Hg (t)".' in warning


def test_frances_list_of_plants_is_joined_to_its_releases(folder):
    files = {f"releases/{name}.csv": f"prtr/irep-2015-{name}.csv" for name in ("emissions", "etablissements")}
    read = Reading(with_downloads(folder, files, from_the_manual("France"), "FR", "061.04505"))
    assert read.air_kg[2015, "Pb"] == 629
    with_list = {one.facility_id for one in candidates(folder)}
    (folder / "releases" / "etablissements.csv").unlink()
    assert with_list > {one.facility_id for one in candidates(folder)}


def test_frances_present_layout_is_read_by_the_same_mapping(folder):
    files = {"releases/emissions.csv": "prtr/irep-2023-emissions.csv"}
    assert Reading(with_downloads(folder, files, from_the_manual("France"), "FR", "0005100333")).air_kg == {
        (2023, "Zn"): 253
    }


LEAD = 'columns = { amount = "tonnes" }\nvalues = { nfr = "2C5", unit = "t" }'
GOLD_AND_SILVER = """columns = { amount = "tonnes" }
values = { nfr = "2C7c", process = "precious-metals", unit = "t" }
only = { edition = 2026 }
add_rows = true"""
CRT = """columns = { year = "inventory_year", nfr = "category_code", amount = "activity_value_kt" }
unit = "kt"
only = { category_code = "2.C.*" }
ignore = ["activity_value_tonnes", "implied_*"]"""


@pytest.mark.parametrize(
    ("name", "mapping", "country", "figure", "tonnes"),
    [
        ("worldsteel-pig-iron.xlsx", None, "AT", (2019, "2C1", "pig-iron"), 5750e3),
        ("usgs-pig-iron.xlsx", None, "AT", (2021, "2C1", "pig-iron"), 6144e3),
        ("usgs-lead-refinery-production.csv", LEAD, "DE", (1991, "2C5", "secondary"), 201_700),
        (
            "usgs-precious-metal-refining.csv",
            GOLD_AND_SILVER,
            "US",
            (2024, "2C7c", "precious-metals"),
            180 + 89 + 1140 + 955,
        ),
        ("kazakhstan-crt-activity.csv", CRT, "KZ", (2022, "2C1", "sinter"), 4_837_237),
        ("romania-worked-back.csv", "", "RO", (1990, "2C2", "total"), 142_000),
    ],
)
def test_a_statistic_is_read_as_it_was_published(folder, name, mapping, country, figure, tonnes):
    settings = (
        from_the_manual("A world table")
        if mapping is None
        else mapping and f'[[download]]\nfiles = "activity/*"\n{mapping}'
    )
    read = Read(with_downloads(folder, {f"activity/{name}": f"activity/{name}"}, settings, country))
    figures = zip(*(read.column("activity", column) for column in ("year", "nfr", "process")), strict=True)
    assert dict(zip(figures, read.column("activity", "amount_t"), strict=True))[figure] == near(tonnes)
    assert read.warnings == ""


def test_the_us_greenhouse_gas_reports_are_read_as_releases(folder):
    mapping = """
        [[download]]
        files = "releases"
        amounts = { lead_production_t_co2e = { pollutant = "CO2", unit = "t" } }
        ignore = ["*_co2e"]
    """
    read = Reading(
        with_downloads(folder, {"releases/r.csv": "prtr/ghgrp-lead-subpart-r.csv"}, mapping, "US", "1002231")
    )
    assert (read.air_kg[2010, "Carbon dioxide (CO2)"], read.warnings) == (26236e3, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "country"),
    [
        ("eea-long-nordics.csv", "SE"),
        ("eea-reshaped-austria.csv", "AT"),
        ("eea-reshaped-belgium-metals.tsv", "BE"),
        ("eea-reshaped-bulgaria-metals.tsv", "BG"),
        ("eea-wide-denmark-cp1252.csv", "DK"),
        ("eea-wide-denmark-utf8.csv", "DK"),
        ("syke-finland-releases.csv", "FI"),
        ("tri-california-2007.csv", "US"),
        ("tri-california-2017.csv", "US"),
    ],
)
def test_a_built_in_layout_gives_check_the_latest_release_that_plants_shows(folder, name, country):
    files = {f"releases/{name}": f"prtr/{name}"}
    plant = next(one for one in candidates(with_downloads(folder, files, "", country)) if one.latest_releases)
    pollutant, kg, year = re.match(r"(\S+) ([\d.,]+) kg \((\d+)\)", plant.latest_releases).groups()
    read = Reading(with_downloads(folder, files, "", country, plant.facility_id))
    assert read.air_kg[int(year), pollutant] == pytest.approx(float(kg.replace(",", "")), rel=0.005)
