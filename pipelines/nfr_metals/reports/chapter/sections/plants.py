"""Facility data: the plants, their reports beside the category's figures, and how they enter them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape, joined
from nfr_metals.reports.chapter.phrases import (
    amount,
    by_number,
    counted,
    factor,
    in_order,
    in_words,
    label,
    labels,
    paragraph,
    percent,
    production_of,
    quantity,
    sentence,
    years,
)
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.reports.chapter.sections.report_tables import report_tables
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Correction, Facility
from nfr_metals.schemas.tables.plants import FacilityCoverage, PlantYear, Report
from nfr_metals.schemas.tables.production import FILLED

_REMAINDERS = {
    "technology": "that of the process",
    "country-specific": "country-specific",
    "default": "the Guidebook's default",
    "implied": "implied by the reports",
    "tier1": "Tier 1",
    "estimate": "none, since the rest is an estimate",
    "none": "none",
}
_OBSTACLES = {
    "tier": "a lower tier was chosen",
    "not-operating": "the plant is not listed in this category for that year",
    "in-total": "the Tier 1 factors cover the plant's process already",
    "no-national": "national production is not known",
    "no-production": "the plant's production is not known",
    "key": "a notation key stands in place of the figure",
    "estimate": "an estimate stands in place of the figure",
    "idle": "nothing was produced in that year",
}
_PLANTS_NAMED = 20


@dataclass(frozen=True)
class FacilityData:
    plants: Md
    plants_summary: Md
    has_reports: bool
    reports_summary: Md
    reports_treatment: Md
    latest_reports: Table
    earlier_reports: Table
    corrections: list[Md]
    coverage: Table
    spliced: Md
    splices: list[Md]
    capped: Md


def _public_names(facilities: Sequence[Facility], plant_names: PlantNames) -> list[Md]:
    return sorted(map(plant_names.of, {row.facility_id for row in facilities} - plant_names.confidential))


def _plants_summary(category: Category, facilities: Sequence[Facility], plant_names: PlantNames) -> Md:
    count, names = len({row.facility_id for row in facilities}), _public_names(facilities, plant_names)
    if not count:
        return Md("")
    listed = f"The inventory lists {counted(count, 'plant')} in this category"
    unnamed = [counted(count - len(names), "confidential plant")] * (count > len(names))
    named = (
        joined([*names, *unnamed], "; ") if "," in "".join(names) else wording.listed(map(escape, [*names, *unnamed]))
    )
    return paragraph(
        f"{listed}: {named}." if 0 < len(names) <= _PLANTS_NAMED else f"{listed}.",
        "The list is taken to be complete." if category.settings.of(category.nfr).facilities_complete else "",
    )


def _how_added(category: Category, used: list[Report]) -> Iterator[str]:
    with_rest = {(term.pollutant, term.year) for term in category.terms if term.covers == "rest"}
    others = {report.year for report in used if (report.pollutant, report.year) not in with_rest}
    if others - category.years_without_production:
        yield "At Tier 3, the reports are added to an estimate for any production that they do not cover."
    if alone := others & category.years_without_production:
        yield f"National production is not known for {years(alone)}, so the figures are the sums of the reports."
    if beside := {(report.pollutant, report.year) for report in used} & with_rest:
        yield f"For {category.extent(beside)}, they are added to an estimate of all other sources."


def _use_of_reports(category: Category, reports: list[Report]) -> Iterator[str]:
    unused = [report for report in reports if not report.is_used]
    reasons = {_OBSTACLES.get(report.obstacle, "the figure is a sum of others") for report in unused}
    since = f"since {' or '.join(sorted(reasons))}"
    yield (
        f"There are reports of {labels(report.pollutant for report in reports)} to air for "
        f"{years(report.year for report in reports)}."
    )
    if len(unused) == len(reports):
        yield f"They do not enter the figures, {since}, and are only set beside them."
        yield "A plant that did not report a pollutant is missing from the sum, which is then a lower limit."
        return
    yield from _how_added(category, [report for report in reports if report.is_used])
    if unused:
        verb = by_number(len(unused), "is", "are")
        yield f"Of the {counted(len(reports), 'report')}, {in_words(len(unused))} {verb} not used, {since}."


def _filled_production(reports: Sequence[Report], plant_years: Sequence[PlantYear]) -> Iterator[str]:
    """Only where it decides how much production a report covers."""
    reporting = {(report.year, report.facility_id) for report in reports if report.is_used}
    filled = [row for row in plant_years if row.basis in FILLED and (row.year, row.facility_id) in reporting]
    for basis, rows in sorted(group_by(filled, lambda row: row.basis).items()):
        plants = counted(len({row.facility_id for row in rows}), "reporting plant")
        how = "not given, and is derived from national production" if rows[0].is_from_national else FILLED[basis]
        yield f"In {years(row.year for row in rows)}, the production of {plants} is {how}."


def _treatment(reports: Sequence[Report], plant_names: PlantNames) -> Iterator[str]:
    if derived := [report for report in reports if report.is_derived and report.is_used]:
        yield (
            f"Where a plant did not report {labels(report.pollutant for report in derived)}, that is derived from "
            "a related pollutant that it did report, by the ratio of the factors."
        )
    shared = group_by(
        (report for report in reports if abs(report.share - 1) > 1e-9 and not report.is_derived),
        lambda report: (report.facility_id, report.share),
    )
    for (facility_id, share), own in sorted(shared.items()):
        yield (
            f"Of the {labels(report.pollutant for report in own)} that {plant_names.of(facility_id)} reported "
            f"for {years(report.year for report in own)}, {percent(share)} is allocated to this category."
        )


def _corrections(
    category: Category, corrections: Sequence[Correction], facilities: Sequence[Facility], plant_names: PlantNames
) -> Iterator[Md]:
    plants = {row.facility_id for row in facilities}
    rows = [
        row
        for row in corrections
        if row.facility_id in plants and row.year in category.settings.years and row.pollutant in pollutants()
    ]
    for row in sorted(rows, key=lambda row: (row.year, row.facility_id, row.pollutant)):
        unit = "g I-TEQ" if row.pollutant == "PCDD/F" else "kg"
        done = (
            "withdrawn" if row.corrected_g is None else f"corrected to {quantity(row.corrected_g / unit_g(unit), unit)}"
        )
        yield Md(
            f"The report of {quantity(row.reported_g / unit_g(unit), unit)} of {label(row.pollutant)} by "
            f"{plant_names.of(row.facility_id)} for {row.year} was {done}. "
            f"The reason given is: {sentence(row.reason)}"
        )


def _rest(category: Category, rows: list[FacilityCoverage]) -> Md:
    """The factors that the remainder took, with the value of an implied one in the last year."""
    last = rows[-1]
    terms = category.figure_terms.get((last.pollutant, last.year), [])
    implied = {
        term.factor_g_per_t for term in terms if term.remainder_method == "implied" and term.factor_g_per_t is not None
    }
    names = []
    for method in sorted({method for row in rows for method in row.remainder_method.split("+")}):
        is_shown = method == "implied" and len(implied) == 1 and not any(term.is_confidential for term in terms)
        names.append(
            _REMAINDERS.get(method, method) + (f" ({factor(min(implied), last.pollutant)})" if is_shown else "")
        )
    return Md("; ".join(names))


def _coverage(category: Category, coverage: Sequence[FacilityCoverage]) -> Table:
    by_pollutant = group_by(coverage, lambda row: row.pollutant)
    lines = []
    for pollutant in in_order(by_pollutant):
        rows = by_pollutant[pollutant]
        last = rows[-1]
        share = "C" if last.is_confidential else "not known" if last.coverage is None else percent(last.coverage)
        lines.append(
            [label(pollutant), years(row.year for row in rows), last.reporting_plants, share, _rest(category, rows)]
        )
    return Table(
        ["Pollutant", "Years at Tier 3", "Plants reporting", "Coverage", "Factor for the rest"], lines, "llrrl"
    )


def _splices(category: Category) -> Iterator[Md]:
    spliced = [
        term
        for term in category.terms
        if term.is_spliced and term.component == term.pollutant and term.pm25_share is None
    ]
    said: dict[tuple[str, str], list[str]] = {}
    for (pollutant, process), terms in group_by(spliced, lambda term: (term.pollutant, term.process)).items():
        if all(term.kind == "covered" for term in terms):
            how = "is included elsewhere, as in the years with reports"
        elif any(term.is_confidential for term in terms):
            how = "takes a factor that is confidential"
        elif ratio := terms[-1].splice_ratio:
            how = f"takes the lower tier's factor times {amount(ratio)}"
        else:
            how = f"takes the mean factor of the years at Tier 3, {factor(terms[-1].factor_g_per_t or 0, pollutant)}"
        where = f"{production_of([process])} in {years(term.year for term in terms)}"
        said.setdefault((where, how), []).append(pollutant)
    for (where, how), names in said.items():
        yield Md(f"For {labels(names)}, {where} {how}.")


def facility_data(
    category: Category,
    plant_names: PlantNames,
    facilities: Sequence[Facility],
    plant_years: Sequence[PlantYear],
    all_reports: Sequence[Report],
    corrections: Sequence[Correction],
    coverage: Sequence[FacilityCoverage],
) -> FacilityData:
    reports = [report for report in all_reports if not report.is_derived]
    latest, earlier = report_tables(category, reports)
    return FacilityData(
        plants=joined(_public_names(facilities, plant_names), "; "),
        plants_summary=_plants_summary(category, facilities, plant_names),
        has_reports=bool(reports),
        reports_summary=paragraph(*_use_of_reports(category, reports)) if reports else Md(""),
        reports_treatment=paragraph(
            *_filled_production(all_reports, plant_years), *_treatment(all_reports, plant_names)
        ),
        latest_reports=latest,
        earlier_reports=earlier,
        corrections=list(_corrections(category, corrections, facilities, plant_names)),
        coverage=_coverage(category, coverage),
        spliced=labels(term.pollutant for term in category.terms if term.is_spliced),
        splices=list(_splices(category)),
        capped=labels(term.pollutant for term in category.terms if term.kind == "capped"),
    )
