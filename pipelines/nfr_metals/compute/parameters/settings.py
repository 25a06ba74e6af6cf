"""The settings, and the categories, processes and pollutants that they shape, as tables."""

from dataclasses import dataclass

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.library import vocabulary
from nfr_metals.library.edition import TOTAL, Edition
from nfr_metals.library.editions import editions
from nfr_metals.schemas.inputs import COVERING_TABLES
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.factors import CoveredCategory, Process
from nfr_metals.schemas.tables.ingested import Activity, Facility


def covered_editions(tables: Tables) -> list[Edition]:
    return [tables.settings.edition(category.nfr) for category in tables.records(CoveredCategory)]


@dataclass(frozen=True)
class _SettingsRow:
    first_year: int
    last_year: int
    activity_pct: float
    report_pct: float
    factor_lower_pct: float
    factor_upper_pct: float
    key_category_pct: float


@step()
def settings(calculation: Calculation) -> pa.Table:
    own, defaults = calculation.settings, calculation.settings.uncertainty
    row = _SettingsRow(
        own.first_year,
        own.last_year,
        defaults.activity_pct,
        defaults.report_pct,
        defaults.factor_lower_pct,
        defaults.factor_upper_pct,
        own.checks.key_category_pct,
    )
    return to_table(_SettingsRow, [row])


@step(*COVERING_TABLES, "settings")
def categories(calculation: Calculation) -> pa.Table:
    mentioned = {nfr for name in COVERING_TABLES for nfr in calculation.table(name)["nfr"].to_pylist()}
    rows = []
    for nfr in sorted(mentioned & editions().keys()):
        chosen, edition = calculation.settings.of(nfr), calculation.settings.edition(nfr)
        rows.append(
            CoveredCategory(
                nfr=nfr,
                tier=chosen.tier,
                remainder=chosen.remainder,
                facilities_complete=chosen.facilities_complete,
                cap_at_threshold=chosen.cap_at_threshold,
                splice=chosen.splice,
                extrapolate=chosen.extrapolate,
                trend_years=chosen.trend_years,
                split_total=chosen.split_total,
                adds_up=edition.processes_add_up,
                has_two_parts=len(edition.summed_processes) == 2 and not edition.own_processes,
                total_covers_all=edition.total_covers_all,
                process_tier=edition.process_tier,
                combustion_category=edition.combustion_category,
            )
        )
    return to_table(CoveredCategory, rows)


def _process(edition: Edition, name: str, has_activity: bool) -> Process:
    is_summed = edition.adds_up(name) or (name == TOTAL and edition.processes_add_up)
    total_tables = {table.table for table in edition.tables_of(TOTAL)}
    is_own = name in edition.declared_processes
    return Process(
        nfr=edition.nfr,
        process=name,
        is_summed=is_summed,
        is_in_total=not is_own and (is_summed or not edition.processes_add_up),
        product=TOTAL if is_summed else name,
        default_technology=edition.default_technology(name),
        takes_tier_1=is_summed or any(table.table in total_tables for table in edition.tables_of(name)),
        has_activity=has_activity,
        is_own=is_own,
    )


@step("categories", "activity", "facilities")
def processes(calculation: Calculation) -> pa.Table:
    given = {(row.nfr, row.process) for row in calculation.records(Activity)}
    named = given | {(row.nfr, row.process) for row in calculation.records(Facility)}
    rows = []
    for edition in covered_editions(calculation):
        names = {
            TOTAL,
            *edition.processes,
            *edition.declared_processes,
            *(process for nfr, process in named if nfr == edition.nfr),
        }
        rows += [_process(edition, name, (edition.nfr, name) in given) for name in sorted(names)]
    return to_table(Process, rows)


@dataclass(frozen=True)
class _SpliceYear:
    year: int
    nfr: str


@step("categories", "settings")
def splice_years(calculation: Calculation) -> pa.Table:
    """The years that a category's overlap may use."""
    own = calculation.settings
    rows = [
        _SpliceYear(year, category.nfr)
        for category in calculation.records(CoveredCategory)
        for year in sorted(set(own.of(category.nfr).splice_years or own.years))
    ]
    return to_table(_SpliceYear, rows)


_CAPPED_WITH = {"dust": "PM10", "pah": "PAH4"}
"""By kind of pollutant, the one that registers have a threshold for."""


@dataclass(frozen=True)
class _PollutantRow:
    pollutant: str
    unit: str
    unit_g: float
    kind: str
    is_pah: bool
    """It is PAH4 or one of its four parts."""
    threshold_g: float | None
    capped_with: str
    """The pollutant whose threshold lowers a silent plant's estimate of this one."""


@step("settings")
def pollutants(calculation: Calculation) -> pa.Table:
    own_kg = calculation.settings.thresholds_kg
    rows = []
    for name, pollutant in vocabulary.pollutants().items():
        threshold_kg = own_kg.get(name, pollutant.threshold_kg)
        rows.append(
            _PollutantRow(
                pollutant=name,
                unit=pollutant.unit,
                unit_g=vocabulary.unit_g(pollutant.unit),
                kind=pollutant.kind,
                is_pah=pollutant.kind == "pah" or name == "PAH4",
                threshold_g=None if threshold_kg is None else threshold_kg * 1e3,
                capped_with=_CAPPED_WITH.get(pollutant.kind, name) if threshold_kg is None else name,
            )
        )
    return to_table(_PollutantRow, rows)


@dataclass(frozen=True)
class _CombustionPollutant:
    nfr: str
    pollutant: str
    combustion_category: str


@step("settings")
def combustion_pollutants(calculation: Calculation) -> pa.Table:
    own = calculation.settings
    rows = [
        # A category whose edition names no combustion category may still be given such pollutants.
        _CombustionPollutant(nfr, pollutant, own.edition(nfr).combustion_category or "1A2b")
        for nfr in editions()
        for pollutant in sorted(set(own.combustion_pollutants(nfr)))
    ]
    return to_table(_CombustionPollutant, rows)


@dataclass(frozen=True)
class _AnnexCode:
    nfr: str
    kind: str


@step()
def annex_codes(_: Calculation) -> pa.Table:
    rows = [_AnnexCode(row["nfr"], row["kind"]) for row in vocabulary.annex_rows()]
    # 7B is the memo item of the codes before 2014.
    return to_table(_AnnexCode, [_AnnexCode("7B", "memo"), *rows])
