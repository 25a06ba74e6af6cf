"""Quality checks: the findings that bear on the figures, each with its explanation.

A finding's own message is never printed: it tells the compiler what to do, and names files.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    alike,
    amount,
    factor,
    in_order,
    label,
    labels,
    paragraph,
    percent,
    quantity,
    years,
)
from nfr_metals.reports.chapter.sections.plants import plant_name
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import ImpliedFactor, NationalShare
from nfr_metals.schemas.tables.findings import FindingRow

# These are about the compiler's files, not about the figures.
_HOUSEKEEPING = ("ignored-input", "ambiguous-number", "annex-i", "annex-vi", "unmatched-note")
_UNEXPLAINED = "No explanation is on record."
_MOST_EXAMPLES = 3


@dataclass(frozen=True)
class FindingGroup:
    fault: str
    cases: list[Md]


@dataclass(frozen=True)
class QualityChecks:
    findings: list[FindingGroup]
    findings_summary: Md
    recalculation_explanations: list[Md]
    checks: Table


def _years_of(row: FindingRow) -> range:
    return range(row.year, (row.last_year or row.year) + 1) if row.year else range(0)


def _scopes(category: Category, rows: list[FindingRow]) -> Iterator[tuple[str, str, str]]:
    """Pollutants, years and plant. A finding on no one pollutant is never merged with one that names some."""
    for facility_id, of_plant in group_by(rows, lambda row: row.facility_id).items():
        plant = plant_name(category, facility_id) if facility_id else ""
        by_pollutant = group_by(of_plant, lambda row: row.pollutant)
        spans = {name: years(year for row in own for year in _years_of(row)) for name, own in by_pollutant.items()}
        if "" in spans:
            yield "", spans.pop(""), plant
        for span, names in alike({name: spans[name] for name in in_order(spans)}).items():
            yield labels(names), span, plant


def _scope(category: Category, rows: list[FindingRow]) -> str:
    phrases = [
        " ".join(
            filter(
                None,
                [
                    names or ("" if plant else "the whole category"),
                    f"at {plant}" if plant and names else plant,
                    span and f"in {span}",
                ],
            )
        )
        for names, span, plant in _scopes(category, rows)
    ]
    text = "; ".join(phrases)
    return text[:1].upper() + text[1:]


def _against_default(category: Category, row: FindingRow) -> str:
    found = [
        each for each in category.rows(ImpliedFactor) if each.pollutant == row.pollutant and each.year in _years_of(row)
    ]
    if not (found and (implied := found[-1].compared_g_per_t) and (default := found[-1].default_g_per_t)):
        return ""
    return (
        f"{label(row.pollutant)} in {found[-1].year}: {factor(implied, row.pollutant)} against a default of "
        f"{factor(default, row.pollutant)}"
    )


def _step(category: Category, row: FindingRow) -> str:
    values = {each.year: each for each in category.series.get(row.pollutant, [])}
    old, new = (values.get((row.year or 0) - back) for back in (1, 0))
    if not (old and new and old.value is not None and new.value is not None):
        return ""
    return (
        f"{label(row.pollutant)} from {amount(old.value)} in {old.year} to {quantity(new.value, new.unit)} in "
        f"{new.year}"
    )


def _examples(category: Category, rows: list[FindingRow]) -> str:
    """The figures behind the first few findings."""
    tell = {
        "factor-outside-interval": _against_default,
        "unit-slip": _against_default,
        "series-jump": _step,
        "method-break": _step,
    }
    if rows[0].check not in tell:
        return ""
    latest = {row.pollutant: row for row in sorted(rows, key=lambda row: row.year or 0) if row.pollutant}
    told = [text for name in in_order(latest) if (text := tell[rows[0].check](category, latest[name]))]
    lead = "for instance " if len(told) > _MOST_EXAMPLES else ""
    return f" ({lead}{'; '.join(told[:_MOST_EXAMPLES])})" if told else ""


def _case(category: Category, rows: list[FindingRow]) -> Md:
    weightiest = max(rows, key=lambda row: row.national_share or 0)
    weight = ""
    if weightiest.is_significant and weightiest.national_share:
        of_what = f" of {label(weightiest.pollutant)}" if weightiest.pollutant else ""
        weight = (
            f"This is significant: the category has up to {percent(weightiest.national_share)} of the national "
            f"total{of_what}."
        )
    return paragraph(
        f"{_scope(category, rows)}{_examples(category, rows)}.", weight, escape(rows[0].explanation or _UNEXPLAINED)
    )


def _cases(category: Category, rows: list[FindingRow]) -> list[Md]:
    return [_case(category, own) for own in group_by(rows, lambda row: row.explanation).values()]


def _summary(category: Category, groups: list[FindingGroup]) -> Md:
    unexplained = sum(case.endswith(_UNEXPLAINED) for group in groups for case in group.cases)
    count = sum(len(group.cases) for group in groups)
    if not count:
        outcome = "No check raised a warning on them."
    elif unexplained:
        outcome = (
            f"This raised the {wording.counted(count, 'point')} below, with no explanation for "
            f"{'any' if unexplained == count > 1 else 'it' if count == 1 else unexplained}."
        )
    else:
        outcome = "What this raised is given below, with its explanation."
    is_secret = category.secret_years or any(term.is_confidential for term in category.terms)
    return paragraph(
        "The figures were checked for completeness, for wrong units, for consistency between pollutants and between "
        "years, and against the Guidebook's intervals where it has any.",
        outcome,
        ""
        if category.rows(NationalShare)
        else "They were not set against the rest of the national inventory, which was not at hand.",
        "Findings that would tell something of confidential production are not shown." if is_secret else "",
    )


def quality_checks(category: Category) -> QualityChecks:
    found = [
        row
        for row in category.tables.records(FindingRow)
        if row.nfr in ("", category.nfr)
        and row.check not in _HOUSEKEEPING
        and (row.severity == "warning" or row.explanation)
    ]
    by_check = group_by(found, lambda row: row.check)
    lines = [
        [CHECK_WORDS[check].fault, Md(names or "All"), span or "All", explanation or _UNEXPLAINED]
        for (check, explanation), rows in group_by(found, lambda row: (row.check, row.explanation)).items()
        for names, span, _ in _scopes(category, rows)
    ]
    recalculated = by_check.pop("recalculation", [])
    groups = [FindingGroup(CHECK_WORDS[check].fault, _cases(category, rows)) for check, rows in by_check.items()]
    return QualityChecks(
        findings=groups,
        findings_summary=_summary(category, groups),
        recalculation_explanations=_cases(category, recalculated),
        checks=Table(["Finding", "Pollutants", "Years", "Explanation"], lines, "l"),
    )
