"""A run in this process, recorded so that the UI shows it and can re-execute it."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import dagster as dg

from nfr_metals.defs.build import CHOSEN_YEARS, WHOLE_SERIES, build
from nfr_metals.defs.code_location import recording_code_location
from nfr_metals.defs.dead_runs import alive, fail_dead_runs
from nfr_metals.defs.instance import open_instance
from nfr_metals.defs.project import FOLDER_TAG, OUT_TAG, Project, Watcher
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import settings_path
from nfr_metals.stages.calculation import refuse_other_years
from nfr_metals.stages.inputs import read_valid
from nfr_metals.stages.publish import Published
from nfr_metals.storage.outputs import Outputs, default_out

Progress = Callable[[str], None]
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


@dataclass
class _Caller(Watcher):
    progress: Progress
    result: Published | None = None

    def waiting(self) -> None:
        self.progress("waiting")

    def stage_started(self, stage: str) -> None:
        self.progress(stage)

    def published(self, result: Published) -> None:
        self.result = result


def _own_cause(error: BaseException) -> BaseException:
    """Dagster wraps what a step or a resource raises."""
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, Refusal | KeyboardInterrupt):
            return cause
        if isinstance(cause, dg.DagsterExecutionInterruptedError):
            return KeyboardInterrupt()
        cause = cause.__cause__ or cause.__context__
    return error


def _execute(job: dg.JobDefinition, tags: dict[str, str]) -> None:
    run_id = str(uuid.uuid4())
    with open_instance() as instance, alive(instance, run_id), recording_code_location(instance, job.name):
        fail_dead_runs(instance)
        try:
            job.execute_in_process(_QUIET, instance, tags=tags, run_id=run_id)
        except BaseException as error:
            if (run := instance.get_run_by_id(run_id)) and not run.is_finished:
                instance.report_run_failed(run, "The run was interrupted.")
            if (cause := _own_cause(error)) is not error:
                raise cause from None
            raise


def launch(
    folder: Path, out: Path | None, years: frozenset[int] | None, progress: Progress = lambda _: None
) -> Published:
    settings_path(folder)
    caller = _Caller(progress)
    project = Project.load(folder.resolve(), Outputs(out or default_out(folder), folder).folder)
    if project.refusal:
        # It names the faults of the tables too.
        read_valid(folder)
        raise project.refusal
    if years == frozenset():
        raise Refusal(Fault("--years", "expected at least one year"))
    refuse_other_years(years or (), project.settings)
    tags = project.run_tags(years) | {FOLDER_TAG: str(project.folder), OUT_TAG: str(project.out)}
    definitions = build([replace(project, watcher=caller)])
    _execute(definitions.resolve_job_def(f"{project.name}_{WHOLE_SERIES if years is None else CHOSEN_YEARS}"), tags)
    if not caller.result:
        raise RuntimeError("the run ended without publishing")
    return caller.result
