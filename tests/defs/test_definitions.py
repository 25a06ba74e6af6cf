import dagster as dg
import pytest

import nfr_metals
from nfr_metals.defs import graph, home
from nfr_metals.defs.build import build, projects
from nfr_metals.defs.instance import open_instance
from nfr_metals.defs.project import RANGE_END, RANGE_START
from nfr_metals.schemas import settings
from nfr_metals.schemas.findings import CHECKS
from tests.support import near, read, write


def activity(kilotonnes):
    return f"2015,2C5,,{kilotonnes},kt / 2030,2C5,,{kilotonnes},kt"


def lead_by_year(out):
    return {int(row["year"]): float(row["value"]) for row in read(out, "emissions") if row["pollutant"] == "Pb"}


def test_the_asset_graph(folder, tmp_path):
    write(folder, years=(2019, 2020), activity=activity(1))
    refused = write(tmp_path / "Österreich", options="unknown = 1")
    assets = build(projects([folder, refused])).resolve_asset_graph()
    assert assets.get(dg.AssetKey(["inventory", "emissions"])).partitions_def.get_partition_keys() == ["2019", "2020"]
    assert "unknown key" in assets.get(dg.AssetKey(["Osterreich", "settings"])).description
    assert "dagster/column_schema" in assets.get(dg.AssetKey(["inventory", "contributions"])).metadata
    assert all(node.description for node in assets.asset_nodes)
    assert {name: graph.dependencies(name) for name in ("reports", "emissions", "uncertainty", "published")} == {
        "reports": ["allocation", "corrections", "effective_factors", "releases"],
        "emissions": ["reports"],
        "uncertainty": ["contributions"],
        "published": ["chapter"],
    }


def test_runs_are_recorded_with_their_checks_and_ranges_publish_once(folder, out):
    nfr_metals.run(write(folder, years=(2018, 2020), activity=activity(1)), out)
    tables = nfr_metals.run(write(folder, years=(2018, 2020), activity=activity(2)), out, years=[2018, 2020])
    assert tables["emissions"].query("pollutant == 'Pb'").value.tolist() == [near(0.0036), near(0.0018), near(0.0036)]
    with pytest.raises(nfr_metals.Refusal, match="-1"):
        nfr_metals.run(write(folder, years=(2018, 2020), activity=activity(-1)), out)
    with open_instance() as instance:
        refused, last, first, _ = instance.get_runs()
        assert [run.tags[RANGE_START] for run in (first, last)] == ["2018", "2020"]
        assert last.remote_job_origin.location_name == home.LOCATION

        def events(run, kind):
            return [entry.dagster_event.event_specific_data for entry in instance.all_logs(run.run_id, kind)]

        early, made = (
            [data.materialization for data in events(run, dg.DagsterEventType.ASSET_MATERIALIZATION)]
            for run in (first, last)
        )
        assert [sum(m.asset_key.path[-1] == "published" for m in run) for run in (early, made)] == [0, 1]
        assert all({"preview", "dagster/row_count"} <= m.metadata.keys() for m in made)
        assert all("dagster/column_schema" in m.metadata for m in made if not m.partition)
        (emissions,) = [m for m in made if m.asset_key.path[-1] == "emissions"]
        assert (emissions.partition, emissions.metadata["2C5 Pb (t)"].value) == ("2020", near(0.0036))
        checks = events(last, dg.DagsterEventType.ASSET_CHECK_EVALUATION)
        assert len(checks) == len(CHECKS) + len(graph.STEPS["inputs"])
        assert {check.check_name for check in checks if not check.passed} == {"stale_year", "series_jump"}
        failed = [
            c.asset_key.path[-1] for c in events(refused, dg.DagsterEventType.ASSET_CHECK_EVALUATION) if not c.passed
        ]
        assert (refused.is_failure, failed) == (True, ["activity"])


def test_a_schedule_tick_runs_the_years_of_its_own_day(folder, out, monkeypatch):
    monkeypatch.setattr(settings, "this_year", lambda: 2021)
    write(folder, submission='"auto"', years=(2019, '"auto"'), activity=activity(1))
    definitions = build(projects([folder], out))
    schedule = definitions.resolve_schedule_def("inventory_yearly")
    assert (schedule.cron_schedule, schedule.default_status.value) == ("0 6 15 1 *", "RUNNING")
    monkeypatch.setattr(settings, "this_year", lambda: 2022)
    with open_instance() as instance:
        context = dg.build_schedule_context(instance, repository_def=definitions.get_repository_def())
        (request,) = schedule.evaluate_tick(context).run_requests
        definitions.resolve_job_def(schedule.job_name).execute_in_process(instance=instance, tags=request.tags)
    assert list(lead_by_year(out)) == [2019, 2020]
    assert projects([folder])[0].partitions.get_partition_keys() == ["2019", "2020"]


def test_a_sensor_tick_asks_for_a_run_when_a_checksum_changes(folder, out):
    definitions = build(projects([write(folder, activity=activity(1))], out))
    sensor = definitions.resolve_sensor_def("inventory_inputs_changed")
    assert sensor.default_status.value == "STOPPED"
    cursor, counts = None, []
    with open_instance() as instance:
        for kilotonnes in (1, 1, 2):
            write(folder, activity=activity(kilotonnes))
            tick = sensor.evaluate_tick(dg.build_sensor_context(instance, cursor, definitions=definitions))
            cursor = tick.cursor
            counts.append(len(tick.run_requests))
    assert counts == [1, 0, 1]


def test_years_backfilled_without_publishing_are_published_by_the_next_run(folder, out):
    nfr_metals.run(write(folder, years=(2019, 2020), activity=activity(1)), out)
    (project,) = projects([write(folder, years=(2019, 2020), activity=activity(2))], out)
    job = build([project]).resolve_implicit_global_asset_job_def()
    with open_instance() as instance:
        tags = {RANGE_START: "2020", RANGE_END: "2020"}
        job.execute_in_process(instance=instance, asset_selection=[project.key("emissions")], tags=tags)
        assert lead_by_year(out)[2020] == near(0.0018)
        job.execute_in_process(instance=instance, asset_selection=[project.key("published")])
    assert lead_by_year(out) == {2019: near(0.0018), 2020: near(0.0036)}
