"""The commands. Each imports what it needs when it runs, so that --help answers at once."""

from typing import Annotated

import typer

from nfr_metals.cli.commands import check, explain, factors, plants, review, run, start, submit, trial
from nfr_metals.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"nfr-metals {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Air pollutant inventories for the metal industry (NFR 2.C), from production statistics and plants' reports."""


app.command()(start.init)
app.command()(check.check)
app.command("try")(trial.try_)
app.command()(run.run)
app.command()(explain.explain)
app.command()(submit.submit)
app.command()(review.diff)
app.command()(review.review)
app.command()(plants.plants)
app.command()(factors.factors)
app.command()(start.template)
app.command()(run.ui)
