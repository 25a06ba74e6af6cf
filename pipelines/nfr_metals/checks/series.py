"""Whether the figures are consistent from year to year, and from submission to submission."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.judgements import above, follows_production, is_method_break, jumps
from nfr_metals.checks.one_cause import POLLUTANTS, SharedFinding
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import Remedies, YearOfSeries, setting
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows, View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks, Settings
from nfr_metals.schemas.tables.analysis import ImpliedFactor, Recalculation
from nfr_metals.schemas.tables.emissions import Contribution, Emission, SpliceRatio
from nfr_metals.schemas.tables.ghg import NationalCo2, co2_method_in_words
from nfr_metals.schemas.tables.production import Production
from nfr_metals.wording import apart, factor, figure

_IF_REAL = "If the step is real, explain it in notes."


@dataclass
class Steps(View):
    emissions: Sequence[Emission]
    national_co2: Sequence[NationalCo2]
    production: Sequence[Production]
    implied_factors: Sequence[ImpliedFactor]
    terms: Rows[Contribution]

    def _figures(self) -> Iterator[YearOfSeries]:
        production = group_by(self.production, lambda row: (row.year, row.nfr))
        implied_factors = {(row.year, row.nfr, row.pollutant): row for row in self.implied_factors}
        capped = {(row.year, row.nfr, row.pollutant) for row in self.terms.where(pc.field("kind") == "capped")}
        for row in self.emissions:
            if row.value is not None:
                implied = implied_factors.get((row.year, row.nfr, row.pollutant))
                yield YearOfSeries(
                    year=row.year,
                    nfr=row.nfr,
                    pollutant=row.pollutant,
                    value=row.value,
                    unit=row.unit,
                    method=f"Tier {row.tier}" if row.tier else "your estimate",
                    activity_t=implied.activity_t if implied else None,
                    implied_g_per_t=implied.implied_g_per_t if implied else None,
                    production=production.get((row.year, row.nfr), []),
                    is_capped=(row.year, row.nfr, row.pollutant) in capped,
                )
        for co2 in self.national_co2:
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

    @cached_property
    def pairs(self) -> list[tuple[YearOfSeries, YearOfSeries]]:
        """Each figure that is a number, with that of the year after it."""
        all_series = group_by(self._figures(), lambda row: (row.nfr, row.pollutant)).values()
        return [(old, new) for series in all_series for old, new in pairwise(series) if new.year == old.year + 1]


def _jump(old: YearOfSeries, new: YearOfSeries, remedies: Remedies, limits: Checks) -> Finding:
    was, now = (f"{words} {new.unit}" for words in apart(old.value, new.value, 3))
    opening, advice = "", remedies.for_method(old, new) + remedies.for_production(old, new)
    if follows_production(old.value, new.value, old.activity_t, new.activity_t, limits):
        old_t, new_t = apart(old.activity_t or 0, new.activity_t or 0, 3)
        opening = f"Production goes from {old_t} t in {old.year} to {new_t} t in {new.year}."
    closing = _IF_REAL if advice else "Check both years, or explain the step in notes."
    step = f"It goes from {was} in {old.year} to {now} in {new.year}."
    message = " ".join(filter(None, [step, opening, *advice, closing]))
    if new.pollutant == "CO2":
        # It is no pollutant of Annex I, and unlike those it may be confidential.
        return Finding("series-jump", message, new.year, new.nfr, new.pollutant, is_step=True)
    return SharedFinding(
        "series-jump",
        message,
        new.year,
        new.nfr,
        new.pollutant,
        is_step=True,
        opening=opening,
        heading=f"{POLLUTANTS} jump from {old.year} to {new.year}.",
        detail=f"{was} to {now}",
        advice=tuple(advice),
        closing=closing,
    )


@check
def series_jump(steps: Steps, remedies: Remedies, limits: Checks) -> Iterator[Finding]:
    for old, new in steps.pairs:
        if jumps(old.value, new.value, limits):
            yield _jump(old, new, remedies, limits)


def _method(row: YearOfSeries) -> str:
    """For CO2, the default for a total is another method than the defaults of the processes."""
    if row.pollutant != "CO2":
        return row.method
    return "the factor for a total" if row.method == "default" and row.is_total else co2_method_in_words(row.method)


@check
def method_break(steps: Steps, remedies: Remedies, limits: Checks) -> Iterator[Finding]:
    for old, new in steps.pairs:
        methods = _method(old), _method(new)
        if is_method_break(*methods, old.implied_g_per_t, new.implied_g_per_t, limits):
            before, after = apart(old.implied_g_per_t or 0, new.implied_g_per_t or 0, 3, factor)
            advice = remedies.for_method(old, new)
            message = (
                f"From {methods[0]} in {old.year} to {methods[1]} in {new.year}, the implied factor goes from "
                f"{before} to {after}."
            )
            remedy = " ".join([*advice, _IF_REAL]) if advice else "Use one method, or explain the break in notes."
            yield Finding("method-break", message, new.year, new.nfr, new.pollutant, remedy=remedy, is_step=True)


@check
def splice_ratios_differ(
    ratios: Sequence[SpliceRatio], terms: Rows[Contribution], settings: Settings
) -> Iterator[Finding]:
    """Their mean then fits none of the years, as where a plant was fitted with a filter during the overlap."""
    spliced = {(term.nfr, term.pollutant, term.process) for term in terms.where(pc.field("is_spliced"))}
    for (nfr, pollutant, process), rows in group_by(ratios, lambda row: (row.nfr, row.pollutant, row.process)).items():
        by_year = {row.year: row.ratio for row in rows if row.ratio is not None}
        subject, words = "ratio of Tier 3 to the lower tier", {year: figure(ratio) for year, ratio in by_year.items()}
        if not by_year:
            by_year = {row.year: row.factor_g_per_t for row in rows if row.factor_g_per_t is not None}
            subject, words = "Tier 3 factor", {year: factor(value) for year, value in by_year.items()}
        if (nfr, pollutant, process) in spliced and by_year and above(max(by_year.values()), 2 * min(by_year.values())):
            low, high = min(by_year, key=by_year.__getitem__), max(by_year, key=by_year.__getitem__)
            remedy = "Set " + setting("splice_years", nfr) + " to the years that resemble the spliced ones."
            if settings.of(nfr).splice_years:
                remedy = "Keep only the years that resemble the spliced ones in splice_years, or explain it in notes."
            message = (
                f"In the overlap, the {subject} ({process}) is {words[low]} in {low} and "
                f"{words[high]} in {high}, so its mean says little about the spliced years. {remedy}"
            )
            yield Finding("method-break", message, min(by_year), nfr, pollutant, last_year=max(by_year))


def _both_as_reported(row: Recalculation) -> tuple[str, str]:
    old, new = apart(row.previous or 0, row.current or 0, 3)
    return row.previous_notation or f"{old} {row.unit}", row.current_notation or f"{new} {row.unit}"


@check
def recalculation(recalculations: Sequence[Recalculation], limits: Checks) -> Iterator[Finding]:
    limit = limits.recalculation_pct / 100
    for row in recalculations:
        is_rescoped = (row.previous is None) != (row.current is None)
        if is_rescoped or above(abs(row.difference), limit * abs(row.previous or 0)):
            old, new = _both_as_reported(row)
            change = f" ({wording.percent(row.difference_pct / 100, True)})" if row.difference_pct else ""
            message = f"{row.year} moved from {old} to {new}{change}. {row.reason} Explain it in notes."
            yield Finding.about(row, "recalculation", message, cause=row.split, size=abs(row.difference_pct or 0))
