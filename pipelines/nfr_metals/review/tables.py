"""The tables that `review` publishes. Each has the Party in its first column."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import pyarrow as pa

from nfr_metals.review.category_years import CategoryYear
from nfr_metals.review.party import PartyReview
from nfr_metals.review.questions import PartyFinding
from nfr_metals.review.reproduction import Fit
from nfr_metals.schemas.records import declaration, to_table
from nfr_metals.schemas.tables.analysis import ImpliedFactor, KeyCategory
from nfr_metals.schemas.tables.findings import FindingRow

Record = TypeVar("Record")


@dataclass(frozen=True)
class Method:
    """A row of methods.csv; docs/review.md describes the columns."""

    country: str
    year: int
    nfr: str
    method: str
    tables: str
    activity_t: float | None
    activity_basis: str
    primary_t: float | None
    secondary_t: float | None
    agree: str
    differ: str
    equal_tables: str
    compared_with: str


def _ratio_words(ratio: float) -> str:
    """With the digits that it takes to tell it from 1."""
    rounded = float(f"{ratio:.3g}" if abs(ratio - 1) > 0.01 else f"{ratio:.4f}")
    return f"{rounded:g}"


def differing_words(fit: Fit) -> str:
    return "; ".join(f"{name} {_ratio_words(ratio)}" for name, ratio in fit.differing.items())


def _method(country: str, one: CategoryYear) -> Method:
    best, activity = next(iter(one.fits), None), one.activity
    by_process = {part.table.process: part.activity_t for part in one.fit.parts} if one.fit else {}
    return Method(
        country=country,
        year=one.year,
        nfr=one.nfr,
        method=one.method,
        tables=best.tables if best else "",
        activity_t=activity.amount_t if activity else None,
        activity_basis=activity.basis if activity else "",
        primary_t=by_process.get("primary"),
        secondary_t=by_process.get("secondary"),
        agree="; ".join(best.agreeing) if best else "",
        differ=differing_words(best) if best else "",
        equal_tables="; ".join(fit.tables for fit in one.fits[1:]),
        compared_with="+".join(part.table.number for part in activity.parts) if activity else "",
    )


def _with_country(record: type[Record], rows: Iterable[tuple[str, Record]]) -> pa.Table:
    pairs = list(rows)
    table = to_table(record, [row for _, row in pairs]).select(declaration(record).published_columns)
    return table.add_column(0, "country", pa.array([country for country, _ in pairs], pa.string()))


def review_tables(parties: Sequence[PartyReview], findings: Sequence[PartyFinding]) -> dict[str, pa.Table]:
    factors = [
        (party.country, row)
        for party in parties
        for row in sorted(party.implied_factors, key=lambda row: (row.year, row.nfr))
    ]
    ranks = [(party.country, row) for party in parties for row in party.key_categories]
    return {
        "findings": _with_country(FindingRow, ((finding.country, finding.row) for finding in findings)),
        "methods": to_table(Method, (_method(party.country, one) for party in parties for one in party.years)),
        "implied_factors": _with_country(ImpliedFactor, factors),
        "key_categories": _with_country(KeyCategory, ranks),
    }
