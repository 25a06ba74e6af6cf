"""What Dagster records is what is stored, and what is published is what was recorded."""

from pathlib import Path

import pytest

from nfr_metals.stages import graph
from nfr_metals.stages.versions import code_version
from tests.defs.operator import AFTER_EMISSIONS, UP_TO_EMISSIONS, failure, lines
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import near, publish, write


@pytest.mark.slow
def test_after_a_failed_publishing_the_recorded_figure_is_published(operator, folder, out):
    write_lead(folder, 1)
    out.mkdir()
    (out / "origins.csv").write_text("somebody else's")
    assert "did not write this" in failure(operator.materialise(graph.assets(), (2019, 2020)))
    assert "2C5.docx" in [row.data["file"] for row in operator.recorded("chapter")[None].metadata["preview"].records]
    assert Path(operator.recorded("chapter")[None].metadata["stored in"].path, "files/2C5.docx").is_file()

    (out / "origins.csv").unlink()
    assert operator.materialise(["published"]).success
    assert published_pb(out) == operator.recorded_pb() == {2019: pb_from(1), 2020: pb_from(1)}


@pytest.mark.slow
def test_a_backfilled_figure_is_published_with_the_assets_that_follow_it(operator, folder, out):
    publish(write_lead(folder, 1), out)
    write_lead(folder, 2)
    assert operator.materialise(UP_TO_EMISSIONS, (2020, 2020)).success
    assert "made from different inputs" in failure(operator.materialise(["published"]))
    assert operator.materialise(AFTER_EMISSIONS).success
    assert operator.recorded_pb() == {2020: pb_from(2)}
    assert published_pb(out) == {2019: pb_from(1), 2020: pb_from(2)}


@pytest.mark.slow
def test_every_computed_year_is_recorded_with_a_version_of_its_own_content(operator, folder):
    def versions_after(amount_2020):
        write(
            folder,
            years=(2019, 2020),
            activity=f"year, nfr, amount, unit\n2019, 2C5, 1, kt\n2020, 2C5, {amount_2020}, kt",
        )
        assert operator.materialise(UP_TO_EMISSIONS, (2020, 2020)).success
        recorded = operator.recorded("emissions") | {"notes": operator.recorded("notes")[None]}
        assert {own.tags["dagster/code_version"] for own in recorded.values()} == {code_version()}
        return {name: own.tags["dagster/data_version"] for name, own in recorded.items()}

    first, second = versions_after(1), versions_after(2)
    assert {name: first[name] == second[name] for name in first} == {"2019": True, "2020": False, "notes": True}
    assert operator.recorded_pb() == {2019: pb_from(1), 2020: pb_from(2)}


@pytest.mark.slow
def test_invalid_inputs_fail_their_check_and_nothing_is_recorded(operator, folder, out):
    write_lead(folder, -1)
    result = operator.materialise(graph.stages()["inputs"])
    assert [own.asset_key.path[-1] for own in result.get_asset_check_evaluations() if not own.passed] == ["activity"]
    assert (result.success, result.get_asset_materialization_events()) == (False, [])
    assert not (out / ".assets").exists()


@pytest.mark.slow
def test_filled_years_are_shown_and_many_categories_are_plotted_as_sums(operator, folder):
    activity = """
        year, nfr,  process, amount, unit
        2018, 2C5,  total,   1,      kt
        2020, 2C5,  total,   3,      kt
        2020, 2C1,  total,   10,     kt
        2020, 2C6,  total,   10,     kt
        2020, 2C7a, total,   10,     kt
    """
    write(folder, years=(2019, 2020), activity=activity)
    assert operator.materialise(UP_TO_EMISSIONS, (2019, 2020)).success
    (filled,) = lines(operator.recorded("production")[None].metadata["filled years"])
    assert filled.startswith("2C5 total 2019: 2,000 t, interpolated (from 2018, 2020). It rests on activity.csv row 2")
    shown = operator.recorded("emissions")["2020"].metadata
    (lead,) = (line for line in shown["by category"].value.splitlines() if line.startswith("| Pb |"))
    assert shown["2C Pb (t)"].value == near(sum(map(float, lead.split("|")[3:7])), 1e-3)
    assert "2C5 Pb (t)" not in shown


@pytest.mark.slow
def test_the_ledger_is_an_asset_that_lists_every_file(operator, folder):
    write_lead(folder, 1)
    for number in range(6):
        (folder / f"stray {number}.csv").write_text("a,b\n1,2\n")
    assert operator.materialise(["inputs"]).success
    shown = operator.recorded("inputs")[None].metadata
    assert all(any(line.startswith(path.name) for line in lines(shown["files"])) for path in folder.glob("*.csv"))
    assert shown["files with rows or columns left out"].value == 6
