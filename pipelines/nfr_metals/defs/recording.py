"""Telling Dagster what a stage has stored: all of it, also where that is more than the run selected."""

from collections.abc import Iterator, Mapping

import dagster as dg

from nfr_metals.defs.internals import DATA_VERSION, made_from_tags
from nfr_metals.defs.metadata.stored import of_asset
from nfr_metals.defs.metadata.years import of_years
from nfr_metals.defs.project import Project
from nfr_metals.defs.run_tags import partitions_of
from nfr_metals.stages import graph
from nfr_metals.stages.workspace import Workspace
from nfr_metals.storage.store import Entry

Context = dg.AssetExecutionContext
Event = dg.MaterializeResult | dg.AssetMaterialization


def _made_from(context: Context, project: Project, asset: str, entry: Entry) -> dict[str, str]:
    return made_from_tags(context.instance, entry.code_version, map(project.key, project.parents(asset)))


def _tags_of_year(context: Context, key: dg.AssetKey, year: int) -> Mapping[str, str]:
    wanted = dg.AssetRecordsFilter(key, asset_partitions=[str(year)])
    latest = [record.asset_materialization for record in context.instance.fetch_materializations(wanted, 1).records]
    return (latest[0].tags or {}) if latest and latest[0] else {}


def _years(
    context: Context, project: Project, workspace: Workspace, asset: str, before: Entry | None
) -> Iterator[Event]:
    """Each year is recorded with the version of its own rows, so that an unchanged year makes nothing stale."""
    key, entry, shown = project.key(asset), workspace.store.entries[asset], of_years(workspace.store, asset)
    to_record = set(shown)
    if key in context.selected_asset_keys:
        # The steps that follow wait for this result. Dagster gives its one version to all the run's partitions, so
        # the years of a range are recorded once more below.
        own = partitions_of(context.run)
        if len(own) == 1 and own[0] in shown:
            context.add_asset_metadata(shown[own[0]], key, str(own[0]))
            to_record.remove(own[0])
        yield dg.MaterializeResult(asset_key=key, data_version=dg.DataVersion(entry.version_of_years(asset, own)))
    made_from, kept = _made_from(context, project, asset, entry), workspace.kept_years()
    for year in sorted(to_record):
        version = entry.version_of_years(asset, [year])
        if year in kept and before and version == before.version_of_years(asset, [year]):
            continue
        # A kept year keeps the parents that it was made from, so Dagster goes on calling it stale.
        tags = {**(_tags_of_year(context, key, year) if year in kept else made_from), DATA_VERSION: version}
        yield dg.AssetMaterialization(key, partition=str(year), metadata=shown[year], tags=tags)


def materialisations(
    context: Context, project: Project, workspace: Workspace, stage: str, before: Mapping[str, Entry]
) -> Iterator[Event]:
    """`before` is what the store held before the stage ran."""
    store = workspace.store
    for asset in project.assets(stage):
        key = project.key(asset)
        if key not in context.selected_asset_keys and store.entries.get(asset) == before.get(asset):
            continue
        entry = store.entries[asset]
        if asset in graph.PARTITIONED:
            yield from _years(context, project, workspace, asset, before.get(asset))
        elif key in context.selected_asset_keys:
            context.add_asset_metadata(of_asset(store, asset), key)
            yield dg.MaterializeResult(asset_key=key, data_version=dg.DataVersion(entry.data_version))
        else:
            tags = _made_from(context, project, asset, entry) | {DATA_VERSION: entry.data_version}
            yield dg.AssetMaterialization(key, metadata=of_asset(store, asset), tags=tags)
