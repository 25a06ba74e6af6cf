"""Completeness: the production that a figure leaves out, and the notation keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals.library.vocabulary import NOTATION_KEYS, pollutants
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    alike,
    dotted,
    label,
    labels,
    paragraph,
    percent,
    production_of,
    sentence,
    years,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.ingested import NotationKey
from nfr_metals.schemas.tables.plants import PlantYear, Report

_MOST_EXCEPTIONS = 5
_NO_REASON = Md("Not on record.")


@dataclass(frozen=True)
class Completeness:
    left_out: list[Md]
    notation_keys: Table
    notation_keys_remark: Md


def _share_left_out(category: Category, missing: list[Contribution]) -> float | None:
    """Of the production of their product in their year. None where that is confidential."""
    product = category.product_of(missing[0].process)
    rows = [row for row in category.production[missing[0].year] if category.product_of(row.process) == product]
    whole_t = sum(row.amount_t or 0 for row in rows)
    if not whole_t or any(row.is_confidential for row in rows) or any(term.activity_t is None for term in missing):
        return None
    return sum(term.activity_t or 0 for term in missing) / whole_t


def _extent(category: Category, missing: list[Contribution]) -> str:
    """How much of one product has no factor, as the end of a sentence."""
    by_year = group_by(missing, lambda term: term.year)
    shares = {year: share for year, terms in by_year.items() if (share := _share_left_out(category, terms)) is not None}
    product = category.product_of(missing[0].process)
    whole = category.product_name(product)
    if not shares:
        return f"a part of {whole} is left out in {years(by_year)}; its size is confidential"
    last, low, high = max(shares), percent(min(shares.values())), percent(max(shares.values()))
    secret = f", and a confidential part in {years(set(by_year) - set(shares))}" if len(shares) < len(by_year) else ""
    if low == high:
        return f"{'all' if low == '100 %' else f'{low} of'} {whole} is left out in {years(shares)}{secret}"
    return (
        f"{percent(shares[last])} of {whole} is left out in {last}, and between {low} and {high} of it in "
        f"{years(shares)}{secret}"
    )


def _without_factor(category: Category) -> Iterator[Md]:
    missing = [term for term in category.terms if term.kind == "not-estimated" and term.component == term.pollutant]
    groups = group_by(missing, lambda term: (category.product_of(term.process), term.pollutant))
    for product in sorted({product for product, _ in groups}, key=lambda name: (name != "total", name)):
        said = {}
        for (own_product, pollutant), terms in groups.items():
            if own_product == product:
                lacking = {(term.year, term.process) for term in terms}
                is_part = any(
                    term.tier and term.process == process
                    for year, process in lacking
                    for term in category.figure_terms[pollutant, year]
                )
                subject = f"{'a part of ' if is_part else ''}{production_of(term.process for term in terms)}"
                said[pollutant] = f"there is no factor for {subject}, so {_extent(category, terms)}"
        for clause, names in alike(said).items():
            yield Md(f"For {labels(names)} {clause}.")


def _partial_pah_total(category: Category) -> Iterator[Md]:
    summed = [term for term in category.terms if term.pollutant == "PAH4" and term.component != "PAH4" and term.tier]
    parts = {
        str(year): frozenset(term.component for term in terms)
        for year, terms in group_by(summed, lambda term: term.year).items()
    }
    for components, span in alike(parts).items():
        if len(components) < 4:
            yield Md(
                f"In {years(map(int, span))}, {label('PAH4')} is summed from {labels(components)} only, not from all "
                "four PAHs."
            )


def _without_production(category: Category) -> Iterator[Md]:
    """Processes that are missing from a year that has figures."""
    estimated = {term.year for term in category.terms if term.kind in ("estimate", "remainder", "capped")}
    rows = [
        row
        for row in category.production_rows
        if row.year in estimated
        and (row.basis == "missing" or row.notation in ("NE", "C"))
        and not category.is_covered_by_total(row)
    ]
    by_process = group_by(rows, lambda row: row.process)
    for span, processes in alike({name: years(row.year for row in own) for name, own in by_process.items()}).items():
        yield Md(
            f"The figures that are computed for {span} leave out {production_of(processes)}, whose amount is not known."
        )


def _silent_plants(
    category: Category, plant_years: Sequence[PlantYear], reports: Sequence[Report]
) -> set[tuple[str, int]]:
    """The pollutant and year of each figure that is a sum of reports alone, while some plant did not report."""
    operating = group_by(plant_years, lambda row: row.year)
    usable = [row for row in reports if row.year in category.years_without_production and row.is_used]
    counts = {
        (pollutant, year): len({row.facility_id for row in operating.get(year, [])} - {row.facility_id for row in own})
        for (pollutant, year), own in group_by(usable, lambda row: (row.pollutant, row.year)).items()
    }
    estimated = {(term.pollutant, term.year) for term in category.terms if term.covers == "rest"}
    return {figure for figure, count in counts.items() if count} - estimated


def _without_report(category: Category, figures: set[tuple[str, int]]) -> Iterator[Md]:
    if figures:
        yield Md(f"For {category.extent(figures)}, nothing is estimated for the plants that did not report.")


def _reason_of_own_key(figure: Emission, key: NotationKey) -> Md:
    """A key that is taken from a source without the category that includes it gets none from us."""
    holder = figure.included_in if key.included_in or not key.source else ""
    if figure.decided_by == "key-of-pm25":
        said = escape(figure.reason)
    else:
        said = sentence(key.explanation) if key.explanation else Md("")
    return paragraph(said, f"Included in {dotted(holder)}." if holder else "") or _NO_REASON


def _reason(category: Category, figure: Emission, own_keys: dict[str, NotationKey]) -> Md:
    if key := own_keys.get(figure.key_origin):
        return _reason_of_own_key(figure, key)
    reason, combustion = escape(figure.reason), category.edition.combustion_category
    producing = [row.process for row in category.production.get(figure.year, []) if row.amount_t or row.is_confidential]
    if figure.included_in:
        return Md(f"{reason} Included in {dotted(figure.included_in)}.")
    if figure.decided_by != "no-factor":
        return reason
    if combustion and figure.pollutant in category.settings.combustion_pollutants(category.nfr):
        return Md(f"{reason} Emissions from combustion belong to {dotted(combustion)}.")
    if figure.pollutant in category.reported and producing:
        return Md(f"No emission factor is available for {production_of(producing)}.")
    return reason


def _pollutants(names: list[str]) -> Md:
    others = set(pollutants()) - set(names)
    return Md(f"All but {labels(others)}") if 0 < len(others) <= _MOST_EXCEPTIONS else labels(names)


def _notation_keys(category: Category, keys: Sequence[NotationKey]) -> Table:
    own_keys = {key.origin: key for key in keys}
    keyed = [row for row in category.figures if row.notation]
    lines = []
    for (key, reason), rows in group_by(keyed, lambda row: (row.notation, _reason(category, row, own_keys))).items():
        name = f"{key} ({NOTATION_KEYS[key]})"
        whole = {year for year, own in group_by(rows, lambda row: row.year).items() if len(own) == len(category.series)}
        if whole:
            lines.append([name, "All", years(whole), reason])
        by_pollutant = group_by((row for row in rows if row.year not in whole), lambda row: row.pollutant)
        spans = alike({pollutant: years(row.year for row in own) for pollutant, own in by_pollutant.items()})
        lines += [[name, _pollutants(names), span, reason] for span, names in spans.items()]
    columns = 3 if all(line[-1] == _NO_REASON for line in lines) else 4
    ordered = sorted(lines, key=lambda line: (line[0], line[2]))
    return Table(["Key", "Pollutants", "Years", "Reason"][:columns], [line[:columns] for line in ordered], "l")


def _remark_on_keys(category: Category, keys: Sequence[NotationKey], table: Table) -> Md:
    used = {row.key_origin for row in category.figures if row.notation}
    sourced = [key for key in keys if key.origin in used and key.source]
    is_all = used == {key.origin for key in sourced}
    return paragraph(
        f"{'The' if is_all else 'Some'} keys are taken from {category.cite(key.source for key in sourced)}."
        * bool(sourced),
        "No reason is on record for any of them." * ("Reason" not in table.header),
        "Where no category is named for IE, it is not on record which one includes the emission."
        * any(key.notation == "IE" and not key.included_in for key in sourced),
    )


def completeness(
    category: Category, plant_years: Sequence[PlantYear], reports: Sequence[Report], keys: Sequence[NotationKey]
) -> Completeness:
    table = _notation_keys(category, keys)
    return Completeness(
        left_out=[
            *_without_production(category),
            *_without_factor(category),
            *_without_report(category, _silent_plants(category, plant_years, reports)),
            *_partial_pah_total(category),
        ],
        notation_keys=table,
        notation_keys_remark=_remark_on_keys(category, keys, table),
    )
