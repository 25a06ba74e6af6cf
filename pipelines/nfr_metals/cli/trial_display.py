"""What `try` prints."""

from collections.abc import Sequence
from pathlib import Path

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.cli import display
from nfr_metals.cli.terminal import show_table
from nfr_metals.faults import printable
from nfr_metals.ingest.what_if import WhatIf
from nfr_metals.schemas.records import group_by
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.moved_projections import ProjectionChanges
from nfr_metals.tasks.summary import by_check
from nfr_metals.tasks.trial import CategoryYears, Change, Comparison, Trial
from nfr_metals.wording import counted, figure, listed, percent, spans

_MOST_WARNINGS, _MOST_SERIES = 10, 12


def _warnings(trial: Trial, comparison: Comparison) -> None:
    new, reworded, gone = comparison.new_warnings, comparison.reworded_warnings, comparison.gone_warnings
    print(f"\n{counted(len(new), 'new warning')}:" if new else "\nNo new warning.")
    display.list_findings(new, _MOST_WARNINGS)
    if reworded:
        print(f"{counted(len(reworded), 'warning')} with other figures than before:")
        display.list_findings(reworded, 3)
    if gone:
        print(f"{counted(len(gone), 'warning')} gone or explained: {by_check(gone)}.")
    print(f"In all, {counted(len(unexplained(trial.findings)), 'warning')} without an explanation.")


def _line(series: Sequence[Change], cause: int, has_shares: bool) -> list[str]:
    largest = series[0]
    share = "" if largest.national_share is None else percent(largest.national_share)
    return [
        f"{largest.nfr} {largest.pollutant} {largest.year}",
        *largest.before_and_after,
        largest.unit,
        largest.in_per_cent,
        *([share + (" *" if largest.is_significant else "  ")] if has_shares else []),
        str(len(series)),
        str(cause),
    ]


def _largest(changes: Sequence[Change]) -> None:
    """A cause is a sentence, and often serves several pollutants. So the causes follow the table, by number."""
    by_series = list(group_by(changes, lambda change: (change.nfr, change.pollutant)).values())
    shown, has_shares = by_series[:_MOST_SERIES], any(change.national_share is not None for change in changes)
    causes = list(dict.fromkeys(series[0].reason for series in shown))
    header = ["Figure", "Before", "After", "Unit", "Change", *["Of nation"] * has_shares, "Years", "Cause"]
    lines = [_line(series, causes.index(series[0].reason) + 1, has_shares) for series in shown]
    title = f"The largest change of each series ({len(shown)} of {len(by_series)} series)"
    show_table(title, header, lines, (1, 2, *range(4, len(header))))
    for number, cause in enumerate(causes, 1):
        print(f"{number}: {printable(cause)}")


def _significance(changes: Sequence[Change], limit_pct: float) -> None:
    limit = f"{figure(limit_pct)} % of the national total"
    unknown = [change for change in changes if change.is_significant is None]
    if len(unknown) == len(changes):
        print(f"\nWhether a change is significant ({limit}) is not known, as the table national gives no total.")
        return
    if significant := [change for change in changes if change.is_significant]:
        pollutants = listed(dict.fromkeys(change.pollutant for change in significant))
        print(f"\nSignificant (*), at {limit} or more: {counted(len(significant), 'change')}, in {pollutants}.")
    else:
        print(f"\nNot significant: all stay under {limit}. The largest is {percent(changes[0].national_share or 0)}.")
    if borrowed := {change.total_year for change in changes if change.total_year not in (None, change.year)}:
        print(f"For a year that national lacks, its total of {spans(filter(None, borrowed))} is used.")
    if unknown:
        pollutants = listed(dict.fromkeys(change.pollutant for change in unknown))
        print(f"This is not known for {counted(len(unknown), 'change')} in {pollutants}: national has no total.")


def _category_years(pairs: CategoryYears) -> str:
    by_category = group_by(sorted(pairs), lambda pair: pair[0])
    return "; ".join(f"{nfr} in {spans(year for _, year in own)}" for nfr, own in by_category.items())


def _moves(trial: Trial, comparison: Comparison) -> None:
    changes, compared = comparison.changes, counted(comparison.compared_count, "figure")
    if changes:
        years = spans(change.year for change in changes)
        print(f"\n{len(changes):,} of {compared} {'moves' if len(changes) == 1 else 'move'}, in {years}.")
        _largest(changes)
        _significance(changes, trial.settings.checks.significance_pct)
    else:
        print(f"\nNone of the {compared} that both sides have moves.")
    if comparison.dropped:
        print(f"No longer in the inventory: {_category_years(comparison.dropped)}.")
    if comparison.added:
        print(f"New in the inventory, so there is nothing to compare with: {_category_years(comparison.added)}.")
        if any(year == trial.settings.last_year for _, year in comparison.added):
            display.last_year(trial.settings, trial.emissions)


def _projections(changes: ProjectionChanges) -> None:
    by_series = group_by(changes.moved, lambda change: (change.now.nfr, change.now.pollutant))
    largest = [(series[0].before, series[0].now) for series in by_series.values()][:_MOST_SERIES]
    if largest:
        lines = [
            [
                f"{now.nfr} {now.pollutant} {now.year} {now.scenario}",
                *(row.notation or figure(row.value or 0) for row in (before, now)),
                now.unit,
            ]
            for before, now in largest
        ]
        title = f"Projected figures that move: {len(changes.moved):,}. The largest of {len(lines)} series"
        show_table(title, ["Figure", "Before", "After", "Unit"], lines, (1, 2))
    if changes.added_count:
        print(f"Newly projected: {counted(changes.added_count, 'figure')}.")
    if changes.dropped_count:
        print(f"No longer projected: {counted(changes.dropped_count, 'figure')}.")


def show(trial: Trial, what_if: WhatIf, out: Path) -> None:
    if not trial.comparison:
        print(f"No run is published in {display.short(out)}, so there is none to compare with.")
        display.last_year(trial.settings, trial.emissions)
        display.findings(trial.findings, _MOST_WARNINGS)
        if len(trial.recalculations):
            print("\nAgainst the previous submission:")
            display.changes(trial.recalculations)
        return
    if what_if:
        print(f"With {printable(str(what_if))}, against the folder as it stands.")
    else:
        print(f"The folder as it stands, against the run published in {display.short(out)}.")
    _warnings(trial, trial.comparison)
    _moves(trial, trial.comparison)
    _projections(trial.comparison.projections)
    if trial.settings.grid.years:
        print("The cells of the grid are not compared.")


def where_saved(saved: Outputs | None) -> None:
    if not saved:
        print("\nNothing was written. --save DIR writes all changes and findings as tables.")
        return
    print(
        f"\nAll changes and findings: recalculations.csv and findings.csv in {display.short(saved.folder / 'tables')}"
    )
