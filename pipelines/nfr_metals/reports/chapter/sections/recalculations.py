"""Recalculations: what could be compared with the previous submission, what moved most, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    alike,
    change,
    counted,
    in_order,
    in_words,
    label,
    labels,
    paragraph,
    percent,
    years,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Recalculation

_MOST_SHOWN = 10
_ROUNDING_PCT = 0.1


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


def _moved(rows: Sequence[Recalculation]) -> list[Recalculation]:
    return [row for row in rows if row.reason]


def _size(row: Recalculation) -> float:
    """The ratio of the larger figure to the smaller, so that a halving ranks with a doubling."""
    low, high = sorted([row.previous or 0, row.current or 0])
    return round(high / low, 9) if low else float("inf")


def _revised(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """The numbers that became other numbers."""
    return [row for row in _moved(rows) if row.previous is not None and row.current is not None and row.difference]


def largest_changes(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """Each pollutant's largest rise and largest fall, the largest first. Rounding is left out."""
    extremes = [
        max(reversed(own), key=_size)
        for own in group_by(_revised(rows), lambda row: (row.pollutant, row.difference > 0)).values()
    ]
    ranked = sorted(extremes, key=lambda row: -_size(row))
    return [row for row in ranked if _size(row) > 1 + _ROUNDING_PCT / 100][:_MOST_SHOWN]


def _cause(row: Recalculation) -> str:
    return "Not known." if row.unattributed else row.reason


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


def _counts(category: Category, rows: Sequence[Recalculation]) -> Iterator[str]:
    numbers = [row for row in rows if row.previous is not None and row.current is not None]
    revised, limit = _revised(rows), category.settings.checks.recalculation_pct
    if not revised:
        if not _moved(rows):
            yield f"None {'of the others ' * bool(_withheld(rows))}has changed."
        elif numbers:
            yield "No figure that is a number in both has changed."
        return
    changed = f"Of the {counted(len(numbers), 'figure')} with a number in both, {in_words(len(revised))} changed"
    if len(revised) == len(numbers):
        changed = "Every figure with a number in both changed"
    if not (largest := largest_changes(rows)):
        yield f"{changed}, by no more than {percent(_ROUNDING_PCT / 100)}."
        return
    large = sum(row.difference_pct is None or abs(row.difference_pct) > limit for row in revised)
    how_many = "none of them " if not large else "" if large == len(revised) else f"{in_words(large)} of them "
    yield f"{changed}, {how_many}by more than {percent(limit / 100)}."
    row, unit = largest[0], category.unit(largest[0].pollutant)
    old, new = wording.apart((row.previous or 0) * unit.per_annex_unit, (row.current or 0) * unit.per_annex_unit)
    pct = "" if row.difference_pct is None else f" ({change(row.difference_pct)})"
    yield (
        f"The largest change is that of {label(row.pollutant)} in {row.year}, "
        f"from {old} to {new}\u00a0{unit.name}{pct}."
    )


def _key(notation: str) -> str:
    return f"{notation} ({NOTATION_KEYS[notation]})" if notation else "a number"


def _key_changes(rows: Sequence[Recalculation]) -> Iterator[Md]:
    changed = [row for row in _moved(rows) if row.previous_notation != row.current_notation]
    # The numbers that were gained or lost come first.
    groups = group_by(
        changed,
        lambda row: (bool(row.current_notation and row.previous_notation), row.previous_notation, row.current_notation),
    )
    for (_, old, new), own in sorted(groups.items()):
        by_pollutant = group_by(own, lambda row: row.pollutant)
        spans = alike({name: years(row.year for row in same) for name, same in by_pollutant.items()})
        where = "; ".join(f"{labels(names)} in {span}" for span, names in spans.items())
        yield Md(f"From {_key(old)} to {_key(new)}: {where}.")


def _largest_table(category: Category, rows: list[Recalculation]) -> Table:
    has_causes = not all(row.unattributed for row in rows)
    lines = [
        [
            label(row.pollutant),
            row.year,
            (unit := category.unit(row.pollutant)).name,
            unit.amount(row.previous, 4),
            unit.amount(row.current, 4),
            change(row.difference_pct),
            *[_cause(row)] * has_causes,
        ]
        for row in rows
    ]
    return Table(
        ["Pollutant", "Year", "Unit", "Previous", "Current", "Change", *["Cause"] * has_causes], lines, "lllrrrl"
    )


def _ranges(rows: Sequence[Recalculation]) -> Table:
    by_pollutant = group_by(_revised(rows), lambda row: row.pollutant)
    lines = []
    for pollutant in in_order(by_pollutant):
        own = by_pollutant[pollutant]
        changes = [row.difference_pct for row in own if row.difference_pct is not None]
        lines.append(
            [
                label(pollutant),
                years(row.year for row in own),
                change(min(changes, default=None)),
                change(max(changes, default=None)),
            ]
        )
    return Table(["Pollutant", "Years that changed", "Lowest", "Highest"], lines, "llr")


def _of_first_and_last_year(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """The base year and the last common year; and where neither moved, the last year that did."""
    moved = _moved(rows)
    common = sorted({row.year for row in rows})
    shown = {*common[:1], *common[-1:]}
    if moved and not any(row.year in shown for row in moved):
        shown.add(moved[-1].year)
    return [row for row in rows if row.year in shown and (row.reason or row.previous is not None)]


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


def _withheld(rows: Sequence[Recalculation]) -> str:
    secret = [row for row in rows if row.difference is None]
    what = f"{labels(row.pollutant for row in secret)} in {years(row.year for row in secret)}"
    return f"The comparison of {what} is confidential." if secret else ""


def recalculations(category: Category, rows: Sequence[Recalculation], previous: str | None) -> Recalculations:
    """`previous` names the previous submission; one that was made elsewhere is ""."""
    shown = _of_first_and_last_year(rows)
    reasons = group_by((row for row in shown if row.reason), lambda row: (row.year, row.reason))
    summary = [*_comparable(category, rows), _withheld(rows), *_counts(category, rows)] if rows else []
    return Recalculations(
        has_previous=previous is not None,
        previous=previous or "",
        compared=bool(rows),
        recalculated_years=years(row.year for row in _moved(rows)),
        recalculation_summary=paragraph(*summary),
        key_changes=list(_key_changes(rows)),
        largest_recalculations=_largest_table(category, largest_changes(rows)),
        causes_unknown=any(row.unattributed for row in largest_changes(rows)),
        recalculation_ranges=_ranges(rows),
        recalculations=_yearly_table(category, shown),
        reasons=[
            Md(f"{year}, {labels(row.pollutant for row in own)}: {escape(cause)}")
            for (year, cause), own in reasons.items()
        ],
    )
