"""The tables of the factors that were applied, process by process."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category, origins
from nfr_metals.reports.chapter.markdown import Md, Table, escape, joined
from nfr_metals.reports.chapter.phrases import (
    amount,
    capitalised,
    factor_unit,
    in_order,
    label,
    percent,
    production_of,
    spaced,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.ingested import OwnFactor, Technology

HELD = "held"


@dataclass(frozen=True)
class ProcessFactors:
    process: str
    subject: Md
    technologies: Md
    table: Table


def own_rows(own_factors: Sequence[OwnFactor], terms: list[Contribution]) -> list[OwnFactor]:
    """The compiler's rows that the factors of these terms come from."""
    used = origins(term.factor_origin if term.pm25_share is None else term.pm25_share_origin for term in terms)
    return [row for row in own_factors if row.origin in used]


def factor_type(own_factors: Sequence[OwnFactor], term: Contribution) -> str:
    """D, CS or PS. For a share of PM2.5 it is that of the share, not of the dust."""
    if term.pm25_share is None:
        return term.factor_type
    return "CS" if own_rows(own_factors, [term]) else "D"


def default_source(term: Contribution) -> str:
    return term.factor_source if term.pm25_share is None else term.pm25_share_origin


def applied_terms(category: Category) -> list[Contribution]:
    """A capped term has a threshold in place of its factor, and an implied factor is told with the plants."""
    return [
        term
        for term in category.terms
        if term.component == term.pollutant
        and (
            term.pm25_share is not None or (term.kind in ("estimate", "remainder") and term.factor_type in ("D", "CS"))
        )
    ]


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
    category: Category, own_factors: Sequence[OwnFactor], pollutant: str, terms: list[Contribution]
) -> list[object]:
    is_share = terms[-1].pm25_share is not None
    alike_terms = [term for term in terms if (term.pm25_share is not None) == is_share]
    means = {year: _mean_factor(own, is_share) for year, own in group_by(alike_terms, lambda term: term.year).items()}
    # A factor that is withheld in one year is not shown for the other years that it serves.
    withheld = origins(term.factor_origin for term in terms if term.factor_g_per_t is None and not is_share)
    hidden = {
        term.year
        for term in terms
        if withheld and term.factor_type == "CS" and withheld & origins([term.factor_origin])
    }
    public = {year: mean for year, mean in means.items() if mean is not None and year not in hidden}
    given = own_rows(own_factors, terms)
    defaults = sorted({default_source(term) for term in terms if factor_type(own_factors, term) == "D"})
    # "Guidebook 2023, Table 3-2; Table 3-3"
    defaults[1:] = [source.rpartition(", ")[2] for source in defaults[1:]]
    sources = [category.citing(joined(defaults, "; "), [category.edition.citation])] if defaults else []
    if given:
        sources.append(category.citing("Country-specific", (row.source for row in given)))
    if not public:
        return [label(pollutant), "C", "", "", "", joined(sources, "; ")]
    year = max(public)
    unit, size = (f"% of {label('PM2.5')}", 0.01) if is_share else factor_unit(public[year], pollutant)
    is_series = len({row.year for row in given}) > 1
    return [
        label(pollutant),
        amount(public[year] / size, 4),
        Md(unit),
        year,
        trend(public, is_series),
        joined(sources, "; "),
    ]


def _equipment(technology: str, abatement: str) -> str:
    devices = wording.listed(map(spaced, abatement.split("+")))
    return f"{spaced(technology)} with {devices}" if devices else spaced(technology)


def process_factors(
    category: Category, own_factors: Sequence[OwnFactor], process: str, terms: list[Contribution]
) -> ProcessFactors:
    by_pollutant = group_by(terms, lambda term: term.pollutant)
    lines = [_factor_line(category, own_factors, name, by_pollutant[name]) for name in in_order(by_pollutant)]
    mix = {(term.technology, term.abatement) for term in terms if term.technology}
    is_default = mix <= {(category.edition.default_technology(process), "")}
    return ProcessFactors(
        process=spaced(process),
        subject=Md("production that is not split by process")
        if process == "total"
        else production_of(process.split("+")),
        technologies=Md("") if is_default else joined(sorted(_equipment(*each) for each in mix), "; "),
        table=Table(["Pollutant", "Factor", "Unit", "Year", "Trend", "Source"], lines, "lrlrl"),
    )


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
