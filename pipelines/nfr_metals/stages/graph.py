"""Which assets there are, which stage makes each, and from what. Declarations, SQL and signatures tell."""

import importlib
from collections.abc import Callable
from functools import cache

from nfr_metals.checks.findings_table import FindingsTable
from nfr_metals.checks.registry import registered
from nfr_metals.checks.secrets import Secrets
from nfr_metals.compute.engine import steps
from nfr_metals.schemas.inputs import INPUT_NAMES, MADE_ELSEWHERE, NATIONAL_PROJECTIONS
from nfr_metals.schemas.outputs import BY_YEAR, OUTPUTS
from nfr_metals.schemas.readers import tables_read
from nfr_metals.schemas.records import DECLARED
from nfr_metals.schemas.tables.carried import CarriedFinding

PARTITIONED = ("emissions", "contributions")
_INPUTS = ("settings", *INPUT_NAMES, "inputs")
_METHODS = ("guidebook_factors", "national_production", "plant_years", "effective_factors", "reports")
_WORKBOOKS = ("annex_i", "annex_iv", "annex_vi")
_WRITTEN_BY = {
    "annex_i": "nfr_metals.reports.annexes.annex_i",
    "annex_iv": "nfr_metals.reports.annexes.annex_iv",
    "annex_vi": "nfr_metals.reports.annexes.annex_vi",
    "chapter": "nfr_metals.reports.chapter.documents",
}
"""The module whose READERS make each report. It is slow to import, so that waits until the lineage is asked for."""
_FILES_READ = {"annex_i": {"national"}, "annex_iv": {NATIONAL_PROJECTIONS}, "chapter": {"inputs", "previous"}}
"""A signature names only tables. These assets hold the national workbooks, the templates and a submission's name."""
_DESCRIPTIONS = {
    "settings": "The settings of inventory.toml.",
    NATIONAL_PROJECTIONS: MADE_ELSEWHERE[NATIONAL_PROJECTIONS],
    "annex_i": "The NFR reporting workbook.",
    "annex_iv": "The projections, in the reporting workbook.",
    "annex_vi": "The large point sources of the last year.",
    "chapter": "The chapter of the informative inventory report, for each category.",
    "published": "All tables and reports as they are stored, put in place at once with the manifest.",
}


def tables_of(asset: str) -> list[str]:
    return [name for name, table in DECLARED.items() if table.asset == asset]


def description(asset: str) -> str:
    return _DESCRIPTIONS.get(asset) or DECLARED[asset].description


@cache
def _depth(table: str) -> int:
    """The length of the longest chain of steps that leads to a table."""
    needs = steps()[table].needs if table in steps() else ()
    return 1 + max((_depth(need) for need in needs if need != table), default=0)


@cache
def stages() -> dict[str, tuple[str, ...]]:
    """Dagster's cost is its event log, so one stage makes several assets. Each stands after its parents."""
    others = [asset for asset in dict.fromkeys(DECLARED[name].asset for name in BY_YEAR) if asset not in PARTITIONED]
    placed = {*_INPUTS, *_METHODS, *PARTITIONED, *others, *_WORKBOOKS, "findings"}
    analysis = {table.asset for table in DECLARED.values()} - placed
    return {
        "inputs": _INPUTS,
        "methods": tuple(sorted(_METHODS, key=_depth)),
        "emissions": (*PARTITIONED, *sorted(others, key=_depth)),
        "analysis": tuple(sorted(sorted(analysis), key=_depth)),
        "workbooks": _WORKBOOKS,
        "review": ("findings",),
        "chapter": ("chapter",),
        "publish": ("published",),
    }


@cache
def assets() -> tuple[str, ...]:
    return tuple(asset for own in stages().values() for asset in own)


def _before(asset: str) -> tuple[str, ...]:
    return assets()[: assets().index(asset)]


@cache
def _assets_read(table: str, reader: str) -> frozenset[str]:
    """The assets before `reader` that a table is made from, through any tables that are not stored."""
    if table in DECLARED and DECLARED[table].asset in _before(reader):
        return frozenset([DECLARED[table].asset])
    needs = steps()[table].needs if table in steps() else ()
    return frozenset(asset for need in needs if need != table for asset in _assets_read(need, reader))


def _assets_named(*readers: Callable[..., object]) -> set[str]:
    return {DECLARED[name].asset for name in tables_read(*readers)}


def _read_by(asset: str) -> set[str]:
    if asset in _WRITTEN_BY:
        # A report reads its tables through the clearance, which reads what is secret.
        readers = importlib.import_module(_WRITTEN_BY[asset]).READERS
        return _assets_named(*readers, Secrets) | _FILES_READ.get(asset, set())
    if asset == "findings":
        carrying = {table.asset for table in DECLARED.values() if issubclass(table.record, CarriedFinding)}
        return _assets_named(*registered(), FindingsTable) | carrying
    if asset == "published":
        return {*(table.asset for table in OUTPUTS.values()), *_WORKBOOKS, "chapter", "inputs", "previous"}
    # Which years the other tables by year keep is settled with `emissions`.
    kept_with = {"emissions"} if asset in stages()["emissions"] else set()
    return kept_with.union(*(_assets_read(table, asset) for table in tables_of(asset)))


@cache
def parents(asset: str) -> tuple[str, ...]:
    """Also those that another parent implies: Dagster calls an asset stale only by its own parents."""
    if asset in _INPUTS:
        return ()
    read = _read_by(asset) | {"settings"}
    return tuple(other for other in _before(asset) if other in read)


@cache
def ancestors(asset: str) -> frozenset[str]:
    return frozenset(older for parent in parents(asset) for older in (parent, *ancestors(parent)))
