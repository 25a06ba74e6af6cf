"""Whether the factors, given or implied, are believable and are applied to what they were made for."""

from collections.abc import Iterator

import pyarrow.compute as pc

from nfr_metals.checks.judgements import implied_factor_finding
from nfr_metals.checks.own_factors import factor_slips, slip_findings
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import can_split_total, setting
from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL, Edition
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.factors import CoveredCategory
from nfr_metals.wording import factor


@check
def factors_near_defaults(tables: Tables) -> Iterator[Finding]:
    """A slip that is traced to a row of `factors` is not repeated for the implied factor."""
    traced = set()
    for slip in factor_slips(tables):
        traced |= {(year, slip.row.nfr, slip.row.pollutant) for year in slip.years}
        yield from slip_findings(slip)
    for row in tables.records(ImpliedFactor):
        finding = None if row.follows_pm25 else implied_factor_finding(row, tables.settings.checks)
        if finding and not (finding.check == "unit-slip" and (row.year, row.nfr, row.pollutant) in traced):
            yield finding


def _how_to_split(tables: Tables, nfr: str) -> str:
    if tables.settings.of(nfr).tier == 1 and tables.settings.edition(nfr).processes_add_up:
        return f"Give production by process, and set {setting('tier = 2', nfr)}."
    if can_split_total(tables, nfr):
        return "Split it by process, or set " + setting('split_total = "shares"', nfr) + "."
    return "Split it by process."


@check
def factor_scope(tables: Tables) -> Iterator[Finding]:
    for category in tables.records(CoveredCategory):
        if scope := tables.settings.edition(category.nfr).total_scope:
            remedy = _how_to_split(tables, category.nfr)
            message = f"The default factors hold for {scope} only, but are applied to a total. {remedy}"
            on_total = (pc.field("nfr") == category.nfr) & (pc.field("process") == TOTAL)
            # A plant with a technology of its own takes the table of its process.
            is_default = (pc.field("factor_type") == "D") & (pc.field("technology_origin") == "")
            for year in sorted({term.year for term in tables.records(Contribution, on_total & is_default)}):
                yield Finding("factor-scope", message, year, category.nfr)


def _tier_1_factors(edition: Edition) -> dict[str, float]:
    return {
        default.pollutant: default.factor_g_per_t
        for table in edition.tables_of(TOTAL)
        for default in edition.factors_of(table)
        if not default.is_share_of_pm25
    }


@check
def outdated_guidebook(tables: Tables) -> Iterator[Finding]:
    for category in tables.records(CoveredCategory):
        used, newest = tables.settings.edition(category.nfr), editions.newest(category.nfr)
        if used is not newest:
            old, new = _tier_1_factors(used), _tier_1_factors(newest)
            far = [
                f" Its Tier 1 factor for {name} is {factor(old[name])}, against {factor(new[name])}."
                for name in old
                if new.get(name) and not 1e-3 < old[name] / new[name] < 1e3
            ]
            message = f"Guidebook {used.guidebook} is in use.{''.join(far)} Set guidebook = {newest.guidebook}."
            yield Finding("outdated-guidebook", message, nfr=category.nfr)
