"""Dagster's UI and daemon as a child process, on loopback."""

import http.client
import json
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from nfr_metals.defs import home
from nfr_metals.defs.build import projects
from nfr_metals.defs.dead_runs import fail_dead_runs
from nfr_metals.defs.instance import open_instance
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import read_settings

HOST = "127.0.0.1"
_RELOAD = f'mutation {{ reloadRepositoryLocation(repositoryLocationName: "{home.LOCATION}") {{ __typename }} }}'


def _ask(port: int, query: str) -> bool:
    # Not urllib, which would send even this through the agency's proxy.
    with suppress(OSError, http.client.HTTPException), closing(http.client.HTTPConnection(HOST, port, 120)) as server:
        server.request("POST", "/graphql", json.dumps({"query": query}), {"Content-Type": "application/json"})
        return server.getresponse().status == http.client.OK
    return False


def _loaded_from(folder: Path) -> object:
    """All that an inventory's definitions depend on."""
    try:
        settings = read_settings(folder)
    except Refusal as refusal:
        return str(refusal)
    return settings.years, settings.schedule, settings.timezone


def _refuse_taken(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        raise Refusal(Fault("--port", "another program uses it; choose another port", value=str(port))) from error


def serve(folders: list[Path], out: Path | None, port: int, on_ready: Callable[[str, Path], None]) -> None:
    projects(folders)
    _refuse_taken(port)
    instance = home.dagster_home()
    environment = {name: value for name, value in os.environ.items() if name not in (home.OUT, home.OUT_PARENT)}
    environment |= {"DAGSTER_HOME": str(instance), home.INVENTORIES: os.pathsep.join(str(f.resolve()) for f in folders)}
    if out:
        environment[home.OUT if len(folders) == 1 else home.OUT_PARENT] = str(out.resolve())
    command = [sys.executable, "-m", "dagster", "dev", "-m", home.LOCATION, "--host", HOST, "--port", str(port)]
    log, loaded, ready = instance / "ui.log", list(map(_loaded_from, folders)), False
    # Started in the background, a process ignores SIGINT, and Dagster would inherit that for SIGTERM too.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with (
        open_instance() as history,
        log.open("wb") as file,
        subprocess.Popen(command, env=environment, stdout=file, stderr=file) as server,
    ):
        try:
            while server.poll() is None:
                time.sleep(2 if ready else 0.3)
                fail_dead_runs(history)
                if not ready and (ready := _ask(port, "{ version }")):
                    on_ready(f"http://{HOST}:{port}", log)
                # A new last_year, or the turn of the year with "auto", is a new partition.
                if ready and (now := list(map(_loaded_from, folders))) != loaded and _ask(port, _RELOAD):
                    loaded = now
        except KeyboardInterrupt:
            # Ctrl+C reaches the child by itself, and it needs a moment to stop its own children.
            with suppress(subprocess.TimeoutExpired):
                server.wait(20 if os.name == "nt" else 1)
            server.terminate()
            return
    raise Refusal(Fault(str(log), "Dagster has stopped; this file says why"))
