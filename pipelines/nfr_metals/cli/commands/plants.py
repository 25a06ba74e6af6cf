"""Finding plants in a register."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Country, Decimal, file_options
from nfr_metals.faults import printable


def plants(
    exports: Annotated[list[Path], typer.Argument(help="PRTR exports, or folders of them.")],
    country: Country = None,
    decimal: Decimal = None,
    settings: Annotated[
        Path | None, typer.Option(help="An inventory.toml, for its country and its mappings of downloads.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A new CSV file to write, in place of printing.")] = None,
) -> None:
    """Find the metal works in an export, as rows for facilities.csv."""
    from nfr_metals.ingest.settings import read_register_settings, settings_path
    from nfr_metals.schemas.records import to_table
    from nfr_metals.schemas.settings import RegisterSettings
    from nfr_metals.storage.formats import csv_bytes
    from nfr_metals.tasks.new_inventory import write_new
    from nfr_metals.tasks.plant_list import Candidate, survey

    country, decimal = file_options(country, decimal)
    chosen = RegisterSettings()
    if settings:
        chosen = read_register_settings(settings_path(settings) if settings.is_dir() else settings)
    options = {"country": country or chosen.country, "decimal": decimal or chosen.decimal}
    found = survey(exports, chosen.model_copy(update=options))
    text = csv_bytes(to_table(Candidate, found.candidates)).decode()
    if out:
        # The byte-order mark makes Excel read the names as UTF-8.
        write_new(out.parent, {out.name: "\ufeff" + text})
    else:
        print(text, end="")
    for warning in found.warnings:
        typer.echo(f"Warning: {printable(warning)}", err=True)
    typer.echo(f"{len(found.candidates)} found. Keep the rows of your plants, and fill in nfr and process.", err=True)
