"""Work on submissions, without an inventory folder."""

from pathlib import Path
from typing import Annotated

import typer

from nfr_metals.cli.options import Country, Decimal, Strict, file_options


def diff(
    old: Annotated[Path, typer.Argument(help="A frozen submission, an Annex I workbook or a long table.")],
    new: Annotated[Path, typer.Argument(help="The same kinds.")],
    country: Country = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("outputs/diff"),
    decimal: Decimal = None,
) -> None:
    """Compare two submissions, and show the largest changes."""
    from nfr_metals.cli import display
    from nfr_metals.pipeline import elsewhere

    table = elsewhere.diff(old, new, *file_options(country, decimal))
    elsewhere.publish(out, "diff", {"recalculations": table})
    display.changes(table)
    print(f"All of them: {out / 'tables' / 'recalculations.csv'}")


def review(
    file: Annotated[Path, typer.Argument(help="An Annex I workbook or a long table.")],
    activity: Annotated[Path | None, typer.Option(help="An activity table for it.")] = None,
    country: Country = None,
    out: Annotated[Path, typer.Option(help="The output folder.")] = Path("outputs/review"),
    decimal: Decimal = None,
    strict: Strict = False,
) -> None:
    """Check a submission that was made elsewhere."""
    from nfr_metals.cli import display
    from nfr_metals.pipeline import elsewhere

    tables = elsewhere.review(file, activity, *file_options(country, decimal))
    elsewhere.publish(out, "review", tables)
    display.findings(tables["findings"], 20, with_info=True)
    print(f"All of them: {out / 'tables' / 'findings.csv'}")
    display.exit_if_unexplained(tables["findings"], strict)
