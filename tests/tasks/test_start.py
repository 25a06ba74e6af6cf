import io
import re

import openpyxl
import pytest

from nfr_metals.faults import Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.schemas import settings
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.tasks.new_inventory import start
from tests.reports.workbooks import saved_by_libreoffice
from tests.support import Result, near

YEAR = settings.this_year() - 2


@pytest.fixture(scope="module")
def new_workbook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new")
    start(folder, "AT", excel=True)
    return (folder / "inventory.xlsx").read_bytes()


def offered(book, table, column):
    """The drop-down list of a column, and the message that a cell of it shows."""
    cell = book[table].cell(2, [cell.value for cell in book[table][1]].index(column) + 1)
    (rule,) = [rule for rule in book[table].data_validations.dataValidation if cell.coordinate in rule]
    sheet, _, cells = (rule.formula1 or "").rpartition("!")
    return [row[0].value for row in book[sheet.strip("'")][cells]] if sheet else [], rule.prompt


@pytest.mark.parametrize("excel", [False, True])
def test_a_new_inventory_runs_as_it_stands_and_nothing_in_it_is_ignored(folder, excel):
    start(folder, "AT", excel)
    with Result(folder) as result:
        assert result.figure("Pb", YEAR) == "NE"
        assert result.inventory.findings == []
    with pytest.raises(Refusal, match="is not replaced"):
        start(folder, "AT", excel)


def test_the_commented_settings_name_every_key_and_are_valid(folder):
    start(folder, "AT")
    path = folder / "inventory.toml"
    text = re.sub(r"(?m)^# (?=\w+ = |\[)", "", path.read_text("utf-8"))
    path.write_text(text, "utf-8")
    sections = settings.Category, settings.Uncertainty, settings.Checks, settings.Ghg, settings.RegisterMapping
    for key in [key for section in (settings.Settings, *sections) for key in section.model_fields]:
        assert re.search(rf"(?m)^({key} = |\[+{key}\b)", text), key
    shown = read_settings(folder).of("2C5").model_dump(exclude={"guidebook", "combustion_pollutants", "activity_name"})
    assert shown.items() <= settings.Category().model_dump().items()


def test_the_workbook_has_a_sheet_for_each_table_and_a_meaning_for_each_column(new_workbook):
    book = openpyxl.load_workbook(io.BytesIO(new_workbook))
    assert {name for name in book.sheetnames if not name.startswith("_")} == set(TABLES)
    for name, table in TABLES.items():
        assert [cell.value for cell in book[name][1]] == [column.name for column in table.columns]
        for column in table.columns:
            assert offered(book, name, column.name)[1] == column.description.replace("`", "")


def test_the_lists_come_from_the_library(new_workbook):
    book = openpyxl.load_workbook(io.BytesIO(new_workbook))
    assert offered(book, "activity", "nfr")[0] == [f"2C{end}" for end in (1, 2, 3, 4, 5, 6, "7a", "7b", "7c", "7d")]
    assert {"secondary", "electric-arc"} <= set(offered(book, "activity", "process")[0])
    assert "dry-esp" in offered(book, "technologies", "abatement")[0]
    assert len(offered(book, "notation_keys", "pollutant")[0]) == 26


def fill_in(folder):
    start(folder, "AT", excel=True)
    book = openpyxl.load_workbook(folder / "inventory.xlsx")
    book["activity"].delete_rows(2)
    book["activity"].append([YEAR, "2C5", "secondary", 20, "kt"])
    book["facilities"].append(["007", "Works", "2C5", "secondary"])
    book["facility_production"].append([YEAR, "007", 5, "kt"])
    book["releases"].append([YEAR, "007", "Pb", 30, "kg"])
    book.save(folder / "inventory.xlsx")


def test_a_filled_workbook_gives_its_figures(folder):
    fill_in(folder)
    with Result(folder) as result:
        assert result.figure("Pb", YEAR) == near((30_000 + 15_000 * 1.1) / 1e6)


@pytest.mark.services
def test_a_filled_workbook_gives_the_same_after_libreoffice_saved_it(folder, tmp_path):
    fill_in(folder)
    saved_by_libreoffice((folder / "inventory.xlsx").rename(tmp_path / "a.xlsx"), "xlsx").rename(
        folder / "inventory.xlsx"
    )
    with Result(folder) as result:
        assert result.figure("Pb", YEAR) == near((30_000 + 15_000 * 1.1) / 1e6)
