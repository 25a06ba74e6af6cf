"""Dagster's instance, for a run in this process."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from typing import Any

import dagster as dg
import sqlalchemy
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log.sqlite.sqlite_event_log import SqliteEventLogStorage
from filelock import FileLock

from nfr_metals.defs.home import OFFLINE, dagster_home

_NO_CAPTURE = {"module": "dagster._core.storage.noop_compute_log_manager", "class": "NoOpComputeLogManager"}


def _keep_connections(storage: Any, stack: ExitStack) -> None:
    """For every event Dagster builds an engine, compiles its SQL and checkpoints the file: most of a run's time."""
    engines: dict[str, sqlalchemy.Engine] = {}
    connect_afresh = storage._connect

    @contextmanager
    def connect(shard: str) -> Iterator[sqlalchemy.Connection]:
        if shard not in engines:
            with connect_afresh(shard):
                pass
            path = storage.path_for_shard(shard)
            connection = stack.enter_context(closing(sqlite3.connect(path, timeout=60, check_same_thread=False)))
            connection.execute("pragma synchronous = normal")
            engines[shard] = sqlalchemy.create_engine(
                "sqlite://", creator=lambda: connection, poolclass=sqlalchemy.StaticPool
            )
        with storage._db_lock, engines[shard].begin() as transaction:
            yield transaction

    storage._connect = connect
    storage.has_table = cache(storage.has_table)


@contextmanager
def open_instance() -> Iterator[dg.DagsterInstance]:
    home = dagster_home()
    with ExitStack() as stack:
        # Two first runs would both create the databases.
        with FileLock(home / "nfr-metals.lock"):
            reference = InstanceRef.from_dir(os.fspath(home), overrides=OFFLINE | {"compute_logs": _NO_CAPTURE})
            instance = stack.enter_context(dg.DagsterInstance.from_ref(reference))
            storage = instance.event_log_storage
        if isinstance(storage, SqliteEventLogStorage):
            _keep_connections(storage, stack)
        yield instance
