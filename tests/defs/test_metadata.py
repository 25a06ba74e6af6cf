"""What the UI shows can be read in its pane. The figures are made up."""

import dagster as dg
import pyarrow as pa
import pytest

from nfr_metals.defs.build import build, projects
from nfr_metals.defs.metadata import pane, results, stored
from nfr_metals.schemas.records import DECLARED, to_table
from nfr_metals.schemas.tables.analysis import Recalculation
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.tasks.new_inventory import start
from tests.defs.operator import lines
from tests.lead_series import write_lead
from tests.support import write


def heading(listed):
    (column,) = listed.schema.columns
    return column.name


def recalculated(moves):
    """`moves` has the year, pollutant, change in per cent and reason of figures that were 0.1234567 t."""
    rows = [
        {"year": year, "nfr": "2C5", "pollutant": pollutant, "unit": "t", "reason": reason, "previous": 0.1234567}
        | {"current": 0.1234567 * (1 + pct / 100), "difference": 0.001234567 * pct, "difference_pct": pct}
        for year, pollutant, pct, reason in moves
    ]
    return pa.Table.from_pylist(rows, to_table(Recalculation).schema)


def test_recalculations_come_by_cause_with_the_sentence_first_and_say_how_many_are_shown():
    one_cause = [(2005, name, 100.0, "Production revised.") for name in ("Pb", "Cd", "Hg", "As", "Zn")]
    others = [(1990 + number, "Cu", 1.0, f"Cause {number}.") for number in range(20)]
    shown = results.recalculations(recalculated([*others, *one_cause, (2020, "Pb", 0.0, "")]))
    # The first cause has 5 changes, and the next 14 have one each.
    assert shown["summary"].endswith(
        "25 of 26 figures differ from the previous submission. The 15 causes shown cover 19 of 25 changes."
    )
    assert heading(shown["largest changes"]) == "15 of 21 causes"
    first = lines(shown["largest changes"])[0]
    assert first.startswith("Production revised. In 2C5: Pb 2005 from 0.1235 to 0.2469 t (+100 %); Cd 2005")
    assert first.endswith("; and 2 more.")


def test_the_preview_of_recalculations_starts_with_the_largest_change():
    table = recalculated([(2018, "Pb", 0.0, ""), (2019, "Pb", 1.0, "A."), (2020, "Pb", 50.0, "B.")])
    shown = stored._of_table("recalculations", table)
    assert [row.data["year"] for row in shown["preview"].records] == ["2020", "2019", "2018"]


def test_the_unexplained_warnings_are_a_list_of_plain_text():
    def row(severity, explanation):
        return FindingRow("series-jump", severity, 2019, 2020, "2C5", "Pb", "", "[a](b) jumps.", explanation)

    shown = results.findings(to_table(FindingRow, [row("warning", ""), row("warning", "A fire."), row("info", "")]))
    assert lines(shown["unexplained"]) == ["series-jump 2C5 Pb 2019-2020: [a](b) jumps."]
    assert lines(shown["explained"])[0].endswith("Explained: A fire.")


def test_a_preview_is_rounded_keeps_its_unit_and_says_what_it_leaves_out():
    columns = {f"column_{number}": [0.13907743791500002] * 9 for number in range(18)}
    shown = pane.preview(pa.table(columns | {"unit": ["kt"] * 9}), 5)
    assert list(shown["preview"].records[0].data.values()) == [*["0.1391"] * 5, "kt"]
    assert shown["preview has"] == "5 of 9 rows, and 6 of 19 columns."


@pytest.mark.parametrize("figure", ["amount_t", "value"])
def test_a_preview_shows_the_figure_or_its_key_before_where_the_row_was_read(figure):
    read = {"file": "activity.csv", "row": 2, "origin": "activity.csv row 2"}
    row = read | {"year": 2012, "nfr": "2C5", "process": "secondary", figure: 24.5, "notation": ""}
    shown = pane.preview(pa.Table.from_pylist([row, row | {figure: None, "notation": "NO"}]), 5)
    number, key = (record.data for record in shown["preview"].records)
    assert (number["process"], number[figure], key["notation"]) == ("secondary", "24.5", "NO")


def test_every_listed_column_of_a_published_table_and_of_activity_is_described():
    tables = [table for table in DECLARED.values() if table.published or table.name == "activity"]
    listed = {(table.name, own.name): own.description for table in tables for own in pane.columns(table).schema.columns}
    assert ("emissions", "value") in listed
    assert [column for column, description in listed.items() if not description] == []


def shown_assets(folder):
    return {key.path[-1] for key in build(projects([folder])).resolve_asset_graph().get_all_asset_keys()}


ON_REQUEST = {"projected_emissions", "annex_iv", "grid"}
PROJECTIONS = "scenario, year, nfr, ratio\nWM, 2030, 2C5, 0.5"


def test_projections_and_the_grid_are_assets_only_where_the_inventory_asks_for_them(tmp_path):
    for is_excel in (False, True):
        start(tmp_path / str(is_excel), "AT", is_excel)
        assert shown_assets(tmp_path / str(is_excel)).isdisjoint(ON_REQUEST)
    asking = write_lead(tmp_path / "asking", 1, options="[grid]\nyears = [2020]", projections=PROJECTIONS)
    assert shown_assets(asking) >= ON_REQUEST


@pytest.mark.slow
def test_a_table_that_came_after_the_definitions_were_loaded_is_published_all_the_same(operator, folder, out):
    job = build(projects([write_lead(folder, 1)], out)).resolve_job_def("inventory_whole_series")
    write_lead(folder, 1, projections=PROJECTIONS)
    assert job.execute_in_process(instance=operator.instance).success
    assert (out / "reports/annex_iv.xlsx").is_file()


@pytest.mark.slow
def test_the_front_page_has_the_figures_what_is_new_the_assumptions_and_its_links(operator, folder):
    write(
        folder,
        (2018, 2020),
        activity="year, nfr, amount, unit\n2018, 2C5, 1, kt\n2020, 2C5, 9, kt",
        estimates="year, nfr, pollutant, value, unit, source\n2020, 2C4, TSP, 2, t, A permit",
        previous="year, nfr, pollutant, value, unit\n2018, 2C5, Pb, 0.0009, t",
    )
    result = operator.launch("whole_series")
    assert result.success, result.get_step_failure_events()[0].step_failure_data.error.to_string()
    page = operator.recorded("published")[None].metadata
    # 9 kt × 1.8 g/t in 2020, and 1 kt × 1.8 g/t in 2018, which is twice what was submitted.
    assert [row.data["2C5"] for row in page["in 2020"].records if row.data["Pollutant"] == "Pb"] == ["0.0162"]
    assert "Pb 2018 from 0.0009 to 0.0018 t (+100 %)" in lines(page["causes"])[0]
    assert heading(page["warnings"]).endswith("unexplained warnings")
    assert lines(page["assumed"])[0].startswith("2C5 2019: ")
    assert lines(page["estimates"]) == ["2C4 2020: TSP, as the whole figure. Source: A permit"]
    files = [row.data["file"] for row in page["preview"].records]
    assert "results.xlsx" in files
    assert not [name for name in files if name.endswith(".parquet")]
    assert page["overview"].value.startswith("# 2.C Metal industry")
    assert "# 2.C.5" not in page["overview"].value
    node = operator.definitions().resolve_asset_graph().get(dg.AssetKey(["inventory", "published"]))
    assert "[findings](/assets/inventory/findings)" in node.description
    columns = operator.recorded("activity")[None].metadata["dagster/column_schema"].schema.columns
    assert next(column.description for column in columns if column.name == "year")
