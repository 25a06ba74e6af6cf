"""Starting an inventory."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Decimal, Folder, file_options, parse_argument
from nfr_metals.faults import Fault, Refusal


def init(
    folder: Folder,
    country: Annotated[
        str | None, typer.Option(help="Such as DE. With --from, needed where the file does not say.")
    ] = None,
    old: Annotated[
        Path | None, typer.Option("--from", help="Your last submission: an Annex I workbook or a long table.")
    ] = None,
    nfr: Annotated[str | None, typer.Option(help="With --from: only these categories, such as 2C5,2C7c.")] = None,
    excel: Annotated[
        bool, typer.Option("--excel", help="Keep the tables as the sheets of one inventory.xlsx.")
    ] = False,
    decimal: Decimal = None,
) -> None:
    """Start an inventory: from your last submission, or with empty tables."""
    from nfr_metals.library import editions

    country, decimal = file_options(country, decimal)
    if old:
        from nfr_metals.cli.moved_in import show_moved_in
        from nfr_metals.tasks.moving_in import move_in

        chosen = {parse_argument("--nfr", code.strip(), editions.category) for code in nfr.split(",")} if nfr else ()
        show_moved_in(move_in(folder, old, country, chosen, excel, decimal), folder, excel)
    elif nfr or decimal:
        raise Refusal(Fault("--nfr" if nfr else "--decimal", "it is about a submission; name that with --from"))
    elif country:
        _start_empty(folder, country, excel)
    else:
        raise Refusal(Fault("--country", "give your country, such as DE, or your last submission with --from"))


def _start_empty(folder: Path, country: str, excel: bool) -> None:
    from nfr_metals.tasks.new_inventory import start

    start(folder, country, excel)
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
