"""The assets. They are thin: each asks the run for its table, and describes it for the UI."""

import json
from collections.abc import Callable, Iterator
from typing import Any

import dagster as dg
import pyarrow.compute as pc

from nfr_metals.checks.registry import unexplained
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.defs import graph
from nfr_metals.defs.metadata import declared, describe, describe_files, records
from nfr_metals.defs.project import YEARS_TAG, Project
from nfr_metals.faults import Refusal
from nfr_metals.pipeline.run import Run
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.frames import grouped, typed

Context = dg.AssetExecutionContext
Metadata = dict[str, Any]
_VALID = "valid"
_HEAD_STARTS = {"methods": "painter", "analysis": "pictures"}


def _inputs(run: Run, name: str, _: Context) -> Metadata:
    if name == "settings":
        values = run.inventory.settings.model_dump(mode="json").items()
        return describe(name, typed("key value", [{"key": key, "value": json.dumps(value)} for key, value in values]))
    files = ", ".join(file.name for file in run.inventory.files.get(name, []))
    return describe(name, run.inventory.tables[name]) | {"files": files or "none"}


def _methods(run: Run, name: str, _: Context) -> Metadata:
    return describe(name, run.calculation.table(name))


def _emissions(run: Run, name: str, context: Context) -> Metadata:
    """Each year gets its own numbers, which the UI plots."""
    table, key = run.table(name), next(key for key in context.selected_asset_keys if key.path[-1] == name)
    by_year = grouped(run.calculation.rows(name), "year")
    keys, start = context.partition_keys, 0
    for year in run.inventory.settings.years:
        rows = by_year.get((year,), [])
        if str(year) in keys:
            preview = records(table.slice(start, len(rows)).select(range(6)), 3)
            own: Metadata = {"dagster/row_count": len(rows), "preview": preview}
            if name == "emissions":
                own |= {f"{r.nfr} {r.pollutant} ({r.unit})": r.value for r in rows if r.value is not None}
            context.add_asset_metadata(own, key, str(year))
        start += len(rows)
    published = dg.AssetKey([key.path[0], "published"]) in context.job_def.asset_layer.selected_asset_keys
    if not published and YEARS_TAG not in context.run.tags:
        run.defer()
        return {"note": "These years reach the output folder when the asset `published` is materialised."}
    return {}


def _analysis(run: Run, name: str, _: Context) -> Metadata:
    table = run.table(name)
    metadata = describe(name, table)
    if name == "recalculations":
        metadata["largest changes"] = records(largest_changes(table), 15)
    if name == "key_categories" and not len(table):
        metadata["note"] = "Not assessed: that takes `national` with the last year."
    return metadata


def _workbooks(run: Run, name: str, _: Context) -> Metadata:
    content = (run.annex_i if name == "annex_i" else run.annex_vi)[0]
    return describe_files({f"reports/{name}.xlsx": len(content)} if content else {})


def _review(run: Run, name: str, _: Context) -> Metadata:
    return describe(name, run.findings) | {"warnings without explanation": len(unexplained(run.findings))}


def _chapter(run: Run, _: str, __: Context) -> Metadata:
    from nfr_metals.reports.chapter.html import data_address

    metadata = describe_files({name: len(content) for name, content in run.chapters.items()})
    for name, content in run.chapters.items():
        if name.endswith(".md"):
            text = content.decode()
            for figure in (figure for figure in run.chapters if figure.endswith(".png")):
                text = text.replace(f"]({figure})", f"]({data_address(run.chapters[figure])})")
            metadata[f"chapter {name[:-3]}"] = dg.MetadataValue.md(text)
    return metadata | {"folder": dg.MetadataValue.path(run.outputs.folder / "reports" / "iir")}


def _publish(run: Run, _: str, __: Context) -> Metadata:
    run.publish()
    sizes = {name: (run.outputs.folder / name).stat().st_size for name in run.manifest["files"]}
    return describe_files(sizes) | {"folder": dg.MetadataValue.path(run.outputs.folder)}


_MAKERS: dict[str, Callable[[Run, str, Context], Metadata]] = {
    "inputs": _inputs,
    "methods": _methods,
    "emissions": _emissions,
    "analysis": _analysis,
    "workbooks": _workbooks,
    "review": _review,
    "chapter": _chapter,
    "publish": _publish,
}


def _check_specs(project: Project, step: str) -> list[dg.AssetCheckSpec]:
    if step == "inputs":
        about = "The table meets its pandera schema and agrees with the other tables."
        return [
            dg.AssetCheckSpec(_VALID, asset=project.key(n), description=about, blocking=True) for n in graph.STEPS[step]
        ]
    if step == "review":
        key = project.key("findings")
        return [dg.AssetCheckSpec(name.replace("-", "_"), asset=key, description=CHECKS[name]) for name in CHECKS]
    return []


def _check_result(run: Run, key: dg.AssetCheckKey) -> dg.AssetCheckResult:
    if key.name == _VALID:
        faults = run.faults[key.asset_key.path[-1]]
        metadata: Metadata = {"faults": dg.MetadataValue.text(str(Refusal(*faults)))} if faults else {}
        passed, severity = not faults, dg.AssetCheckSeverity.ERROR
    else:
        found = run.findings.filter(pc.equal(run.findings["check"], key.name.replace("_", "-")))
        metadata = {"count": len(found)} | ({"findings": records(found, 200)} if len(found) else {})
        passed, severity = not (len(found) and len(unexplained(found))), dg.AssetCheckSeverity.WARN
    return dg.AssetCheckResult(
        passed=passed, asset_key=key.asset_key, check_name=key.name, metadata=metadata, severity=severity
    )


def _step(project: Project, step: str) -> dg.AssetsDefinition:
    partitioned = step == "emissions"
    refused = f" This inventory is refused:\n\n```\n{project.refusal}\n```" if project.refusal else ""

    @dg.multi_asset(
        name=f"{project.name}__{step}",
        specs=[
            dg.AssetSpec(
                project.key(name),
                deps=[project.key(parent) for parent in graph.dependencies(name)],
                description=graph.description(name) + refused * (name == "settings"),
                group_name=project.name,
                partitions_def=project.partitions if partitioned else None,
                metadata=declared(name) if partitioned else None,
                tags={"layer": step},
                skippable=True,
            )
            for name in graph.STEPS[step]
        ],
        check_specs=_check_specs(project, step),
        can_subset=True,
        backfill_policy=dg.BackfillPolicy.single_run() if partitioned else None,
        required_resource_keys={project.resource_key},
    )
    def materialise(context: Context) -> Iterator[Any]:
        run: Run = getattr(context.resources, project.resource_key)
        try:
            # The figures are drawn beside the other steps.
            if step in _HEAD_STARTS and project.key("chapter") in context.job_def.asset_layer.selected_asset_keys:
                getattr(run, _HEAD_STARTS[step])
            for name in graph.STEPS[step]:
                if project.key(name) in context.selected_asset_keys:
                    yield dg.MaterializeResult(asset_key=project.key(name), metadata=_MAKERS[step](run, name, context))
            for key in sorted(context.selected_asset_check_keys, key=str):
                yield _check_result(run, key)
        except Exception as error:
            run.error = error
            if isinstance(error, Refusal):
                raise dg.Failure(str(error), allow_retries=False) from None
            raise

    return materialise


def assets(project: Project) -> list[dg.AssetsDefinition]:
    return [_step(project, step) for step in graph.STEPS]
