"""What the commands print."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import typer

from nfr_metals.checks.findings_table import open_warnings, unexplained
from nfr_metals.cli.terminal import show_table
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.faults import printable
from nfr_metals.library.vocabulary import country_name
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import KeyCategory
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import NEW, FindingRow
from nfr_metals.schemas.tables.ghg import GreenhouseGas
from nfr_metals.stages.publish import Published
from nfr_metals.tasks import summary
from nfr_metals.tasks.published import StillOpen
from nfr_metals.wording import counted, figure, spans

_MOST_CATEGORIES_ACROSS = 3
_MOST_ASSUMPTIONS = 3


def short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def list_findings(rows: Sequence[FindingRow], most: int) -> None:
    """Where not all fit, each check gets a line before any gets a second, so that one check cannot hide the others."""
    seen: Counter[tuple[str, str]] = Counter()
    turns = []
    for row in rows:
        seen[row.status, row.check] += 1
        turns.append((row.status != NEW, seen[row.status, row.check]))
    chosen = set(sorted(range(len(rows)), key=turns.__getitem__)[:most])
    for place in sorted(chosen):
        print(printable(f"- {summary.finding_line(rows[place])}"))
    if others := [row for place, row in enumerate(rows) if place not in chosen]:
        print(f"- and {len(others)} more: {summary.by_check(others)}")


def findings(table: pa.Table, most: int) -> None:
    print(summary.finding_counts(table))
    list_findings(to_records(FindingRow, unexplained(table)), most)


def exit_if_unexplained(table: pa.Table, strict: bool) -> None:
    if strict and (count := len(open_warnings(table))):
        typer.echo(f"--strict: {counted(count, 'warning')} without an explanation in notes.", err=True)
        raise typer.Exit(1)


def emissions(title: str, figures: list[Emission]) -> None:
    table, categories = summary.figures_of_year(figures, _MOST_CATEGORIES_ACROSS), sorted({row.nfr for row in figures})
    if not table.rows:
        print(f"\n{title}: notation keys only ({', '.join(sorted({row.notation for row in figures}))}).")
        return
    summed = f": {', '.join(categories)}" if len(categories) > _MOST_CATEGORIES_ACROSS else ""
    show_table(title + summed, table.header, table.rows, table.numeric)


def _assumptions(table: pa.Table) -> None:
    if phrases := summary.assumptions_in_brief(table):
        more = len(phrases) - _MOST_ASSUMPTIONS
        print(f"Assumed: {'; '.join(phrases[:_MOST_ASSUMPTIONS])}{f'; and {more} more' * (more > 0)}.")
        print("The table assumptions says what would replace each.")


def _key_categories(table: pa.Table) -> None:
    if not len(table):
        print("Key categories were not assessed: that takes the table national, with categories beyond these.")
    elif (first := to_records(KeyCategory, table.slice(0, 1))[0]).is_provisional:
        print(f"The key categories are provisional: they are those of {first.year}, where national ends.")


def submitted(target: Path, still_open: StillOpen) -> None:
    print(f"Frozen as {target}.")
    if still_open.lacking_years:
        print(
            f"Still open: the national workbook lacks {spans(still_open.lacking_years)}. In annex_i.xlsx, the other "
            "categories and the national totals are blank there."
        )
    if warnings := still_open.warnings:
        print(f"Still open: {counted(len(warnings), 'warning')} without an explanation{summary.by_status(warnings)}.")
        list_findings(warnings, 10)
    if still_open.lacking_years or still_open.warnings:
        print("To settle this, mend the inputs or write notes, raise version in inventory.toml, run and submit again.")
        print("If it may stay as it is, hand in the files under reports/.")
    else:
        print("Nothing is open. Hand in the files under reports/.")


def last_year(settings: Settings, table: pa.Table) -> None:
    title = f"{country_name(settings.country)}, emissions in {settings.last_year}"
    emissions(title, to_records(Emission, table.filter(pc.field("year") == settings.last_year)))


def result(published: Published) -> None:
    settings, tables = published.settings, published.tables
    latest = pc.field("year") == settings.last_year
    last_year(settings, tables["emissions"])
    for gas in to_records(GreenhouseGas, tables["ghg"].filter(latest)):
        if gas.source == "process" and not gas.facility_id:
            print(f"Process CO2: {figure(gas.value_t)} t.")
    _key_categories(tables["key_categories"])
    _assumptions(tables["assumptions"])
    findings(tables["findings"], 5)
    for path in published.rescued:
        print(f"An output had been edited. The edited file is kept as {short(path)}")
    print(f"\nTables:  {short(published.folder / 'tables')}\nExcel:   {short(published.folder / 'results.xlsx')}")
    print(f"Reports: {short(published.folder / 'reports')}")


def changes(table: pa.Table) -> None:
    moved = largest_changes(table)
    by_series = group_by(to_records(summary.MovedFigure, moved), lambda row: (row.nfr, row.pollutant))
    lines = [
        [
            f"{row.year} {row.nfr} {row.pollutant}",
            *row.before_and_after,
            row.unit,
            row.in_per_cent,
            row.reason,
        ]
        for row, *_ in list(by_series.values())[:15]
    ]
    if lines:
        header = ["Figure", "Old", "New", "Unit", "Change", "Reason"]
        show_table("Largest changes, one of each series", header, lines, (1, 2, 4))
    print(f"{len(moved):,} of {counted(len(table), 'figure')} changed.")
