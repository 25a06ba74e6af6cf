"""The factor library, for reading."""

import csv
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import astuple, dataclass, fields

from nfr_metals import wording
from nfr_metals.cli.terminal import show_table
from nfr_metals.faults import Fault, Refusal
from nfr_metals.library.edition import TOTAL
from nfr_metals.library.editions import SIZE_CLASSES, Edition, FactorTable, editions

_NOT_CHECKED = "These factors are from the EEA's database, and were not checked against the printed chapter."
_LINE_WIDTH = 110


@dataclass(frozen=True)
class _Entry:
    """A factor or an efficiency as printed. The fields are the columns of the CSV table."""

    nfr: str
    guidebook: int
    table: str
    process: str
    technology: str
    device: str
    pollutant: str
    value: str
    unit: str
    lower: str
    upper: str
    interval_used: str
    reference: str
    erratum: str
    checked_against_print: str


def choose(guidebook: int | None, nfr: str | None) -> list[Edition]:
    known = [edition for by_year in editions().values() for edition in by_year.values() if nfr in (None, edition.nfr)]
    if chosen := [edition for edition in known if guidebook in (None, edition.guidebook)]:
        return chosen
    years = ", ".join(str(year) for year in sorted({edition.guidebook for edition in known}))
    raise Refusal(
        Fault("--guidebook", f"expected one of {years}" + (f" for {nfr}" if nfr else ""), value=str(guidebook))
    )


def _factors(edition: Edition, table: FactorTable) -> list[_Entry]:
    return [
        _Entry(
            nfr=edition.nfr,
            guidebook=edition.guidebook,
            table=table.table,
            process=table.process,
            technology=table.technology,
            device="",
            pollutant=factor.pollutant,
            value=factor.printed_value,
            unit=factor.printed_unit,
            lower=factor.printed_lower,
            upper=factor.printed_upper,
            interval_used=factor.interval_used,
            reference=factor.reference,
            erratum=factor.remark,
            checked_against_print="yes" if edition.checked_against_print else "no",
        )
        for factor in edition.factors_of(table)
    ]


def _efficiencies(edition: Edition) -> list[_Entry]:
    return [
        _Entry(
            nfr=edition.nfr,
            guidebook=edition.guidebook,
            table=row.table,
            process="",
            technology="",
            device=row.device,
            pollutant=f"dust {SIZE_CLASSES[row.target]}" if row.target in SIZE_CLASSES else row.target,
            value=row.printed_pct,
            unit="%",
            lower=row.printed_lower_pct,
            upper=row.printed_upper_pct,
            interval_used="",
            reference=row.reference,
            erratum=row.remark,
            checked_against_print="yes" if edition.checked_against_print else "no",
        )
        for row in edition.efficiencies
    ]


def print_csv(chosen: list[Edition]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([column.name for column in fields(_Entry)])
    for edition in chosen:
        factors = [entry for table in edition.factor_tables for entry in _factors(edition, table)]
        writer.writerows(map(astuple, factors + _efficiencies(edition)))


def _say(text: str, indent: str = "") -> None:
    print(
        textwrap.fill(text, _LINE_WIDTH, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False)
    )


def _show_entries(title: str, entries: list[_Entry]) -> None:
    header = ["Device", "Pollutant", "Value", "Unit", "Lower", "Upper", "Reference"]
    rows = [[row.device, row.pollutant, row.value, row.unit, row.lower, row.upper, row.reference] for row in entries]
    first = 0 if entries[0].device else 1
    show_table(title, header[first:], [row[first:] for row in rows])
    for note in dict.fromkeys(f"{row.device or row.pollutant}: {row.erratum}" for row in entries if row.erratum):
        _say(f"Note on {note}")


def _show_tables(edition: Edition) -> None:
    name = f"{edition.nfr}, Guidebook {edition.guidebook}"
    unchecked = "" if edition.checked_against_print else " (not checked against print)"
    for table in edition.factor_tables:
        if not (factors := _factors(edition, table)):
            continue
        technology = f", technology {table.technology}{' (default)' * table.is_default}" if table.technology else ""
        title = f"{name}, Table {table.table}: {table.title}{unchecked}\nprocess {table.process}{technology}"
        _show_entries(title, factors)
        if table.not_applicable:
            _say(f"Not applicable: {', '.join(table.not_applicable)}")
        if table.not_estimated:
            _say(f"Not estimated: {', '.join(table.not_estimated)}")
        if table.remark:
            _say(f"Erratum: {table.remark}")
    efficiencies = _efficiencies(edition)
    for number in dict.fromkeys(row.table for row in efficiencies):
        title = f"{name}, Table {number}: abatement{unchecked}"
        _show_entries(title, [row for row in efficiencies if row.table == number])


def _technologies(edition: Edition, process: str) -> str:
    tables = sorted(edition.tables_of(process), key=lambda table: not table.is_default)
    sources = [f"Table {table.table}" if table.table else "your own factors" for table in tables]
    named = [
        f"{table.technology} ({source})" if table.technology else source
        for table, source in zip(tables, sources, strict=True)
    ]
    return ", ".join(named) or "your own factors"


def _names(edition: Edition) -> Iterator[str]:
    """What an inventory may write for this category."""
    for process in [TOTAL] * edition.has_total + edition.processes:
        yield f"{process}: {_technologies(edition, process)}"
    if edition.own_processes:
        source = "as total" if edition.own_processes_take_total_table else "your own factors"
        yield f"a process that you name: {source}"
    if edition.summed_processes and edition.summed_processes != edition.processes:
        yield f"The total is the sum of {wording.listed(edition.summed_processes)}."
    if devices := dict.fromkeys(row.device for row in edition.efficiencies):
        technologies = dict.fromkeys(table.technology for table in edition.factor_tables if table.takes_abatement)
        acts_on = "your own factors" if edition.devices_act_on_own_factors else wording.listed(technologies)
        yield f"Devices, which act on {acts_on}: {', '.join(devices)}"
    if edition.default_factors and not edition.checked_against_print:
        yield _NOT_CHECKED


def show(chosen: list[Edition]) -> None:
    """The names come last, so that they are what stays on the screen."""
    for edition in chosen:
        _show_tables(edition)
    print("\nProcesses and their technologies, the default first")
    for edition in chosen:
        print(f"\n{edition.nfr} {edition.name}, Guidebook {edition.guidebook}")
        for line in _names(edition):
            _say(line, indent="  ")
    if len({edition.nfr for edition in chosen}) > 1:
        print(f"\nThe factors stand above. For one category alone: nfr-metals factors --nfr {chosen[0].nfr}")
