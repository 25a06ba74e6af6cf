"""The newest edition's tables as a reviewer holds them against a submission: grams per tonne, by pollutant."""

from dataclasses import dataclass
from functools import cache

from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL, Edition, FactorTable
from nfr_metals.schemas.settings import Uncertainty

_ASSUMED = Uncertainty()


@dataclass(frozen=True)
class Factor:
    g_per_t: float
    lower_g_per_t: float
    upper_g_per_t: float
    doubt: str
    """The library's remark, where it calls the printed value doubtful."""


@dataclass(frozen=True, eq=False)
class GuidebookTable:
    number: str
    process: str
    tier: int
    factors: dict[str, Factor]


def _table(edition: Edition, table: FactorTable) -> GuidebookTable:
    printed = {factor.pollutant: factor for factor in edition.factors_of(table) if factor.factor_g_per_t > 0}
    factors = {}
    for pollutant, factor in printed.items():
        value, lower, upper = factor.factor_g_per_t, factor.lower_g_per_t, factor.upper_g_per_t
        if lower is None or upper is None:
            lower, upper = value * (1 - _ASSUMED.factor_lower_pct / 100), value * (1 + _ASSUMED.factor_upper_pct / 100)
        base = printed["PM2.5"].factor_g_per_t if factor.is_share_of_pm25 else 1
        doubt = factor.remark if "doubtful" in factor.remark else ""
        factors[pollutant] = Factor(value * base, lower * base, upper * base, doubt)
    tier = 1 if table.process == TOTAL else edition.process_tier
    return GuidebookTable(table.table, table.process, tier, factors)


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
