"""The one builder of definitions, for the command line, the UI and the tests."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import dagster as dg

from nfr_metals.defs import home, run_tags, workspaces
from nfr_metals.defs.assets import assets
from nfr_metals.defs.dead_runs import fail_dead_runs
from nfr_metals.defs.project import Project, dagster_name
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksums


def projects(folders: Sequence[Path], out: Path | None = None, parent: Path = Path("outputs")) -> list[Project]:
    """`out` is the output folder of a single inventory; otherwise each publishes under `parent`."""
    folders = list(dict.fromkeys(folder.resolve() for folder in folders))
    names = Counter(dagster_name(folder).lower() for folder in folders)
    if twins := [folder for folder in folders if names[dagster_name(folder).lower()] > 1]:
        raise Refusal(*(Fault(str(folder), "another inventory has the same name; rename one") for folder in twins))
    return [Project.load(folder, (out or parent / folder.name).resolve()) for folder in folders]


def _schedule(project: Project, job: str) -> dg.ScheduleDefinition:
    def request(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        fail_dead_runs(context.instance)
        return dg.RunRequest(tags=run_tags.for_years(project))

    description = 'Runs the whole series. The run reads the settings afresh, so "auto" years move on.'
    if project.refusal:
        description = "inventory.toml is refused, so this is the default date, and the run will fail with the reason."
    return dg.ScheduleDefinition(
        name=f"{project.name}_yearly",
        job_name=job,
        cron_schedule=project.settings.schedule,
        execution_timezone=project.settings.timezone,
        execution_fn=request,
        default_status=dg.DefaultScheduleStatus.RUNNING,
        description=description,
    )


def _sensor(project: Project, job: str) -> dg.SensorDefinition:
    @dg.sensor(
        name=f"{project.name}_inputs_changed",
        job_name=job,
        minimum_interval_seconds=60,
        default_status=dg.DefaultSensorStatus.STOPPED,
        description="Runs the whole series when the checksum of an input changes.",
    )
    def inputs_changed(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        digest = hashlib.sha256(json.dumps(checksums(project.folder)).encode()).hexdigest()
        if digest == context.cursor:
            return dg.SensorResult(skip_reason="The inputs have not changed.")
        fail_dead_runs(context.instance)
        return dg.SensorResult([dg.RunRequest(tags=run_tags.for_years(project))], cursor=digest)

    return inputs_changed


def _definitions(project: Project) -> dg.Definitions:
    own = assets(project)
    whole = dg.define_asset_job(
        project.whole_series_job,
        own,
        description="Reads the folder, recomputes every year whichever partitions are ticked, and publishes.",
        # The UI adds `tags` to a run, and not `run_tags`. They give a partition to a run that has none ticked.
        tags=run_tags.for_years(project),
    )
    chosen = dg.define_asset_job(
        project.chosen_years_job,
        own,
        description="Reads the folder, recomputes the chosen years, keeps the others and publishes.",
    )
    return dg.Definitions(
        assets=own,
        jobs=[whole, chosen],
        schedules=[_schedule(project, whole.name)],
        sensors=[_sensor(project, whole.name)],
    )


def build(inventories: Sequence[Project]) -> dg.Definitions:
    shared = dg.Definitions(executor=dg.in_process_executor, resources={"workspaces": workspaces.resource(inventories)})
    return dg.Definitions.merge(shared, *map(_definitions, inventories))


def from_environment() -> dg.Definitions:
    """Each listed folder is an inventory, or holds inventories."""
    folders = []
    for entry in filter(None, (os.environ.get(home.INVENTORIES) or "inputs").split(os.pathsep)):
        inside = [path.parent for path in sorted(Path(entry).glob("*/inventory.toml"))]
        folders += inside if inside and not (Path(entry) / "inventory.toml").exists() else [Path(entry)]
    out = Path(os.environ[home.OUT]) if os.environ.get(home.OUT) and len(folders) == 1 else None
    return build(projects(folders, out, Path(os.environ.get(home.OUT_PARENT) or "outputs")))
