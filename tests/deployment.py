"""A team's deployment on this machine: PostgreSQL on loopback, and Dagster's daemon."""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import dagster as dg

from nfr_metals.defs import home
from tests.support import ROOT, free_port

POSTGRES = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)


@contextmanager
def postgres():
    """Gives the address of a new database."""
    user = "postgres" if os.geteuid() == 0 else None
    port = free_port()
    with tempfile.TemporaryDirectory() as data:
        if user:
            shutil.chown(data, user)
        options = {"user": user, "cwd": data, "check": True, "stdout": subprocess.DEVNULL}
        control = [POSTGRES.with_name("pg_ctl"), "-D", data, "-w"]
        subprocess.run([POSTGRES, "-D", data, "-U", "dagster", "-A", "trust", "-E", "UTF8", "--no-sync"], **options)
        subprocess.run([*control, "-o", f"-h 127.0.0.1 -p {port} -k {data} -F", "start"], **options)
        try:
            yield f"postgresql+psycopg2://dagster@127.0.0.1:{port}/postgres"
        finally:
            subprocess.run([*control, "-m", "immediate", "stop"], **options)


@contextmanager
def daemon(work):
    """Runs the inventories of work/inventories with the configuration that the docs show. Gives the instance."""
    shown = (ROOT / "docs/deployment.md").read_text("utf-8").split("```yaml\n")[1].split("```")[0]
    (work / "home").mkdir()
    (work / "home/dagster.yaml").write_text(shown)
    with postgres() as address, (work / "daemon.log").open("wb") as log:
        os.environ["DAGSTER_POSTGRES_URL"] = address
        environment = os.environ | {"DAGSTER_HOME": str(work / "home"), home.INVENTORIES: str(work / "inventories")}
        words = [Path(sys.executable).with_name("dagster-daemon"), "run", "-m", home.LOCATION]
        with (
            dg.DagsterInstance.from_config(str(work / "home")) as instance,
            subprocess.Popen(words, cwd=work, env=environment, stdout=log, stderr=log) as process,
        ):
            try:
                yield instance
            finally:
                process.terminate()
