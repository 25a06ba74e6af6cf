"""Tracing a figure."""

from typing import Annotated

import typer

from nfr_metals.cli.options import Folder, Out, parse_argument

Scenario = Annotated[
    str | None,
    typer.Option(help="For a projected year: WM, with measures (the default), or WaM, with additional measures."),
]


def explain(folder: Folder, nfr: str, pollutant: str, year: int, out: Out = None, scenario: Scenario = None) -> None:
    """Show where a published figure comes from."""
    from nfr_metals.ingest.tables import cells
    from nfr_metals.library import editions, vocabulary
    from nfr_metals.storage.outputs import Outputs, default_out
    from nfr_metals.tasks import explain as explaining

    nfr = parse_argument("NFR", nfr, editions.category)
    pollutant = parse_argument("POLLUTANT", pollutant, lambda text: vocabulary.pollutant(text, *explaining.GASES))
    scenario = scenario and parse_argument("--scenario", scenario, cells.scenario)
    outputs = Outputs(out or default_out(folder), folder)
    print(*explaining.explain(folder, outputs, nfr, pollutant, year, scenario), sep="\n")
