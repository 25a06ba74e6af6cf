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
    asset = key.path[-1]
    entry, years = workspace.store.entries[asset], metadata.of_years(workspace.store, asset)
    version = {_DATA_VERSION: entry.data_version}
    recorded = years_in_range(context.run.tags) if key in context.selected_asset_keys else range(0)
    tags: Mapping[str, str] = version
    if recorded:
        for year in years.keys() & recorded:
            context.add_asset_metadata(years[year], key, str(year))
        yield dg.MaterializeResult(asset_key=key, data_version=dg.DataVersion(entry.data_version))
        tags = _latest_tags(context, key)
    kept = workspace.kept_years()
    for year in sorted(years.keys() - recorded):
        if year not in kept:
            yield dg.AssetMaterialization(key, partition=str(year), metadata=years[year], tags=tags)
        elif not before or before.checksum_of_year(asset, year) != entry.checksum_of_year(asset, year):
            # A part of it is new, and the rest is as stale as it was.
            old = {**_latest_tags(context, key, year), **version}
            yield dg.AssetMaterialization(key, partition=str(year), metadata=years[year], tags=old)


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
            shown = metadata.of_asset(store, asset)
            yield dg.MaterializeResult(asset_key=key, metadata=shown, data_version=dg.DataVersion(version))
        else:
            yield dg.AssetMaterialization(key, metadata=metadata.of_asset(store, asset), tags={_DATA_VERSION: version})
