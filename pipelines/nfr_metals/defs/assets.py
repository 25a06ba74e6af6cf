"""The assets: one step for each stage. A step runs its stage, and records what that has stored."""

from collections.abc import Iterator

import dagster as dg

from nfr_metals.defs import asset_checks
from nfr_metals.defs.metadata import front_page, years
from nfr_metals.defs.project import Project
from nfr_metals.defs.recording import Context, Event, materialisations
from nfr_metals.defs.workspaces import Workspaces
from nfr_metals.faults import Fault, Refusal
from nfr_metals.stages import graph
from nfr_metals.stages.inputs import InvalidInputs, read_valid
from nfr_metals.stages.versions import code_version, refuse_mixed
from nfr_metals.stages.workspace import Workspace

Events = Iterator[Event | dg.AssetCheckResult]
_TOOLS = {
    "inputs": "csv",
    "methods": "duckdb",
    "emissions": "duckdb",
    "analysis": "duckdb",
    "workbooks": "excel",
    "review": "python",
    "chapter": "markdown",
    "publish": "file",
}
"""The UI shows a stage's name and its tool's icon under each asset."""


def _spec(project: Project, stage: str, asset: str) -> dg.AssetSpec:
    description = graph.description(asset)
    if asset == "published":
        description = front_page.links(project)
    if asset in ("settings", "published") and project.refusal:
        description += f"\n\nThis inventory is refused:\n\n```\n{project.refusal}\n```"
    is_partitioned = asset in graph.PARTITIONED
    return dg.AssetSpec(
        project.key(asset),
        deps=[project.key(parent) for parent in project.parents(asset)],
        description=description,
        group_name=project.name,
        partitions_def=project.partitions if is_partitioned else None,
        metadata=years.of_definition(asset) if is_partitioned else None,
        code_version=code_version(),
        kinds={stage, _TOOLS[stage]},
        tags={"layer": stage},
        skippable=True,
    )


def _run_stage(context: Context, project: Project, workspace: Workspace, stage: str) -> Events:
    selected = {key.path[-1] for key in context.selected_asset_keys}
    if selected & set(graph.PARTITIONED) and workspace.years == frozenset():
        remedy = f"no year is chosen; choose partitions, or launch the job {project.whole_series_job}"
        raise Refusal(Fault("emissions", remedy))
    before = workspace.store.entries
    workspace.run_stage(stage, selected)
    yield from materialisations(context, project, workspace, stage, before)


def _inputs(context: Context, project: Project, workspace: Workspace) -> Events:
    """Invalid inputs fail their checks, and nothing is stored."""
    checks = sorted(context.selected_asset_check_keys, key=str)
    try:
        if context.selected_asset_keys:
            yield from _run_stage(context, project, workspace, "inputs")
        else:
            read_valid(workspace.folder)
    except InvalidInputs as refusal:
        yield from (asset_checks.validity(key, refusal.by_input.get(key.asset_key.path[-1], [])) for key in checks)
        raise
    yield from map(asset_checks.validity, checks)


def _checked_stage(context: Context, project: Project, workspace: Workspace, stage: str) -> Events:
    """A run may also select only the checks."""
    if context.selected_asset_keys:
        yield from _run_stage(context, project, workspace, stage)
    for key in sorted(context.selected_asset_check_keys, key=str):
        refuse_mixed(workspace.store, [key.asset_key.path[-1]])
        yield asset_checks.verdict(key, project, workspace.store)


def _publish(project: Project, workspace: Workspace) -> Events:
    result = workspace.publish()
    project.watcher.published(result)
    version = dg.DataVersion(result.data_version)
    yield dg.MaterializeResult(
        asset_key=project.key("published"),
        metadata=front_page.of_published(result, workspace.store),
        data_version=version,
    )


def _events(context: Context, project: Project, workspaces: Workspaces, stage: str) -> Events:
    workspace = workspaces.of(project)
    project.watcher.stage_started(stage)
    with workspace.outputs.telling_outcome():
        if stage == "inputs":
            yield from _inputs(context, project, workspace)
            if context.selected_asset_keys:
                workspaces.note_inputs_read(project)
            return
        workspaces.refuse_edited_inputs(project)
        if stage == "publish":
            yield from _publish(project, workspace)
        else:
            yield from _checked_stage(context, project, workspace, stage)


def _step(project: Project, stage: str) -> dg.AssetsDefinition:
    @dg.multi_asset(
        name=f"{project.name}__{stage}",
        specs=[_spec(project, stage, asset) for asset in project.assets(stage)],
        check_specs=asset_checks.specs(project, stage),
        can_subset=True,
        backfill_policy=dg.BackfillPolicy.single_run() if stage == "emissions" else None,
    )
    def materialise(context: Context, workspaces: dg.ResourceParam[Workspaces]) -> Events:
        try:
            yield from _events(context, project, workspaces, stage)
        except Refusal as refusal:
            project.watcher.refused(refusal)
            listed = refusal.as_list()
        else:
            return
        # Raised inside the `except`, the failure would bring the refusal's own stack trace into the UI.
        raise dg.Failure(listed, allow_retries=False)

    return materialise


def assets(project: Project) -> list[dg.AssetsDefinition]:
    return [_step(project, stage) for stage in graph.stages()]
