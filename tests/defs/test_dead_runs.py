"""Runs that were killed must not fill the queue."""

import os
import uuid

import dagster as dg

from nfr_metals.defs.build import build, projects
from nfr_metals.defs.dead_runs import alive
from nfr_metals.defs.instance import open_instance
from tests.lead_series import write_lead
from tests.storage.test_outputs import is_killed, needs_fork


def start_run(instance):
    run = dg.DagsterRun("inventory_whole_series", str(uuid.uuid4()), status=dg.DagsterRunStatus.STARTED)
    return instance.add_run(run).run_id


def die_in(run_id):
    def work():
        with alive(run_id):
            os._exit(9)

    assert is_killed(work, at_call=-1)


@needs_fork
def test_the_schedule_fails_two_killed_runs_and_spares_a_living_one(folder, out):
    definitions = build(projects([write_lead(folder, 1)], out))
    with open_instance() as instance:
        first, second, living = (start_run(instance) for _ in range(3))
        die_in(first)
        die_in(second)
        context = dg.build_schedule_context(instance, repository_def=definitions.get_repository_def())
        with alive(living):
            assert definitions.resolve_schedule_def("inventory_yearly").evaluate_tick(context).run_requests
        assert [instance.get_run_by_id(run).is_failure for run in (first, second, living)] == [True, True, False]
