"""Dagster's UI, its daemon and the server of our definitions, as child processes on loopback."""

import http.client
import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from nfr_metals.defs import home
from nfr_metals.defs.build import projects
from nfr_metals.defs.dead_runs import fail_dead_runs
from nfr_metals.defs.instance import open_instance
from nfr_metals.defs.internals import DAEMON_MODULE
from nfr_metals.defs.project import Project
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import stamps
from nfr_metals.schemas.settings import this_year

HOST = "127.0.0.1"
_RELOAD = f'mutation {{ reloadRepositoryLocation(repositoryLocationName: "{home.LOCATION}") {{ __typename }} }}'
_STOPS_WITHIN_S = 20


def _ask(port: int, query: str) -> bool:
    # Not urllib, which would send even this through the agency's proxy.
    with suppress(OSError, http.client.HTTPException), closing(http.client.HTTPConnection(HOST, port, 120)) as server:
        server.request("POST", "/graphql", json.dumps({"query": query}), {"Content-Type": "application/json"})
        return server.getresponse().status == http.client.OK
    return False


def _loaded_from(project: Project) -> object:
    """All that an inventory's definitions depend on."""
    settings = project.settings
    return str(project.refusal), settings.years, settings.schedule, settings.timezone, project.unasked


def _state(folders: Sequence[Path]) -> object:
    """It changes when an input is saved, and at the turn of the year. Loading the inventories costs much more."""
    with suppress(OSError):
        return this_year(), [stamps(folder) for folder in folders]
    return None


def _refuse_taken(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        raise Refusal(Fault("--port", "another program uses it; choose another port", value=str(port))) from error


def _free_port() -> int:
    with socket.create_server((HOST, 0)) as server:
        return server.getsockname()[1]


def _is_listening(port: int) -> bool:
    with suppress(OSError), socket.create_connection((HOST, port), timeout=1):
        return True
    return False


def _environment(folders: Sequence[Path], out: Path | None) -> dict[str, str]:
    variables = {"DAGSTER_HOME": str(home.dagster_home()), "no_grpc_proxy": HOST}
    variables[home.INVENTORIES] = os.pathsep.join(str(folder.resolve()) for folder in folders)
    if out:
        variables[home.OUT if len(folders) == 1 else home.OUT_PARENT] = str(out.resolve())
    return {name: value for name, value in os.environ.items() if name not in (home.OUT, home.OUT_PARENT)} | variables


@contextmanager
def _child(words: Sequence[object], environment: Mapping[str, str], log: BinaryIO) -> Iterator[subprocess.Popen[bytes]]:
    """Runs a Python module, and stops it at the end."""
    with subprocess.Popen([sys.executable, "-m", *map(str, words)], env=environment, stdout=log, stderr=log) as child:
        try:
            yield child
        finally:
            # On Windows only Ctrl+C, which reaches the child by itself, lets it stop its own children.
            if os.name != "nt":
                child.send_signal(signal.SIGINT)
            try:
                child.wait(_STOPS_WITHIN_S)
            except subprocess.TimeoutExpired:
                child.kill()


@contextmanager
def _services(port: int, environment: Mapping[str, str], log: BinaryIO) -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether all are running. They share one code server, so one reload serves both."""
    code_port = _free_port()
    location = {"host": HOST, "port": code_port, "location_name": home.LOCATION}
    with ExitStack() as stack:
        workspace = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "workspace.yaml"
        workspace.write_text(json.dumps({"load_from": [{"grpc_server": location}]}), "utf-8")
        code_server = ["dagster", "code-server", "start", "-m", home.LOCATION, "--host", HOST, "--port", code_port]
        children = [stack.enter_context(_child(code_server, environment, log))]
        while children[0].poll() is None and not _is_listening(code_port):
            time.sleep(0.2)
        for words in ([DAEMON_MODULE, "run"], ["dagster_webserver", "--host", HOST, "--port", port]):
            children.append(stack.enter_context(_child([*words, "--workspace", workspace], environment, log)))
        yield lambda: all(child.poll() is None for child in children)


def serve(folders: list[Path], out: Path | None, port: int, on_ready: Callable[[list[str], Path], None]) -> None:
    """`on_ready` is given the address of each inventory's front page, and the log file."""
    seen = _state(folders)
    inventories = projects(folders)
    _refuse_taken(port)
    log, loaded, is_ready = home.dagster_home() / "ui.log", list(map(_loaded_from, inventories)), False
    # Started in the background, a process ignores SIGINT, and its children would inherit that.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        open_instance() as history,
        log.open("wb") as file,
        _services(port, _environment(folders, out), file) as are_running,
    ):
        while are_running():
            time.sleep(2 if is_ready else 0.3)
            fail_dead_runs(history)
            if not is_ready and (is_ready := _ask(port, "{ version }")):
                on_ready([f"http://{HOST}:{port}{own.page('published')}" for own in inventories], log)
            # A new last_year, or the turn of the year with "auto", is a new partition.
            if is_ready and (now := _state(folders)) != seen:
                wanted = list(map(_loaded_from, projects(folders)))
                if wanted == loaded or _ask(port, _RELOAD):
                    seen, loaded = now, wanted
        raise Refusal(Fault(str(log), "Dagster has stopped; this file says why"), outcome="")
