"""Work on submissions, without an inventory folder."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Country, Decimal, Strict, file_options
from nfr_metals.faults import printable


def diff(
    old: Annotated[Path, typer.Argument(help="A frozen submission, an output folder, an Annex I or a long table.")],
    new: Annotated[Path, typer.Argument(help="The same kinds.")],
    country: Country = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("outputs/diff"),
    decimal: Decimal = None,
) -> None:
    """Compare two submissions, and show the largest changes."""
    from nfr_metals.cli import display
    from nfr_metals.review.diff import diff as compare
    from nfr_metals.review.publishing import REPLACED_RUN, publish

    result = compare(old, new, *file_options(country, decimal))
    has_replaced = publish(out, "diff", {"recalculations": result.table}, {})
    for message in result.warnings:
        print(f"Warning: {printable(message)}")
    display.changes(result.table)
    print(f"All of them: {out / 'tables' / 'recalculations.csv'}")
    if has_replaced:
        print(REPLACED_RUN)


def review(
    paths: Annotated[list[Path], typer.Argument(help="Annex I workbooks, long tables, or folders of them.")],
    activity: Annotated[Path | None, typer.Option(help="An activity table of the Party.")] = None,
    country: Annotated[str | None, typer.Option(help="The Party, such as GR, or all.")] = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("outputs/review"),
    decimal: Decimal = None,
    strict: Strict = False,
) -> None:
    """Check submissions that were made elsewhere, and name the methods behind them."""
    from nfr_metals.cli import display, review_display
    from nfr_metals.review import parties
    from nfr_metals.review.page import review_page
    from nfr_metals.review.publishing import REPLACED_RUN, publish
    from nfr_metals.review.tables import review_tables

    takes_all = (country or "").strip().lower() == parties.ALL
    party, decimal = file_options(None if takes_all else country, decimal)
    with review_display.progress_bar() as progress:
        result = parties.review(paths, activity, parties.ALL if takes_all else party, decimal, progress)
        progress("Writing", 0)
        tables = review_tables(result.parties, result.findings)
        page = review_page(result.parties, result.findings, result.files)
        has_replaced = publish(out, "review", tables, {"review.html": page})
    review_display.summary(result, out)
    if has_replaced:
        print(REPLACED_RUN)
    display.exit_if_unexplained(tables["findings"], strict)
