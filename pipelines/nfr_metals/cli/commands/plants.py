"""Finding plants in a register."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Country, Decimal, file_options


def plants(
    exports: Annotated[list[Path], typer.Argument(help="PRTR exports, or folders of them.")],
    country: Country = None,
    decimal: Decimal = None,
    out: Annotated[Path | None, typer.Option(help="A new CSV file to write, in place of printing.")] = None,
) -> None:
    """Find plants in an export, as rows for facilities.csv."""
    from nfr_metals.routine.new_inventory import write_new
    from nfr_metals.routine.plant_list import survey
    from nfr_metals.storage.formats import csv_bytes

    table = survey(exports, *file_options(country, decimal))
    text = csv_bytes(table).decode()
    if out:
        # The byte-order mark makes Excel read the names as UTF-8.
        write_new(out.parent, {out.name: "\ufeff" + text})
    else:
        print(text, end="")
    typer.echo(f"{len(table)} found. Keep the rows of your plants, and fill in nfr and process.", err=True)
