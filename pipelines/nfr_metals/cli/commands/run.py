"""Running an inventory, from the terminal or in the UI."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Folder, Out, Strict, parse_argument, parse_years
from nfr_metals.faults import Fault, Refusal

INTERRUPTED = 130


def run(
    folder: Folder,
    out: Out = None,
    years: Annotated[str | None, typer.Option(help="Recompute only these, such as 2015-2019,2021.")] = None,
    strict: Strict = False,
) -> None:
    """Compute the inventory and publish its tables and reports."""
    from nfr_metals.cli.progress import progress

    chosen = None if years is None else parse_argument("--years", years, parse_years)
    try:
        with progress() as advance:
            from nfr_metals.defs.launch import launch

            done = launch(folder, out, chosen, advance)
    except KeyboardInterrupt:
        typer.echo("The run was interrupted. The output folder holds the last run that was published.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    from nfr_metals.cli import display

    display.result(done)
    display.exit_if_unexplained(done.tables["findings"], strict)


def ui(
    folders: Annotated[list[Path], typer.Argument(help="Inventory folders.")],
    out: Annotated[Path | None, typer.Option(help="The output folder; with several inventories, their parent.")] = None,
    port: Annotated[int, typer.Option(min=1, max=65535)] = 3000,
) -> None:
    """Start the Dagster UI and its daemon, on this computer only."""
    from nfr_metals.defs.serve import serve

    if missing := [Fault(str(folder), "there is no such folder") for folder in folders if not folder.is_dir()]:
        raise Refusal(*missing)

    def announce(front_pages: list[str], log: Path) -> None:
        print(*(f"Open {address}" for address in front_pages), sep="\n")
        print(f"Ctrl+C stops it. Its log is {log}", flush=True)

    print("Starting Dagster ...", flush=True)
    serve(folders, out, port, announce)
