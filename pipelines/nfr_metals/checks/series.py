"""Whether the figures are consistent from year to year, and from submission to submission."""

from collections.abc import Iterator
from itertools import pairwise

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.judgements import jumps
from nfr_metals.checks.registry import above, check
from nfr_metals.checks.remedies import YearOfSeries, method_remedies, production_remedies
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import ImpliedFactor, Recalculation
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.ghg import NationalCo2, co2_method_in_words
from nfr_metals.schemas.tables.production import Production
from nfr_metals.wording import factor, figure


def _figures(tables: Tables) -> Iterator[YearOfSeries]:
    production = group_by(tables.records(Production), lambda row: (row.year, row.nfr))
    implied_factors = {(row.year, row.nfr, row.pollutant): row for row in tables.records(ImpliedFactor)}
    capped = {(row.year, row.nfr, row.pollutant) for row in tables.records(Contribution, pc.field("kind") == "capped")}
    for row in tables.records(Emission):
        if row.value is not None:
            implied = implied_factors.get((row.year, row.nfr, row.pollutant))
            yield YearOfSeries(
                year=row.year,
                nfr=row.nfr,
                pollutant=row.pollutant,
                value=row.value,
                unit=row.unit,
                method=f"Tier {row.tier}",
                activity_t=implied.activity_t if implied else None,
                implied_g_per_t=implied.implied_g_per_t if implied else None,
                production=production.get((row.year, row.nfr), []),
                is_capped=(row.year, row.nfr, row.pollutant) in capped,
            )
    for co2 in tables.records(NationalCo2):
        yield YearOfSeries(
            year=co2.year,
            nfr=co2.nfr,
            pollutant="CO2",
            value=co2.value_t,
            unit="t",
            method=co2.method,
            activity_t=co2.activity_t,
            implied_g_per_t=1e6 * co2.value_t / co2.activity_t if co2.activity_t else None,
            production=production.get((co2.year, co2.nfr), []),
        )


def _consecutive(tables: Tables) -> Iterator[tuple[YearOfSeries, YearOfSeries]]:
    for series in group_by(_figures(tables), lambda row: (row.nfr, row.pollutant)).values():
        yield from ((old, new) for old, new in pairwise(series) if new.year == old.year + 1)


def _advice(remedies: list[str], otherwise: str) -> str:
    return " ".join([*remedies, "If the step is real, explain it in notes."]) if remedies else otherwise


def _follows_production(old: YearOfSeries, new: YearOfSeries, limits: Checks) -> bool:
    if not (old.activity_t and new.activity_t and old.implied_g_per_t and new.implied_g_per_t):
        return False
    return jumps(old.activity_t, new.activity_t, limits) and not jumps(old.implied_g_per_t, new.implied_g_per_t, limits)


def _figure_jump(tables: Tables, old: YearOfSeries, new: YearOfSeries) -> Finding:
    remedies = method_remedies(tables, old, new) + production_remedies(tables, old, new)
    message = (
        f"It goes from {figure(old.value)} {new.unit} in {old.year} to {figure(new.value)} {new.unit} in {new.year}. "
        f"{_advice(remedies, 'Check both years, or explain the step in notes.')}"
    )
    return Finding.about(new, "series-jump", message, cause=str(new.year))


def _production_jump(tables: Tables, steps: list[tuple[YearOfSeries, YearOfSeries]]) -> Finding:
    old, new = steps[0]
    names = [later.pollutant for _, later in steps]
    advice = _advice(production_remedies(tables, old, new), "Check both amounts, or explain the step in notes.")
    message = (
        f"Production goes from {figure(old.activity_t or 0)} t in {old.year} to {figure(new.activity_t or 0)} t in "
        f"{new.year}, and {wording.listed(names)} with it. {advice}"
    )
    return Finding("series-jump", message, new.year, new.nfr, names[0] if len(names) == 1 else "", cause=str(new.year))


@check
def series_jump(tables: Tables) -> Iterator[Finding]:
    """The air pollutants that jump only because production does are one finding."""
    limits = tables.settings.checks
    with_production = []
    for old, new in _consecutive(tables):
        if jumps(old.value, new.value, limits):
            if new.pollutant != "CO2" and _follows_production(old, new, limits):
                with_production.append((old, new))
            else:
                yield _figure_jump(tables, old, new)
    for steps in group_by(with_production, lambda step: (step[1].year, step[1].nfr)).values():
        yield _production_jump(tables, steps)


def _method_in_words(row: YearOfSeries) -> str:
    if row.pollutant != "CO2":
        return row.method
    return "the factor for a total" if row.method == "default" and row.is_total else co2_method_in_words(row.method)


@check
def method_break(tables: Tables) -> Iterator[Finding]:
    limit = tables.settings.checks.method_break_pct / 100
    for old, new in _consecutive(tables):
        before, after = old.implied_g_per_t, new.implied_g_per_t
        if before is None or after is None or not above(abs(after - before), limit * before):
            continue
        if _method_in_words(old) != _method_in_words(new):
            advice = _advice(method_remedies(tables, old, new), "Use one method, or explain the break in notes.")
            message = (
                f"From {_method_in_words(old)} in {old.year} to {_method_in_words(new)} in {new.year}, the implied "
                f"factor goes from {factor(before)} to {factor(after)}. {advice}"
            )
            yield Finding.about(new, "method-break", message, cause=str(new.year))


def _as_reported(value: float | None, notation: str, unit: str) -> str:
    return notation if value is None else f"{figure(value)} {unit}"


@check
def recalculation(tables: Tables) -> Iterator[Finding]:
    limit = tables.settings.checks.recalculation_pct / 100
    for row in tables.records(Recalculation, pc.field("reason") != ""):
        is_rescoped = (row.previous is None) != (row.current is None)
        if is_rescoped or (row.previous is not None and above(abs(row.difference), limit * abs(row.previous))):
            old = _as_reported(row.previous, row.previous_notation, row.unit)
            new = _as_reported(row.current, row.current_notation, row.unit)
            change = f" ({wording.percent(row.difference_pct / 100, True)})" if row.difference_pct else ""
            message = f"{row.year} moved from {old} to {new}{change}. {row.reason} Explain it in notes."
            yield Finding.about(row, "recalculation", message, cause=row.split, size=abs(row.difference_pct or 0))
