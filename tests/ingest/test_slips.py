"""Slips in a mapping or in a table that would give a wrong figure, or publish a secret. All figures are made up."""

import pytest

from nfr_metals.ingest.tables.scales import contradicts
from tests.ingest.folders import Read, save_workbook
from tests.ingest.test_downloads import LEAD, RELEASES, download, saved
from tests.registers import Reading
from tests.support import write

STATISTIC = 'columns = { year = "Jahr", amount = "Menge" }'
ACTIVITY = "year,nfr,amount,unit\n2020,2C5,1,t"


@pytest.mark.parametrize(("written", "is_warned"), [("t/a", True), ("tonnes / an", True), ("kg/år", False)])
def test_an_unread_column_of_units_per_year_is_held_against_the_mappings_unit(folder, written, is_warned):
    table = f"Jahr | Nr | Stoff | Menge | ME\n2020 | A | Pb | 1,5 | {written}"
    read = Read(saved(folder, download(RELEASES, files="releases/*"), releases__a=table))
    assert (f'"ME" holds "{written}", but the amounts were taken to be in kg' in read.warnings) == is_warned


@pytest.mark.parametrize(
    ("first", "second", "more", "is_warned"),
    [
        ("", "c", "", True),
        ("ja", "ja", "", True),
        ("p", "Confidential", "", True),
        ("C", "C", "", False),
        ("nein", "p", "", False),
        ("", "c", 'ignore = ["Flag"]', False),
    ],
)
def test_an_unread_mark_of_secrecy_in_a_statistic_is_a_warning(folder, first, second, more, is_warned):
    table = f"Jahr | Flag | Menge\n2019 | {first} | 5\n2020 | {second} | 6"
    read = Read(saved(folder, download(LEAD, STATISTIC, more), activity__a=table))
    assert not read.faults
    assert ('add confidential = "Flag"' in read.warnings) == is_warned


def test_a_heading_that_names_another_pollutant_than_its_mapping_is_a_warning(folder):
    amounts = 'amounts = { "Pb (t)" = { pollutant = "Pb" }, "Cd (t)" = { pollutant = "Hg" } }'
    settings = download('unit = "t"', amounts, files="releases/*")
    read = Read(saved(folder, settings, releases__a="year | facility_id | Pb (t) | Cd (t)\n2020 | A | 2 | 1"))
    (warning,) = read.inventory.warnings
    assert '"Cd (t)" names Cd, but its amounts were taken for Hg' in warning


def test_a_mistyped_word_in_only_is_a_warning_though_another_word_chooses_rows(folder):
    table = "Jahr | Art | Menge\n2020 | refined | 5\n2020 | remelted | 6\n2020 | mined | 7"
    settings = download(LEAD, STATISTIC, "add_rows = true", 'only = { Art = ["refined", "remeltet"] }')
    assert 'The rows of "remelted" were left out' in Read(saved(folder, settings, activity__a=table)).warnings
    assert not Read(saved(folder, settings.replace("remeltet", "remelted"), activity__a=table)).warnings


@pytest.mark.parametrize(
    ("heading", "cells", "is_warned"),
    [
        ("comment", "104,9", True),
        ("source", "104,900", True),
        ("source", "104,2021", False),
        ("note", "104.5,9", False),
    ],
)
def test_a_number_that_spills_into_a_column_of_words_is_a_warning(folder, heading, cells, is_warned):
    read = Read(write(folder, activity=f"year,nfr,unit,amount,{heading}\n2020,2C5,t,{cells}"))
    assert not read.faults
    assert (f"{cells} was read as 104" in read.warnings) == is_warned


@pytest.mark.parametrize(("ratio", "read_as"), [("105", "105"), ("+5 %", "0.05"), ("105 %", ""), ("5 %", "")])
def test_a_ratio_that_looks_like_an_index_or_a_change_is_a_warning(folder, ratio, read_as):
    read = Read(write(folder, activity=ACTIVITY, projections=f"scenario,nfr,2030\nWM,2C5,{ratio}"))
    assert not read.faults
    assert f"was read as {read_as} times" in read.warnings if read_as else not read.warnings


def test_na_between_two_estimates_is_a_warning(folder):
    estimates = "nfr,pollutant,unit,2019,2020,2021\n2C7c,Pb,kg,1,NA,3\n2C7c,Cd,kg,NA,2,3"
    (warning,) = Read(write(folder, (2019, 2021), estimates=estimates)).inventory.warnings
    assert '"NA" among the amounts of Pb' in warning


@pytest.mark.parametrize(
    ("text", "wrong", "right"), [("Factors in 10⁻³ kg/t", "kg/t", "g/t"), ("Emissions (10^-3 t)", "t", "kg")]
)
def test_a_negative_power_of_ten_is_a_scale(text, wrong, right):
    assert contradicts(text, wrong)
    assert not contradicts(text, right)
    assert contradicts("Factors, x 10^-3", "g/t")


def test_the_proposal_for_a_column_for_each_pollutant_reads_the_file(folder):
    table = "Jahr | Plant ID | Parts | Pb (t) | SOx (as SO2) (kt)\n2020 | B | C,R | 0,5 | 2\n2021 | B | C,R | 1 | 3"
    (fault,) = Read(saved(folder, "", releases__a=table)).faults
    read = Reading(saved(folder, "\n".join(fault.example), releases__a=table.replace(" B ", " A ")))
    assert read.air_kg[2020, "Pb"] == 500
    assert read.air_kg[2020, "SOx"] == 2e6


def test_one_heading_in_common_does_not_make_a_file_a_built_in_export(folder):
    read = Read(saved(folder, "", releases__a="NRA | CAS | AIRE\nA | Pb | 2"))
    assert "the header lacks year, facility_id" in read.refusal


def test_another_sectors_code_in_a_statistic_is_refused_with_the_way_to_leave_it_out(folder):
    table = "Jahr | nfr | Menge\n2020 | 2.C.5 | 5\n2020 | 2.D.1 | 6"
    read = Read(saved(folder, download(STATISTIC, 'unit = "t"'), activity__a=table))
    assert "leave its rows out with only" in read.refusal


def test_a_world_tables_names_of_other_countries_raise_no_warning(folder):
    table = "country | 2020\nGermany | 5\nKorea, Republic of | 6\nKorea, North | 1\nBosnia-Herzegovina | 2"
    read = Read(saved(folder, download(LEAD), activity__a=table))
    assert (read.refusal, read.warnings) == ("", "")


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ("year = 2019", 'year = "2019", but the file\'s name gives 2020'),
        ('pollutant = "Cd"', 'pollutant = "Cd", but the file\'s name gives Pb'),
        ('year = 2020, pollutant = "Lead"', ""),
    ],
)
def test_a_value_that_the_files_name_contradicts_is_a_warning(folder, values, said):
    settings = download('unit = "kg"', f"values = {{ {values} }}", files="releases/{pollutant}_{year}.csv")
    read = Read(saved(folder, settings, releases__Pb_2020="facility_id | amount\nA | 2"))
    assert not read.faults
    assert said in read.warnings if said else not read.warnings


@pytest.mark.parametrize(
    ("heading", "row", "said"),
    [
        ("Zeichen", "A | Pb | 5 | <", "only a limit"),
        ("Zeichen", "A | Pb | 5 | < LOQ", "only a limit"),
        ("Status", "A | Pb | 5 | Confidential", 'add confidential = "Status"'),
        ("Geheim", "A | Pb | 5 | ja", 'add confidential = "Geheim"'),
        ("Geheim", "A | Pb | 5 | nein", ""),
        ("Methode", "A | Pb | 5 | C", ""),
        ("Zeichen", "A | Pb | | <", ""),
        ("Zeichen", "B | Pb | 5 | <", ""),
        ("Egal", "A | Pb | 5 | <", ""),
    ],
)
def test_an_unread_mark_of_a_limit_or_a_secret_on_a_listed_plants_release_is_a_warning(folder, heading, row, said):
    table = f"Jahr | Nr | Stoff | Menge | {heading}\n2019 | A | Pb | 4 |\n2020 | {row}"
    read = Read(saved(folder, download(RELEASES, 'ignore = ["Egal"]', files="releases/*"), releases__a=table))
    assert not read.faults
    assert said in read.warnings if said else not read.warnings


@pytest.mark.parametrize(("written", "is_warned"), [("A-1", True), ("a 1", True), ("A.2", False), ("A-11", False)])
def test_an_id_that_differs_from_a_listed_one_only_in_punctuation_is_a_warning(folder, written, is_warned):
    table = f"Jahr | Nr | Stoff | Menge\n2019 | A1 | Pb | 4\n2020 | {written} | Pb | 5"
    saved(folder, download(RELEASES, files="releases/*"), releases__a=table)
    (folder / "facilities.csv").write_text("facility_id,name,nfr,process\nA1,Works,2C5,secondary")
    read = Read(folder)
    assert not read.faults
    assert (f"the id {written} was left out; it differs from the listed plant A1 only in" in read.warnings) == is_warned


@pytest.mark.parametrize(("code", "is_warned"), [("+0%", True), (r"\+0.0%;\-0.0%", True), ("0%", False)])
def test_a_ratio_that_is_formatted_as_a_change_is_a_warning(folder, code, is_warned):
    def fill(book, sheet):
        sheet.write_row(0, 0, ["scenario", "nfr", 2030])
        sheet.write_row(1, 0, ["WM", "2C5"])
        sheet.write(1, 2, 0.05, book.add_format({"num_format": code}))

    save_workbook(write(folder, activity=ACTIVITY) / "projections.xlsx", data=fill)
    read = Read(folder)
    assert read.column("projections", "ratio") == [0.05]
    assert ('"+5%" was read as 0.05 times' in read.warnings) == is_warned
