"""One projected figure as its sum, in lines of text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.schemas.records import Record, declaration, to_records
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS
from nfr_metals.schemas.tables.projections import ProjectedEmission, ProjectedTerm
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.explain_terms import exact

_BASES = {
    "given": "{origin}",
    "interpolated": "interpolated, from {origin}",
    "extrapolated": "held after {origin}",
    "": "no row of projections applies",
}
_LEFT_OUT = {"not-estimated": "not estimated", "not-applicable": "not applicable"}


def _ratio(name: str, ratio: float, basis: str, origin: str, source: str) -> str:
    return f"     {name:<10} " + "; ".join(filter(None, [exact(ratio), _BASES[basis].format(origin=origin), source]))


def _term(number: int, term: ProjectedTerm, unit: str, base_year: int) -> Iterator[str]:
    component = f"{term.component}: " * (term.component != term.pollutant)
    subject = f"{number:>3}. {component}{term.process or 'without a process'}"
    if term.kind in _LEFT_OUT:
        yield f"{subject}: {_LEFT_OUT[term.kind]}, as in {base_year}"
        return
    ratios = f"{exact(term.production_ratio)} × {exact(term.factor_ratio)}"
    yield f"{subject}: {exact(term.base_value)} {unit} in {base_year} × {ratios} = {exact(term.value)} {unit}"
    yield _ratio(
        "production", term.production_ratio, term.production_basis, term.production_origin, term.production_source
    )
    yield _ratio("per tonne", term.factor_ratio, term.factor_basis, term.factor_origin, term.factor_source)


def _figure(figure: ProjectedEmission, terms: Sequence[ProjectedTerm], base_year: int) -> Iterator[str]:
    """`terms` are those of the figure."""
    title = f"{figure.nfr} {figure.pollutant} {figure.year}, {SCENARIOS[figure.scenario]} ({figure.scenario})"
    if figure.value is not None:
        yield f"{title}: {exact(figure.value)} {figure.unit}"
    else:
        yield f"{title}: {figure.notation} ({NOTATION_KEYS[figure.notation]})"
        yield "All production that had a number has the ratio 0." if terms else f"The key of {base_year} stays."
    for number, term in enumerate(terms, 1):
        yield from _term(number, term, figure.unit, base_year)
    yield f"To see how {base_year} was computed, explain that year."


@dataclass(frozen=True)
class PublishedProjections:
    outputs: Outputs
    manifest: Manifest

    def _records(self, record: type[Record], **wanted: object) -> list[Record]:
        """An older release stored no projections."""
        table = self.outputs.stored(declaration(record).name, self.manifest)
        if table is None:
            return []
        for column, value in wanted.items():
            table = table.filter(pc.field(column) == value)
        return to_records(record, table)

    @cached_property
    def years(self) -> list[int]:
        return sorted({row.year for row in self._records(ProjectedEmission)})

    @property
    def base_year(self) -> int:
        settings = self.manifest["settings"]
        return int(settings["projections"]["base_year"] or settings["last_year"])

    def explain(self, nfr: str, pollutant: str, year: int, scenario: str) -> Iterator[str]:
        wanted = {"scenario": scenario, "year": year, "nfr": nfr, "pollutant": pollutant}
        if not (figures := self._records(ProjectedEmission, **wanted)):
            years = wording.listed(map(str, self.years))
            has = f"it projects its own categories' air pollutants to {years}" if years else "it has no projections"
            raise Refusal(
                Fault(str(self.outputs.folder), f"the run has no projected {pollutant} of {nfr} in {year}; {has}")
            )
        yield from _figure(figures[0], self._records(ProjectedTerm, **wanted), self.base_year)
