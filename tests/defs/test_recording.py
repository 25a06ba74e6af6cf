"""What Dagster records is what is stored, and what is published is what was recorded."""

from pathlib import Path

import dagster as dg
import pytest

from nfr_metals.defs.build import build, projects
from nfr_metals.defs.project import RANGE_END, RANGE_START
from nfr_metals.stages import graph
from nfr_metals.stages.versions import code_version
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import near, publish, write

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
UP_TO_EMISSIONS = [asset for stage in ("inputs", "methods", "emissions") for asset in graph.stages()[stage]]
AFTER_EMISSIONS = [asset for asset in graph.assets() if asset not in UP_TO_EMISSIONS]


class Operator:
    """Materialises assets as the UI does, on an instance in memory."""

    def __init__(self, instance, folder, out):
        self.instance, self.folder, self.out = instance, folder, out

    def materialise(self, assets, years=None):
        (project,) = projects([self.folder], self.out)
        return (
            build([project])
            .resolve_implicit_global_asset_job_def()
            .execute_in_process(
                QUIET,
                self.instance,
                asset_selection=[project.key(asset) for asset in assets],
                tags={RANGE_START: str(years[0]), RANGE_END: str(years[1])} if years else {},
                raise_on_error=False,
            )
        )

    def recorded(self, asset):
        """The latest materialisation of each partition."""
        records = self.instance.fetch_materializations(dg.AssetKey(["inventory", asset]), 100, ascending=True).records
        return {record.partition_key: record.asset_materialization for record in records}

    def recorded_pb(self):
        return {int(year): own.metadata["2C5 Pb (t)"].value for year, own in self.recorded("emissions").items()}


@pytest.fixture
def operator(folder, out):
    with dg.DagsterInstance.ephemeral() as instance:
        yield Operator(instance, folder, out)


def failure(result):
    (event,) = result.get_step_failure_events()
    return event.step_failure_data.error.message


@pytest.mark.slow
def test_after_a_failed_publishing_and_an_edit_the_recorded_figure_is_published(operator, folder, out):
    write_lead(folder, 1)
    out.mkdir()
    (out / "origins.csv").write_text("somebody else's")
    assert "did not write this" in failure(operator.materialise(graph.assets(), (2019, 2020)))
    assert "2C5.docx" in [row.data["file"] for row in operator.recorded("chapter")[None].metadata["preview"].records]
    assert Path(operator.recorded("chapter")[None].metadata["stored in"].path, "files/2C5.docx").is_file()

    write_lead(folder, 9)
    (out / "origins.csv").unlink()
    assert operator.materialise(["published"]).success
    assert published_pb(out) == operator.recorded_pb() == {2019: pb_from(1), 2020: pb_from(1)}


@pytest.mark.slow
def test_a_backfilled_figure_is_published_and_no_later_edit(operator, folder, out):
    publish(write_lead(folder, 1), out)
    write_lead(folder, 2)
    assert operator.materialise(UP_TO_EMISSIONS, (2020, 2020)).success
    write_lead(folder, 5)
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
def test_the_whole_series_records_every_year_whichever_partition_is_chosen(operator, folder, out):
    job = build(projects([write_lead(folder, 1)], out)).resolve_job_def("inventory_whole_series")
    job.execute_in_process(QUIET, operator.instance, partition_key="2020")
    assert published_pb(out) == operator.recorded_pb() == {2019: pb_from(1), 2020: pb_from(1)}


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
    (filled,) = (row.data for row in operator.recorded("production")[None].metadata["filled years"].records)
    assert [filled[name] for name in ("year", "amount_t", "basis")] == [2019, near(2000), "interpolated"]
    assert (filled["how"], filled["filled_from"]) == ("interpolated", "2018, 2020")
    assert "activity.csv row 2" in filled["activity_origin"]
    shown = operator.recorded("emissions")["2020"].metadata
    (lead,) = (row.data for row in shown["preview"].records if row.data["pollutant"] == "Pb")
    assert shown["2C Pb (t)"].value == near(sum(float(lead[nfr]) for nfr in ("2C1", "2C5", "2C6", "2C7a")), 1e-5)
    assert "2C5 Pb (t)" not in shown


@pytest.mark.slow
def test_the_ledger_is_an_asset_that_lists_every_file(operator, folder):
    write_lead(folder, 1)
    for number in range(6):
        (folder / f"stray {number}.csv").write_text("a,b\n1,2\n")
    assert operator.materialise(["inputs"]).success
    shown = operator.recorded("inputs")[None].metadata
    assert {row.data["file"] for row in shown["preview"].records} >= {path.name for path in folder.glob("*.csv")}
    assert shown["files with rows or columns left out"].value == 6
