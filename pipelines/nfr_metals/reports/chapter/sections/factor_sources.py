"""Whose the applied factors are, and for which years the compiler gave them."""

from collections.abc import Iterator

from nfr_metals import wording
from nfr_metals.reports.chapter.category import MOST_GROUPS, Category
from nfr_metals.reports.chapter.factor_origins import OWN_TYPES, OwnFactors, factor_type, is_guidebooks, is_own
from nfr_metals.reports.chapter.phrases import alike, in_order, labels, years
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.ingested import OwnFactor

_GUIDEBOOKS = "the Guidebook's defaults"

Series = tuple[str, str, str, str]
"""The process, technology, plant and pollutant of one of the compiler's factors."""


def _whose(term: Contribution) -> str:
    return OWN_TYPES[factor_type(term)] if is_own(term) else _GUIDEBOOKS


def origin_of_factors(category: Category, own_factors: OwnFactors, terms: list[Contribution]) -> Iterator[str]:
    by_pollutant = group_by(terms, lambda term: term.pollutant)
    groups = alike({name: tuple(sorted(set(map(_whose, by_pollutant[name])))) for name in in_order(by_pollutant)})
    has_reports = any(term.kind == "report" for term in category.terms)
    for whose, names in sorted(groups.items(), key=lambda group: len(group[0])):
        if len(groups) > 1:
            subject = f"The factors for {labels(names)}"
        else:
            subject = "Apart from the plants' reports, all factors" if has_reports else "All factors"
        sources = [row.source for name in names for row in own_factors.behind(by_pollutant[name])]
        sources += [category.edition.citation] * (_GUIDEBOOKS in whose)
        kinds = wording.listed(f"partly {each}" for each in whose) if len(whose) > 1 else whose[0]
        yield category.citing(f"{subject} are {kinds}", sources) + "."
    if unsourced := {row.pollutant for row in own_factors.behind(terms) if not row.source}:
        yield f"No source is on record for the inventory's own factors for {labels(unsourced)}."


def _series(row: OwnFactor) -> Series:
    return row.process, row.technology, row.facility_id, row.pollutant


def _held_at_the_end(anchors_of: dict[Series, tuple[int, ...]], applied_in: dict[str, set[int]]) -> Iterator[str]:
    last_year = max(year for span in applied_in.values() for year in span)
    held = {
        pollutant
        for (*_, pollutant), anchors in anchors_of.items()
        if last_year in applied_in.get(pollutant, ()) and anchors and anchors[-1] < last_year
    }
    if held:
        yield f"In {last_year}, factors for {labels(held)} are held at the value of an earlier year."


def years_of_own_factors(own_factors: OwnFactors, terms: list[Contribution]) -> Iterator[str]:
    """Which years a factor of the compiler's was given for, and in which it is only held."""
    own_terms = group_by(filter(is_own, terms), lambda term: term.pollutant)
    applied_in = {name: {term.year for term in own} for name, own in own_terms.items()}
    rows_of = group_by(own_factors.rows, _series)
    used = sorted(set(map(_series, own_factors.behind(terms))))
    anchors_of = {series: tuple(sorted(row.year for row in rows_of[series] if row.year)) for series in used}
    groups = group_by(used, lambda series: anchors_of[series])
    # A factor that is taken over from a submission is given only where it turns, so its years say nothing.
    if len(groups) > MOST_GROUPS or any(factor_type(term) == "unknown" for term in terms):
        if any(factor_type(term) != "unknown" for own in own_terms.values() for term in own):
            yield "Where an own factor is given for some years only, it is interpolated between them, and held outside."
        yield from _held_at_the_end(anchors_of, applied_in)
        return
    for anchors, group in sorted(groups.items(), key=lambda item: (-len(item[0]), item[0])):
        names = {pollutant for *_, pollutant in group}
        is_all = all(series in group for series in used if series[-1] in names)
        if any(map(is_guidebooks, terms)):
            subject = f"{'The' if is_all else 'Some of the'} inventory's own factors for {labels(names)}"
        else:
            subject = "They" if len(groups) == 1 else f"{'Those' if is_all else 'Some of those'} for {labels(names)}"
        span = {year for name in names for year in applied_in.get(name, ())}
        held = {year for year in span if anchors and not anchors[0] <= year <= anchors[-1]}
        between = span - held - set(anchors)
        if not anchors and len(span) > 1:
            yield f"{subject} are single values, held for all years."
        elif anchors and (held or between):
            clauses = [f"given for {years(anchors)}", *["interpolated between these years"] * bool(between)]
            yield f"{subject} are {wording.listed(clauses + [f'held in {years(held)}'] * bool(held))}."
