"""What the commands print."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import typer

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.cli.terminal import show_table
from nfr_metals.compute.recalculations import largest_changes
from nfr_metals.faults import printable
from nfr_metals.library.vocabulary import country_name
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.ghg import GreenhouseGas
from nfr_metals.stages.publish import Published
from nfr_metals.wording import counted, figure, percent, spans

_MOST_CATEGORIES_ACROSS = 3
_LARGEST_SOURCES = 3


def short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def list_findings(rows: Sequence[FindingRow], most: int) -> None:
    for row in rows[:most]:
        years = spans(range(row.year, (row.last_year or row.year) + 1)) if row.year else ""
        subject = " ".join(filter(None, [row.check, row.nfr, row.pollutant, row.facility_id, years]))
        print(printable(f"- {subject}: {row.message}"))
    if len(rows) > most:
        print(f"- and {len(rows) - most} more")


def findings(table: pa.Table, most: int) -> None:
    severities, open_warnings = Counter(table["severity"].to_pylist()), unexplained(table)
    print(
        f"{counted(len(table), 'finding')}: {counted(severities['warning'], 'warning')} "
        f"({len(open_warnings)} without an explanation), {severities['info']} for information."
    )
    list_findings(to_records(FindingRow, open_warnings), most)


def exit_if_unexplained(table: pa.Table, strict: bool) -> None:
    if strict and (count := len(unexplained(table))):
        typer.echo(f"--strict: {counted(count, 'warning')} without an explanation in notes.", err=True)
        raise typer.Exit(1)


def _cells(row: Emission) -> list[str]:
    return [row.notation, ""] if row.value is None else [figure(row.value, 4), str(row.tier)]


def _side_by_side(title: str, pollutants: list[list[Emission]]) -> None:
    header = ["Pollutant", "Unit", *(name for row in pollutants[0] for name in (row.nfr, "Tier"))]
    lines = [[own[0].pollutant, own[0].unit, *(cell for row in own for cell in _cells(row))] for own in pollutants]
    show_table(title, header, lines, range(2, len(header)))


def _sum_and_sources(figures: list[Emission]) -> list[str]:
    values = {row.nfr: row.value for row in figures if row.value}
    total = sum(values.values())
    largest = sorted(values, key=lambda nfr: -values[nfr])[:_LARGEST_SOURCES]
    sources = ", ".join(f"{nfr} {100 * values[nfr] / total:.0f} %" for nfr in largest if values[nfr] >= 0.005 * total)
    not_estimated = sum(row.notation == "NE" for row in figures)
    return [figures[0].pollutant, figures[0].unit, figure(total, 4), sources, str(not_estimated or "")]


def _summed(title: str, pollutants: list[list[Emission]]) -> None:
    """A column for each category would not fit a terminal."""
    header = ["Pollutant", "Unit", "Sum", "Largest sources", "NE in"]
    show_table(
        f"{title}: {', '.join(row.nfr for row in pollutants[0])}", header, map(_sum_and_sources, pollutants), (2, 4)
    )


def emissions(title: str, figures: list[Emission]) -> None:
    by_pollutant = group_by(figures, lambda row: row.pollutant).values()
    estimated = [own for own in by_pollutant if any(row.value is not None for row in own)]
    if not estimated:
        print(f"\n{title}: notation keys only ({', '.join(sorted({row.notation for row in figures}))}).")
    elif len(estimated[0]) <= _MOST_CATEGORIES_ACROSS:
        _side_by_side(title, estimated)
    else:
        _summed(title, estimated)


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
    if not len(tables["key_categories"]):
        print(f"Key categories were not assessed: that takes the table national, with {settings.last_year}.")
    findings(tables["findings"], 5)
    for path in published.rescued:
        print(f"An output had been edited. The edited file is kept as {short(path)}")
    print(f"\nTables:  {short(published.folder / 'tables')}\nExcel:   {short(published.folder / 'results.xlsx')}")
    print(f"Reports: {short(published.folder / 'reports')}")


@dataclass(frozen=True)
class _Change:
    """The columns of `recalculations` that the terminal shows."""

    year: int
    nfr: str
    pollutant: str
    previous: float | None
    current: float | None
    previous_notation: str
    current_notation: str
    unit: str
    difference_pct: float | None
    reason: str


def changes(table: pa.Table) -> None:
    moved = largest_changes(table)
    by_series = group_by(to_records(_Change, moved), lambda row: (row.nfr, row.pollutant))
    lines = [
        [
            f"{row.year} {row.nfr} {row.pollutant}",
            row.previous_notation if row.previous is None else figure(row.previous, 4),
            row.current_notation if row.current is None else figure(row.current, 4),
            row.unit,
            "" if row.difference_pct is None else percent(row.difference_pct / 100, signed=True),
            row.reason,
        ]
        for row, *_ in list(by_series.values())[:15]
    ]
    if lines:
        header = ["Figure", "Old", "New", "Unit", "Change", "Reason"]
        show_table("Largest changes, one of each series", header, lines, (1, 2, 4))
    print(f"{len(moved):,} of {counted(len(table), 'figure')} changed.")
