"""The findings that bear on the figures, each told in the section that it belongs to, with its explanation.

A finding's own message is never printed: it tells the compiler what to do, and names files.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import capitalised, label, labels, paragraph, percent, sentence, years
from nfr_metals.reports.chapter.sections.finding_words import FindingWords, against_defaults, figures_of
from nfr_metals.schemas.findings import CHECK_WORDS
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import ImpliedFactor, NationalShare
from nfr_metals.schemas.tables.findings import INHERITED, FindingRow
from nfr_metals.schemas.tables.ghg import GreenhouseGas
from nfr_metals.schemas.tables.ingested import Facility

# These are about the compiler's files or the grid, and not about the figures.
_HOUSEKEEPING = (
    "ignored-input",
    "ambiguous-number",
    "annex-i",
    "annex-vi",
    "unmatched-note",
    "frozen-submission",
    "outside-grid",
)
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
    "assumptions": ("assumed",),
    "projections": ("projection-ratio",),
    "ghg": (),
    "recalculations": ("recalculation",),
    "quality": (),
}
TOLD_KINDS = (
    "production-filled",
    "production-keyed",
    "factor-missing",
    "category-without-factors",
    "reports-without-national-production",
    "lacking-input",
    "default-on-total",
    "held-at-base-year",
)
"""The sections on activity data, factors, completeness and projections state these from the tables."""
_MOST_SIGNIFICANT = 3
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
        and row.kind != "emission-without-place"
        and (row.severity == "warning" or row.explanation)
    ]


def _by_pollutant(rows: list[FindingRow]) -> list[FindingRow]:
    """A row that several pollutants share becomes a row for each."""
    return [replace(row, pollutant=name) for row in rows for name in (row.pollutant or row.pollutants).split("+")]


def _section(category: Category, row: FindingRow, has_gases: bool) -> str:
    section = next((name for name, checks in _CHECKS_OF_SECTION.items() if row.check in checks), "quality")
    if row.pollutant == "CO2" and section not in ("recalculations", "assumptions"):
        return "ghg" if has_gases else "quality"
    if row.kind == "held-at-base-year":
        return "projections"
    if row.facility_id and row.check in ("gap-filled", "incomplete"):
        return "plants"
    return "quality" if section == "trends" and not category.reported else section


def _is_told(row: FindingRow) -> bool:
    """Whether its section says as much from the tables."""
    if row.check in ("recalculation", "assumed"):
        return True
    return not row.facility_id and row.pollutant != "CO2" and row.kind in TOLD_KINDS


def _paragraphs(words: FindingWords, rows: list[FindingRow]) -> Iterator[Md]:
    """One for each explanation, and one for all that have none."""
    for explanation, own in sorted(group_by(rows, lambda row: row.explanation).items(), key=lambda item: not item[0]):
        untold = group_by((row for row in own if not _is_told(row)), lambda row: row.check)
        said = dict.fromkeys(text for check, alike in untold.items() for text in words.statements(check, alike))
        if explanation and said:
            yield paragraph(*said, sentence(explanation))
        elif explanation:
            yield Md(f"{capitalised(words.scope(own))}: {sentence(explanation)}")
        elif said and all(row.status == INHERITED for alike in untold.values() for row in alike):
            yield paragraph(*said, "That was already so in the previous submission, and no explanation is on record.")
        elif said:
            yield paragraph(*said, f"No explanation of {'this' if len(untold) == 1 else 'these points'} is on record.")


def _unexplained_recalculations(words: FindingWords, rows: list[FindingRow]) -> list[Md]:
    """Their explanations are the notes on recalculations, which the chapter prints anyway."""
    unexplained = [row for row in rows if not row.explanation]
    text = f"No further explanation is on record for the changes of {words.scope(unexplained)}."
    return [Md(text)] * bool(unexplained)


def _significance(rows: list[FindingRow], national_shares: Sequence[NationalShare]) -> str:
    """It names the figure that makes each finding significant, and of these only the largest few."""
    shares = {(row.pollutant, row.year): row.share for row in national_shares}
    figures = [figures_of(_by_pollutant([row])) & set(shares) for row in rows if row.is_significant]
    largest = sorted(
        (max(sorted(own), key=shares.__getitem__) for own in figures if own),
        key=lambda figure: (-shares[figure], figure),
    )
    firsts = [own[0] for own in group_by(largest, lambda figure: figure[0]).values()][:_MOST_SIGNIFICANT]
    listed = wording.listed(f"{percent(shares[name, year])} for {label(name)} in {year}" for name, year in firsts)
    return f"Some of it is significant: this category's share of the national total is {listed}." * bool(firsts)


def _summary(category: Category, sections: dict[str, list[FindingRow]], significance: str, has_national: bool) -> Md:
    places = ["in the sections above"] * any(own for name, own in sections.items() if name != "quality")
    places += ["below"] * bool(sections["quality"])
    is_secret = category.secret_years or any(term.is_confidential for term in category.terms)
    return paragraph(
        "The figures were checked for completeness, for wrong units, for consistency between pollutants and between "
        "years, and against the Guidebook's intervals where it has any.",
        "They were not set against the rest of the national inventory, which was not at hand." * (not has_national),
        f"What the checks raised is discussed {' and '.join(places)}." if places else "",
        "No check raised a warning." * (not places and not is_secret),
        significance,
        "Findings that would tell something of confidential production are not shown." * bool(is_secret),
    )


def _as_table(rows: list[FindingRow]) -> Table:
    lines = [
        [
            CHECK_WORDS[check].fault,
            labels(row.pollutant for row in own if row.pollutant) or "All",
            span or "All",
            explanation or _UNEXPLAINED,
        ]
        for (check, explanation, span), own in group_by(
            rows, lambda row: (row.check, row.explanation, years(row.years))
        ).items()
    ]
    return Table(["Finding", "Pollutants", "Years", "Explanation"], lines, "l")


def quality_checks(
    category: Category,
    words: FindingWords,
    findings: Sequence[FindingRow],
    facilities: Sequence[Facility],
    implied_factors: Sequence[ImpliedFactor],
    national_shares: Sequence[NationalShare],
    gases: Sequence[GreenhouseGas],
) -> QualityChecks:
    told = _worth_telling(findings, facilities)
    found, has_gases = _by_pollutant(told), any(not row.facility_id for row in gases)
    sections: dict[str, list[FindingRow]] = {name: [] for name in _CHECKS_OF_SECTION}
    sections |= group_by(found, lambda row: _section(category, row, has_gases))
    paragraphs = {name: list(_paragraphs(words, rows)) for name, rows in sections.items()}
    paragraphs["recalculations"] = _unexplained_recalculations(words, sections["recalculations"])
    return QualityChecks(
        findings=paragraphs,
        findings_summary=_summary(category, sections, _significance(told, national_shares), bool(national_shares)),
        factors_against_defaults=against_defaults(
            implied_factors, [row for row in found if row.check in _AGAINST_DEFAULTS]
        ),
        checks=_as_table(found),
    )
