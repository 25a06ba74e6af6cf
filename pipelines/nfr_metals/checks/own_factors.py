"""The compiler's factors whose unit may have slipped. In a mix of processes the implied factor can hide that."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.judgements import PER_CENT_POWERS, UNIT_POWERS, slip_in_words, slipped_power
from nfr_metals.library.edition import TOTAL, Edition, FactorTable
from nfr_metals.library.editions import ghg_table
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows, View
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.factors import FactorAnchor
from nfr_metals.schemas.tables.ghg import GasContribution
from nfr_metals.schemas.tables.ingested import OwnFactor


@dataclass(frozen=True)
class FactorSlip:
    row: OwnFactor
    power: int
    default: float
    default_source: str
    years: list[int]
    """Those whose figures it enters."""


@dataclass(frozen=True)
class _Use:
    """A term that a country-specific factor enters."""

    year: int
    process: str
    factor_id: str
    efficiency: str = ""


def _uses(terms: pa.Table, gas_terms: pa.Table) -> dict[str, list[_Use]]:
    shares = terms.filter(pc.field("is_own_share")).select(["year", "process", "pm25_share_id"])
    tables = (terms.filter(pc.field("is_own_factor")), shares.rename_columns({"pm25_share_id": "factor_id"}), gas_terms)
    return group_by((use for table in tables for use in to_records(_Use, table)), lambda use: use.factor_id)


def _tables_like(row: OwnFactor, processes: set[str], edition: Edition) -> list[FactorTable]:
    """The Guidebook's tables that the factor stands in for."""
    return [
        table
        for process in sorted(processes)
        for table in edition.tables_of(process)
        if (table.technology == row.technology if row.technology else table.is_default)
    ]


def _default_of(row: OwnFactor, table: FactorTable, edition: Edition) -> float | None:
    """In the unit of the row: a share of PM2.5, or grams per tonne."""
    factors = {factor.pollutant: factor for factor in edition.factors_of(table)}
    default, pm25 = factors.get(row.pollutant), factors.get("PM2.5")
    if default is None or default.is_share_of_pm25 == row.is_share_of_pm25:
        return default.factor_g_per_t if default else None
    if pm25 is None or not default.is_share_of_pm25:
        return None
    return default.factor_g_per_t * pm25.factor_g_per_t


def _defaults(row: OwnFactor, uses: list[_Use], edition: Edition) -> list[tuple[float, str]]:
    """Each default that the row replaces, with its source."""
    processes = {row.process} if row.process else {use.process for use in uses} or {edition.blank_process}
    if row.pollutant == "CO2":
        return [
            (1e6 * float(default["co2_t_per_t"]), default["reference"])
            for default in ghg_table("default_factors")
            if default["nfr"] == row.nfr and default["process"] in processes
        ]
    is_abated = bool(uses) and all(use.efficiency for use in uses)

    def defaults_of(processes: set[str]) -> list[tuple[float, str]]:
        return [
            (default, f"Guidebook {edition.guidebook}, Table {table.table}")
            for table in _tables_like(row, processes, edition)
            # A factor from before the compiler's device cannot be held against a table that includes abatement.
            if (table.takes_abatement or not is_abated) and (default := _default_of(row, table, edition))
        ]

    # A process whose table lacks the pollutant is held against Tier 1, where that is a mean of such processes.
    is_like_total = all(map(edition.adds_up, processes)) and not (edition.total_covers_all or edition.total_scope)
    return defaults_of(processes) or (defaults_of({TOTAL}) if is_like_total else [])


def _slip(row: OwnFactor, uses: list[_Use], settings: Settings) -> FactorSlip | None:
    defaults = _defaults(row, uses, settings.edition(row.nfr))
    powers = (*PER_CENT_POWERS, *UNIT_POWERS) if row.is_share_of_pm25 else UNIT_POWERS
    for default, source in defaults:
        power = slipped_power(row.factor_g_per_t / default, settings.checks, powers)
        # A factor for all processes is no slip where it is near the default of another of them.
        if power and all(abs(math.log10(row.factor_g_per_t / other)) > abs(power) / 2 for other, _ in defaults):
            return FactorSlip(row, power, default, source, sorted({use.year for use in uses}))
    return None


class FactorSlips(View):
    def __init__(
        self,
        factors: Sequence[OwnFactor],
        anchors: Sequence[FactorAnchor],
        terms: Rows[Contribution],
        gas_terms: Rows[GasContribution],
        settings: Settings,
    ) -> None:
        self.found: list[FactorSlip] = []
        uses = _uses(terms.arrow, gas_terms.arrow) if factors else {}
        taken = group_by(anchors, lambda anchor: (anchor.file, anchor.file_row, anchor.anchor_year))
        for row in factors:
            own = taken.get((row.file, row.row, row.year), [])
            years = {anchor.year for anchor in own if anchor.weight}
            entered = [use for use in uses.get(own[0].factor_id, []) if use.year in years] if own else []
            if slip := _slip(row, entered, settings):
                self.found.append(slip)


def slip_findings(slip: FactorSlip) -> Iterator[Finding]:
    """They stand on the row's own year, or else on the years that it enters."""
    row = slip.row
    own, default = (
        f"{wording.figure(100 * value)} % of PM2.5" if row.is_share_of_pm25 else wording.factor(value)
        for value in (row.factor_g_per_t, slip.default)
    )
    scope = f"{row.process} {row.technology}".strip() or "all processes"
    enters = f" It enters {wording.spans(slip.years)}." if row.year and slip.years not in ([], [row.year]) else ""
    message = (
        f"{row.file}: the factor for {scope}{f' in {row.year}' if row.year else ''} is {own}, against a default of "
        f"{default} ({slip.default_source}): {slip_in_words(slip.power)}.{enters} Check its unit."
    )
    years: list[int | None] = [row.year] if row.year in slip.years or not slip.years else [*slip.years]
    for year in years:
        yield Finding("unit-slip", message, year, row.nfr, row.pollutant, row.facility_id, cause=message)
