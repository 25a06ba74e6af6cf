"""What the previous submission had already: which findings are inherited from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from nfr_metals.checks.judgements import above, jumps
from nfr_metals.checks.one_cause import SharedFinding
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import ImpliedFactor, Recalculation
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import PreviousFinding

Run = Sequence[Finding]
"""The findings of one cause in consecutive years, in their order."""

_SAME_WITHIN = 0.001
_SHOWN_BY_FIGURES = frozenset(
    {
        "dust-order",
        "factor-outside-interval",
        "factor-scope",
        "implausible",
        "included-elsewhere",
        "incomplete",
        "key-category-tier-1",
        "metals-exceed-dust",
        "method-break",
        "series-jump",
        "unit-slip",
    }
)
"""Whoever accepted the figures could have seen these, even if no finding said so then."""
_BEYOND_FIGURES = ("emission-without-place", "held-at-base-year", "projected-part-above-whole")
"""These kinds are about the grid and the projections, which a submission's figures say nothing of."""


def _named(finding: Finding) -> list[str]:
    """The pollutants whose figures it is about. None stands for all of its category."""
    return [name for name in (finding.pollutants or finding.pollutant).split("+") if name]


def _is_same(row: Recalculation) -> bool:
    if row.previous is None or row.current is None:
        return row.previous_notation == row.current_notation
    return not above(abs(row.current - row.previous), _SAME_WITHIN * abs(row.previous))


def _is_same_finding(old: PreviousFinding, run: Run) -> bool:
    """`old` has the same check, category and plant."""
    first = run[0]
    is_joined = isinstance(first, SharedFinding) and not old.pollutant
    if not old.status:
        is_alike = old.pollutant == first.pollutant or (is_joined and first.is_step)
    elif old.kind != first.kind:
        return False
    elif not first.year or first.check == "ignored-input":
        # Only the words tell one unused file or row from another.
        is_alike = old.pollutant == first.pollutant and any(finding.message in old.message for finding in run)
    else:
        is_alike = old.pollutant == first.pollutant or (is_joined and first.pollutant in old.pollutants.split("+"))
    if not (old.year and first.year):
        return is_alike
    last_year = run[-1].last_year or run[-1].year or first.year
    return is_alike and old.year <= last_year and first.year <= (old.last_year or old.year)


@dataclass
class PreviousSubmission(View):
    settings: Settings
    recalculations: Sequence[Recalculation]
    emissions: Sequence[Emission]
    implied_factors: Sequence[ImpliedFactor]
    findings: Sequence[PreviousFinding]

    @cached_property
    def _compared(self) -> dict[tuple[int, str], list[Recalculation]]:
        """By year and category. A blank category is all of them."""
        by_category = group_by(self.recalculations, lambda row: (row.year, row.nfr))
        return by_category | group_by(self.recalculations, lambda row: (row.year, ""))

    @cached_property
    def _not_estimated(self) -> set[tuple[int, str, str]]:
        return {(row.year, row.nfr, row.pollutant) for row in self.emissions if row.notation == "NE"}

    @cached_property
    def _factors(self) -> dict[tuple[int, str], list[ImpliedFactor]]:
        return group_by(self.implied_factors, lambda row: (row.year, row.nfr))

    @cached_property
    def _findings(self) -> dict[tuple[str, str, str], list[PreviousFinding]]:
        return group_by(self.findings, lambda row: (row.check, row.nfr, row.facility_id))

    def _figures(self, finding: Finding, year: int) -> list[Recalculation]:
        names = _named(finding)
        return [row for row in self._compared.get((year, finding.nfr), []) if not names or row.pollutant in names]

    def _is_unchanged(self, finding: Finding, year: int) -> bool:
        """A figure that the submission lacked was not estimated."""
        figures = self._figures(finding, year)
        lacking = set(_named(finding)) - {row.pollutant for row in figures}
        return all(map(_is_same, figures)) and all((year, finding.nfr, name) in self._not_estimated for name in lacking)

    def same_findings(self, run: Run) -> list[PreviousFinding]:
        """The rows in which the frozen submission had this finding."""
        alike = self._findings.get((run[0].check, run[0].nfr, run[0].facility_id), [])
        return [old for old in alike if _is_same_finding(old, run)]

    def departs_in(self, run: Run, since: int) -> int | None:
        """The first year after `since` in which an implied factor has doubled or halved from that year's."""
        first, names = run[0], _named(run[0])
        then = {row.pollutant: row.implied_g_per_t for row in self._factors.get((since, first.nfr), [])}
        for year in range(since + 1, max(run[-1].years, default=0) + 1):
            for row in self._factors.get((year, first.nfr), []):
                is_own = row.pollutant in then and (not names or row.pollutant in names)
                if is_own and jumps(then[row.pollutant], row.implied_g_per_t, self.settings.checks):
                    return year
        return None

    def has_doubled_or_halved(self, finding: Finding) -> bool:
        """Whether the figure of a finding on one pollutant is now quite another one."""
        figures = (row for year in finding.years if finding.pollutant for row in self._figures(finding, year))
        return any(
            row.previous and row.current is not None and jumps(row.previous, row.current, self.settings.checks)
            for row in figures
        )

    def inherited(self, run: Run) -> list[Finding]:
        """Those of the run that are. A finding without a year is about all years."""
        first = run[0]
        years = {year for finding in run for year in finding.years} or set(self.settings.years)
        submitted = {year for year in years if (year, first.nfr) in self._compared}
        if not submitted or (first.is_step and submitted != years):
            return []
        for finding in run:
            if not all(self._is_unchanged(finding, year) for year in submitted.intersection(finding.years or years)):
                return []
        is_shown = first.check in _SHOWN_BY_FIGURES and first.kind not in _BEYOND_FIGURES
        if not is_shown and not self.same_findings(run):
            return []
        new_from = self.departs_in(run, max(submitted))
        return [finding for finding in run if not new_from or new_from > finding.years[-1]]
