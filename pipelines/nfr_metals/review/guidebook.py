"""The newest edition's tables as a reviewer holds them against a submission: grams per tonne, by pollutant."""

from contextlib import closing
from dataclasses import dataclass
from functools import cache

import pyarrow as pa

from nfr_metals.compute.engine import Calculation
from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL, Edition, FactorTable
from nfr_metals.schemas.settings import stand_in_settings


@dataclass(frozen=True)
class Factor:
    g_per_t: float
    lower_g_per_t: float | None
    upper_g_per_t: float | None
    caution: str
    """The library's remark, where it calls the printed value doubtful."""


@dataclass(frozen=True, eq=False)
class GuidebookTable:
    number: str
    process: str
    tier: int
    factors: dict[str, Factor]
    title: str


@cache
def _per_tonne() -> dict[tuple[str, str, str], tuple[float, float | None, float | None]]:
    """By category, table and pollutant, from the query that a run uses. Each table stands in for a process."""
    printed = [
        vars(factor) | {"nfr": nfr, "process": factor.table, "is_default": True, "citation": ""}
        for nfr in editions.editions()
        for factor in editions.newest(nfr).default_factors
    ]
    with closing(Calculation(stand_in_settings(), {"guidebook_factors": pa.Table.from_pylist(printed)})) as tables:
        rows = tables.table("default_intervals").to_pylist()
    numbers = ("factor_g_per_t", "lower_g_per_t", "upper_g_per_t")
    return {(row["nfr"], row["process"], row["pollutant"]): tuple(row[name] for name in numbers) for row in rows}


def _table(edition: Edition, table: FactorTable) -> GuidebookTable:
    doubtful = edition.doubtful_factors.get(table.table, [])
    factors = {
        factor.pollutant: Factor(
            *_per_tonne()[edition.nfr, table.table, factor.pollutant],
            caution=factor.remark if factor.pollutant in doubtful else "",
        )
        for factor in edition.factors_of(table)
        if factor.factor_g_per_t > 0
    }
    tier = 1 if table.process == TOTAL else edition.process_tier
    return GuidebookTable(table.table, table.process, tier, factors, table.title)


@cache
def all_tables(nfr: str) -> list[GuidebookTable]:
    """Each once. The default tables come first, so that they win a tie."""
    edition = editions.newest(nfr)
    ordered = sorted(edition.factor_tables, key=lambda table: (table.process != TOTAL, not table.is_default))
    by_number: dict[str, GuidebookTable] = {}
    for table in ordered:
        if table.table and table.table not in by_number:
            by_number[table.table] = _table(edition, table)
    return list(by_number.values())


@cache
def default_table(nfr: str, process: str) -> GuidebookTable | None:
    edition = editions.newest(nfr)
    # A total of unknown metals cannot be held against the factors for one of them.
    if process == TOTAL and edition.total_scope:
        return None
    return next((_table(edition, table) for table in edition.tables_of(process) if table.is_default), None)
