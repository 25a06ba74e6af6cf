"""The findings that bear on the figures, each told in the section that it belongs to, with its explanation.

A finding's own message is never printed: it tells the compiler what to do, and names files.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import capitalised, label, paragraph, percent, sentence
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.reports.chapter.sections.finding_words import (
    against_defaults,
    scope,
    scopes,
    statements,
    years_of,
)
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import ImpliedFactor, NationalShare
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.ghg import GreenhouseGas
from nfr_metals.schemas.tables.ingested import Facility

# These are about the compiler's files, not about the figures.
_HOUSEKEEPING = ("ignored-input", "ambiguous-number", "annex-i", "annex-vi", "unmatched-note", "frozen-submission")
_CHECKS_OF_SECTION = {
    "activity": ("gap-filled",),
    "factors": ("factor-scope", "outdated-guidebook"),
    "plants": (
        "facilities-exceed-total",
        "facility-outlier",
        "facility-renumbered",
        "facility-unusable",
        "low-coverage",
        "remainder-fallback",
        "unallocated",
        "unreported-above-threshold",
    ),
    "completeness": ("incomplete", "included-elsewhere"),
    "trends": ("series-jump", "method-break"),
    "ghg": (),
    "recalculations": ("recalculation",),
    "quality": (),
}
_UNEXPLAINED = "No explanation is on record."
_AGAINST_DEFAULTS = ("factor-outside-interval", "unit-slip")


@dataclass(frozen=True)
class QualityChecks:
    findings: dict[str, list[Md]]
    """The paragraphs of each section."""
    findings_summary: Md
    factors_against_defaults: Table
    checks: Table
    """All of them as one table."""


def _worth_telling(findings: Sequence[FindingRow], facilities: Sequence[Facility]) -> list[FindingRow]:
    """A finding on a plant that names no category is told wherever the plant is listed."""
    plants = {"", *(row.facility_id for row in facilities)}
    return [
        row
        for row in findings
        if (row.nfr or row.facility_id in plants)
        and row.check not in _HOUSEKEEPING
        and (row.severity == "warning" or row.explanation)
    ]


def _section(category: Category, row: FindingRow, has_gases: bool) -> str:
    section = next((name for name, checks in _CHECKS_OF_SECTION.items() if row.check in checks), "quality")
    if row.pollutant == "CO2" and section != "recalculations":
        return "ghg" if has_gases else "quality"
    if row.facility_id and row.check in ("gap-filled", "incomplete"):
        return "plants"
    return "quality" if section == "trends" and not category.reported else section


def _is_told(category: Category, row: FindingRow) -> bool:
    """Whether its section says as much from the tables."""
    if row.facility_id or row.pollutant == "CO2":
        return row.check == "recalculation"
    if row.check != "incomplete":
        return row.check in ("gap-filled", "recalculation", "factor-scope")
    if not row.pollutant:
        rows = [category.production.get(year, []) for year in years_of(row)]
        return all(any(each.basis == "missing" or each.notation for each in own) for own in rows)
    # It is a lack of factors or of reports, which the section on completeness lists in full.
    return True


def _paragraphs(category: Category, plant_names: PlantNames, rows: list[FindingRow]) -> Iterator[Md]:
    """One for each explanation, and one for all that have none."""
    for explanation, own in sorted(group_by(rows, lambda row: row.explanation).items(), key=lambda item: not item[0]):
        untold = group_by((row for row in own if not _is_told(category, row)), lambda row: row.check)
        said = dict.fromkeys(
            text for check, alike in untold.items() for text in statements(category, plant_names, check, alike)
        )
        if explanation and said:
            yield paragraph(*said, sentence(explanation))
        elif explanation:
            yield Md(f"{capitalised(scope(category, plant_names, own))}: {sentence(explanation)}")
        elif said:
            yield paragraph(*said, f"No explanation of {'this' if len(untold) == 1 else 'these points'} is on record.")


def _unexplained_recalculations(category: Category, plant_names: PlantNames, rows: list[FindingRow]) -> list[Md]:
    """Their explanations are the notes on recalculations, which the chapter prints anyway."""
    unexplained = [row for row in rows if not row.explanation]
    text = f"No further explanation is on record for the changes of {scope(category, plant_names, unexplained)}."
    return [Md(text)] * bool(unexplained)


def _significance(rows: list[FindingRow]) -> str:
    weighty = group_by((row for row in rows if row.is_significant and row.pollutant), lambda row: row.pollutant)
    shares = [
        f"{percent(max(row.national_share or 0 for row in own))} of the national total of {label(name)}"
        for name, own in weighty.items()
    ]
    return f"Some of it is significant, since this category has up to {wording.listed(shares)}." * bool(shares)


def _summary(
    category: Category, rows: list[FindingRow], sections: dict[str, list[FindingRow]], has_national: bool
) -> Md:
    places = ["in the sections above"] * any(own for name, own in sections.items() if name != "quality")
    places += ["below"] * bool(sections["quality"])
    is_secret = category.secret_years or any(term.is_confidential for term in category.terms)
    return paragraph(
        "The figures were checked for completeness, for wrong units, for consistency between pollutants and between "
        "years, and against the Guidebook's intervals where it has any.",
        "They were not set against the rest of the national inventory, which was not at hand." * (not has_national),
        f"What the checks raised is discussed {' and '.join(places)}." if places else "",
        "No check raised a warning." * (not places and not is_secret),
        _significance(rows),
        "Findings that would tell something of confidential production are not shown." * bool(is_secret),
    )


def quality_checks(
    category: Category,
    plant_names: PlantNames,
    findings: Sequence[FindingRow],
    facilities: Sequence[Facility],
    implied_factors: Sequence[ImpliedFactor],
    national_shares: Sequence[NationalShare],
    gases: Sequence[GreenhouseGas],
) -> QualityChecks:
    found, has_gases = _worth_telling(findings, facilities), any(not row.facility_id for row in gases)
    sections: dict[str, list[FindingRow]] = {name: [] for name in _CHECKS_OF_SECTION}
    sections |= group_by(found, lambda row: _section(category, row, has_gases))
    paragraphs = {name: list(_paragraphs(category, plant_names, rows)) for name, rows in sections.items()}
    paragraphs["recalculations"] = _unexplained_recalculations(category, plant_names, sections["recalculations"])
    lines = [
        [CHECK_WORDS[check].fault, Md(each.pollutants or "All"), each.years or "All", explanation or _UNEXPLAINED]
        for (check, explanation), rows in group_by(found, lambda row: (row.check, row.explanation)).items()
        for each in scopes(category, plant_names, rows)
    ]
    return QualityChecks(
        findings=paragraphs,
        findings_summary=_summary(category, found, sections, has_national=bool(national_shares)),
        factors_against_defaults=against_defaults(
            implied_factors, [row for row in found if row.check in _AGAINST_DEFAULTS]
        ),
        checks=Table(["Finding", "Pollutants", "Years", "Explanation"], lines, "l"),
    )
