"""All that this package uses of Dagster beyond its public names. Check this list when Dagster's pin is raised.

- The origin of a job, in `recording_code_location`. Without it the UI could not re-execute a command's run.
- `DagsterInstance.report_run_failed`, in `mark_failed`. No public call ends a run whose process has died.
- The module behind the command `dagster-daemon`, which need not be on the PATH.
- The tags in which Dagster keeps a run's partitions, and what a materialisation was made from.
- Properties that Dagster's guides use, but which it does not mark as public: `run` of a context with its `run_id`,
  `tags` and `asset_selection`, `job_name` of a context, and the fields of the records that an instance returns.
"""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial

import dagster as dg

from nfr_metals.defs.home import LOCATION

DAEMON_MODULE = "dagster._daemon"
PARTITION = "dagster/partition"
RANGE_START, RANGE_END = "dagster/asset_partition_range_start", "dagster/asset_partition_range_end"
DATA_VERSION = "dagster/data_version"


@contextmanager
def recording_code_location(instance: dg.DagsterInstance, job_name: str) -> Iterator[None]:
    """Where a Dagster version has moved these names, the run is recorded without its origin, and a test fails."""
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


def mark_failed(instance: dg.DagsterInstance, run_id: str, reason: str) -> None:
    """A run that has ended is left as it is."""
    if (run := instance.get_run_by_id(run_id)) and not run.is_finished:
        instance.report_run_failed(run, reason)


def made_from_tags(instance: dg.DagsterInstance, code_version: str, parents: Iterable[dg.AssetKey]) -> dict[str, str]:
    """The tags that Dagster gives an asset which a run has selected. It needs them to tell a stale asset."""
    tags = {"dagster/code_version": code_version, "dagster/data_version_is_user_provided": "true"}
    for asset in instance.get_asset_records(list(parents)):
        if (record := asset.asset_entry.last_materialization_record) and (made := record.asset_materialization):
            name = made.asset_key.to_user_string()
            tags[f"dagster/input_data_version/{name}"] = (made.tags or {}).get(DATA_VERSION, "")
            tags[f"dagster/input_event_pointer/{name}"] = str(record.storage_id)
    return tags
