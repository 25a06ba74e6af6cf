"""Whether the figures are consistent from year to year, and from submission to submission."""

from collections.abc import Iterator
from itertools import pairwise

from nfr_metals import wording
from nfr_metals.checks.registry import about, above, check
from nfr_metals.compute.engine import Calculation
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.wording import factor, figure


def _consecutive(calculation: Calculation) -> Iterator[tuple[Row, Row, Row | None, Row | None]]:
    """Two years' figures that are both numbers, and their implied factors."""
    implied = {(row.year, row.nfr, row.pollutant): row for row in calculation.rows("implied_factors")}
    for key, series in grouped(calculation.rows("emissions"), "nfr", "pollutant").items():
        for old, new in pairwise(series):
            if old.value is not None and new.value is not None and new.year == old.year + 1:
                yield old, new, implied.get((old.year, *key)), implied.get((new.year, *key))


def _jumps(old: float, new: float, limit: float) -> bool:
    return old != new and not above(min(old, new) * limit, max(old, new))


@check
def series_jump(calculation: Calculation) -> Iterator[Finding]:
    limit = calculation.settings.checks.jump_factor
    by_production: dict[tuple[int, str, float, float], list[str]] = {}
    for old, new, was, now in _consecutive(calculation):
        if not _jumps(old.value, new.value, limit):
            continue
        if (
            was
            and now
            and _jumps(was.activity_t, now.activity_t, limit)
            and not _jumps(was.implied_g_per_t, now.implied_g_per_t, limit)
        ):
            by_production.setdefault((new.year, new.nfr, was.activity_t, now.activity_t), []).append(new.pollutant)
        else:
            message = (
                f"It goes from {figure(old.value)} {new.unit} in {old.year} to {figure(new.value)} {new.unit} in "
                f"{new.year}. Check both years, or explain the step in notes."
            )
            yield about(new, "series-jump", message, cause=str(new.year))
    for (year, nfr, old_t, new_t), names in by_production.items():
        message = (
            f"Production goes from {figure(old_t)} t in {year - 1} to {figure(new_t)} t in {year}, and "
            f"{wording.listed(names)} with it. Check both amounts, or explain the step in notes."
        )
        yield Finding("series-jump", message, year, nfr, names[0] if len(names) == 1 else "", cause=str(year))


@check
def method_break(calculation: Calculation) -> Iterator[Finding]:
    limit = calculation.settings.checks.method_break_pct / 100
    for old, new, was, now in _consecutive(calculation):
        if was and now and old.tier != new.tier:
            before, after = was.implied_g_per_t, now.implied_g_per_t
            if above(abs(after - before), limit * before):
                message = (
                    f"From Tier {old.tier} in {old.year} to Tier {new.tier} in {new.year}, the implied factor goes "
                    f"from {factor(before)} to {factor(after)}. Use one method, splice, or explain the break in notes."
                )
                yield about(new, "method-break", message, cause=str(new.year))


@check
def recalculation(calculation: Calculation) -> Iterator[Finding]:
    limit = calculation.settings.checks.recalculation_pct / 100
    for row in calculation.where("recalculations", "reason <> ''"):
        rescoped = (row.previous is None) != (row.current is None)
        if rescoped or (row.previous is not None and above(abs(row.difference), limit * abs(row.previous))):
            old = row.previous_notation or f"{figure(row.previous)} {row.unit}"
            new = row.current_notation or f"{figure(row.current)} {row.unit}"
            change = f" ({wording.percent(row.difference_pct / 100, True)})" if row.difference_pct else ""
            message = f"{row.year} moved from {old} to {new}{change}. {row.reason} Explain it in notes."
            yield about(row, "recalculation", message, cause=row.split, size=abs(row.difference_pct or 0))
