"""What a year lacks. All that a category lacks in the same years is one finding, so a new year has one to-do list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from nfr_metals.checks.completeness import needed_production
from nfr_metals.checks.one_cause import POLLUTANTS, SharedFinding
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import setting
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows, View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.ingested import Activity, Estimate, RegisterYear
from nfr_metals.schemas.tables.plants import PlantYear, Report, SiteRelease
from nfr_metals.schemas.tables.production import NationalProduction, WholeWorksYear

_ADD_ESTIMATES = "Add each value to estimates, or its key to notation_keys."


def _remedy_for_missing(missing: NationalProduction, category: list[NationalProduction], settings: Settings) -> str:
    """Only the settings that would fill this very year. A missing total stands for any process."""
    given = [row for row in category if row.filled_from in ("", str(row.year)) and row.basis != "missing"]
    series = group_by(given, lambda row: row.process)
    candidates = list(series.values()) if missing.process == TOTAL else [series.get(missing.process, [])]
    remedy = "Give the amount in activity, or NO if there was none"
    for rows in filter(None, candidates):
        end = rows[0] if missing.year < rows[0].year else rows[-1] if missing.year > rows[-1].year else None
        if end and end.amount_t is not None and settings.of(missing.nfr).extrapolate == "none":
            extrapolate = setting('extrapolate = "nearest" or "trend"', missing.nfr)
            return f"{remedy}; or set {extrapolate}, or add the table surrogates."
    if any(row.amount_t for rows in candidates for row in rows):
        return f"{remedy}; or add the table surrogates, since no gap is filled from a notation key."
    return f"{remedy}."


@dataclass
class Lacks(View):
    settings: Settings
    production: Sequence[NationalProduction]
    emissions: Sequence[Emission]
    activity: Sequence[Activity]
    estimates: Sequence[Estimate]
    reports: Sequence[Report]
    plant_years: Sequence[PlantYear]
    releases: Rows[SiteRelease]
    register_years: Sequence[RegisterYear]
    whole_works_years: Sequence[WholeWorksYear]

    @cached_property
    def _unloaded(self) -> dict[tuple[int, str], set[str]]:
        """By year after the last releases and category, the pollutants that its operating plants reported last."""
        years = [*self.releases.arrow["year"].to_pylist(), *(row.year for row in self.register_years)]
        last_year = max(years, default=0)
        last = [row for row in self.reports if row.year == last_year and row.is_used and not row.is_derived]
        by_plant = group_by(last, lambda row: (row.nfr, row.facility_id))
        unloaded: dict[tuple[int, str], set[str]] = {}
        for plant in self.plant_years:
            if last_year < plant.year <= self.settings.last_year and (
                own := by_plant.get((plant.nfr, plant.facility_id))
            ):
                unloaded.setdefault((plant.year, plant.nfr), set()).update(row.pollutant for row in own)
        return unloaded

    def _of_reports(self, year: int, nfr: str) -> list[str]:
        """A missing report is no fault where production takes its place, so this only joins another lack."""
        return ["The plants' reports are not in releases yet either."] * ((year, nfr) in self._unloaded)

    def of_production(self) -> Iterator[SharedFinding]:
        figures = group_by(self.emissions, lambda row: (row.year, row.nfr))
        with_activity, with_estimates = ({row.nfr for row in rows} for rows in (self.activity, self.estimates))
        by_category = group_by(self.production, lambda row: row.nfr)
        for row in needed_production(self.production, self.whole_works_years, self.settings):
            if row.basis != "missing" or row.year not in self.settings.years:
                continue
            own = figures[row.year, row.nfr]
            needs_none = row.nfr in with_estimates or any(figure.value is not None for figure in own)
            is_all_stated = all(figure.key_origin or figure.decided_by == "estimate" for figure in own)
            if (row.nfr in with_activity or not needs_none) and not is_all_stated:
                remedy = _remedy_for_missing(row, by_category[row.nfr], self.settings)
                process = "" if row.process == TOTAL else f" ({row.process})"
                words = f"Production{process} is not known, so it is not estimated."
                advice = (remedy, *self._of_reports(row.year, row.nfr))
                lack = SharedFinding.of("incomplete", row.year, row.nfr, "", words, *advice)
                yield replace(lack, cause=row.process + remedy)

    def of_estimates(self) -> Iterator[SharedFinding]:
        estimates = group_by(self.estimates, lambda row: (row.nfr, row.pollutant))
        produced = {(row.year, row.nfr) for row in self.production if row.amount_t is not None}
        for (nfr, pollutant), series in group_by(self.emissions, lambda row: (row.nfr, row.pollutant)).items():
            if own := estimates.get((nfr, pollutant)):
                for figure in series:
                    if words := _estimate_lacking(figure, series, own, (figure.year, nfr) in produced):
                        advice = (_ADD_ESTIMATES, *self._of_reports(figure.year, nfr))
                        yield SharedFinding.of("incomplete", figure.year, nfr, pollutant, words, *advice)

    def of_reports(self) -> Iterator[SharedFinding]:
        """Beside an estimate of the rest, nothing takes the place of a missing report."""
        for row in self.estimates:
            if row.covers == "rest" and row.pollutant in self._unloaded.get((row.year, row.nfr), ()):
                words = f"Only your estimate of the rest is counted for {POLLUTANTS}."
                yield SharedFinding.of(
                    "incomplete", row.year, row.nfr, row.pollutant, words, "Add the plants' reports to releases."
                )


def _estimate_lacking(figure: Emission, series: list[Emission], estimates: list[Estimate], has_production: bool) -> str:
    """The words for a figure that lacks an estimate which its series has in other years."""
    if figure.decided_by == "no-estimate":
        numbers = (row for row in series if row.value is not None)
        nearest = min(numbers, key=lambda row: abs(row.year - figure.year), default=None)
        # Where the series has gone over to factors, what it lacks is production.
        if has_production or nearest is None or nearest.decided_by == "estimate":
            return f"No estimate is given for {POLLUTANTS}, so NE is reported."
    elif figure.value is not None:
        last_year = max(row.year for row in estimates)
        ended = {row.covers for row in estimates if row.year == last_year < figure.year and row.value_g}
        if "extra" in ended or ("rest" in ended and not has_production):
            return f"The estimate that was added to {POLLUTANTS} has ended, so that source is left out."
    return ""


@check
def lacking_input(lacks: Lacks) -> Iterator[Finding]:
    yield from lacks.of_production()
    yield from lacks.of_estimates()
    yield from lacks.of_reports()
