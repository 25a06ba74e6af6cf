"""A run in this process, recorded so that the UI shows it and can re-execute it."""

import sys
from collections.abc import Callable
from pathlib import Path

import dagster as dg
from dagster._core.definitions.job_base import InMemoryJob
from dagster._core.execution.api import execute_run_iterator
from dagster._core.remote_origin import (
    ManagedGrpcPythonEnvCodeLocationOrigin,
    RemoteJobOrigin,
    RemoteRepositoryOrigin,
)
from dagster._core.types.loadable_target_origin import LoadableTargetOrigin

from nfr_metals import wording
from nfr_metals.defs import graph, home
from nfr_metals.defs.build import CHOSEN_YEARS, WHOLE_SERIES, build, projects
from nfr_metals.defs.instance import open_instance
from nfr_metals.defs.project import FOLDER_TAG, OUT_TAG, RANGE_END, RANGE_START, YEARS_TAG, Project
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import settings_path
from nfr_metals.pipeline.run import Run
from nfr_metals.storage.outputs import Outputs, default_out

Progress = Callable[[str], None]
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def _execute(
    instance: dg.DagsterInstance, project: Project, job: dg.JobDefinition, tags: dict[str, str], progress: Progress
) -> Run:
    target = LoadableTargetOrigin(executable_path=sys.executable, module_name=home.LOCATION)
    repository = RemoteRepositoryOrigin(ManagedGrpcPythonEnvCodeLocationOrigin(target, home.LOCATION), "__repository__")
    record = instance.create_run_for_job(
        job,
        run_config=_QUIET,
        tags=tags | {FOLDER_TAG: str(project.folder), OUT_TAG: str(project.out)},
        asset_selection=job.asset_selection,
        remote_job_origin=RemoteJobOrigin(repository, job.name),
    )
    failure = None
    for event in execute_run_iterator(InMemoryJob(job), record, instance):
        if event.is_step_start:
            progress(str(event.step_key).rpartition("__")[2])
        elif event.is_step_failure or event.is_job_failure:
            failure = failure or str(getattr(event.event_specific_data, "error", None) or event.message)
    if failure:
        for run in project.runs[-1:]:
            if run.error:
                raise run.error
            if found := [fault for faults in vars(run).get("faults", {}).values() for fault in faults]:
                raise Refusal(*found)
        raise RuntimeError(failure.splitlines()[0])
    return project.runs[-1]


def launch(folder: Path, out: Path | None, years: frozenset[int] | None, progress: Progress = lambda _: None) -> Run:
    settings_path(folder)
    (project,) = projects([folder], Outputs(out or default_out(folder), folder).folder)
    definitions = build([project])
    if project.refusal or years == frozenset() or not (years or set()) <= set(project.settings.years):
        with Run(folder, project.out, years) as refused:
            refused.validate()
        raise Refusal(Fault("--years", "expected at least one year"))
    job = definitions.resolve_job_def(f"{project.name}_{WHOLE_SERIES if years is None else CHOSEN_YEARS}")
    with open_instance() as instance:
        if years is None:
            return _execute(instance, project, job, project.whole_series(), progress)
        # A run takes one range of partitions. Only the last one goes on to publish, with the years of all.
        early = {project.key(name) for step in ("inputs", "methods", "emissions") for name in graph.STEPS[step]}
        ranges = wording.ranges(years)
        for first, last in ranges:
            tags = {RANGE_START: str(first), RANGE_END: str(last), YEARS_TAG: " ".join(map(str, sorted(years)))}
            part = job if (first, last) == ranges[-1] else job.get_subset(asset_selection=early)
            run = _execute(instance, project, part, tags, progress)
        return run
