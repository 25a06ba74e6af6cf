"""A run whose process was killed would stay in progress for good, and fill the queue.

Each run holds a lock on a file of its own. The system frees it when the process ends, however it ends.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dagster as dg
from filelock import FileLock, Timeout

_IN_PROGRESS = [
    dg.DagsterRunStatus.NOT_STARTED,
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]
_COMMAND_TAG = "nfr-metals/folder"
_GIVEN_UP_AFTER_S = 3600
"""For a command's run without a file here: one of the first release, or of another computer."""


def _lock_path(instance: dg.DagsterInstance, run_id: str) -> Path:
    return Path(instance.root_directory) / "nfr-metals-runs" / f"{run_id}.lock"


@contextmanager
def alive(instance: dg.DagsterInstance, run_id: str) -> Iterator[None]:
    """A command enters it before its run exists, and the run's resource enters it again."""
    path = _lock_path(instance, run_id)
    mark = path.with_suffix(".run")
    lock = FileLock(path, is_singleton=True, thread_local=False)
    try:
        with lock:
            mark.touch()
            yield
    finally:
        if not lock.is_locked:
            _forget(path)


def _forget(path: Path) -> None:
    for file in (path.with_suffix(".run"), path):
        with suppress(OSError):
            file.unlink()


def _is_dead(instance: dg.DagsterInstance, record: dg.RunRecord) -> bool:
    run = record.dagster_run
    path = _lock_path(instance, run.run_id)
    if not path.with_suffix(".run").exists():
        return _COMMAND_TAG in run.tags and time.time() - record.update_timestamp.timestamp() > _GIVEN_UP_AFTER_S
    with suppress(Timeout), FileLock(path, timeout=0):
        return True
    return False


def fail_dead_runs(instance: dg.DagsterInstance) -> None:
    for record in instance.get_run_records(dg.RunsFilter(statuses=_IN_PROGRESS)):
        # It may have ended since it was listed.
        if _is_dead(instance, record) and (run := instance.get_run_by_id(record.dagster_run.run_id)):
            if not run.is_finished:
                instance.report_run_failed(run, "The run's process has ended: it was killed, or its terminal closed.")
            _forget(_lock_path(instance, run.run_id))
