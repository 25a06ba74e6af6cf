import io
import shutil
import zipfile

import pytest
import xlsxwriter

from tests.reports.workbooks import opened
from tests.support import Result, near, refusal, sample, write

ACTIVITY = """
    year, nfr, process,   amount, unit, confidential
    2005, 2C5, secondary, 50,     kt,
    2020, 2C5, secondary, 200,    kt,
"""
WITH_MEASURES = "scenario, year, nfr, pollutant, ratio\nWM, 2030, 2C5, , 1.5"
BOTH = f"{WITH_MEASURES}\nWaM, 2030, 2C5, Pb, 0.5"
YEARS = "[projections]\nyears = [2030]"


def test_a_new_workbook_has_2005_the_base_year_and_each_scenario(compute):
    """Table 3-5 has 1.1 g of Pb a tonne."""
    result = compute(years=(2005, 2020), options=YEARS, activity=ACTIVITY, projections=BOTH)
    book = opened(result.workbook("annex_iv")[0])
    assert {sheet.title: [sheet[cell].value for cell in ("B6", "N76", "AK76")] for sheet in book} == {
        "2005": [2005, near(0.055), 50],
        "PROJ_BASE_YEAR": [2020, near(0.22), 200],
        "2030_WM": [2030, near(0.33), 300],
        "2030_WAM": [2030, near(0.165), 300],
    }
    subjects = [sheet["A1"].value.split(" - ")[1] for sheet in book]
    assert subjects == ["2005", "base year", "with measures", "with additional measures"]


@pytest.mark.slow
def test_there_is_no_workbook_without_projections(compute):
    assert compute(activity=ACTIVITY).workbook("annex_iv") == (None, [])


@pytest.mark.slow
def test_a_confidential_production_is_not_projected_and_its_size_changes_only_the_emissions(compute):
    books = []
    for amount in ("200", "300"):
        activity = ACTIVITY.replace("200,    kt,", f"{amount}, kt, yes")
        books.append(
            opened(compute(options=YEARS, activity=activity, projections=WITH_MEASURES).workbook("annex_iv")[0])
        )
    assert books[0].sheetnames == ["PROJ_BASE_YEAR", "2030_WM"]
    for first, second in zip(*books, strict=True):
        assert first["AK76"].value == "C"
        pairs = (pair for rows in zip(first.rows, second.rows, strict=True) for pair in zip(*rows, strict=True))
        assert {one.column for one, other in pairs if one.value != other.value} <= set(range(5, 31))


def template(path, names):
    with xlsxwriter.Workbook(path) as book:
        for name in names:
            own = book.add_worksheet(name)
            own.write("A1", f"ANNEX IV - the title of {name}")
            own.write_row("A2", ["YEAR (a):", 2019])
            own.write_row("E4", ["Pb", "Cd", "Hg", "As", "TSP"])
            own.write_row("B5", ["NFR Code", "", "", "t", "t", "t", "t", "t"])
            own.write_row("B6", ["2C6", "", "", 5, 5, 5, "NE", "NE"])
            own.write_row("B7", ["2C5", "", "", 1, 1, 1, "NE", "NR"])
            own.write_row("B8", ["NATIONAL TOTAL", "", "", 6, 6, 6, 0, 0])


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inventory")
    write(folder, options="[projections]\nyears = [2030, 2040]", activity=ACTIVITY, projections=WITH_MEASURES)
    template(folder / "national_projections.xlsx", ["2005", "BASE_YEAR", "2030_WM", "2030_WaM", "2035_WM", "20XX_WM"])
    with Result(folder) as result:
        content, findings = result.workbook("annex_iv")
        return opened(content), [finding.message for finding in findings]


def test_the_nations_sheets_are_known_by_their_names_and_their_totals_move(filled):
    """The inventory lacks 2005, and WaM repeats WM."""
    assert {sheet.title: [sheet[f"E{row}"].value for row in (6, 7, 8)] for sheet in filled[0]} == {
        "2005": [5, 1, 6],
        "BASE_YEAR": near([5, 0.22, 5.22]),
        "2030_WM": near([5, 0.33, 5.33]),
        "2030_WaM": near([5, 0.33, 5.33]),
        "2035_WM": [5, 1, 6],
        "2040_WM": [None, near(0.33), None],
        "20XX_WM": [5, 1, 6],
    }
    assert filled[0]["2040_WM"]["B2"].value == 2040


def test_an_added_sheet_names_its_own_scenario_and_not_that_of_its_model(filled):
    assert filled[0]["2040_WM"]["A1"].value == "ANNEX IV - with measures"
    assert filled[0]["2030_WM"]["A1"].value == "ANNEX IV - the title of 2030_WM"


@pytest.mark.parametrize(
    "phrase",
    [
        "has no sheet 2040_WM. ",
        "BASE_YEAR, 2030_WM and 2030_WaM: No other category has a number for As, so the national totals",
        "Nothing is projected for 2035, so the metal industry stays as national_projections.xlsx has it in 2035_WM.",
        "BASE_YEAR of national_projections.xlsx is of 2019, but was filled with the figures of 2020",
        "sheets BASE_YEAR, 2030_WM and 2030_WaM: NE replaces the 1 t that national_projections has in 2019",
    ],
)
def test_what_does_not_fit_is_said_once(filled, phrase):
    assert sum(phrase in message for message in filled[1]) == 1


def test_a_workbook_without_the_sheets_of_annex_iv_is_refused(folder):
    write(folder, activity=ACTIVITY, projections=WITH_MEASURES)
    template(folder / "national_projections.xlsx", ["2005", "2020"])
    assert "expected an Annex IV workbook" in refusal(folder)


@pytest.mark.slow
def test_the_british_workbook_changes_only_in_the_sheets_that_are_filled(folder):
    original = sample("submissions/annex-iv-uk-2024.xlsx")
    activity = "year, nfr, process, amount, unit\n2022, 2C5, secondary, 200, kt"
    write(folder, years=(2022, 2022), country="GB", options=YEARS, activity=activity, projections=BOTH)
    shutil.copy(original, folder / "national_projections.xlsx")
    with Result(folder) as result:
        content, findings = result.workbook("annex_iv")
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(io.BytesIO(content)) as new:
        changed = {part for part in new.namelist() if part not in old.namelist() or old.read(part) != new.read(part)}
    assert {part for part in changed if "worksheets" in part} == {f"xl/worksheets/sheet{n}.xml" for n in (3, 5, 10)}
    assert "has no sheet 2030_WAM" in findings[0].message
