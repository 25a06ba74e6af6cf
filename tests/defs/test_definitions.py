import random
import re
from contextlib import suppress

import dagster as dg
import pytest

from nfr_metals.defs.build import build, projects
from nfr_metals.faults import Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.schemas import settings
from nfr_metals.schemas.cron import checked_cron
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


@pytest.mark.parametrize("cron", ["0 6 31 2 *", "0 6 30,31 feb *", "0 6 31 4,6 *", "0 6 31 2 mon", "jan 6 1 1 *"])
def test_a_schedule_whose_day_never_comes_is_refused(folder, cron):
    with pytest.raises(Refusal, match=r"schedule = .*(never comes|expected minute)"):
        read_settings(write(folder, options=f'schedule = "{cron}"'))


def test_dagster_takes_every_schedule_that_the_settings_take():
    words = ["*"] * 8 + [
        "0",
        "1",
        "2",
        "7",
        "29",
        "31",
        "*/5",
        "2/3",
        "5-2",
        "1-7/2",
        "1,31",
        "feb",
        "nov-feb",
        "fri-mon",
    ]
    draw, taken = random.Random(0), set()
    for _ in range(600):
        with suppress(ValueError):
            taken.add(checked_cron(" ".join(draw.choices(words, k=5))))
    assert len(taken) > 100
    for cron in taken | {checked_cron("0 6 29 2 *")}:
        assert dg.ScheduleDefinition(job_name="job", cron_schedule=cron).cron_schedule == cron


def test_one_module_uses_dagsters_internals():
    modules = (ROOT / "pipelines").rglob("*.py")
    assert [path.name for path in modules if re.search(r"dagster\._", path.read_text("utf-8"))] == ["internals.py"]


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
