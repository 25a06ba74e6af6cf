"""The commands. Each imports what it needs when it runs, so that --help answers at once."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal
from nfr_metals.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

Folder = Annotated[Path, typer.Argument(help="The inventory folder.", show_default=False)]
Out = Annotated[Path | None, typer.Option(help="The output folder; by default outputs/<the folder's name>.")]
Country = Annotated[str | None, typer.Option(help="The country, such as GB, where the file holds several.")]
Decimal = Annotated[str | None, typer.Option(help='"," or ".", for a file that cannot tell it itself.')]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a warning has no explanation.")]
Value = TypeVar("Value")


def _read(name: str, text: str, read: Callable[[str], Value]) -> Value:
    try:
        return read(text)
    except ValueError as error:
        raise Refusal(Fault(name, str(error), value=text)) from None


def _years(text: str) -> frozenset[int]:
    years: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{4})\s*(?:[-–]\s*(\d{4})\s*)?", part)
        if not found or not limits.FIRST_YEAR <= int(found[1]) <= int(found[2] or found[1]):
            raise ValueError("expected years such as 2015-2019,2021")
        years.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    return frozenset(years)


def _file_options(country: str | None, decimal: str | None) -> tuple[str | None, str | None]:
    from nfr_metals.library import vocabulary

    if decimal not in (None, ",", "."):
        raise Refusal(Fault("--decimal", 'expected "," or "."', value=decimal))
    return country and _read("--country", country, vocabulary.country), decimal


def _print_version(asked: bool) -> None:
    if asked:
        print(f"nfr-metals {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Air pollutant inventories for lead production (NFR 2.C.5) and other metal production (2.C.7.c)."""


@app.command()
def init(folder: Folder, country: Annotated[str, typer.Option(help="Such as DE.")]) -> None:
    """Start an inventory, with settings and empty tables."""
    from nfr_metals.library import vocabulary
    from nfr_metals.pipeline.start import start

    start(folder, _read("--country", country, vocabulary.country))
    print(f"Started {folder}. Enter production in activity.csv, then: nfr-metals run {folder}")
    print("The other tables may stay empty, or be deleted.")


@app.command()
def check(folder: Folder) -> None:
    """Validate the inputs and write nothing."""
    from nfr_metals.cli import display
    from nfr_metals.ingest.settings import settings_path
    from nfr_metals.pipeline.run import Run

    settings_path(folder)
    with Run(folder) as checked:
        checked.validate()
        display.inputs(checked.inventory)


@app.command()
def run(
    folder: Folder,
    out: Out = None,
    years: Annotated[str | None, typer.Option(help="Recompute only these, such as 2015-2019,2021.")] = None,
    strict: Strict = False,
) -> None:
    """Compute the inventory and publish its tables and reports."""
    from nfr_metals.cli.progress import progress

    chosen = None if years is None else _read("--years", years, _years)
    with progress() as advance:
        from nfr_metals.defs.launch import launch

        done = launch(folder, out, chosen, advance)
    from nfr_metals.cli import display

    display.result(done)
    display.exit_if_unexplained(done.findings, strict)


@app.command()
def explain(folder: Folder, nfr: str, pollutant: str, year: int, out: Out = None) -> None:
    """Show where a published figure comes from."""
    from nfr_metals.library import editions, vocabulary
    from nfr_metals.pipeline import explain as explaining
    from nfr_metals.storage.outputs import Outputs, default_out

    nfr = _read("NFR", nfr, editions.category)
    pollutant = _read("POLLUTANT", pollutant, lambda text: vocabulary.pollutant(text, *explaining.GASES))
    print(*explaining.explain(folder, Outputs(out or default_out(folder), folder), nfr, pollutant, year), sep="\n")


@app.command()
def submit(folder: Folder, out: Out = None) -> None:
    """Freeze the published run under FOLDER/submissions/."""
    from nfr_metals.pipeline import submit as submitting
    from nfr_metals.storage.outputs import Outputs, default_out

    def run_again() -> None:
        from nfr_metals.defs.launch import launch

        print("The version or schedule has changed since the run. Running again, so that the reports carry it.")
        launch(folder, out, None)

    target = submitting.submit(folder, Outputs(out or default_out(folder), folder), run_again)
    print(f"Frozen as {target}. Hand in the files under reports/.")


@app.command()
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

    table = elsewhere.diff(old, new, *_file_options(country, decimal))
    elsewhere.publish(out, "diff", {"recalculations": table})
    display.changes(table)
    print(f"All of them: {out / 'tables' / 'recalculations.csv'}")


@app.command()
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

    tables = elsewhere.review(file, activity, *_file_options(country, decimal))
    elsewhere.publish(out, "review", tables)
    display.findings(tables["findings"], 20, with_info=True)
    print(f"All of them: {out / 'tables' / 'findings.csv'}")
    display.exit_if_unexplained(tables["findings"], strict)


@app.command()
def plants(
    exports: Annotated[list[Path], typer.Argument(help="PRTR exports, or folders of them.")],
    country: Country = None,
    decimal: Decimal = None,
    out: Annotated[Path | None, typer.Option(help="A new CSV file to write, in place of printing.")] = None,
) -> None:
    """Find plants in an export, as rows for facilities.csv."""
    from nfr_metals.pipeline.start import write_new
    from nfr_metals.pipeline.survey import survey
    from nfr_metals.storage.formats import csv_bytes

    table = survey(exports, *_file_options(country, decimal))
    text = csv_bytes(table).decode()
    if out:
        # The byte-order mark makes Excel read the names as UTF-8.
        write_new(out.parent, {out.name: "\ufeff" + text})
    else:
        print(text, end="")
    typer.echo(f"{len(table)} found. Keep the rows of your plants, and fill in nfr and process.", err=True)


@app.command()
def factors(
    guidebook: Annotated[int | None, typer.Option(help="One edition, such as 2023.")] = None,
    nfr: Annotated[str | None, typer.Option(help="One category, such as 2C5.")] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print one CSV table.")] = False,
) -> None:
    """Show the factor library, its technologies and devices."""
    from nfr_metals.cli import library
    from nfr_metals.library import editions

    chosen = library.choose(guidebook, nfr and _read("--nfr", nfr, editions.category))
    (library.print_csv if csv else library.show)(chosen)


@app.command()
def template(folder: Folder) -> None:
    """Copy the chapter's template into the inventory."""
    from nfr_metals.ingest.folder import TEMPLATES
    from nfr_metals.ingest.settings import settings_path
    from nfr_metals.pipeline.start import write_new
    from nfr_metals.reports.chapter.markdown import BUILT_IN

    settings_path(folder)
    write_new(folder, {TEMPLATES[0]: BUILT_IN.read_text("utf-8")})
    print(f"Wrote {folder / TEMPLATES[0]}. The next run uses it.")


@app.command()
def ui(
    folders: Annotated[list[Path], typer.Argument(help="Inventory folders.")],
    out: Annotated[Path | None, typer.Option(help="The output folder; with several inventories, their parent.")] = None,
    port: Annotated[int, typer.Option(min=1, max=65535)] = 3000,
) -> None:
    """Start the Dagster UI and its daemon, on this computer only."""
    from nfr_metals.defs.serve import serve

    if missing := [Fault(str(folder), "there is no such folder") for folder in folders if not folder.is_dir()]:
        raise Refusal(*missing)
    print("Starting Dagster ...", flush=True)
    serve(folders, out, port, lambda url, log: print(f"Open {url} (Ctrl+C stops it; the log is {log})", flush=True))
