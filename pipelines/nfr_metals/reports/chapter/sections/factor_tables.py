"""The tables of the factors that were applied, process by process."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.factor_origins import OwnFactors, is_guidebooks
from nfr_metals.reports.chapter.markdown import Md, Table, escape, joined
from nfr_metals.reports.chapter.phrases import (
    amount,
    by_number,
    capitalised,
    factor_unit,
    in_order,
    label,
    percent,
    production_of,
    spaced,
)
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, origins
from nfr_metals.schemas.tables.ingested import OwnFactor, Technology

HELD = "held"
_HEADER = ["Pollutant", "Factor", "Unit", "Year", "Trend", "Source"]
_TYPE_NAMES = {"CS": "Country-specific", "PS": "Plant-specific", "D": "Default", "unknown": "Type unknown"}


@dataclass(frozen=True)
class ProcessFactors:
    process: str
    subject: Md
    technologies: Md
    table: Table


def own_sources(category: Category, given: list[OwnFactor]) -> list[Md]:
    """For a table's cell: each type among the compiler's rows, with its sources."""
    by_type = group_by(given, lambda row: row.type)
    return [
        category.citing(name, (row.source for row in by_type[kind]))
        for kind, name in _TYPE_NAMES.items()
        if kind in by_type
    ]


def _sources(category: Category, terms: list[Contribution], given: list[OwnFactor]) -> Md:
    tables = sorted({term.factor_table for term in terms if is_guidebooks(term)})
    guidebook = (
        f"Guidebook {category.edition.guidebook}, {by_number(len(tables), 'Table', 'Tables')} {wording.listed(tables)}"
    )
    defaults = [category.citing(guidebook, [category.edition.citation])] if tables else []
    return joined([*defaults, *own_sources(category, given)], "; ")


def _mean_factor(terms: list[Contribution], is_share: bool) -> float | None:
    """Weighted by production, before any splice. None where that would show what is confidential."""
    if any(term.is_confidential and term.is_spliced for term in terms):
        return None
    values = [term.pm25_share if is_share else term.factor_g_per_t for term in terms]
    factors = [
        value if is_share else value / (term.splice_ratio or 1)
        for value, term in zip(values, terms, strict=True)
        if value is not None
    ]
    if len(factors) < len(terms):
        return None
    if any(term.is_confidential for term in terms):
        return factors[0] if len(set(factors)) == 1 else None
    weights = [term.activity_t or 0 for term in terms]
    return (
        math.fsum(w * f for w, f in zip(weights, factors, strict=True)) / sum(weights) if sum(weights) else factors[0]
    )


def trend(factors: dict[int, float], is_series: bool) -> str:
    """`is_series` says that the factor was given for several years, so that no change is a finding and no guess."""
    steps = [(old, new) for old, new in pairwise(factors) if not math.isclose(factors[old], factors[new], rel_tol=1e-9)]
    if not steps:
        return "–" if len(factors) == 1 else "constant" if is_series else HELD
    first, last = steps[0][0], steps[-1][1]
    direction = "rising" if factors[last] > factors[first] else "falling"
    if math.isclose(factors[first], factors[last], rel_tol=1e-9):
        direction = "varying"
    elif len({factors[new] > factors[old] for old, new in steps}) > 1:
        direction += " overall"
    return f"{direction}, {first}–{last}"


def _factor_line(
    category: Category, own_factors: OwnFactors, pollutant: str, terms: list[Contribution]
) -> list[object]:
    is_share = terms[-1].pm25_share is not None
    alike_terms = [term for term in terms if (term.pm25_share is not None) == is_share]
    means = {year: _mean_factor(own, is_share) for year, own in group_by(alike_terms, lambda term: term.year).items()}
    # A factor that is withheld in one year is not shown for the other years that it serves.
    withheld = origins(*{term.factor_origin for term in terms if term.factor_g_per_t is None and not is_share})
    hidden = {term.year for term in terms if term.is_own_factor and withheld & origins(term.factor_origin)}
    public = {year: mean for year, mean in means.items() if mean is not None and year not in hidden}
    given = own_factors.behind(terms)
    sources = _sources(category, terms, given)
    if not public:
        return [label(pollutant), "C", "", "", "", sources]
    year = max(public)
    unit, size = (f"% of {label('PM2.5')}", 0.01) if is_share else factor_unit(public[year], pollutant)
    is_series = len({row.year for row in given}) > 1
    return [label(pollutant), amount(public[year] / size, 4), Md(unit), year, trend(public, is_series), sources]


def _lines(category: Category, own_factors: OwnFactors, terms: list[Contribution]) -> list[list[object]]:
    by_pollutant = group_by(terms, lambda term: term.pollutant)
    return [_factor_line(category, own_factors, name, by_pollutant[name]) for name in in_order(by_pollutant)]


def _equipment(technology: str, abatement: str) -> str:
    devices = wording.listed(map(spaced, abatement.split("+")))
    return f"{spaced(technology)} with {devices}" if devices else spaced(technology)


def _of_process(category: Category, own_factors: OwnFactors, process: str, terms: list[Contribution]) -> ProcessFactors:
    mix = {(term.technology, term.abatement) for term in terms if term.technology}
    is_default = mix <= {(category.edition.default_technology(process), "")}
    return ProcessFactors(
        process=spaced(process),
        subject=Md("production that is not split by process")
        if process == "total"
        else production_of(process.split("+")),
        technologies=Md("") if is_default else joined(sorted(_equipment(*each) for each in mix), "; "),
        table=Table(_HEADER, _lines(category, own_factors, terms), "lrlrl"),
    )


def _of_plants(
    category: Category, own_factors: OwnFactors, plant_names: PlantNames, process: str, terms: list[Contribution]
) -> ProcessFactors:
    """A plant's own factor is withheld where production is confidential, since it would give that amount away."""
    lines = [
        [plant_names.of(facility_id), *line]
        for facility_id, own in sorted(group_by(terms, lambda term: term.facility_id).items())
        for line in _lines(
            category,
            own_factors,
            [replace(term, factor_g_per_t=None) if term.is_confidential else term for term in own],
        )
    ]
    subject = Md(
        f"single plants in {category.product_name(process) if process == 'total' else production_of([process])}"
    )
    return ProcessFactors(spaced(process), subject, Md(""), Table(["Plant", *_HEADER], lines, "llrlrl"))


def factor_tables(
    category: Category, own_factors: OwnFactors, plant_names: PlantNames, terms: list[Contribution]
) -> list[ProcessFactors]:
    """A table for each process, and a second one where plants have factors of their own in it."""
    groups = group_by(
        terms,
        lambda term: (
            term.process,
            any(row.facility_id for row in own_factors.behind([term] if term.facility_id else [])),
        ),
    )
    return [
        _of_plants(category, own_factors, plant_names, process, own)
        if is_of_plants
        else _of_process(category, own_factors, process, own)
        for (process, is_of_plants), own in sorted(groups.items())
    ]


def technology_shares(rows: Sequence[Technology]) -> Table:
    """The shares as the compiler gave them, in their anchor years."""
    lines = [
        [
            capitalised(escape(spaced(process))),
            year,
            "; ".join(f"{percent(row.share)} {_equipment(row.technology, row.abatement)}" for row in own if row.share),
        ]
        for (process, year), own in sorted(group_by(rows, lambda row: (row.process, row.year)).items())
    ]
    return Table(["Process", "Year", "Shares of production"], lines, "l")
