"""Dagster's checks: one on each input, and one on `findings` for each check of the review."""

from collections.abc import Sequence

import dagster as dg
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.defs import metadata
from nfr_metals.defs.project import Project
from nfr_metals.faults import Fault, Refusal
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.stages import graph

_VALID = "The table meets its pandera schema and agrees with the other tables."


def specs(project: Project, stage: str) -> list[dg.AssetCheckSpec]:
    if stage == "inputs":
        keys = [project.key(asset) for asset in graph.stages()[stage] if asset != "inputs"]
        return [dg.AssetCheckSpec("valid", asset=key, description=_VALID, blocking=True) for key in keys]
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
        metadata={"faults": dg.MetadataValue.text(str(Refusal(*faults)))} if faults else {},
    )


def verdict(key: dg.AssetCheckKey, findings: pa.Table) -> dg.AssetCheckResult:
    """It fails where a warning has no explanation."""
    found = findings.filter(pc.field("check") == key.name.replace("_", "-"))
    return dg.AssetCheckResult(
        passed=not len(unexplained(found)),
        asset_key=key.asset_key,
        check_name=key.name,
        metadata={"count": len(found)} | ({"findings": metadata.rows(found)} if len(found) else {}),
        severity=dg.AssetCheckSeverity.WARN,
    )
