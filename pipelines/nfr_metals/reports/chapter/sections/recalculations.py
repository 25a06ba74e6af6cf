"""Recalculations: what could be compared with the previous submission, what moved most, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    change,
    label,
    labels,
    paragraph,
    years,
)
from nfr_metals.reports.chapter.sections.changes import (
    changed,
    counts,
    key_changes,
    largest_changes,
    largest_table,
    ranges_table,
    withheld,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Recalculation


@dataclass(frozen=True)
class Recalculations:
    has_previous: bool
    previous: str
    compared: bool
    recalculated_years: Md
    recalculation_summary: Md
    key_changes: list[Md]
    largest_recalculations: Table
    causes_unknown: bool
    recalculation_ranges: Table
    recalculations: Table
    reasons: list[Md]


def _comparable(category: Category, rows: Sequence[Recalculation]) -> Iterator[str]:
    common = {row.pollutant for row in rows}
    missing = set(category.reported) - common
    span = years(row.year for row in rows)
    if len(missing) > len(common):
        yield f"Only {labels(common)} could be compared with the previous submission, for {span}."
    else:
        yield f"The figures for {span} could be compared with the previous submission."
    if missing:
        yield f"No previous figures of {labels(missing)} are at hand, so changes in these are not known."


def _of_first_and_last_year(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """The changes of the first and the last common year, or where these have none, of the last year that has."""
    moved = changed(rows)
    common = sorted({row.year for row in rows})
    shown = {*common[:1], *common[-1:]}
    if moved and not any(row.year in shown for row in moved):
        shown.add(moved[-1].year)
    return [row for row in moved if row.year in shown]


def _yearly_table(category: Category, rows: list[Recalculation]) -> Table:
    lines = [
        [
            row.year,
            label(row.pollutant),
            (unit := category.unit(row.pollutant)).name,
            unit.amount(row.previous_notation or ("C" if row.previous is None else row.previous), 4),
            unit.amount(row.current_notation or ("C" if row.current is None else row.current), 4),
            unit.amount(row.difference),
            change(row.difference_pct),
        ]
        for row in rows
    ]
    return Table(["Year", "Pollutant", "Unit", "Previous", "Current", "Difference", "Change"], lines, "lllr")


def recalculations(category: Category, rows: Sequence[Recalculation], previous: str | None) -> Recalculations:
    """`previous` names the previous submission; one that was made elsewhere is ""."""
    shown = _of_first_and_last_year(rows)
    reasons = group_by((row for row in shown if row.reason), lambda row: (row.year, row.reason))
    summary = [*_comparable(category, rows), withheld(rows), *counts(category, rows)] if rows else []
    return Recalculations(
        has_previous=previous is not None,
        previous=previous or "",
        compared=bool(rows),
        recalculated_years=years(row.year for row in changed(rows)),
        recalculation_summary=paragraph(*summary),
        key_changes=list(key_changes(rows)),
        largest_recalculations=largest_table(category, rows),
        causes_unknown=any(row.unattributed for row in largest_changes(rows)),
        recalculation_ranges=ranges_table(rows),
        recalculations=_yearly_table(category, shown),
        reasons=[
            Md(f"{year}, {labels(row.pollutant for row in own)}: {escape(cause)}")
            for (year, cause), own in reasons.items()
        ],
    )
