"""Whether dust, its fractions and the metals in it fit together."""

from collections.abc import Iterator

from nfr_metals.checks.judgements import dust_order_findings, metals_exceed_dust_finding, metals_in_dust
from nfr_metals.checks.registry import check
from nfr_metals.library.vocabulary import unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Emission


def _tonnes(tables: Tables) -> dict[tuple[int, str], dict[str, float]]:
    """The figures that are numbers, by year and category, and then by pollutant."""
    tonnes: dict[tuple[int, str], dict[str, float]] = {}
    for row in tables.records(Emission):
        if row.value is not None:
            tonnes.setdefault((row.year, row.nfr), {})[row.pollutant] = row.value * unit_g(row.unit) / 1e6
    return tonnes


@check
def dust_order(tables: Tables) -> Iterator[Finding]:
    for (year, nfr), tonnes in _tonnes(tables).items():
        yield from dust_order_findings(year, nfr, tonnes, tables.settings.checks)


@check
def metals_exceed_dust(tables: Tables) -> Iterator[Finding]:
    defaults = {(row.year, row.nfr, row.pollutant) for row in tables.records(ImpliedFactor) if row.is_guidebook_only}
    for (year, nfr), tonnes in _tonnes(tables).items():
        is_guidebook_only = all((year, nfr, name) in defaults for name in ["TSP", *metals_in_dust(tonnes)])
        if finding := metals_exceed_dust_finding(year, nfr, tonnes, tables.settings.checks, is_guidebook_only):
            yield finding
