"""What a run shows while it works."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console

_WAITING = "Waiting for another run on this output folder"
_DOING = {
    "inputs": "Reading and validating the inputs",
    "methods": "Filling gaps and choosing factors",
    "emissions": "Computing emissions",
    "analysis": "Computing recalculations, uncertainty and key categories",
    "workbooks": "Writing the workbooks",
    "review": "Running the checks",
    "chapter": "Writing the chapter",
    "publish": "Publishing",
}


def say_waiting() -> None:
    print(f"{_WAITING} ...", flush=True)


def _numbered(stage: str) -> str:
    return f"Step {list(_DOING).index(stage) + 1} of {len(_DOING)}: {_DOING[stage]}" if stage in _DOING else _WAITING


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """One line that changes on a terminal, and a line for each step in a log. It takes a stage's name, or "waiting"."""
    if not sys.stdout.isatty():
        yield lambda stage: print(f"{_DOING.get(stage, _WAITING)} ...", flush=True)
        return
    # During a run Dagster leads standard output into its log, so the line needs a way of its own to the terminal.
    with (
        os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8") as terminal,
        Console(file=terminal).status("Starting Dagster", refresh_per_second=6) as status,
    ):
        yield lambda stage: status.update(_numbered(stage))
