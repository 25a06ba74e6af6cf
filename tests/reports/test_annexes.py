import io
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from nfr_metals.reports.annex_vi import source_name
from tests.support import Result, near, sample, write


def sheet(content, name, formulas=False):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=not formulas, read_only=True)[name]


def old_template(path):
    """Other rows, columns and units than the 2019 template, a typed total, formulas and a summary sheet."""
    with xlsxwriter.Workbook(path) as book:
        own = book.add_worksheet("2020")
        own.write_row("E4", ["Pb", "Cd", "Hg", "As", "Other activity (specified)", "Other Activity Units"])
        own.write_row("B5", ["NFR Code", "", "", "kg", "t", "t", "t"])
        own.write_row("B6", ["1A1a", "", "", 500, 2, 3, "NE"])
        own.write_row("B7", ["2 C 5 b", "", "", "IE", "NR", None, "NE"])
        own.write_formula("G7", "=0.5*2", None, 1)
        own.write_row("B8", ["NATIONAL TOTAL", "", "", 500, 2, None, "NE"])
        own.write_formula("G8", "=SUM(G6:G7)", None, 4)
        own.write_comment("E6", "Keep me")
        summary = book.add_worksheet("Summary")
        summary.write_formula("A1", "='2020'!E8-'2020'!G8", None, 496)
        summary.write_formula("A2", "='2020'!E8*2", None, 1000)


def test_a_new_workbook_has_the_templates_places(compute):
    result = compute(years=(2019, 2020), activity="2019,2C5,,NO,t / 2020,2C5,,20,kt / 2020,2C7c,precious-metals,100,t")
    own = sheet(result.annex_i[0], "2020")
    cells = {"A2": "NFR 2019-1", "B4": "DE", "B6": 2020, "B18": "1A2b", "E76": "NE", "N76": near(0.036), "AK76": 20}
    cells |= {"AL76": "Lead produced [kt]", "K80": near(0.0016), "K141": near(0.0016 + 0.00012), "B163": "11B"}
    assert {name: own[name].value for name in cells} == cells
    assert sheet(result.annex_i[0], "2019")["AK76"].value == "NO"


def test_filling_finds_rows_by_code_and_moves_totals_and_formulas(folder, out):
    write(folder, years=(2019, 2020), activity="2019,2C5,secondary,10,kt / 2020,2C5,secondary,10,kt")
    old_template(folder / "national.xlsx")
    with Result(folder, out) as result:
        content, messages = result.annex_i[0], " ".join(row["message"] for row in result.found("annex-i"))
    own = sheet(content, "2020")
    assert [cell.value for cell in own[7][4:10]] == [near(11), "NR", "NE", near(0.003), 10, "Lead produced [kt]"]
    assert [cell.value for cell in own[8][4:8]] == [near(511), 2, near(3), "NE"]
    assert sheet(content, "Summary")["A1"].value == near(508)
    assert sheet(content, "2020", formulas=True)["G8"].value == "=SUM(G6:G7)"
    assert openpyxl.load_workbook(io.BytesIO(content))["2020"]["E6"].comment.text == "Keep me"
    for phrase in ("no sheet for the year", 'holds "NE"', "NE replaces the 1 t", "Summary!A2"):
        assert phrase in messages


@pytest.mark.services
@pytest.mark.parametrize(("name", "country"), [("flanders-2021", "BE"), ("switzerland-2023", "CH")])
def test_a_real_workbook_keeps_all_else_and_recalculates_to_the_same(folder, out, tmp_path, name, country):
    original = sample(f"submissions/annex-i-{name}.xlsx")
    write(folder, years=(2019, 2019), country=country, activity="2019,2C5,secondary,100,kt")
    shutil.copy(original, folder / "national.xlsx")
    with Result(folder, out) as result:
        (tmp_path / "filled.xlsx").write_bytes(result.annex_i[0])
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(tmp_path / "filled.xlsx") as new:
        assert sum(old.read(part) != new.read(part) for part in old.namelist()) == 1
    before, after = (
        CalamineWorkbook.from_path(path).get_sheet_by_name("2019").to_python(skip_empty_area=False)
        for path in (original, tmp_path / "filled.xlsx")
    )
    assert {row + 1 for row in range(len(before)) if before[row] != after[row]} <= {76, 141, 152, 154, 173}
    assert after[140][13] == near(before[140][13] + 0.11)
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    # Without their stored results, LibreOffice has to recalculate the formulas.
    bare = tmp_path / "bare.xlsx"
    with zipfile.ZipFile(tmp_path / "filled.xlsx") as new, zipfile.ZipFile(bare, "w") as copy:
        for part in new.namelist():
            copy.writestr(part, re.sub(rb"(</f>|<f [^>]*/>)<v>[^<]*</v>", rb"\1", new.read(part)))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "ods", "--outdir", tmp_path, bare], check=True)
    again = CalamineWorkbook.from_path(tmp_path / "bare.ods").get_sheet_by_name("2019").to_python(skip_empty_area=False)
    for row in {75, 140, 151, 153, 172} & set(range(len(after))):
        assert again[row][4:30] == [near(cell) if isinstance(cell, float) else cell for cell in after[row][4:30]]


def test_annex_vi_has_plants_above_a_threshold_with_their_whole_releases(compute):
    result = compute(
        activity="2020,2C5,,1,kt",
        facilities="+longitude,latitude,stack_height_m / =A,Hütte Süd,2C5,,6.24149,50.7,100 / B,b,2C5,,1,1,1",
        releases="2020,=A,Pb,201,kg / 2020,=A,NOx,3,t / 2020,B,Pb,200,kg",
        allocation="=A,Pb,2C5,0.5",
    )
    rows = list(sheet(result.annex_vi[0], "Annex VI", formulas=True).iter_rows(min_row=25))
    (row,) = [[cell.value for cell in row] for row in rows]
    assert row[:8] == ["Hutte Sud", "B_Industry", "=A", 3, 6.241, 50.7, 0.003, "NE"]
    assert (row[13], rows[0][2].data_type) == (0.201, "s")
    assert source_name("Weser-Metall & Søn") == "Weser Metall and Son"
