"""Which rows hold a confidential amount, or one that gives it away by a division or a difference."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from nfr_metals.schemas.readers import Rows, View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import ImpliedFactor, Recalculation, TrendUncertainty, Uncertainty
from nfr_metals.schemas.tables.assumptions import Assumption
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.factors import EffectiveFactor, FactorAnchor
from nfr_metals.schemas.tables.ghg import GasContribution, GreenhouseGas
from nfr_metals.schemas.tables.ingested import (
    Activity,
    Facility,
    FacilityProduction,
    OwnFactor,
    SubmittedFigure,
    Surrogate,
)
from nfr_metals.schemas.tables.plants import FacilityCoverage, PlantYear, Report
from nfr_metals.schemas.tables.production import Production
from nfr_metals.schemas.tables.resubmission import VersionChange

ProcessYear = tuple[int, str, str]
"""Year, category and process."""
Figure = tuple[int, str, str]
"""Year, category and pollutant."""


def _overlaps(marked: set[ProcessYear], year: int, nfr: str, process: str) -> bool:
    """A term may be of several processes, joined by +. A marked total stands for every process."""
    return any((year, nfr, name) in marked for name in (*process.split("+"), "total"))


def is_plain(term: Contribution) -> bool:
    """Its factor is the Guidebook's or the compiler's as it stands, and not worked out from anything else."""
    is_worked_out = bool({"spliced", "implied", "derived", "shared"} & {*term.assumed_kinds})
    # A year that is kept from an earlier release names no assumptions.
    is_from_reports = term.is_spliced or term.splice_ratio is not None or term.remainder_method == "implied"
    return term.kind in ("estimate", "remainder") and not (is_worked_out or is_from_reports)


def has_own_factor(term: Contribution) -> bool:
    """A year that is kept from an earlier release has only the type."""
    return term.is_own_factor or term.factor_type == "CS"


@dataclass
class Secrets(View):
    """The flags say what is computed from a confidential amount. This adds what stands beside it in a public sum."""

    settings: Settings
    activity: Sequence[Activity]
    surrogates: Sequence[Surrogate]
    facilities: Sequence[Facility]
    facility_production: Sequence[FacilityProduction]
    produced: Rows[Production]
    plant_years: Rows[PlantYear]
    reports: Sequence[Report]
    anchors: Sequence[FactorAnchor]
    terms: Sequence[Contribution]
    gases: Sequence[GreenhouseGas]
    recalculations: Rows[Recalculation]
    version_changes: Rows[VersionChange]

    @cached_property
    def categories(self) -> set[str]:
        """Those with a secret in any year, in this submission or in one that it is compared with."""
        inputs: list[Activity | Surrogate | Facility | FacilityProduction] = [
            *self.activity,
            *self.surrogates,
            *self.facilities,
            *self.facility_production,
        ]
        marked = {row.nfr for row in inputs if row.confidential}
        for table in (
            self.produced.arrow,
            self.plant_years.arrow,
            self.recalculations.arrow,
            self.version_changes.arrow,
        ):
            marked |= set(table["nfr"].filter(table["is_confidential"]).to_pylist())
        return marked - {""}

    @cached_property
    def national(self) -> set[ProcessYear]:
        """National production that is confidential. The inputs count too, as a kept year has older flags."""
        flagged = {(row.year, row.nfr, row.process) for row in self.produced if row.is_confidential}
        return flagged | {(row.year, row.nfr, row.process) for row in self.activity if row.confidential}

    @cached_property
    def national_years(self) -> set[tuple[int, str]]:
        return {(year, nfr) for year, nfr, _ in self.national}

    @cached_property
    def divided(self) -> set[ProcessYear]:
        """Production whose parts are secret: the nation less the other plants would be the confidential one."""
        plants = [row for row in self.plant_years if row.is_confidential]
        return self.national | {(row.year, row.nfr, row.counted_in or row.process) for row in plants}

    @cached_property
    def divided_years(self) -> set[tuple[int, str]]:
        return {(year, nfr) for year, nfr, _ in self.divided}

    @cached_property
    def years(self) -> set[tuple[int, str]]:
        """Years of a category with a secret anywhere, such as a factor that is spliced from another year's."""
        flagged = {(row.year, row.nfr) for row in self.terms if row.is_confidential}
        return self.divided_years | flagged | self.co2_years

    @cached_property
    def co2_years(self) -> set[tuple[int, str]]:
        national = [row for row in self.gases if not row.facility_id]
        return {(row.year, row.nfr) for row in national if row.source == "process" and self.gas(row)}

    def production(self, row: Production) -> bool:
        return (row.year, row.nfr, row.process) in self.national

    def plant(self, row: PlantYear) -> bool:
        return row.is_confidential or _overlaps(self.divided, row.year, row.nfr, row.counted_in or row.process)

    def term(self, row: Contribution) -> bool:
        if row.kind == "own-estimate":
            return False
        if row.process in ("", "total"):
            return row.is_confidential or (row.year, row.nfr) in self.divided_years
        return row.is_confidential or _overlaps(self.divided, row.year, row.nfr, row.process)

    @cached_property
    def _reported(self) -> set[tuple[int, str, str, str]]:
        reports = [row for row in self.reports if not row.is_derived]
        return {(row.year, row.nfr, row.pollutant, row.facility_id) for row in reports}

    def term_value(self, row: Contribution) -> bool:
        """A plant's report is public in the register."""
        is_reported = row.kind == "report" and (row.year, row.nfr, row.component, row.facility_id) in self._reported
        return not is_reported and self.term(row)

    def derived_report(self, row: Report) -> bool:
        """Dust that follows from PM10 by the plant's factors, which its production weights."""
        return row.is_derived and (row.year, row.nfr) in self.divided_years

    def _own_factor(self, year: int, nfr: str, process: str, is_of_plant: bool) -> bool:
        """The published figure over the compiler's own factor would be production."""
        marked, years = (self.divided, self.divided_years) if is_of_plant else (self.national, self.national_years)
        return (year, nfr) in years if process in ("", "total") else _overlaps(marked, year, nfr, process)

    @cached_property
    def _plant_factor_ids(self) -> set[str]:
        return {row.factor_id for row in self.anchors if row.facility_id}

    def term_factor(self, row: Contribution) -> bool:
        if not is_plain(row):
            return self.term(row)
        is_of_plant = row.factor_id in self._plant_factor_ids
        return has_own_factor(row) and self._own_factor(row.year, row.nfr, row.process, is_of_plant)

    def effective_factor(self, row: EffectiveFactor) -> bool:
        return row.is_own_factor and self._own_factor(row.year, row.nfr, row.process, bool(row.facility_id))

    @cached_property
    def _unprinted_factors(self) -> set[tuple[str, str]]:
        secret = [
            row for row in self.anchors if self._own_factor(row.year, row.nfr, row.process, bool(row.facility_id))
        ]
        return {(row.nfr, row.pollutant) for row in secret if row.pollutant != "CO2" and not row.is_share_of_pm25}

    def own_factor(self, row: OwnFactor) -> bool:
        return (row.nfr, row.pollutant) in self._unprinted_factors

    def assumption(self, row: Assumption) -> bool:
        return row.is_confidential or any((year, row.nfr) in self.years for year in range(row.year, row.last_year + 1))

    def coverage(self, row: FacilityCoverage) -> bool:
        return row.is_confidential or (row.year, row.nfr) in self.divided_years

    def implied_factor(self, row: ImpliedFactor) -> bool:
        return (row.year, row.nfr) in self.national_years

    def compared_factor(self, row: ImpliedFactor) -> bool:
        """It is weighted by the production that has a factor."""
        return (row.year, row.nfr) in self.years

    def gas(self, row: GreenhouseGas | GasContribution) -> bool:
        from_production = row.source == "process" and row.method != "carbon-balance"
        return row.is_confidential or (from_production and (row.year, row.nfr) in self.divided_years)

    def gas_factor(self, row: GasContribution) -> bool:
        """A default or national factor is no secret while the CO2 is withheld. A plant's own may be made from one."""
        return row.method != "default" and self.gas(row)

    @cached_property
    def recalculated_years(self) -> set[tuple[int, str]]:
        """Those that were confidential in either submission."""
        return {(row.year, row.nfr) for row in self.recalculations if row.is_confidential}

    def causes(self, row: Recalculation) -> bool:
        return row.is_confidential or (row.year, row.nfr) in self.years

    def recalculated_co2(self, row: Recalculation) -> bool:
        return row.pollutant == "CO2" and (row.is_confidential or (row.year, row.nfr) in self.co2_years)

    def submitted(self, row: SubmittedFigure) -> bool:
        """The country's other files may hold the same amounts without a mark."""
        return row.pollutant in ("activity", "CO2") and row.nfr in self.categories

    @cached_property
    def _weighted_figures(self) -> set[Figure]:
        """Those whose interval tells how the figure divides among secret terms.

        Where all secret terms share one factor, their sum is the figure less the others, which tells nothing new.
        """
        hidden = [row for row in self.terms if row.value and self.term_value(row)]
        return {
            figure
            for figure, terms in group_by(hidden, lambda row: (row.year, row.nfr, row.pollutant)).items()
            if not all(map(is_plain, terms))
            or len({(row.process, row.factor_id, row.abatement, row.activity_id) for row in terms}) > 1
        }

    def _interval(self, year: int, nfr: str, pollutant: str) -> bool:
        if pollutant == "CO2":
            return (year, nfr) in self.co2_years
        return (year, nfr, pollutant) in self._weighted_figures

    def interval(self, row: Uncertainty) -> bool:
        return self._interval(row.year, row.nfr, row.pollutant)

    def uncertain_co2(self, row: Uncertainty) -> bool:
        return row.pollutant == "CO2" and self.interval(row)

    def trend_interval(self, row: TrendUncertainty) -> bool:
        years = self.settings.years
        return any(self._interval(year, row.nfr, row.pollutant) for year in (years[0], years[-1]))

    def co2_trend(self, row: TrendUncertainty) -> bool:
        return row.pollutant == "CO2" and self.trend_interval(row)
