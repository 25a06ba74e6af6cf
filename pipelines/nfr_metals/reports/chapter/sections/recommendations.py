"""The reviewers' recommendations, and the state of each."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import by_number, in_words, label
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Recommendation

_STATES = ("open", "in progress", "implemented", "rejected")


@dataclass(frozen=True)
class Recommendations:
    recommendations: Table
    recommendations_summary: str


def _text(row: Recommendation) -> Md:
    return Md(f"{label(row.pollutant)}: {escape(row.text)}") if row.pollutant else escape(row.text)


def recommendations(given: Sequence[Recommendation]) -> Recommendations:
    rows = sorted(given, key=lambda row: (_STATES.index(row.status), row.year, row.id))
    states = wording.listed(
        f"{in_words(len(own))} {by_number(len(own), 'is', 'are')} {status}"
        for status, own in group_by(rows, lambda row: row.status).items()
    )
    lines = [[row.id, row.year, _text(row), row.status, row.response or "–"] for row in rows]
    if len(rows) > 1:
        summary = f"Of the {in_words(len(rows))} recommendations on record for this category, {states}."
    elif rows:
        summary = f"One recommendation is on record for this category, and it is {rows[0].status}."
    else:
        summary = "No recommendation from a review is on record for this category."
    return Recommendations(Table(["Id", "First made", "Recommendation", "State", "Response"], lines, "l"), summary)
