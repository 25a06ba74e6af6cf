"""Dagster's checks: one on each input, one on `emissions`, and one on `findings` for each check of the review."""

from collections.abc import Sequence

import dagster as dg
import pyarrow.compute as pc

from nfr_metals.checks.findings_table import open_warnings
from nfr_metals.defs.metadata import pane, results, years
from nfr_metals.defs.project import Project
from nfr_metals.faults import Fault
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.stages import graph
from nfr_metals.storage.store import Store

_NO_STALE_YEAR = "no_stale_year"
_VALID = "The table meets its pandera schema and agrees with the other tables."


def specs(project: Project, stage: str) -> list[dg.AssetCheckSpec]:
    if stage == "inputs":
        keys = [project.key(asset) for asset in graph.stages()[stage] if asset != "inputs"]
        return [dg.AssetCheckSpec("valid", asset=key, description=_VALID, blocking=True) for key in keys]
    if stage == "emissions":
        # The UI's bar of partitions shows a stale year as materialised, so a check says which are stale.
        description = CHECK_WORDS["stale-year"].must_hold
        return [dg.AssetCheckSpec(_NO_STALE_YEAR, asset=project.key("emissions"), description=description)]
    if stage == "review":
        return [
            dg.AssetCheckSpec(name.replace("-", "_"), asset=project.key("findings"), description=words.must_hold)
            for name, words in CHECK_WORDS.items()
        ]
    return []


def validity(key: dg.AssetCheckKey, faults: Sequence[Fault] = ()) -> dg.AssetCheckResult:
    return dg.AssetCheckResult(
        passed=not faults,
        asset_key=key.asset_key,
        check_name=key.name,
        metadata={"faults": pane.sentences("fault", list(map(str, faults)))} if faults else {},
    )


def _years_verdict(key: dg.AssetCheckKey, project: Project, store: Store) -> dg.AssetCheckResult:
    stale = years.stale_years(store)
    return dg.AssetCheckResult(
        passed=not stale,
        asset_key=key.asset_key,
        check_name=key.name,
        description=f"Stale: {stale}. Launch the job {project.whole_series_job}." if stale else "No year is stale.",
        severity=dg.AssetCheckSeverity.WARN,
    )


def verdict(key: dg.AssetCheckKey, project: Project, store: Store) -> dg.AssetCheckResult:
    """A check of the review fails where `--strict` would."""
    if key.name == _NO_STALE_YEAR:
        return _years_verdict(key, project, store)
    found = store.table("findings", "findings").filter(pc.field("check") == key.name.replace("_", "-"))
    return dg.AssetCheckResult(
        passed=not len(open_warnings(found)),
        asset_key=key.asset_key,
        check_name=key.name,
        metadata=({"findings": results.finding_list("finding", found)} if len(found) else {}) | {"count": len(found)},
        severity=dg.AssetCheckSeverity.WARN,
    )
