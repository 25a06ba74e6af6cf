"""Where Dagster keeps its history, and how its processes are told the inventories. It imports no Dagster."""

import os
from pathlib import Path

from nfr_metals.storage.outputs import writing

LOCATION = "nfr_metals.definitions"
INVENTORIES, OUT, OUT_PARENT = "NFR_METALS_INVENTORIES", "NFR_METALS_OUT", "NFR_METALS_OUT_PARENT"
_CONFIG = """\
telemetry:
  enabled: false
nux:
  enabled: false
concurrency:
  runs:
    max_concurrent_runs: 2
"""


def dagster_home() -> Path:
    home = Path(os.environ.get("DAGSTER_HOME") or ".dagster").expanduser().resolve()
    with writing(home):
        home.mkdir(parents=True, exist_ok=True)
        if not (home / "dagster.yaml").exists():
            part = home / f"dagster.{os.getpid()}.part"
            part.write_text(_CONFIG, "utf-8")
            part.replace(home / "dagster.yaml")
    # It stops the upload also where somebody else's dagster.yaml leaves telemetry on.
    os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
    return home
