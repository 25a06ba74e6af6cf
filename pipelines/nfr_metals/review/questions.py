"""A finding with the amount at stake in it, and how findings of many years and Parties become one ranked list."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from nfr_metals import wording
from nfr_metals.checks.findings_table import finding_rows
from nfr_metals.review.category_years import GIVEN, MEDIAN, Activity
from nfr_metals.review.national import National, in_thresholds
from nfr_metals.review.reproduction import Part
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.findings import FindingRow

_NEGLIGIBLE_THRESHOLDS = 0.01


@dataclass(frozen=True)
class Question:
    finding: Finding
    pollutant: str = ""
    """That of the amount at stake, also where the finding is about several."""
    grams: float | None = None
    year: int | None = None
    """That of the amount, where it is not the finding's."""
    rank_g: float | None = None
    """What ranks it without a national share, where not `grams`: what a figure should be, or the size of a step."""
    is_missing: bool = False
    """The amount is an estimate that the national total lacks."""
    is_asked_once: bool = False
    """Of several runs of years, only the weightiest warns."""


@dataclass(frozen=True)
class PartyFinding:
    country: str
    row: FindingRow
    thresholds: float = 0
    """See `Weight`."""

    @property
    def years(self) -> range:
        return self.row.years


def tables_words(parts: Sequence[Part]) -> str:
    numbers = list(dict.fromkeys(part.table.number for part in parts))
    return f"Table{'s' * (len(numbers) > 1)} {wording.listed(numbers)}"


def production_words(activity: Activity) -> str:
    amount = f"{wording.figure(activity.amount_t)} t"
    if activity.basis == GIVEN:
        return f"the given production of {amount}"
    return f"{'a roughly' if activity.basis == MEDIAN else 'an'} implied production of {amount}"


def _rows_of_one_cause(country: str, questions: list[Question], national: National) -> Iterator[PartyFinding]:
    shares, thresholds = {}, {}
    for question in questions:
        finding = question.finding
        if not finding.year or not question.pollutant:
            continue
        weight = national.weight(question.year or finding.year, question.pollutant, question.grams or 0)
        rank_g = (question.grams or 0) if question.rank_g is None else question.rank_g
        thresholds[finding.year] = in_thresholds(question.pollutant, rank_g)
        if question.grams is not None and weight.national_share is not None:
            share = weight.national_share
            shares[finding.year, finding.nfr, finding.pollutant] = share / (1 + share) if question.is_missing else share
    for row in finding_rows([question.finding for question in questions], shares=shares):
        yield PartyFinding(country, row, max((thresholds.get(year, 0) for year in row.years), default=0))


def _asked_once(runs: list[PartyFinding]) -> Iterator[PartyFinding]:
    main, *others = weightiest_first(runs)
    years = wording.spans(year for other in others for year in other.years)
    yield replace(main, row=replace(main.row, message=f"{main.row.message} The same holds in {years}."))
    yield from (replace(other, row=replace(other.row, severity="info", is_open=False)) for other in others)


def party_findings(country: str, questions: Iterable[Question], national: National) -> Iterator[PartyFinding]:
    """A run of years becomes one row, with the largest weight of its years."""

    def cause(question: Question) -> tuple[str, ...]:
        finding = question.finding
        return finding.check, finding.nfr, finding.pollutant, finding.severity, finding.cause

    for same in group_by(questions, cause).values():
        rows = list(_rows_of_one_cause(country, same, national))
        is_one_question = all(question.is_asked_once and question.finding.severity == "warning" for question in same)
        yield from _asked_once(rows) if is_one_question and len(rows) > 1 else rows


def weightiest_first(findings: Iterable[PartyFinding]) -> list[PartyFinding]:
    """By national share. Without one, by amount, and a step after the rest, since most steps have a plain cause."""
    return sorted(
        findings,
        key=lambda one: (
            one.row.severity != "warning",
            -round(one.row.national_share or 0, 12),
            one.thresholds < _NEGLIGIBLE_THRESHOLDS,
            one.row.check == "series-jump",
            -float(f"{one.thresholds:.9g}"),
            one.country,
            one.row.nfr,
            one.row.pollutant,
            one.row.year or 0,
            one.row.message,
        ),
    )
