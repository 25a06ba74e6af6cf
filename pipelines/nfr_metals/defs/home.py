"""Where Dagster keeps its history, and how its processes are told the inventories. It imports no Dagster."""

import os
from pathlib import Path

from nfr_metals.faults import NOTHING_CHANGED
from nfr_metals.storage.outputs import writing
from nfr_metals.storage.swap import rename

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


def home_path() -> Path:
    return Path(os.environ.get("DAGSTER_HOME") or ".dagster").expanduser().resolve()


def dagster_home() -> Path:
    """The folder, ready for use."""
    home = home_path()
    with writing(home, NOTHING_CHANGED):
        home.mkdir(parents=True, exist_ok=True)
        if not (home / "dagster.yaml").exists():
            part = home / f"dagster.{os.getpid()}.part"
            part.write_text(_CONFIG, "utf-8")
            rename(part, home / "dagster.yaml")
    # It stops the upload also where somebody else's dagster.yaml leaves telemetry on.
    os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
    return home
