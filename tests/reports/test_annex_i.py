import io
import re
import shutil
import zipfile

import pytest
import xlsxwriter

from nfr_metals.reports.filling.package import Edits, fill
from tests.reports.workbooks import grid, opened, saved_by_libreoffice
from tests.support import Result, lead, near, sample, write


def cells(sheet, expected):
    return {name: sheet[name].value for name in expected}


def test_a_new_workbook_has_the_templates_places(compute):
    activity = """
        year, nfr,  process,         amount, unit
        2019, 2C5,  total,           NO,     t
        2020, 2C5,  total,           20,     kt
        2020, 2C7c, precious-metals, 100,    t
    """
    book = opened(compute(years=(2019, 2020), activity=activity).annex_i[0])
    expected = {"A2": "NFR 2019-1", "B4": "DE", "B6": 2020, "B18": "1A2b", "B163": "11B", "E76": "NE", "N77": None}
    expected |= {"N76": near(20e3 * 1.8 / 1e6), "AK76": 20, "AL76": "Lead produced [kt]"}
    # TSP: 16 kg/t on 100 t of precious metals, and 6 g/t on the lead.
    expected |= {"K80": near(0.0016), "K141": near(0.0016 + 0.00012)}
    assert cells(book["2020"], expected) == expected
    assert book["2019"]["AK76"].value == "NO"


def test_each_category_has_its_row_and_the_activity_of_its_product(compute):
    activity = """
        year, nfr,  process,         amount, unit, confidential
        2020, 2C1,  sinter,          900,    kt,   yes
        2020, 2C1,  basic-oxygen,    700,    kt,
        2020, 2C1,  electric-arc,    300,    kt,
        2020, 2C2,  ferrosilicon,    2,      kt,
        2020, 2C2,  ferrochrome,     18,     kt,
        2020, 2C3,  secondary,       30,     kt,
        2020, 2C4,  cast,            4,      kt,
        2020, 2C5,  primary,         10,     kt,   yes
        2020, 2C5,  secondary,       40,     kt,
        2020, 2C6,  total,           60,     kt,
        2020, 2C7a, primary,         70,     kt,
        2020, 2C7b, total,           8,      kt,
        2020, 2C7c, precious-metals, 1,      kt,
        2020, 2C7c, galvanising,     5,      kt,
        2020, 2C7d, handling,        100,    kt,
    """
    sheet = opened(compute(activity=activity).annex_i[0])["2020"]
    assert [sheet[f"AK{row}"].value for row in range(72, 82)] == [1000, 20, 30, 4, "C", 60, 70, 8, "NA", 100]
    assert sheet["AL72"].value == "Crude steel produced [kt]"
    assert all(cell.value is not None for row in sheet["E72:AD81"] for cell in row)


def test_the_activity_may_have_its_own_name_and_leaves_own_processes_out_and_an_estimate_needs_none(compute):
    """Table 3-1 gives lead 1.8 g of Pb a tonne."""
    result = compute(
        options=lead('activity_name = "Bullion cast [kt]"', 'own_processes = ["oxide"]'),
        activity="year, nfr, process, amount, unit\n2020, 2C5, total, 10, kt\n2020, 2C5, oxide, 3, kt",
        factors="nfr, process, pollutant, value, unit\n2C5, oxide, Pb, 1, g/t",
        estimates="year, nfr, pollutant, value, unit\n2020, 2C7c, Pb, 2, t",
    )
    expected = {"AL76": "Bullion cast [kt]", "AK76": 10, "N76": near(0.018 + 0.003), "N80": 2, "AK80": "NE"}
    assert cells(opened(result.annex_i[0])["2020"], expected) == expected


def old_template(path):
    """Other rows, columns and units than the 2019 template, with typed totals and formulas."""
    with xlsxwriter.Workbook(path) as book:
        own = book.add_worksheet("2020")
        own.write_row("E4", ["Pb", "Cd", "Hg", "As", "Other activity (specified)", "Other Activity Units"])
        own.write_row("B5", ["NFR Code", "", "", "kg", "t", "t", "t"])
        own.write_row("B6", ["2C6", "", "", 500, 2, 3, "NE", 77, "kt"])
        own.write_row("B7", ["2 C 5 b", "", "", "IE", "NR", None, "NE"])
        own.write_formula("G7", "=0.5*2", None, 1)
        own.write_row("B8", ["NATIONAL TOTAL", "", "", 500, 2, None, "NE"])
        own.write_formula("G8", "=SUM(G6:G7)", None, 4)
        own.write_row("B9", ["COMPLIANCE TOTAL (NECD)", "", "", None, "NA", "NA", "NA"])
        own.write_formula("E9", "=E6", None, 500)
        own.write_comment("E6", "Keep me")
        book.add_worksheet("Summary").write_formula("A2", "='2020'!E8*2", None, 1000)


@pytest.fixture(scope="module")
def old_filled(tmp_path_factory):
    """10 kt of secondary lead give 11 kg of Pb, 0.5 kg of Cd and 3 kg of As, and have no factor for Hg (Table 3-5)."""
    activity = """
        year, nfr, process,   amount, unit
        2019, 2C5, secondary, 10,     kt
        2020, 2C5, secondary, 10,     kt
    """
    folder = write(tmp_path_factory.mktemp("inventory"), years=(2019, 2020), activity=activity)
    old_template(folder / "national.xlsx")
    with Result(folder, tmp_path_factory.mktemp("out")) as result:
        return result.annex_i[0], " ".join(row["message"] for row in result.found("annex-i"))


def test_a_row_is_found_by_its_code_and_filled_in_the_workbooks_units(old_filled):
    row = [cell.value for cell in opened(old_filled[0])["2020"][7][4:10]]
    assert row == [near(11), "NR", "NE", near(0.003), 10, "Lead produced [kt]"]


def test_a_category_that_the_inventory_does_not_name_is_left_alone(old_filled):
    sheet = opened(old_filled[0])["2020"]
    assert [cell.value for cell in sheet[6][4:10]] == [500, 2, 3, "NE", 77, "kt"]
    assert sheet["E6"].comment.text == "Keep me"


def test_totals_move_by_the_difference_and_one_that_is_a_key_stays(old_filled):
    assert [cell.value for cell in opened(old_filled[0])["2020"][8][4:8]] == [near(511), 2, near(3), "NE"]
    assert opened(old_filled[0], formulas=True)["2020"]["G8"].value == "=SUM(G6:G7)"


@pytest.mark.parametrize(
    "phrase",
    [
        "no sheet for the year",
        'NATIONAL TOTAL holds "NE"',
        "NE replaces the 1 t",
        "Its cell is NR",
        "could not be updated: Summary!A2.",
        "leave the filled rows out: 2020!E9.",
    ],
)
def test_what_could_not_be_filled_is_named(old_filled, phrase):
    assert phrase in old_filled[1]


def test_a_category_without_rows_in_activity_keeps_its_activity_cells(folder):
    keys = "nfr, pollutant, notation\n2C6, As, NA"
    write(folder, activity="year, nfr, amount, unit\n2020, 2C5, 10, kt", notation_keys=keys)
    old_template(folder / "national.xlsx")
    with Result(folder) as result:
        assert [cell.value for cell in opened(result.annex_i[0])["2020"][6][7:10]] == ["NA", 77, "kt"]


def test_a_figure_or_an_activity_that_the_workbook_has_already_disturbs_nothing(folder):
    """Table 3-1 gives 10 kt of lead 18 kg of Pb."""
    write(folder, activity="year, nfr, amount, unit\n2020, 2C5, 10, kt")
    with xlsxwriter.Workbook(folder / "national.xlsx") as book:
        own = book.add_worksheet("2020")
        own.write_row("E4", ["Pb", "Cd", "Hg", "Other activity", "Other Activity Units"])
        own.write_row("B5", ["NFR Code", "", "", "kg", "t", "t"])
        own.write_row("B6", ["2C5", "", "", 18.00000001, "NE", "NE", 10_000, "Refined lead [t]"])
        own.write_formula("E8", "=MAX(E6)", None, 18.00000001)
    with Result(folder) as result:
        sheet = opened(result.annex_i[0])["2020"]
    assert [sheet[cell].value for cell in ("E6", "E8", "H6", "I6")] == [
        near(18),
        18.00000001,
        10_000,
        "Refined lead [t]",
    ]


def test_cells_inside_an_array_formula_or_under_a_merged_cell_are_named(folder):
    write(folder, activity="year, nfr, amount, unit\n2020, 2C5, 10, kt")
    with xlsxwriter.Workbook(folder / "national.xlsx") as book:
        own = book.add_worksheet("2020")
        own.write_row("E4", ["Pb", "Cd", "Hg", "As"])
        own.write_row("B5", ["NFR Code", "", "", "t", "t", "t", "t"])
        own.write_column("B6", ["2C4", "2C5"])
        own.write_array_formula("E6:E7", "{={1;2}}", None, 1)
        own.write_array_formula("F7:F7", "{=SUM(1)}", None, 1)
        own.merge_range("G7:H7", "NE", book.add_format())
    with Result(folder) as result:
        messages = " ".join(finding.message for finding in result.annex_i[1])
    assert "inside an array formula, which can undo what was filled in: 2020!E7. " in messages
    assert "hidden under a merged cell: 2020!H7. " in messages


@pytest.fixture(scope="module")
def with_added_years(tmp_path_factory):
    """The workbook runs backwards from 2020 to 2019, and the inventory from 2018 to 2022."""
    rows = [f"{year}, 2C5, secondary, {year - 2000}, kt" for year in range(2018, 2023)]
    activity = "\n".join(["year, nfr, process, amount, unit", *rows])
    folder = write(tmp_path_factory.mktemp("inventory"), years=(2018, 2022), activity=activity)
    with xlsxwriter.Workbook(folder / "national.xlsx") as book:
        for year in (2020, 2019):
            own = book.add_worksheet(f"NFR {year}")
            own.write_row("A1", ["YEAR:", year])
            own.write_formula("A2", '="DE: today: "&B1', None, f"DE: today: {year}")
            own.write_row("E4", ["Pb", "Cd", "Hg", "Liquid Fuels", "Other activity", "Other Activity Units"])
            own.write_row("B5", ["NFR Code", "", "", "t", "t", "t", "TJ"])
            own.write_row("B6", ["2C6", "Zinc", "", 5, "NE", 3, 8, 77, "kt"], book.add_format({"bold": True}))
            own.write_row("B7", ["2C5", "Lead", "", 1, 1, 1, "NA", 9, "kt"])
            own.write_row("B8", ["NATIONAL TOTAL", "", "", None, 1, 4])
            own.write_formula("E8", "=SUM(E6:E7)", None, 6)
            own.write_comment("E6", "Of this year alone")
            own.print_area("A1:J8")
    with Result(folder) as result:
        return result.annex_i


def test_a_year_that_the_workbook_lacks_gets_a_sheet_in_its_place_and_a_warning(with_added_years):
    book = opened(with_added_years[0])
    assert book.sheetnames == [f"NFR {year}" for year in (2022, 2021, 2020, 2019, 2018)]
    assert [bool(sheet.print_area) for sheet in book] == [False, False, True, True, False]
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == [book.active.title] == ["NFR 2020"]
    added = [finding for finding in with_added_years[1] if "no sheet for the year" in finding.message]
    assert [(one.year, one.severity) for one in added] == [(2018, "warning"), (2021, "warning"), (2022, "warning")]


def test_an_added_sheet_has_the_layout_and_our_figures_and_no_others(with_added_years):
    sheet = opened(with_added_years[0])["NFR 2022"]
    assert (sheet["B1"].value, sheet["A2"].value, sheet["E4"].value) == (2022, "DE: today: 2022", "Pb")
    assert [cell.value for cell in sheet[6][1:10]] == ["2C6", "Zinc", *[None] * 6, "kt"]
    # Table 3-5: 1.1 g of Pb and 0.05 g of Cd for each of 22,000 t.
    assert [cell.value for cell in sheet[7][4:9]] == [near(0.0242), near(0.0011), "NE", "NA", 22]
    assert not any(cell.value for cell in opened(with_added_years[0], formulas=True)["NFR 2022"][8][4:])
    assert (sheet["E6"].font.b, sheet["E6"].comment) == (True, None)


def filled_with(formula, stored, edit=lambda xml: xml):
    """In the sheet 2020, A2 goes from 2 to 12, B2 from IE to 5, and C2 from 7 to C. The formula is Summary!A1."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name in ("2019", "2020", "It's"):
            sheet = book.add_worksheet(name)
            sheet.write_row("A1", [1, 1, 1, 1])
            sheet.write_row("A2", [2, "IE", 7, 4])
        book.define_name("Lead", "='2020'!$A$1:$A$2")
        book.define_name("Nested", "=Lead")
        book.define_name("Metal", "='2019'!$A$2")
        summary = book.add_worksheet("Summary")
        book.define_name("Summary!Metal", "='2020'!$A$2")
        summary.write_formula("A1", formula, None, stored)
    edited = io.BytesIO()
    with zipfile.ZipFile(buffer) as made, zipfile.ZipFile(edited, "w") as copy:
        for part in made.namelist():
            copy.writestr(part, edit(made.read(part)))
    edits = Edits(old={(1, 0): 2.0, (1, 1): "IE", (1, 2): 7.0}, new={(1, 0): 12.0, (1, 1): 5.0, (1, 2): "C"})
    with zipfile.ZipFile(edited) as archive:
        return fill(archive, {"2020": edits})


@pytest.mark.parametrize(
    ("formula", "stored", "expected"),
    [
        ("=SUM('2020'!A:A)", 3, 1 + 12),
        ("=SUM('2020'!$1:$1,'2020'!A:B)", 8, 4 + 2 + 12 + 5),
        ("=SUM(Lead)", 3, 1 + 12),
        ("=SUM(nested) - '2020'!A2", 1, 1),
        ("=Metal+1", 3, 12 + 1),
        ("=SUM('2019:It''s'!A2)", 6, 2 + 12 + 2),
        ("=SUM('2020'!$2:$2)", 13, 12 + 5 + 4),
        ("='2020'!B2", "IE", 5),
        ("='2020'!C2", 7, "C"),
        ("=SUM('2020'!D:D)*2", 10, 10),
        ("='It''s'!A2*2", 4, 4),
        ('=LEN("Lead A:A")', 8, 8),
    ],
)
def test_the_stored_result_of_a_sum_or_a_copy_follows_the_filled_cells(formula, stored, expected):
    filled = filled_with(formula, stored)
    assert opened(filled.content)["Summary"]["A1"].value == expected
    assert opened(filled.content, formulas=True)["Summary"]["A1"].value == formula
    assert filled.not_updated == []


@pytest.mark.parametrize(
    "formula", ["=MAX('2020'!A:A)", "=SUM(Lead)/2", "=COUNTIF('2020'!B:B,\"IE\")", "='2020'!A2+1>5", "=14/'2020'!C2"]
)
def test_any_other_formula_that_reads_a_filled_cell_is_named_and_loses_its_old_result(formula):
    filled = filled_with(formula, 2)
    assert (filled.not_updated, opened(filled.content)["Summary"]["A1"].value) == (["Summary!A1"], "#N/A")


def test_a_formula_that_hides_its_cells_is_named_and_keeps_its_result():
    filled = filled_with('=INDIRECT("2019!A2")', 2)
    assert (filled.not_updated, opened(filled.content)["Summary"]["A1"].value) == (["Summary!A1"], 2)


@pytest.mark.services
def test_libreoffice_recalculates_on_opening_what_could_not_be_updated(tmp_path):
    (tmp_path / "filled.xlsx").write_bytes(filled_with("=MAX(Lead)", 2).content)
    assert grid(saved_by_libreoffice(tmp_path / "filled.xlsx", "ods"), "Summary") == [[12]]


@pytest.mark.parametrize("calculation", [b"", b'<calcPr calcId="1" fullCalcOnLoad="0"/>'])
def test_the_workbook_asks_to_be_recalculated_on_opening(calculation):
    filled = filled_with("=1+1", 2, lambda xml: re.sub(rb"<calcPr[^>]*>", calculation, xml))
    with zipfile.ZipFile(io.BytesIO(filled.content)) as archive:
        assert b'</definedNames><calcPr fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    assert opened(filled.content).calculation.fullCalcOnLoad


@pytest.mark.services
@pytest.mark.parametrize(("name", "country"), [("flanders-2021", "BE"), ("switzerland-2023", "CH")])
def test_a_real_workbook_keeps_all_else_and_recalculates_to_the_same(folder, out, tmp_path, name, country):
    original, filled = sample(f"submissions/annex-i-{name}.xlsx"), tmp_path / "filled.xlsx"
    activity = """
        year, nfr, process,   amount, unit
        2019, 2C5, secondary, 100,    kt
    """
    write(folder, years=(2019, 2019), country=country, activity=activity)
    shutil.copy(original, folder / "national.xlsx")
    with Result(folder, out) as result:
        filled.write_bytes(result.annex_i[0])
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(filled) as new:
        assert len({part for part in old.namelist() if old.read(part) != new.read(part)} - {"xl/workbook.xml"}) == 1
    before, after = grid(original, "2019"), grid(filled, "2019")
    assert {row + 1 for row in range(len(before)) if before[row] != after[row]} <= {76, 141, 152, 154, 173}
    assert after[140][13] == near(before[140][13] + 100e3 * 1.1 / 1e6)
    # Without their stored results, LibreOffice has to recalculate the formulas.
    bare = tmp_path / "bare.xlsx"
    with zipfile.ZipFile(filled) as new, zipfile.ZipFile(bare, "w") as copy:
        for part in new.namelist():
            copy.writestr(part, re.sub(rb"(</f>|<f [^>]*/>)<v>[^<]*</v>", rb"\1", new.read(part)))
    again = grid(saved_by_libreoffice(bare, "ods"), "2019")
    for row in {75, 140, 151, 153, 172} & set(range(len(after))):
        assert again[row][4:30] == [near(cell) if isinstance(cell, float) else cell for cell in after[row][4:30]]
