"""What a run shows while it works."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console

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


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """One line that changes on a terminal, and a line for each step in a log."""
    console = Console()
    if not console.is_terminal:
        yield lambda step: print(f"{_DOING[step]} ...", flush=True)
        return
    with console.status("Starting Dagster", refresh_per_second=6) as status:
        yield lambda step: status.update(f"Step {list(_DOING).index(step) + 1} of {len(_DOING)}: {_DOING[step]}")
