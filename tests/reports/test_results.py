"""results.xlsx. Table 3-5 gives secondary lead 1.1 g of Pb a tonne."""

import pyarrow as pa
import pytest

from nfr_metals.ingest.settings import read_settings
from nfr_metals.reports.results import results_workbook, table_sheets
from nfr_metals.schemas.outputs import OUTPUTS
from tests.reports.workbooks import opened
from tests.support import near, publish, write

TEXTS = ["=1+1", "{=1+1}", "007", "1-2", "µg/t", "https://example.org", "<r><t>bold</t></r>", "a;=1+1"]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """2019 is interpolated, and production jumps from 2018 to it."""
    folder = write(
        tmp_path_factory.mktemp("inventory"),
        (2018, 2020),
        activity="year, nfr, process, amount, unit\n2018, 2C5, secondary, 10, kt\n2020, 2C5, secondary, 50, kt",
        previous="year, nfr, pollutant, value, unit\n2018, 2C5, Pb, 10, kg\n2019, 2C5, Pb, 22, kg",
    )
    out = tmp_path_factory.mktemp("out")
    published = publish(folder, out)
    published.book = opened((out / "results.xlsx").read_bytes())
    published.files = {path.stem for path in (out / "tables").iterdir()}
    return published


def test_the_summary_comes_first_and_links_to_a_sheet_for_each_table(run):
    assert run.book.sheetnames[:2] == ["summary", "findings"]
    links = {cell.hyperlink.location for row in run.book["summary"].rows for cell in row if cell.hyperlink}
    assert links == {f"'{name}'!A1" for name in run.book.sheetnames[1:]} == {f"'{name}'!A1" for name in run.files}


def test_the_summary_has_the_last_year_the_new_warnings_the_recalculations_and_the_assumptions(run):
    rows = [[cell for cell in row if cell not in (None, "")] for row in run.book["summary"].values]
    starting = {row[0]: row for row in reversed(rows) if row}
    lead = starting["Category"].index("Pb\n(t)")
    assert (starting["2C5"][lead], starting["since 2019"][lead]) == near((0.055, 100 * (50 / 30 - 1)))
    assert "The previous submission does not have 2020." in starting
    assert any(row[0] == "open" and "series-jump" in row for row in rows if row)
    assert ["2C5", "Pb", "2019", near(0.022), near(0.033), "t", near(50)] in [row[:7] for row in rows]
    assert ["2C5", "2019", run.row("assumptions")["message"]] in rows


def test_each_sheet_has_the_meanings_of_its_columns_above_their_names_and_filters(run):
    for sheet in run.book.worksheets[1:]:
        table = run.table(sheet.title)
        assert sorted(cell.value for cell in sheet[2]) == sorted(table.column_names)
        assert (sheet.max_row, sheet.auto_filter.ref) == (len(table) + 2, sheet.dimensions.replace("A1", "A2"))
        assert sheet.sheet_view.pane.ySplit == 2
    meanings = {name.value: meaning.value for meaning, name in run.book["production"].iter_cols(max_row=2)}
    assert meanings["amount_t"] == "National production (t)"
    series = {row[1]: row[3:5] for row in run.book["time_series"].values}
    assert (series["Pb"], series["NOx"]) == ((near(0.011), near(0.033)), ("NE", "NE"))


def test_every_published_column_says_what_it_means():
    columns = [(table, name) for table in OUTPUTS.values() for name in table.published_columns]
    assert [f"{table.name}.{name}" for table, name in columns if name not in table.column_descriptions] == []


def test_a_finding_wraps_within_the_first_screen_in_a_row_that_is_high_enough(run):
    sheet = run.book["findings"]
    assert [sheet[cell].value for cell in ("A3", "H2")] == ["warning", "message"]
    width = sheet.column_dimensions["H"].width
    assert sheet.column_dimensions["H"].alignment.wrap_text
    assert all(sheet.row_dimensions[cell.row].height >= 13 * len(cell.value) / width for cell in sheet["H"][2:])


def with_inputs(run, **columns):
    settings = read_settings(run.folder)
    return opened(results_workbook(settings, run.tables | {"inputs": pa.table(columns)}), formulas=True)


def test_text_stays_text_and_a_text_that_is_cut_says_so(run):
    cells = with_inputs(run, file=[*TEXTS, "x" * 32_767, "𝄞" * 20_000])["inputs"]["A"][2:]
    assert [(cell.value, cell.data_type) for cell in cells[:-1]] == [(text, "s") for text in [*TEXTS, "x" * 32_767]]
    assert cells[-1].value.startswith("[Cut to fit a cell; the whole text is in tables/inputs.csv.] 𝄞")
    assert len(cells[-1].value.encode("utf-16-le")) <= 2 * 32_767


def test_a_table_longer_than_a_sheet_goes_on_in_the_next_and_stays_typed(run, monkeypatch):
    monkeypatch.setattr(table_sheets, "SHEET_ROWS", 100)
    book = with_inputs(run, rows=[2.5e-9] * 101, rows_used=[True] * 101)
    assert book["inputs"].max_row == 102
    assert list(book["inputs (2)"].values)[1:] == [("rows", "rows_used"), (2.5e-9, True)]
