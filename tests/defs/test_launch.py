"""Runs from the command line, on Dagster's own instance."""

import os
import signal
import subprocess
import sys

import dagster as dg
import pytest

import nfr_metals
from nfr_metals.defs import home
from nfr_metals.defs.dead_runs import fail_dead_runs
from nfr_metals.defs.instance import open_instance
from nfr_metals.faults import Refusal
from nfr_metals.schemas.findings import CHECK_WORDS
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import COMMAND, publish

needs_signals = pytest.mark.skipif(os.name == "nt", reason="it sends POSIX signals")


def started_run(folder, out):
    """A run that has reached its first step."""
    process = subprocess.Popen(
        [*COMMAND, "run", folder, "--out", out],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs with SIGINT ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline().startswith("Reading")
    return process


@needs_signals
@pytest.mark.slow
def test_the_next_command_fails_a_killed_run_and_records_its_own(folder, out):
    publish(write_lead(folder, 1, years=(2018, 2020)), out)
    write_lead(folder, 2, years=(2018, 2020))
    with open_instance() as instance, started_run(folder, out.with_name("other")) as process:
        fail_dead_runs(instance)
        process.kill()
        process.wait()
        assert [run.status for run in instance.get_runs()] == [dg.DagsterRunStatus.STARTED]

        tables = nfr_metals.run(folder, out, years=[2018, 2020])
        assert tables["emissions"].query("pollutant == 'Pb'").value.tolist() == [pb_from(2), pb_from(1), pb_from(2)]
        own, killed = instance.get_runs()
        assert (own.is_success, killed.is_failure) == (True, True)
        assert own.remote_job_origin.location_name == home.LOCATION

        def events(kind):
            return [entry.dagster_event.event_specific_data for entry in instance.all_logs(own.run_id, kind)]

        made = [data.materialization for data in events(dg.DagsterEventType.ASSET_MATERIALIZATION)]
        assert [m.partition for m in made if m.asset_key.path[-1] == "emissions"] == ["2018", "2020"]
        assert all({"preview", "dagster/row_count"} <= m.metadata.keys() for m in made)
        checks = [
            own for own in events(dg.DagsterEventType.ASSET_CHECK_EVALUATION) if own.asset_key.path[-1] == "findings"
        ]
        assert len(checks) == len(CHECK_WORDS)
        assert "stale_year" in {check.check_name for check in checks if not check.passed}


@needs_signals
@pytest.mark.slow
def test_ctrl_c_says_that_the_run_was_interrupted(folder, out):
    with started_run(write_lead(folder, 1), out) as process:
        process.send_signal(signal.SIGINT)
        _, said = process.communicate()
    assert (process.returncode, said.splitlines()[0][:24]) == (130, "The run was interrupted."), said
    with open_instance() as instance:
        assert [run.is_finished for run in instance.get_runs()] == [True]


@pytest.mark.parametrize("name", ["history/runs.db", "history/runs/index.db", "schedules/schedules.db", "dagster.yaml"])
def test_a_damaged_history_is_refused_with_how_to_start_anew(folder, out, name):
    damaged = home.dagster_home() / name
    damaged.parent.mkdir(parents=True, exist_ok=True)
    damaged.write_text("[neither: a database, nor: {YAML" * 50)
    with pytest.raises(Refusal, match=r"only the history of runs.*delete or rename the folder") as caught:
        nfr_metals.run(write_lead(folder, 1), out)
    assert caught.value.faults[0].file == str(home.dagster_home())


@pytest.mark.slow
def test_dagsters_own_command_runs_the_whole_series(folder, out):
    home.dagster_home()
    variables = os.environ | {home.INVENTORIES: str(write_lead(folder, 1)), home.OUT: str(out)}
    words = [sys.executable, "-m", "dagster", "job", "execute", "-m", home.LOCATION, "-j", "inventory_whole_series"]
    done = subprocess.run(words, env=variables, cwd=folder.parent, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-2000:]
    assert published_pb(out) == {2019: pb_from(1), 2020: pb_from(1)}
