"""What the calculation took without being told, and how much of a figure rests on it."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Table
from nfr_metals.reports.chapter.phrases import capitalised, percent, years
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.assumptions import KINDS, Assumption


@dataclass(frozen=True)
class Assumptions:
    assumptions: Table


def _line(category: Category, rows: list[Assumption]) -> list[object]:
    shares = [row.share for row in rows if row.share is not None]
    return [
        f"{KINDS[rows[0].kind].taken}.",
        capitalised(category.naming(name for row in rows for name in row.pollutants.split(", "))),
        years(year for row in rows for year in range(row.year, row.last_year + 1)),
        percent(max(shares)) if len(shares) == len(rows) else "C",
    ]


def assumptions(category: Category, rows: Sequence[Assumption]) -> Assumptions:
    by_kind = group_by(rows, lambda row: row.kind)
    lines = [_line(category, by_kind[kind]) for kind in KINDS if kind in by_kind]
    return Assumptions(Table(["Assumption", "Pollutants", "Years", "Largest share"], lines, "lllr"))
