import re

import dagster as dg
import pytest

from nfr_metals.defs.build import build, projects
from nfr_metals.schemas import settings
from nfr_metals.schemas.findings import CHECK_WORDS
from tests.lead_series import published_pb, write_lead
from tests.support import ROOT, write


def test_every_asset_has_a_description_a_stage_and_a_code_version(folder):
    assets = build(projects([write_lead(folder, 1)])).resolve_asset_graph()
    emissions = assets.get(dg.AssetKey(["inventory", "emissions"]))
    assert emissions.partitions_def.get_partition_keys() == ["2019", "2020"]
    assert "dagster/column_schema" in emissions.metadata
    assert all(
        node.description and node.code_version and node.tags["layer"] in node.kinds for node in assets.asset_nodes
    )


def test_a_check_is_described_by_what_must_hold(folder):
    assets = build(projects([write_lead(folder, 1)])).resolve_asset_graph()
    check = assets.get_check_spec(dg.AssetCheckKey(dg.AssetKey(["inventory", "findings"]), "annex_i"))
    assert check.description == CHECK_WORDS["annex-i"].must_hold
    assert "needs attention" not in check.description


def test_an_inventory_with_refused_settings_loads_and_says_why(tmp_path):
    assets = build(projects([write(tmp_path / "Österreich", options="unknown = 1")])).resolve_asset_graph()
    assert "unknown key" in assets.get(dg.AssetKey(["Osterreich", "settings"])).description


def test_one_module_uses_dagsters_internals():
    modules = (ROOT / "pipelines").rglob("*.py")
    assert [path.name for path in modules if re.search(r"dagster\._", path.read_text("utf-8"))] == ["code_location.py"]


@pytest.mark.slow
def test_a_schedule_tick_runs_the_years_of_its_own_day(folder, out, monkeypatch):
    monkeypatch.setattr(settings, "this_year", lambda: 2021)
    definitions = build(projects([write_lead(folder, 1, submission='"auto"', years=(2019, '"auto"'))], out))
    schedule = definitions.resolve_schedule_def("inventory_yearly")
    assert (schedule.cron_schedule, schedule.default_status.value) == ("0 6 15 1 *", "RUNNING")
    monkeypatch.setattr(settings, "this_year", lambda: 2022)
    with dg.instance_for_test() as instance:
        context = dg.build_schedule_context(instance, repository_def=definitions.get_repository_def())
        (request,) = schedule.evaluate_tick(context).run_requests
    result = definitions.resolve_job_def(schedule.job_name).execute_in_process(tags=request.tags)
    recorded = [event.materialization for event in result.get_asset_materialization_events()]
    assert [own.partition for own in recorded if own.asset_key.path[-1] == "emissions"] == ["2019", "2020"]
    assert list(published_pb(out)) == [2019, 2020]


def test_a_sensor_tick_asks_for_a_run_when_a_checksum_changes(folder, out):
    definitions = build(projects([write_lead(folder, 1)], out))
    sensor = definitions.resolve_sensor_def("inventory_inputs_changed")
    assert sensor.default_status.value == "STOPPED"
    cursor, counts = None, []
    with dg.instance_for_test() as instance:
        for kilotonnes in (1, 1, 2):
            write_lead(folder, kilotonnes)
            tick = sensor.evaluate_tick(dg.build_sensor_context(instance, cursor, definitions=definitions))
            cursor = tick.cursor
            counts.append(len(tick.run_requests))
    assert counts == [1, 0, 1]
