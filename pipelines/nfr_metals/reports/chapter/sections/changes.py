"""The changes between two submissions in words and tables, for the recalculations and for a resubmission."""

import math
from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table
from nfr_metals.reports.chapter.phrases import (
    alike,
    change,
    counted,
    in_order,
    in_words,
    label,
    labels,
    percent,
    years,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Recalculation

_MOST_SHOWN = 10
_ROUNDING_PCT, _NOISE_PCT = 0.1, 1e-5


def changed(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """A figure that is taken over from a submission agrees with it to nine digits, and that is no change."""
    return [row for row in rows if row.reason and not 0 < abs(row.difference_pct or 0) < _NOISE_PCT]


def _size(row: Recalculation) -> float:
    """The ratio of the larger figure to the smaller, so that a halving ranks with a doubling."""
    low, high = sorted([row.previous or 0, row.current or 0])
    return round(high / low, 9) if low else float("inf")


def _revised(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """The numbers that became other numbers."""
    return [row for row in changed(rows) if row.previous is not None and row.current is not None and row.difference]


def largest_changes(rows: Sequence[Recalculation]) -> list[Recalculation]:
    """Each pollutant's largest rise and largest fall, the largest first. Rounding is left out."""
    extremes = [
        max(reversed(own), key=_size)
        for own in group_by(_revised(rows), lambda row: (row.pollutant, row.difference > 0)).values()
    ]
    ranked = sorted(extremes, key=lambda row: -_size(row))
    return [row for row in ranked if _size(row) > 1 + _ROUNDING_PCT / 100][:_MOST_SHOWN]


def has_cause(row: Recalculation) -> bool:
    """Whether the cause of at least a part of the change is known."""
    return not (row.unattributed and math.isclose(row.unattributed, row.difference))


def counts(category: Category, rows: Sequence[Recalculation]) -> Iterator[str]:
    numbers = [row for row in rows if row.previous is not None and row.current is not None]
    revised, limit = _revised(rows), category.settings.checks.recalculation_pct
    if not revised:
        if not changed(rows):
            yield f"None {'of the others ' * bool(withheld(rows))}has changed."
        elif numbers:
            yield "No figure that is a number in both has changed."
        return
    opening = f"Of the {counted(len(numbers), 'figure')} with a number in both, {in_words(len(revised))} changed"
    if len(revised) == len(numbers):
        opening = "Every figure with a number in both changed"
    if not (largest := largest_changes(rows)):
        yield f"No figure with a number in both has changed by more than {percent(_ROUNDING_PCT / 100)}."
        return
    large = sum(row.difference_pct is None or abs(row.difference_pct) > limit for row in revised)
    how_many = "none of them " if not large else "" if large == len(revised) else f"{in_words(large)} of them "
    yield f"{opening}, {how_many}by more than {percent(limit / 100)}."
    row, unit = largest[0], category.unit(largest[0].pollutant)
    old, new = wording.apart((row.previous or 0) * unit.per_annex_unit, (row.current or 0) * unit.per_annex_unit)
    pct = "" if row.difference_pct is None else f" ({change(row.difference_pct)})"
    yield (
        f"The largest change is that of {label(row.pollutant)} in {row.year}, "
        f"from {old} to {new}\u00a0{unit.name}{pct}."
    )


def withheld(rows: Sequence[Recalculation]) -> str:
    secret = [row for row in rows if row.difference is None]
    what = f"{labels(row.pollutant for row in secret)} in {years(row.year for row in secret)}"
    return f"The comparison of {what} is confidential." if secret else ""


def _key(notation: str) -> str:
    return f"{notation} ({NOTATION_KEYS[notation]})" if notation else "a number"


def key_changes(rows: Sequence[Recalculation]) -> Iterator[Md]:
    rekeyed = [row for row in changed(rows) if row.previous_notation != row.current_notation]
    # The numbers that were gained or lost come first.
    groups = group_by(
        rekeyed,
        lambda row: (bool(row.current_notation and row.previous_notation), row.previous_notation, row.current_notation),
    )
    for (_, old, new), own in sorted(groups.items()):
        by_pollutant = group_by(own, lambda row: row.pollutant)
        spans = alike({name: years(row.year for row in same) for name, same in by_pollutant.items()})
        where = "; ".join(f"{labels(names)} in {span}" for span, names in spans.items())
        yield Md(f"From {_key(old)} to {_key(new)}: {where}.")


def largest_table(category: Category, compared: Sequence[Recalculation]) -> Table:
    rows = largest_changes(compared)
    has_causes = any(map(has_cause, rows))
    lines = [
        [
            label(row.pollutant),
            row.year,
            (unit := category.unit(row.pollutant)).name,
            unit.amount(row.previous, 4),
            unit.amount(row.current, 4),
            change(row.difference_pct),
            *[row.reason if has_cause(row) else "Not known."] * has_causes,
        ]
        for row in rows
    ]
    return Table(
        ["Pollutant", "Year", "Unit", "Previous", "Current", "Change", *["Cause"] * has_causes], lines, "lllrrrl"
    )


def ranges_table(rows: Sequence[Recalculation]) -> Table:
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
