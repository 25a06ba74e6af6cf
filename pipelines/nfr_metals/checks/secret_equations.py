"""What one category publishes, in all its years, as equations in what it does not publish.

The unknowns are the confidential amounts, the anchors of the compiler's factors and the level of each splice. Each
equation says how a published number moves with a small relative change in them, which makes it linear.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from nfr_metals.checks.secret_slopes import Parcel, SecretProcess, moves_with_production, secret_processes, slopes
from nfr_metals.checks.secrets import Secrets
from nfr_metals.library.edition import TOTAL
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, SpliceRatio
from nfr_metals.schemas.tables.projections import ProjectedTerm


class Anchor(NamedTuple):
    factor_id: str
    year: int | None


@dataclass(frozen=True)
class Splice:
    pollutant: str
    process: str
    is_ratio: bool
    """Otherwise it is the mean factor of the overlap."""


Unknown = Parcel | Anchor | Splice
Coefficients = dict[Unknown, float] | dict[Parcel, float]


@dataclass(frozen=True)
class Equation:
    coefficients: dict[Unknown, float]
    year: int | None = None
    """None for one that links several years."""
    pollutant: str = ""
    """Blank for one that holds whichever figures the reader looks at."""


def _summed(parts: Iterable[tuple[float, Coefficients]]) -> dict[Unknown, float]:
    summed: dict[Unknown, float] = defaultdict(float)
    for weight, coefficients in parts:
        for unknown, value in coefficients.items():
            summed[unknown] += weight * value
    return summed


def _rests_on(term: Contribution) -> str:
    return "PM2.5" if term.pm25_share is not None else term.component


class CategoryEquations:
    def __init__(
        self, nfr: str, secrets: Secrets, splice_ratios: Sequence[SpliceRatio], projected: Sequence[ProjectedTerm]
    ) -> None:
        self._secrets, self._edition = secrets, secrets.settings.edition(nfr)
        self._remainder = secrets.settings.of(nfr).remainder
        production = [row for row in secrets.produced if row.nfr == nfr]
        plants = [row for row in secrets.plant_years if row.nfr == nfr]
        self.processes = group_by(secret_processes(secrets, production, plants), lambda row: row.production.year)
        self._production = group_by(production, lambda row: row.year)
        terms = (term for term in secrets.terms if term.nfr == nfr)
        self._figures = group_by(terms, lambda term: (term.year, term.pollutant))
        self._anchors = group_by(secrets.anchors, lambda row: (row.year, row.factor_id))
        overlaps = (row for row in splice_ratios if row.nfr == nfr and row.factor_g_per_t)
        self._overlaps = group_by(overlaps, lambda row: (row.pollutant, row.process))
        projected = [row for row in projected if row.nfr == nfr]
        self._projected = group_by(projected, lambda row: (row.scenario, row.year, row.pollutant))

    @cached_property
    def all(self) -> list[Equation]:
        return [*self._published(), *self._projections(), *self._printed_factors(), *self._splices(), *self._filled()]

    def _published(self) -> Iterator[Equation]:
        """Each figure, and with it the printed national production that it divides among the plants."""
        for (year, pollutant), terms in self._figures.items():
            # A PAH that is scaled to its parcel's PAH4 says nothing that PAH4 does not.
            if pollutant != "PAH4" and any(
                "derived" in term.assumed_kinds for term in terms if moves_with_production(term)
            ):
                continue
            figure = self._of_terms(year, terms)
            yield Equation(figure, year, pollutant)
            for process in self.processes.get(year, []):
                if not process.is_national_secret and process.parcels[0] in figure:
                    yield Equation(dict.fromkeys(process.parcels, 1), year, pollutant)

    def _projections(self) -> Iterator[Equation]:
        """Where the processes have different ratios, a projected figure tells their parts of the base year apart."""
        year = self._secrets.settings.base_year
        for (_, _, pollutant), rows in self._projected.items():
            ratios = {row.process: row.production_ratio * row.factor_ratio for row in rows}
            parts = [
                (ratio, self._of_terms(year, self._terms(year, pollutant, {name}))) for name, ratio in ratios.items()
            ]
            yield Equation(_summed(parts), None, pollutant)

    def _terms(self, year: int, pollutant: str, processes: set[str]) -> list[Contribution]:
        return [term for term in self._figures.get((year, pollutant), []) if processes & {*term.process.split("+")}]

    def _own_factor(self, term: Contribution) -> dict[Unknown, float]:
        """Its anchors, each with its part of the factor. A default of another edition can be looked up."""
        if not term.is_own_factor or term.factor_type == "D" or term.is_spliced or term.remainder_method == "implied":
            return {}
        anchors = self._anchors.get((term.year, term.factor_id), [])
        whole = sum(row.weight * row.factor_g_per_t for row in anchors)
        return {
            Anchor(row.factor_id, row.anchor_year): row.weight * row.factor_g_per_t / whole for row in anchors if whole
        }

    def _factor(self, term: Contribution) -> dict[Unknown, float]:
        """In a spliced year the lower-tier factor cancels, so it is no unknown there."""
        if term.is_spliced:
            return {Splice(_rests_on(term), term.process, term.splice_ratio is not None): 1}
        return self._own_factor(term)

    def _of_terms(self, year: int, terms: list[Contribution]) -> dict[Unknown, float]:
        parts: list[tuple[float, Coefficients]] = [
            (term.value, self._factor(term)) for term in terms if moves_with_production(term)
        ]
        for process in self.processes.get(year, []):
            parts.append((process.amount_t, slopes(process, terms, self._edition, self._remainder)))
        return _summed(parts)

    def _printed_factors(self) -> Iterator[Equation]:
        for (year, _), terms in self._figures.items():
            printed = {term.factor_id: term for term in terms if term.value and not self._secrets.term_factor(term)}
            yield from (Equation(self._own_factor(term), year) for term in printed.values())

    def _national_t(self, year: int, names: set[str]) -> tuple[float, dict[Unknown, float]]:
        """The production of some processes, and by how many tonnes it moves with each secret parcel."""
        amount_t = sum(row.amount_t or 0 for row in self._production.get(year, []) if row.process in names)
        processes = [one for one in self.processes.get(year, []) if one.name in names and one.is_national_secret]
        return amount_t, {parcel: process.amount_t for process in processes for parcel in process.parcels}

    def _overlap_year(self, row: SpliceRatio) -> dict[Unknown, float]:
        """The relative change of a process's emission over its production, in one year of the overlap."""
        rows = self._production[row.year]
        names = {other.process for other in rows if other.is_in_total} if row.process == TOTAL else {row.process}
        amount_t, moves_t = self._national_t(row.year, names)
        emission = (row.factor_g_per_t or 0) * amount_t / unit_g(pollutants()[row.pollutant].unit)
        terms = self._terms(row.year, row.pollutant, names)
        return _summed([(1 / emission, self._of_terms(row.year, terms)), (-1 / amount_t, moves_t)]) if emission else {}

    def _splices(self) -> Iterator[Equation]:
        """The level of a splice is the mean over its overlap."""
        for (pollutant, process), rows in self._overlaps.items():
            years = [self._overlap_year(row) for row in rows]
            for is_ratio in (True, False):
                weights = [(row.ratio if is_ratio else row.factor_g_per_t) or 0 for row in rows]
                level: dict[Unknown, float] = {Splice(pollutant, process, is_ratio): 1}
                yield Equation(_summed([*zip(weights, years, strict=True), (-sum(weights), level)]))

    def _filled(self) -> Iterator[Equation]:
        """Confidential production that is interpolated, or held at the nearest year."""
        for year, processes in self.processes.items():
            for process in processes:
                if weights := self._weights_of_given_years(process):
                    parts = [(weight, self._national_t(given, {process.name})[1]) for given, weight in weights.items()]
                    yield Equation(_summed([*parts, (-1, self._national_t(year, {process.name})[1])]))

    def _weights_of_given_years(self, process: SecretProcess) -> dict[int, float]:
        """None where a given year lies outside the inventory, as nothing of that year is published."""
        row = process.production
        if not process.is_national_secret or row.basis not in ("interpolated", "extrapolated"):
            return {}
        years = sorted(int(year) for year in row.filled_from.split(","))
        first, last = years[0], years[-1]
        if not all(year in self._production for year in years):
            return {}
        if first == last:
            return {first: 1}
        return {first: (last - row.year) / (last - first), last: (row.year - first) / (last - first)}
