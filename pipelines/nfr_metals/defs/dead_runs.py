"""A run whose process was killed would stay in progress for good, and fill the queue.

Each run holds a lock on a file of its own. The system frees it when the process ends, however it ends.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dagster as dg
from filelock import FileLock, Timeout

from nfr_metals.defs.home import home_path
from nfr_metals.defs.internals import mark_failed
from nfr_metals.defs.run_tags import is_from_command

_IN_PROGRESS = [
    dg.DagsterRunStatus.NOT_STARTED,
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]
_GIVEN_UP_AFTER_S = 3600
"""A command's run that has no lock file here is of the first release, or of another computer. It is dead after this."""


def _lock_path(run_id: str) -> Path:
    return home_path() / "nfr-metals-runs" / f"{run_id}.lock"


@contextmanager
def alive(run_id: str) -> Iterator[None]:
    """Hold the run's lock. A command takes it before its run exists, and the run's resource takes it again."""
    path = _lock_path(run_id)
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


def _is_dead(record: dg.RunRecord) -> bool:
    run = record.dagster_run
    path = _lock_path(run.run_id)
    if not path.with_suffix(".run").exists():
        return is_from_command(run) and time.time() - record.update_timestamp.timestamp() > _GIVEN_UP_AFTER_S
    with suppress(Timeout), FileLock(path, timeout=0):
        return True
    return False


def fail_dead_runs(instance: dg.DagsterInstance) -> None:
    for record in instance.get_run_records(dg.RunsFilter(statuses=_IN_PROGRESS)):
        if _is_dead(record):
            run_id = record.dagster_run.run_id
            mark_failed(instance, run_id, "The run's process has ended: it was killed, or its terminal closed.")
            _forget(_lock_path(run_id))
