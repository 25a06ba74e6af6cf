"""Emission factors: those that were applied, where they come from, and what they assume."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library.edition import SIZE_CLASSES
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.factor_origins import OwnFactors, applied, is_guidebooks, is_own
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    by_number,
    label,
    labels,
    paragraph,
    percent,
    production_of,
    spaced,
    years,
)
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.reports.chapter.sections.factor_sources import origin_of_factors, years_of_own_factors
from nfr_metals.reports.chapter.sections.factor_tables import HELD, ProcessFactors, factor_tables, technology_shares
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.ghg import GasContribution
from nfr_metals.schemas.tables.ingested import OwnEfficiency, Technology

_DUST = ("TSP", "PM10", "PM2.5")
_ROWS_IN_THE_TEXT = 32
"""More rows of factors than this go to the end of the chapter."""


@dataclass(frozen=True)
class EmissionFactors:
    factors: list[ProcessFactors]
    factors_are_long: bool
    factors_summary: list[Md]
    factor_remarks: list[Md]
    factors_legend: Md
    technology_shares: Table
    default_dust: str
    own_dust: bool


def _assumptions(category: Category, technologies: Sequence[Technology], defaults: list[Contribution]) -> Iterator[str]:
    edition = category.edition
    if not edition.checked_against_print:
        yield (
            "The defaults were taken from the EEA's emission factor database, and were not checked against the "
            "printed Guidebook."
        )
    typical = [term for term in defaults if term.technology in ("", edition.default_technology(term.process))]
    if edition.controls and typical:
        which = "The default factors" if len(typical) == len(defaults) else "The factors of the default technology"
        yield f"{which} assume {escape(edition.controls)}."
    if edition.total_scope and (unsplit := {term.year for term in defaults if term.process == "total"}):
        yield (
            f"The default that is applied to total production in {years(unsplit)} was made for "
            f"{escape(edition.total_scope)} only."
        )
    with_shares = {row.process for row in technologies}
    assumed = {
        process: table
        for process, terms in sorted(group_by(typical, lambda term: term.process).items())
        for table in edition.tables_of(process)
        if table.is_default
        and sum(bool(other.table) for other in edition.tables_of(process)) > 1
        and process not in with_shares
        and any(term.technology == table.technology for term in terms)
    }
    if assumed:
        tables = [
            f"Table\u00a0{table.table}" + ("" if edition.controls else f" ({escape(table.title)})")
            for table in assumed.values()
        ]
        yield (
            f"No shares of technologies are on record for {production_of(assumed)}, so the Guidebook's "
            f"{wording.listed(tables)} {by_number(len(tables), 'applies', 'apply')}."
        )


def _abatement(category: Category, efficiencies: Sequence[OwnEfficiency], terms: list[Contribution]) -> Iterator[str]:
    abated = [term for term in terms if term.efficiency]
    devices = {device for term in abated for device in term.abatement.split("+")}
    if abated:
        yield (
            f"The factors for {labels(term.pollutant for term in abated)} are reduced by the efficiencies of the "
            "abatement that is named with the tables of factors."
        )
    own = group_by((row for row in efficiencies if row.device in devices), lambda row: row.device)
    for device, rows in sorted(own.items()):
        removed = [f"{percent(row.efficiency)} of {_target(row.pollutant)}" for row in rows]
        text = f"By the country's own data, the device “{escape(spaced(device))}” removes {wording.listed(removed)}"
        yield category.citing(text, (row.source for row in rows)) + "."
    if devices - set(own):
        yield f"The {'other ' if own else ''}efficiencies are the Guidebook's."


def _target(name: str) -> str:
    return "dust" if name == "dust" else f"dust {SIZE_CLASSES[name]}" if name in SIZE_CLASSES else label(name)


def _unused(category: Category, own_factors: OwnFactors, gas_terms: Sequence[GasContribution]) -> str:
    used = {*own_factors.behind(category.terms), *own_factors.named_in(term.factor_origin for term in gas_terms)}
    rows = [row for row in own_factors.rows if row not in used]
    text = f"Further factors for {labels(row.pollutant for row in rows)}"
    return f"{category.citing(text, (row.source for row in rows))} enter no figure." if rows else ""


def _remarks(category: Category, defaults: list[Contribution]) -> list[Md]:
    """What the library has to say against a default that was used."""
    used = {(term.factor_table, term.pollutant) for term in defaults}
    remarked = [
        factor
        for factor in category.edition.default_factors
        if factor.remark and (factor.table, factor.pollutant) in used
    ]
    return [
        Md(
            f"{label(pollutant)} in the Guidebook's {by_number(len(own), 'Table', 'Tables')}\u00a0"
            f"{wording.listed(factor.table for factor in own)}: {escape(remark)}"
        )
        for (pollutant, remark), own in group_by(remarked, lambda factor: (factor.pollutant, factor.remark)).items()
    ]


def _legend(tables: list[ProcessFactors], terms: list[Contribution]) -> Md:
    mixes = group_by(terms, lambda term: (term.year, term.process, term.pollutant))
    is_mixed = any(len({(term.technology, term.abatement) for term in own}) > 1 for own in mixes.values())
    is_held = any(HELD in line for part in tables for line in part.table.rows)
    return paragraph(
        "Each factor is that of the last year in which it was applied"
        + (" and is not confidential." if any(term.is_confidential for term in terms) else "."),
        "Where a process has several technologies, it is their mean, weighted by production." if is_mixed else "",
        "It is given before the splice that is described below." if any(term.is_spliced for term in terms) else "",
        "“Held” means that one value serves for all years, which does not show that emissions per tonne stayed the "
        "same."
        if is_held
        else "",
    )


def emission_factors(
    category: Category,
    own_factors: OwnFactors,
    plant_names: PlantNames,
    technologies: Sequence[Technology],
    efficiencies: Sequence[OwnEfficiency],
    gas_terms: Sequence[GasContribution],
) -> EmissionFactors:
    terms = applied(category.terms)
    defaults = [term for term in terms if is_guidebooks(term)]
    summary = [
        paragraph(*origin_of_factors(category, own_factors, terms), *years_of_own_factors(own_factors, terms))
        if terms
        else Md("No emission factors were applied."),
        paragraph(
            *(_assumptions(category, technologies, defaults) if defaults else ()),
            *_abatement(category, efficiencies, terms),
            _unused(category, own_factors, gas_terms),
        ),
    ]
    tables = factor_tables(category, own_factors, plant_names, terms)
    dust = [term for term in category.terms if term.pollutant in _DUST]
    return EmissionFactors(
        factors=tables,
        factors_are_long=sum(len(part.table.rows) for part in tables) > _ROWS_IN_THE_TEXT,
        factors_summary=[text for text in summary if text],
        factor_remarks=_remarks(category, defaults),
        factors_legend=_legend(tables, terms),
        technology_shares=technology_shares(technologies),
        default_dust=category.edition.condensables if any(map(is_guidebooks, dust)) else "",
        own_dust=any(is_own(term) or term.kind in ("report", "own-estimate") for term in dust),
    )
