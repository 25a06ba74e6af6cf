"""The factor library as tables: its factors, its keys, and its devices beside the compiler's own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.compute.parameters.settings import covered_editions
from nfr_metals.library import vocabulary
from nfr_metals.library.edition import SIZE_CLASSES, Edition, FactorTable
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.factors import DeviceEfficiency, GuidebookFactor, Process
from nfr_metals.schemas.tables.ingested import OwnEfficiency

_HOLDING_CLASS = {"coarse": ["TSP"], "medium": ["TSP", "PM10"], "fine": ["TSP", "PM10", "PM2.5", "BC"]}


def _tables_by_process(calculation: Calculation) -> Iterator[tuple[Edition, str, FactorTable]]:
    for row in calculation.records(Process):
        edition = calculation.settings.edition(row.nfr)
        for table in edition.tables_of(row.process):
            yield edition, row.process, table


@step("processes", "settings")
def guidebook_factors(calculation: Calculation) -> pa.Table:
    rows = [
        GuidebookFactor(
            nfr=edition.nfr,
            process=process,
            technology=table.technology,
            is_default=table.is_default,
            pollutant=factor.pollutant,
            factor_g_per_t=factor.factor_g_per_t,
            lower_g_per_t=factor.lower_g_per_t,
            upper_g_per_t=factor.upper_g_per_t,
            printed=factor.printed,
            citation=f"Guidebook {edition.guidebook}, Table {table.table}",
            factor_table=table.table,
            factor_id=f"{edition.nfr}:{edition.guidebook}:{table.table}:{factor.pollutant}",
            is_share_of_pm25=factor.is_share_of_pm25,
        )
        for edition, process, table in _tables_by_process(calculation)
        for factor in edition.factors_of(table)
    ]
    return to_table(GuidebookFactor, rows)


@dataclass(frozen=True)
class _NotApplicable:
    nfr: str
    process: str
    technology: str
    pollutant: str


@step("processes", "settings")
def not_applicable(calculation: Calculation) -> pa.Table:
    rows = [
        _NotApplicable(edition.nfr, process, table.technology, pollutant)
        for edition, process, table in _tables_by_process(calculation)
        for pollutant in vocabulary.pollutants()
        if pollutant in table.not_applicable
    ]
    return to_table(_NotApplicable, rows)


def _size(target: str) -> str:
    return f" {SIZE_CLASSES[target]}" if target in SIZE_CLASSES else ""


def _library_efficiencies(edition: Edition) -> Iterator[DeviceEfficiency]:
    for row in edition.efficiencies:
        yield DeviceEfficiency(
            nfr=edition.nfr,
            device=row.device,
            target=row.target,
            pollutant=row.target,
            passing=row.passing,
            passing_lower=row.passing_lower,
            passing_upper=row.passing_upper,
            interval_basis="published" if row.has_interval else "",
            acts_on_defaults=not edition.devices_act_on_own_factors,
            printed=f"{row.device} {row.printed_pct} %{_size(row.target)} (Table {row.table})",
            origin="",
        )


def _passing(efficiency: float) -> float:
    return round(1 - efficiency, 15)


def _own_efficiencies(edition: Edition, row: OwnEfficiency) -> Iterator[DeviceEfficiency]:
    """A bound that is not given is the value itself."""
    for target in SIZE_CLASSES if row.pollutant == "dust" else [row.pollutant]:
        yield DeviceEfficiency(
            nfr=row.nfr,
            device=row.device,
            target=target,
            pollutant=target,
            passing=_passing(row.efficiency),
            passing_lower=_passing(row.efficiency if row.upper is None else row.upper),
            passing_upper=_passing(row.efficiency if row.lower is None else row.lower),
            interval_basis="" if row.lower is None and row.upper is None else "own",
            acts_on_defaults=not (edition.devices_act_on_own_factors and edition.find_device(row.device)),
            printed=f"{row.device} {100 * row.efficiency:.12g} %{_size(target)} ({row.source or 'country-specific'})",
            origin=row.origin,
        )


@step("categories", "efficiencies", "settings")
def device_efficiencies(calculation: Calculation) -> pa.Table:
    rows: list[DeviceEfficiency] = []
    for edition in covered_editions(calculation):
        rows += _library_efficiencies(edition)
        for own in calculation.records(OwnEfficiency):
            if own.nfr == edition.nfr:
                rows += _own_efficiencies(edition, own)
    # The compiler's rows come last, so each replaces the library's value.
    by_target = {(row.nfr, row.device, row.target): row for row in rows}
    return to_table(
        DeviceEfficiency,
        [
            replace(row, pollutant=pollutant)
            for row in by_target.values()
            for pollutant in _HOLDING_CLASS.get(row.target, [row.target])
        ],
    )
