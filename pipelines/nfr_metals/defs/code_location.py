"""The one use of Dagster's internals.

The UI re-executes a run only if the run names its code location, and no public call records one for a run in this
process. Where a Dagster version has moved these names, the run goes without, and a test says so.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import dagster as dg

from nfr_metals.defs.home import LOCATION


@contextmanager
def recording_code_location(instance: dg.DagsterInstance, job_name: str) -> Iterator[None]:
    try:
        from dagster._core import remote_origin
        from dagster._core.types.loadable_target_origin import LoadableTargetOrigin

        target = LoadableTargetOrigin(executable_path=sys.executable, module_name=LOCATION)
        location = remote_origin.ManagedGrpcPythonEnvCodeLocationOrigin(target, LOCATION)
        origin = remote_origin.RemoteJobOrigin(
            remote_origin.RemoteRepositoryOrigin(location, "__repository__"), job_name
        )
    except (ImportError, AttributeError):
        origin = None
    instance.create_run_for_job = partial(instance.create_run_for_job, remote_job_origin=origin)  # type: ignore[method-assign]
    try:
        yield
    finally:
        del instance.create_run_for_job
