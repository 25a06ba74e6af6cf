"""Trying an edit or a what-if."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Folder

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Another setting, such as category.2C5.tier=1. May be repeated."),
]
Without = Annotated[list[str] | None, typer.Option(metavar="TABLE", help="A table to leave out. May be repeated.")]


def try_(
    folder: Folder,
    settings: Settings = None,
    without: Without = None,
    out: Annotated[Path | None, typer.Option(help="Where the run is published; by default outputs/<name>.")] = None,
    save: Annotated[Path | None, typer.Option(help="A folder for the changes and the findings, as tables.")] = None,
) -> None:
    """Show quickly what would change, and publish nothing.

    It compares with the published run. With --set or --without, it compares with the folder as it stands.
    """
    from nfr_metals.cli import trial_display
    from nfr_metals.ingest.folder import table_named
    from nfr_metals.ingest.settings import settings_path
    from nfr_metals.ingest.what_if import WhatIf
    from nfr_metals.review.publishing import REPLACED_RUN, publish
    from nfr_metals.storage.outputs import Outputs, default_out
    from nfr_metals.tasks.trial import try_inventory

    settings_path(folder)
    what_if = WhatIf(tuple(settings or ()), tuple(table_named(Path(name).stem) or name for name in without or ()))
    outputs, saved = Outputs(out or default_out(folder), folder), save and Outputs(save, folder, "--save")
    trial = try_inventory(folder, outputs, what_if)
    tables = {"recalculations": trial.recalculations, "findings": trial.findings}
    has_replaced = publish(saved.folder, "try", tables, {}) if saved else False
    trial_display.show(trial, what_if, outputs.folder)
    trial_display.where_saved(saved or None)
    if has_replaced:
        print(REPLACED_RUN)
