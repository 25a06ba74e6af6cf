"""A run in this process, recorded so that the UI shows it and can re-execute it."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import dagster as dg

from nfr_metals.defs import run_tags
from nfr_metals.defs.build import build
from nfr_metals.defs.dead_runs import alive, fail_dead_runs
from nfr_metals.defs.instance import causes, damaged_history, is_damaged_history, open_instance
from nfr_metals.defs.internals import mark_failed, recording_code_location
from nfr_metals.defs.project import Project, Watcher
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import settings_path
from nfr_metals.stages.calculation import refuse_other_years
from nfr_metals.stages.inputs import read_valid
from nfr_metals.stages.publish import Published
from nfr_metals.storage.outputs import PUBLISHED_ANEW, PUBLISHED_AS_BEFORE, Outputs, default_out

Progress = Callable[[str], None]
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


@dataclass
class _Caller(Watcher):
    progress: Progress
    result: Published | None = None
    refusal: Refusal | None = None

    def waiting(self) -> None:
        self.progress("waiting")

    def stage_started(self, stage: str) -> None:
        self.progress(stage)

    def published(self, result: Published) -> None:
        self.result = result

    def refused(self, refusal: Refusal) -> None:
        self.refusal = refusal


def _execute(project: Project, years: frozenset[int] | None) -> None:
    name = project.whole_series_job if years is None else project.chosen_years_job
    run_id = str(uuid.uuid4())
    with open_instance() as instance, alive(run_id), recording_code_location(instance, name):
        job = build([project]).get_repository_def().get_job(name)
        fail_dead_runs(instance)
        try:
            job.execute_in_process(_QUIET, instance, tags=run_tags.for_command(project, years), run_id=run_id)
        finally:
            mark_failed(instance, run_id, "The run was interrupted.")


def _for_the_user(error: BaseException, caller: _Caller) -> BaseException | None:
    """What Dagster's error means, where it is not a fault of the product."""
    if any(isinstance(cause, KeyboardInterrupt | dg.DagsterExecutionInterruptedError) for cause in causes(error)):
        return KeyboardInterrupt()
    if not caller.refusal and not isinstance(error, Refusal) and is_damaged_history(error):
        return damaged_history(error, PUBLISHED_ANEW if caller.result else PUBLISHED_AS_BEFORE)
    return caller.refusal


def launch(
    folder: Path, out: Path | None, years: frozenset[int] | None, progress: Progress = lambda _: None
) -> Published:
    settings_path(folder)
    caller = _Caller(progress)
    project = Project.load(folder.resolve(), Outputs(out or default_out(folder), folder).folder)
    if project.refusal:
        # This raises a refusal that names the faults of the tables too.
        read_valid(folder)
        raise project.refusal
    if years == frozenset():
        raise Refusal(Fault("--years", "expected at least one year"))
    refuse_other_years(years or (), project.settings)
    try:
        _execute(replace(project, watcher=caller), years)
    except BaseException as error:
        meant = _for_the_user(error, caller)
        if isinstance(meant, KeyboardInterrupt):
            Outputs(project.out).finish_cut_off_publishing()
        if meant:
            raise meant from None
        raise
    if not caller.result:
        raise RuntimeError("the run ended without publishing")
    return caller.result
