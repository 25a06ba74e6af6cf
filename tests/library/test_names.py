"""Codes, processes, technologies, devices and units, however the field spells them."""

import re

import pytest

from nfr_metals.library import vocabulary
from nfr_metals.library.editions import annex_code, category, editions, find_category, newest
from tests.support import ROOT, near


@pytest.mark.parametrize(
    ("written", "nfr"),
    [
        ("2.C.7.a", "2C7a"),
        ("NFR 2C1", "2C1"),
        ("2C5 Lead production", "2C5"),
        ("2.C.5 - Bleiproduktion", "2C5"),
        ("2C6 (Zinc)", "2C6"),
        ("2 C 5 b Lead production", "2C5"),
        ("2 C 5 a Copper production", "2C7a"),
        ("2C5c", "2C7b"),
        ("2C5d", "2C6"),
        ("2C5e", "2C7c"),
        ("2C5f", "2C7d"),
    ],
)
def test_a_category_is_known_by_its_code_or_an_old_one_with_or_without_its_name(written, nfr):
    assert category(written) == nfr


@pytest.mark.parametrize(
    "written",
    ["2C7", "2C5 z Lead", "2C5 Zinc production", "2C5 Other metal production", "2C5 secondary", "2C5 and 2C6"],
)
def test_a_code_with_words_that_say_something_else_is_no_category(written):
    assert find_category(written) is None
    with pytest.raises(ValueError, match="expected"):
        annex_code(written)


def test_every_row_of_annex_i_is_known_with_its_own_name_behind_it():
    for row in vocabulary.annex_rows():
        if row["nfr"][0].isdigit():
            assert annex_code(f"{row['nfr']} {row['name']}") == row["nfr"]


@pytest.mark.parametrize(
    ("nfr", "process", "written", "technology"),
    [
        ("2C3", "primary", "Søderberg", "soderberg"),
        ("2C3", "primary", "SÖDERBERG", "soderberg"),
        ("2C3", "", "Pre-baked anodes", "prebaked"),
        ("2C1", "electric-arc", "Table 3-18", "table-3-18"),
        ("2C6", "secondary", "EU average", "eu-average"),
        ("2C4", "die-casting", "Typical", "typical"),
    ],
)
def test_spellings_of_technologies(nfr, process, written, technology):
    assert newest(nfr).technology(written, process) == technology


def test_a_table_of_another_process_is_no_technology():
    with pytest.raises(ValueError, match="table-3-16, table-3-17, typical"):
        newest("2C1").technology("table-3-18", "basic-oxygen")


@pytest.mark.parametrize(
    ("written", "devices"),
    [
        ("Dry ESP", "dry-esp"),
        ("wet-esp + ESP + spray tower", "esp-spray-tower+wet-esp"),
        ("Virgin activated carbon injection (SIC)+FF+FGD + Multicyclone", "carbon-injection+multicyclone"),
        ("Our Filter+dry-esp", "dry-esp+our-filter"),
        ("none", ""),
    ],
)
def test_devices_in_series_by_any_of_their_names(written, devices):
    assert newest("2C5").devices(written, "primary", "unabated", ["our-filter"]) == devices


def test_own_devices_go_on_any_technology_and_those_of_the_library_do_not():
    lead = newest("2C5")
    assert lead.devices("our filter", "primary", "eu-average", ["our-filter"]) == "our-filter"
    # Replacing one value of a library device does not make it the compiler's own.
    with pytest.raises(ValueError, match="use the technology unabated"):
        lead.devices("dry-esp", "primary", "eu-average", ["dry-esp"])


def test_an_unknown_device_is_refused_with_the_nearest():
    with pytest.raises(ValueError, match="did you mean our-filter"):
        newest("2C5").devices("dry-esp+our-filtre", "primary", "unabated", ["our-filter"])
    with pytest.raises(ValueError, match="no devices for 2C1"):
        newest("2C1").devices("dry-esp", "sinter", "typical")


@pytest.mark.parametrize(
    ("nfr", "process", "adds_up"),
    [
        ("2C1", "electric-arc", True),
        ("2C1", "sinter", False),
        ("2C2", "ferrosilicon", True),
        ("2C5", "total", False),
        ("2C7c", "tin", False),
        ("2C7d", "handling", False),
    ],
)
def test_which_processes_are_a_part_of_the_total(nfr, process, adds_up):
    assert newest(nfr).adds_up(newest(nfr).process(process)) == adds_up


@pytest.mark.parametrize(("nfr", "process"), [("2C7d", "total"), ("2C7d", "storage"), ("2C1", "stainless")])
def test_a_process_that_the_category_lacks_is_refused(nfr, process):
    with pytest.raises(ValueError, match="expected one of"):
        newest(nfr).process(process)


@pytest.mark.parametrize(
    ("written", "name"),
    [("SO₂", "SOx"), ("PM₂.₅", "PM2.5"), ("NH₃", "NH3"), ("Co", None), ("Pb (lead)", "Pb"), ("Lead (Zn)", None)],
)
def test_spellings_of_pollutants(written, name):
    assert vocabulary.find_pollutant(written) == name


@pytest.mark.parametrize(
    ("unit", "g_per_t"),
    [
        ("g/Mg", 1),
        ("mg/t", 1e-3),
        ("Mg/kt", 1e3),
        ("μg I-TEQ/Mg lead", 1e-6),
        ("kg per tonne", 1e3),
        ("t CO₂/t", 1e6),
        ("kg/Mg pig iron produced", 1e3),
    ],
)
def test_factor_units(unit, g_per_t):
    assert vocabulary.factor_unit_g_per_t(unit) == near(g_per_t)


@pytest.mark.parametrize("unit", ["g/mg", "MG/t", "g/Mt", "g/ton", "t C/t", "g", "g/t ore"])
def test_a_unit_in_doubt_is_refused(unit):
    with pytest.raises(ValueError, match="expected"):
        vocabulary.factor_unit_g_per_t(unit)


def test_only_a_percentage_of_pm25_is_a_share():
    assert all(map(vocabulary.is_share_of_pm25, ["% of PM2.5", "%PM2,5", "per cent of PM₂.₅", "% of PM2.5*"]))
    assert not any(map(vocabulary.is_share_of_pm25, ["%", "% of PM10", "PM2.5", "g/t"]))


def test_no_query_names_a_category():
    codes = re.compile(f"'({'|'.join(editions())})'")
    queries = list((ROOT / "sql").rglob("*.sql"))
    assert queries
    assert [path.name for path in queries if codes.search(path.read_text("utf-8"))] == []
