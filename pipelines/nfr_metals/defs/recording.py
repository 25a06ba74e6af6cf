"""Telling Dagster what a stage has stored: all of it, also where that is more than the run selected."""

from collections.abc import Iterator, Mapping

import dagster as dg

from nfr_metals.defs import metadata
from nfr_metals.defs.project import Project, years_in_range
from nfr_metals.stages import graph
from nfr_metals.stages.workspace import Workspace
from nfr_metals.storage.store import Entry

Context = dg.AssetExecutionContext
Event = dg.MaterializeResult | dg.AssetMaterialization
_DATA_VERSION = "dagster/data_version"


def _latest_tags(context: Context, key: dg.AssetKey, year: int | None = None) -> Mapping[str, str]:
    """Dagster keeps in them what an asset was made from, which is how it knows a stale one."""
    wanted = dg.AssetRecordsFilter(key, asset_partitions=None if year is None else [str(year)])
    latest = [record.asset_materialization for record in context.instance.fetch_materializations(wanted, 1).records]
    return (latest[0].tags or {}) if latest and latest[0] else {}


def _years(context: Context, key: dg.AssetKey, workspace: Workspace, before: Entry | None) -> Iterator[Event]:
    """Dagster records the run's own partitions, with one data version between them. The other years follow."""
    asset = key.path[-1]
    entry, shown = workspace.store.entries[asset], metadata.of_years(workspace.store, asset)
    own = years_in_range(context.run.tags) if key in context.selected_asset_keys else range(0)
    made_from: Mapping[str, str] = {}
    if own:
        for year in shown.keys() & own:
            context.add_asset_metadata(shown[year], key, str(year))
        yield dg.MaterializeResult(asset_key=key, data_version=dg.DataVersion(entry.version_of_years(asset, own)))
        made_from = _latest_tags(context, key)
    kept = workspace.kept_years()
    for year in sorted(shown.keys() - own):
        version = entry.version_of_years(asset, [year])
        if year in kept and before and version == before.version_of_years(asset, [year]):
            continue
        # Where a part of a kept year is new, the rest is as stale as it was.
        tags = {**(_latest_tags(context, key, year) if year in kept else made_from), _DATA_VERSION: version}
        yield dg.AssetMaterialization(key, partition=str(year), metadata=shown[year], tags=tags)


def materialisations(
    context: Context, project: Project, workspace: Workspace, stage: str, before: Mapping[str, Entry]
) -> Iterator[Event]:
    """`before` is what the store held before the stage ran."""
    store = workspace.store
    for asset in graph.stages()[stage]:
        key = project.key(asset)
        if key not in context.selected_asset_keys and store.entries.get(asset) == before.get(asset):
            continue
        version = store.entries[asset].data_version
        if asset in graph.PARTITIONED:
            yield from _years(context, key, workspace, before.get(asset))
        elif key in context.selected_asset_keys:
            context.add_asset_metadata(metadata.of_asset(store, asset), key)
            yield dg.MaterializeResult(asset_key=key, data_version=dg.DataVersion(version))
        else:
            yield dg.AssetMaterialization(key, metadata=metadata.of_asset(store, asset), tags={_DATA_VERSION: version})
