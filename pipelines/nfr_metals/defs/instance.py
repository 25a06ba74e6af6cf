"""Dagster's instance, for a command."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

import dagster as dg
from filelock import FileLock

from nfr_metals.defs.home import dagster_home, home_path
from nfr_metals.faults import NOTHING_CHANGED, Fault, Refusal
from nfr_metals.storage.outputs import writing

_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CANTOPEN)


def causes(error: BaseException | None) -> Iterator[BaseException]:
    """An error, and those that led to it. Dagster wraps what a step, a resource or a database raises."""
    while error:
        yield error
        error = error.__cause__ or error.__context__


def is_damaged_history(error: BaseException) -> bool:
    return any(getattr(cause, "sqlite_errorcode", None) in _DAMAGED for cause in causes(error))


def _is_about_the_config(error: BaseException) -> bool:
    """dagster.yaml is no YAML, or is not what Dagster expects there."""
    return isinstance(error, dg.DagsterError | UnicodeError) or type(error).__module__.startswith("yaml.")


def damaged_history(error: BaseException, outcome: str) -> Refusal:
    *_, first_cause = causes(error)
    reason = str(first_cause).strip().partition("\n")[0]
    remedy = (
        f"Dagster cannot use this folder ({reason}). It holds only the history "
        "of runs, and no input or result. To start anew, stop `nfr-metals ui`, delete or rename the folder, and try "
        "again. If you have edited the dagster.yaml in it, check that file first, and keep it"
    )
    return Refusal(Fault(str(home_path()), remedy), outcome=outcome)


@contextmanager
def _home_in_environment() -> Iterator[None]:
    """For this moment only, since a Python caller may go on in another working directory."""
    before = os.environ.get("DAGSTER_HOME", "")
    os.environ["DAGSTER_HOME"] = str(home_path())
    try:
        yield
    finally:
        os.environ["DAGSTER_HOME"] = before
        if not before:
            del os.environ["DAGSTER_HOME"]


def open_instance() -> dg.DagsterInstance:
    """Use it in a `with` statement."""
    home = dagster_home()
    # Two first runs would both create the databases.
    with writing(home, NOTHING_CHANGED), FileLock(home / "nfr-metals.lock"), _home_in_environment():
        try:
            instance = dg.DagsterInstance.get()
            instance.get_asset_keys(limit=1)
            instance.get_run_records(limit=1)
        except Exception as error:
            if is_damaged_history(error) or _is_about_the_config(error):
                raise damaged_history(error, NOTHING_CHANGED) from error
            raise
    return instance
