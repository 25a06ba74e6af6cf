"""Showing the factor library."""

from typing import Annotated

import typer

from nfr_metals.cli.options import parse_argument


def factors(
    guidebook: Annotated[int | None, typer.Option(help="One edition, such as 2023.")] = None,
    nfr: Annotated[str | None, typer.Option(help="One category, such as 2C5.")] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print one CSV table.")] = False,
) -> None:
    """Show the factor library, its technologies and devices."""
    from nfr_metals.cli import library
    from nfr_metals.library import editions

    chosen = library.choose(guidebook, nfr and parse_argument("--nfr", nfr, editions.category))
    (library.print_csv if csv else library.show)(chosen)
