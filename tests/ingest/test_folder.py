"""Every file and sheet of the folder is read, or is accounted for."""

import shutil

import pytest
from typer.testing import CliRunner

from nfr_metals.cli.commands import app
from tests.ingest.folders import TABLES, Read, grid, save, save_workbook, start
from tests.support import refusal, sample, write

ACTIVITY, FACTORS = grid(TABLES["activity"]), grid(TABLES["factors"])


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("emission_factors.csv", "If it is the table factors"),
        ("factors.csv.txt", "If it is the table factors"),
        ("old/factors.xlsx", "beside inventory.toml"),
        ("readme.csv", "If it is a table"),
        ("templates/chapter.md", "A template is named"),
    ],
)
def test_a_file_that_could_be_an_input_is_a_warning(folder, name, advice):
    save(start(folder, "activity") / name, FACTORS)
    read = Read(folder)
    assert read.warnings.startswith(f"{name} was not read.")
    assert advice in read.warnings
    assert read.ledger[name, ""]["table"] == ""


def test_the_users_own_files_and_documents_are_only_entered_in_the_ledger(folder):
    for name in ("_scratch.csv", "_old/factors.csv", "report.pdf", "README.md", "~$activity.csv"):
        save(start(folder, "activity") / name, FACTORS)
    read = Read(folder)
    assert ([file for file, _ in read.ledger], read.warnings) == (
        ["_old", "_scratch.csv", "activity.csv", "report.pdf"],
        "",
    )


def test_a_sheet_beside_the_table_is_a_warning(folder):
    harmless = {"Cover": [["Lead"], ["", "May 2026"]], "Sheet3": [], "_mine": FACTORS}
    save_workbook(start(folder) / "activity.xlsx", activity=ACTIVITY, factors=FACTORS, **harmless)
    read = Read(folder)
    assert [message.split(".")[1] for message in read.inventory.warnings] == ["xlsx, sheet factors was not read"]
    assert sorted(sheet for _, sheet in read.ledger) == [*harmless, "activity", "factors"]


def test_the_sheets_of_the_one_workbook_are_tables(folder):
    save_workbook(start(folder) / "inventory.xlsx", Activity=ACTIVITY, factors=FACTORS)
    assert Read(folder).column("factors", "factor_g_per_t") == [0.25, 2500]


@pytest.mark.parametrize("name", ["activity.xlsx", "inventory.xlsx"])
def test_a_table_that_stands_twice_is_refused(folder, name):
    save_workbook(start(folder, "activity") / name, activity=ACTIVITY)
    assert "activity.csv is the table activity too" in Read(folder).refusal


def test_a_table_in_a_format_that_is_not_read_is_refused(folder):
    (start(folder, "activity") / "factors.xls").touch()
    assert "factors.xls: this kind of file is not read" in Read(folder).refusal


def test_a_refusal_names_the_unread_file_that_caused_it(folder):
    save(start(folder) / "activity.csv.csv", ACTIVITY)
    assert "Warning: activity.csv.csv was not read" in refusal(folder)


def test_a_refusal_names_the_unread_column_that_caused_it(folder):
    save(start(folder) / "activity.csv", [["year", "nfr", "Prozess", "amount", "unit"], *ACTIVITY[1:]])
    assert "it repeats" in refusal(folder)
    assert 'the column "Prozess" was not read' in refusal(folder)


def test_check_prints_the_numbers_of_the_rows_that_it_skipped(folder):
    header, *rows = ACTIVITY
    save(start(folder) / "activity.csv", [["Lead"], [*header, "by"], *rows, [], ["* rounded"], ["Source: yearbook"]])
    assert CliRunner().invoke(app, ["check", str(folder)]).output.splitlines()[1:] == [
        "  activity.csv: table activity, 4 of 7 rows used",
        "      a footnote or heading: rows 8-9",
        "      above the header: row 1",
        "      columns ignored: by",
    ]


def save_plant(folder, name, encoding):
    (folder / "facilities.csv").write_bytes(f"facility_id,name,nfr,process\nP1,{name},2C5,primary".encode(encoding))


@pytest.mark.parametrize(("name", "page"), [("SPÓŁKA", "cp1250"), ("Kovohutě", "cp1250"), ("Свинец", "cp1251")])
def test_another_code_page_is_flagged_and_holds_for_the_whole_file_once_set(folder, name, page):
    save_plant(start(folder, "activity"), name, page)
    assert f'encoding = "{page}"' in Read(folder).warnings
    read = Read(start(folder, options=f'encoding = "{page}"'))
    assert (read.column("facilities", "name"), read.warnings) == ([name], "")


def test_utf8_stays_utf8_under_a_set_code_page(folder):
    save_plant(start(folder, "activity", options='encoding = "cp1250"'), "SPÓŁKA", "utf-8")
    assert Read(folder).column("facilities", "name") == ["SPÓŁKA"]


@pytest.mark.parametrize("name", ["activity.xlsx", "inventory.xlsx"])
def test_a_tables_folder_is_joined_to_its_file_or_sheet(folder, name):
    header, first, *others = ACTIVITY
    save_workbook(start(folder) / name, activity=[header, first])
    save(folder / "activity" / "more.csv", [header, *others])
    read = Read(folder)
    assert (sorted(read.column("activity", "amount_t")), read.warnings) == ([9825, 10490.5, 20130, 21575], "")


def test_a_shortcut_or_placeholder_under_a_tables_name_is_a_warning(folder):
    names = [".factors.csv.icloud", "factors.gsheet", "factors.xlsx - Shortcut.lnk", "inventory.xlsx.lnk"]
    names += ["releases/.2020.csv.icloud", "releases/2019.url"]
    for name in [*names, "activity.csv.bak", "notes.docx", "releases/guide.pdf", "._factors.csv", "holiday.lnk"]:
        save(start(folder, "activity") / name, [])
    warnings = Read(folder).inventory.warnings
    assert [message.partition(" was not read")[0] for message in warnings] == names
    assert all("shortcut or cloud placeholder" in message for message in warnings)


def test_check_gives_a_national_workbook_one_line(folder):
    write(folder, (2019, 2020), country="CH", activity=TABLES["activity"])
    shutil.copy(sample("submissions/annex-i-switzerland-2023.xlsx"), folder / "national.xlsx")
    _, _, line = CliRunner().invoke(app, ["check", str(folder)]).output.splitlines()
    assert line.startswith("  national.xlsx: table national")
    assert line.endswith("from 2 of 42 sheets")
