"""Launching runs as the UI does, on an instance in memory."""

import dagster as dg
from dagster._core.definitions.data_version import CachingStaleStatusResolver, StaleStatus
from dagster._core.loader import LoadingContextForTest

from nfr_metals.defs.build import build, projects
from nfr_metals.stages import graph

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
UP_TO_EMISSIONS = [asset for stage in ("inputs", "methods", "emissions") for asset in graph.stages()[stage]]
AFTER_EMISSIONS = [asset for asset in graph.assets() if asset not in UP_TO_EMISSIONS]


def _tags(years):
    """What the UI sends for one ticked year, for a range of (first, last), and for none."""
    if isinstance(years, tuple):
        return {
            f"dagster/asset_partition_range_{end}": str(year) for end, year in zip(("start", "end"), years, strict=True)
        }
    return {"dagster/partition": str(years)} if years else {}


class Operator:
    def __init__(self, instance, folder, out):
        self.instance, self.folder, self.out = instance, folder, out

    def definitions(self):
        return build(projects([self.folder], self.out))

    def _execute(self, job, years, **more):
        return job.execute_in_process(QUIET, self.instance, tags=_tags(years), raise_on_error=False, **more)

    def materialise(self, assets, years=None):
        job = self.definitions().resolve_implicit_global_asset_job_def()
        shown = job.asset_layer.executable_asset_keys
        keys = [key for asset in assets if (key := dg.AssetKey(["inventory", asset])) in shown]
        return self._execute(job, years, asset_selection=keys)

    def launch(self, job, years=None):
        """Dagster's web server adds the job's `tags` to those that the UI sends, and not its `run_tags`."""
        definition = self.definitions().resolve_job_def(f"inventory_{job}")
        return self._execute(definition._copy(run_tags=definition.tags), years)

    def recorded(self, asset):
        """The latest materialisation of each partition."""
        records = self.instance.fetch_materializations(dg.AssetKey(["inventory", asset]), 100, ascending=True).records
        return {record.partition_key: record.asset_materialization for record in records}

    def recorded_pb(self):
        return {int(year): own.metadata["2C5 Pb (t)"].value for year, own in self.recorded("emissions").items() if year}

    def unsynced(self):
        """The assets, and the years of partitioned ones, that the UI marks so."""
        assets = self.definitions().resolve_asset_graph()
        resolver = CachingStaleStatusResolver(self.instance, assets, LoadingContextForTest(self.instance))
        return {
            f"{node.key.path[-1]} {year or ''}".strip()
            for node in assets.asset_nodes
            for year in (node.partitions_def.get_partition_keys() if node.partitions_def else [None])
            if resolver.get_status(node.key, year) != StaleStatus.FRESH
        }


def lines(listed):
    """Of a table with one column."""
    return [line for record in listed.records for line in record.data.values()]


def failure(result):
    (event,) = result.get_step_failure_events()
    return event.step_failure_data.error.message
