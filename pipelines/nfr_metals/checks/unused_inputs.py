"""Inputs that were read and are valid, but enter no figure."""

from collections.abc import Iterator, Sequence

import pyarrow.compute as pc

from nfr_metals.checks.registry import check
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Contribution, origins
from nfr_metals.schemas.tables.factors import DeviceEfficiency
from nfr_metals.schemas.tables.ingested import InputRow, OwnEfficiency, OwnFactor, Surrogate, Technology
from nfr_metals.schemas.tables.production import NationalProduction, WholeWorksYear


def _cited_by_terms(terms: Rows[Contribution], *columns: str) -> set[str]:
    return origins(*(cell for column in columns for cell in pc.unique(terms.arrow[column]).to_pylist()))


def _is_unused(rows: Sequence[InputRow], cited: set[str]) -> bool:
    """A series counts as one input: its anchors in other years are no fault."""
    return not any(origins(row.origin) <= cited for row in rows)


def _unused(row: InputRow, nfr: str, message: str, pollutant: str = "", facility_id: str = "") -> Finding:
    return Finding("ignored-input", f"{row.file}: {message}", None, nfr, pollutant, facility_id)


@check
def factor_unused(terms: Rows[Contribution], factors: Sequence[OwnFactor], settings: Settings) -> Iterator[Finding]:
    cited = _cited_by_terms(terms, "factor_origin", "pm25_share_origin")
    of_air = (row for row in factors if row.pollutant != "CO2")
    for rows in group_by(
        of_air, lambda row: (row.nfr, row.process, row.technology, row.pollutant, row.facility_id)
    ).values():
        if _is_unused(rows, cited):
            row = rows[0]
            scope = f"{row.process} {row.technology}".strip() or "all processes"
            remedy = (
                "Check its process and technology, and whether a report, a key, an estimate or another factor "
                "outranks it."
            )
            if row.process and settings.of(row.nfr).tier == 1 and settings.edition(row.nfr).adds_up(row.process):
                remedy = "With tier = 1 the processes are added up first. Raise the tier, or give it for the total."
            message = f"the factor for {scope} enters no figure. {remedy}"
            yield _unused(row, row.nfr, message, row.pollutant, row.facility_id)


@check
def shares_unused(terms: Rows[Contribution], technologies: Sequence[Technology]) -> Iterator[Finding]:
    cited = _cited_by_terms(terms, "technology_origin")
    for (nfr, process), rows in group_by(technologies, lambda row: (row.nfr, row.process)).items():
        if _is_unused(rows, cited):
            message = f"the shares of {process} enter no figure. Check that activity has that process, and the tier."
            yield _unused(rows[0], nfr, message)


@check
def efficiency_unused(terms: Rows[Contribution], efficiencies: Sequence[OwnEfficiency]) -> Iterator[Finding]:
    cited = _cited_by_terms(terms, "efficiency_origin")
    for row in efficiencies:
        if _is_unused([row], cited):
            message = (
                f"the efficiency of {row.device} for {row.pollutant} enters no figure. Name the device under abatement "
                "in technologies or facilities, behind a factor that is not final."
            )
            yield _unused(row, row.nfr, message)


@check
def device_idle(
    terms: Rows[Contribution], efficiencies: Sequence[DeviceEfficiency], settings: Settings
) -> Iterator[Finding]:
    abated = terms.where(pc.field("abatement") != "")
    for (nfr, process, train), own in group_by(abated, lambda row: (row.nfr, row.process, row.abatement)).items():
        passed = {(term.component, term.is_own_factor) for term in own if term.efficiency}
        acting = {
            row.device
            for row in efficiencies
            if row.nfr == nfr
            and ((row.pollutant, True) in passed or (row.acts_on_defaults and (row.pollutant, False) in passed))
        }
        for device in sorted(set(train.split("+")) - acting):
            remedy = "It needs a factor of its pollutants with that technology, in the Guidebook or in factors."
            if settings.edition(nfr).devices_act_on_own_factors:
                remedy = "The defaults include abatement already, so give your unabated factor, with its technology."
            message = f"The device {device} abates nothing of {process}. {remedy}"
            yield Finding("ignored-input", message, None, nfr)


@check
def surrogate_unused(
    production: Sequence[NationalProduction], surrogates: Sequence[Surrogate], settings: Settings
) -> Iterator[Finding]:
    cited = origins(*{row.origin for row in production if row.year in settings.years})
    for (nfr, process), rows in group_by(surrogates, lambda row: (row.nfr, row.process)).items():
        if _is_unused(rows, cited):
            message = (
                f"the surrogate for {process or 'all processes'} fills no year. It needs a value in a missing year, "
                "and one above 0 in a year whose production is given."
            )
            yield _unused(rows[0], nfr, message)


@check
def process_within_total(
    whole_works_years: Sequence[WholeWorksYear], production: Sequence[NationalProduction], settings: Settings
) -> Iterator[Finding]:
    whole_works = {(row.year, row.nfr) for row in whole_works_years}
    for row in production:
        is_within = (row.year, row.nfr) in whole_works and row.amount_t and not row.is_in_total
        if is_within and row.year in settings.years:
            remedy = "Raise the tier" if settings.of(row.nfr).tier == 1 else "Split the total by process"
            message = f"The Tier 1 factors cover a whole works, so {row.process} is not added. {remedy} to use it."
            yield Finding("ignored-input", message, row.year, row.nfr, cause=row.process)


@check
def total_not_split(production: Sequence[NationalProduction], settings: Settings) -> Iterator[Finding]:
    for row in production:
        is_total = row.process == TOTAL and row.amount_t and row.year in settings.years
        if is_total and settings.of(row.nfr).split_total == "shares":
            reason = "No year has all its processes; give one that has."
            if not row.is_summed:
                reason = "The processes of this category do not add up; give each one's production."
            message = f'The total is not split, in spite of split_total = "shares". {reason}'
            yield Finding("ignored-input", message, row.year, row.nfr, severity="info", cause="split_total")
