"""The one builder of definitions, for the command line, the UI and the tests."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import dagster as dg

from nfr_metals.defs import home
from nfr_metals.defs.assets import assets
from nfr_metals.defs.project import ALL_YEARS, YEARS_TAG, Project, dagster_name
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksums
from nfr_metals.schemas.settings import stand_in_settings

WHOLE_SERIES, CHOSEN_YEARS = "whole_series", "chosen_years"


def projects(folders: Sequence[Path], out: Path | None = None, parent: Path = Path("outputs")) -> list[Project]:
    """`out` is the output folder of a single inventory; otherwise each publishes under `parent`."""
    folders = list(dict.fromkeys(folder.resolve() for folder in folders))
    names = Counter(dagster_name(folder).lower() for folder in folders)
    if twins := [folder for folder in folders if names[dagster_name(folder).lower()] > 1]:
        raise Refusal(*(Fault(str(folder), "another inventory has the same name; rename one") for folder in twins))
    return [Project(folder, (out or parent / folder.name).resolve(), dagster_name(folder)) for folder in folders]


def _schedule(project: Project, job: Any) -> dg.ScheduleDefinition:
    def on(cron: str) -> dg.ScheduleDefinition:
        return dg.ScheduleDefinition(
            name=f"{project.name}_yearly",
            job=job,
            cron_schedule=cron,
            execution_timezone=project.settings.timezone,
            execution_fn=lambda _: dg.RunRequest(tags=project.whole_series()),
            default_status=dg.DefaultScheduleStatus.RUNNING,
            description='Runs the whole series. The run reads the settings afresh, so "auto" years move on.',
        )

    try:
        return on(project.settings.schedule)
    except dg.DagsterInvalidDefinitionError:
        return on(stand_in_settings().schedule)


def _sensor(project: Project, job: Any) -> dg.SensorDefinition:
    @dg.sensor(
        name=f"{project.name}_inputs_changed",
        job=job,
        minimum_interval_seconds=60,
        default_status=dg.DefaultSensorStatus.STOPPED,
        description="Runs the whole series when the checksum of an input changes.",
    )
    def inputs_changed(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        digest = hashlib.sha256(json.dumps(checksums(project.folder)).encode()).hexdigest()
        if digest == context.cursor:
            return dg.SensorResult(skip_reason="The inputs have not changed.")
        return dg.SensorResult([dg.RunRequest(tags=project.whole_series())], cursor=digest)

    return inputs_changed


def build(inventories: Sequence[Project]) -> dg.Definitions:
    parts: dict[str, list[Any]] = {"assets": [], "jobs": [], "schedules": [], "sensors": []}
    for project in inventories:
        _ = project.settings
        own = assets(project)
        whole, chosen = (
            dg.define_asset_job(f"{project.name}_{name}", own, description=description, run_tags=tags)
            for name, description, tags in (
                (WHOLE_SERIES, "Recomputes every year and publishes.", {YEARS_TAG: ALL_YEARS}),
                (CHOSEN_YEARS, "Recomputes the chosen years, keeps the others and publishes.", {}),
            )
        )
        parts["assets"] += own
        parts["jobs"] += [whole, chosen]
        parts["schedules"].append(_schedule(project, whole))
        parts["sensors"].append(_sensor(project, whole))
    resources = {project.resource_key: project.resource() for project in inventories}
    return dg.Definitions(
        parts["assets"], parts["schedules"], parts["sensors"], parts["jobs"], resources, dg.in_process_executor
    )


def from_environment() -> dg.Definitions:
    """Each listed folder is an inventory, or holds inventories."""
    folders = []
    for entry in filter(None, (os.environ.get(home.INVENTORIES) or "inputs").split(os.pathsep)):
        inside = [path.parent for path in sorted(Path(entry).glob("*/inventory.toml"))]
        folders += inside if inside and not (Path(entry) / "inventory.toml").exists() else [Path(entry)]
    out = Path(os.environ[home.OUT]) if os.environ.get(home.OUT) and len(folders) == 1 else None
    return build(projects(folders, out, Path(os.environ.get(home.OUT_PARENT) or "outputs")))
