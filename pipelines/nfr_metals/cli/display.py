"""What the commands print."""

from collections import Counter
from pathlib import Path

import pyarrow as pa
import typer

from nfr_metals.checks.registry import unexplained
from nfr_metals.cli.terminal import show_table
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.ingest.inventory import Inventory
from nfr_metals.library.vocabulary import country_name
from nfr_metals.pipeline.run import Run
from nfr_metals.schemas.frames import Row, grouped, rows_of
from nfr_metals.wording import counted, figure, percent, spans


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def inputs(inventory: Inventory) -> None:
    print(f"The inputs are valid: {country_name(inventory.settings.country)}, {spans(inventory.settings.years)}.")
    for name, files in inventory.files.items():
        print(f"  {name}: {counted(len(inventory.tables[name]), 'row')} from {', '.join(file.name for file in files)}")
    for message in sorted({finding.message for finding in inventory.findings if finding.severity == "warning"}):
        print(f"Warning: {message}")


def findings(table: pa.Table, most: int, with_info: bool = False) -> None:
    severities, open_warnings = Counter(table["severity"].to_pylist()), unexplained(table)
    print(
        f"{counted(len(table), 'finding')}: {counted(severities['warning'], 'warning')} "
        f"({len(open_warnings)} without an explanation), {severities['info']} for information."
    )
    shown = table if with_info else open_warnings
    for row in rows_of(shown.slice(0, most)):
        years = spans(range(row.year, (row.last_year or row.year) + 1)) if row.year else ""
        print(f"- {' '.join(filter(None, [row.check, row.nfr, row.pollutant, row.facility_id, years]))}: {row.message}")
    if len(shown) > most:
        print(f"- and {len(shown) - most} more")


def exit_if_unexplained(table: pa.Table, strict: bool) -> None:
    if strict and (count := len(unexplained(table))):
        typer.echo(f"--strict: {counted(count, 'warning')} without an explanation in notes.", err=True)
        raise typer.Exit(1)


def _cell(row: Row) -> list[str]:
    return [row.notation, ""] if row.notation else [figure(row.value, 4), str(row.tier)]


def result(run: Run) -> None:
    settings = run.inventory.settings
    latest = [row for row in rows_of(run.tables["emissions"]) if row.year == settings.last_year]
    categories = [nfr for (nfr,) in grouped(latest, "nfr")]
    lines = [
        [name, rows[0].unit, *(cell for row in rows for cell in _cell(row))]
        for (name,), rows in grouped(latest, "pollutant").items()
        if any(row.value is not None for row in rows)
    ]
    title = f"{country_name(settings.country)}, emissions in {settings.last_year}"
    if lines:
        header = ["Pollutant", "Unit", *(name for nfr in categories for name in (nfr, "Tier"))]
        show_table(title, header, lines, range(2, len(header)))
    else:
        print(f"\n{title}: notation keys only ({', '.join(sorted({row.notation for row in latest}))}).")
    for row in rows_of(run.tables["ghg"]):
        if row.year == settings.last_year and row.source == "process" and not row.facility_id:
            print(f"Process CO2: {figure(row.value_t)} t.")
    if not len(run.tables["key_categories"]):
        print(f"Key categories were not assessed: that takes the table national, with {settings.last_year}.")
    findings(run.findings, 5)
    for path in run.outputs.rescued:
        print(f"An output had been edited. The edited file is kept as {_short(path)}")
    print(f"\nTables:  {_short(run.outputs.folder / 'tables')}\nReports: {_short(run.outputs.folder / 'reports')}")


def changes(table: pa.Table) -> None:
    moved = largest_changes(table)
    lines = [
        [
            f"{row.year} {row.nfr} {row.pollutant}",
            row.previous_notation or figure(row.previous, 4),
            row.current_notation or figure(row.current, 4),
            row.unit,
            "" if row.difference_pct is None else percent(row.difference_pct / 100, signed=True),
            row.reason,
        ]
        for row in rows_of(moved.slice(0, 15))
    ]
    if lines:
        show_table("Largest changes", ["Figure", "Old", "New", "Unit", "Change", "Reason"], lines, (1, 2, 4))
    print(f"{len(moved):,} of {counted(len(table), 'figure')} changed.")
