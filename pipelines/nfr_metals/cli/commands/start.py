"""Starting an inventory."""

from typing import Annotated

import typer

from nfr_metals.cli.options import Folder, parse_argument


def init(
    folder: Folder,
    country: Annotated[str, typer.Option(help="Such as DE.")],
    excel: Annotated[
        bool, typer.Option("--excel", help="Keep the tables as the sheets of one inventory.xlsx.")
    ] = False,
) -> None:
    """Start an inventory, with settings and empty tables."""
    from nfr_metals.library import vocabulary
    from nfr_metals.tasks.new_inventory import start

    start(folder, parse_argument("--country", country, vocabulary.country), excel)
    place = "the sheet activity of inventory.xlsx" if excel else "activity.csv"
    print(f"Started {folder}. Enter production in {place}, in place of the row that is there.")
    print(f"Set the years in inventory.toml, then: nfr-metals run {folder}")
    print("The other tables may stay empty, or be deleted.")


def template(folder: Folder) -> None:
    """Copy the chapter's template into the inventory."""
    from nfr_metals.ingest.folder import TEMPLATES
    from nfr_metals.ingest.settings import settings_path
    from nfr_metals.reports.chapter.markdown import BUILT_IN
    from nfr_metals.tasks.new_inventory import write_new

    settings_path(folder)
    write_new(folder, {TEMPLATES[0]: BUILT_IN.read_text("utf-8")})
    print(f"Wrote {folder / TEMPLATES[0]}. The next run uses it.")
