"""By how much a published figure moves with a tonne more of a confidential amount."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from nfr_metals.checks.secrets import Secrets
from nfr_metals.library.edition import TOTAL, Edition
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.plants import PlantYear
from nfr_metals.schemas.tables.production import Production

REST = ""
"""In place of a plant: the rest of national production."""
ROUNDING = 1e-7


class Parcel(NamedTuple):
    year: int
    process: str
    plant: str


@dataclass(frozen=True)
class SecretProcess:
    """One year of a process that holds a secret."""

    production: Production
    amount_t: float
    is_national_secret: bool
    plants: list[PlantYear]
    has_rest: bool

    @property
    def name(self) -> str:
        return self.production.process

    @property
    def parcels(self) -> list[Parcel]:
        """Those whose production the reader does not know."""
        names = sorted({plant.facility_id for plant in self.plants if plant.is_confidential})
        return [Parcel(self.production.year, self.name, name) for name in names + [REST] * (self.has_rest or not names)]


def secret_processes(
    secrets: Secrets, production: list[Production], plants: list[PlantYear]
) -> Iterator[SecretProcess]:
    """Of one category."""
    producing = group_by((plant for plant in plants if plant.production_t), lambda row: (row.year, row.counted_in))
    for row in production:
        own = producing.get((row.year, row.process), [])
        if row.amount_t and (secrets.production(row) or any(plant.is_confidential for plant in own)):
            rest_t = row.amount_t - sum(plant.production_t or 0 for plant in own)
            yield SecretProcess(row, row.amount_t, secrets.production(row), own, rest_t > ROUNDING * row.amount_t)


def moves_with_production(term: Contribution) -> bool:
    """A report, an estimate that is capped and the compiler's own estimate do not."""
    return term.kind in ("estimate", "remainder")


def _per_tonne(terms: list[Contribution]) -> float:
    """The four PAHs of PAH4 each hold the same production."""
    moving = sum(term.value for term in terms if moves_with_production(term))
    held_t = {
        name: sum(term.activity_t or 0 for term in own)
        for name, own in group_by(
            terms, lambda term: "" if term.component == term.pollutant else term.component
        ).items()
    }
    activity_t = held_t.pop("", 0) + max(held_t.values(), default=0)
    return moving / activity_t if activity_t else 0


def _slope_of_implied(processes: set[str], terms: list[Contribution]) -> float:
    """A tonne more in a reporting plant lowers the implied factor, and with it the whole remainder."""
    own = [term for term in terms if processes & {*term.process.split("+")}]
    implied = sum(term.value for term in own if term.kind == "remainder" and term.remainder_method == "implied")
    reporting_t = sum(term.activity_t or 0 for term in own if term.kind in ("report", "covered"))
    return -implied / reporting_t if reporting_t else 0


def slopes(process: SecretProcess, terms: list[Contribution], edition: Edition, remainder: str) -> dict[Parcel, float]:
    """What a tonne more in each secret parcel adds to the figure of these terms. `remainder` is the setting."""
    # With tier = 1, the terms are of the total that the process is added to.
    names = {process.name, TOTAL} if edition.adds_up(process.name) else {process.name}
    implying = set(names)
    if remainder == "implied" and edition.adds_up(process.name):
        implying |= {name for term in terms for name in term.process.split("+") if edition.adds_up(name)}
    by_plant = group_by((term for term in terms if names & {*term.process.split("+")}), lambda term: term.facility_id)
    rest = by_plant.get(REST, [])
    silent = [term for own in by_plant.values() for term in own if moves_with_production(term)]
    found = {REST: _per_tonne(rest or silent)}
    for plant in process.plants:
        own = by_plant.get(plant.facility_id)
        slope = _per_tonne(own) if own else found[REST]
        if own and any(term.kind == "report" for term in own):
            slope += _slope_of_implied(implying, terms)
        # Its production is taken out of the nation's share of its technology, as far as that goes.
        same = [term for term in rest if (term.technology, term.abatement) == (plant.technology, plant.abatement)]
        if own and plant.technology and any(term.activity_t for term in same):
            slope += found[REST] - _per_tonne(same)
        found[plant.facility_id] = slope
    if not process.has_rest and any(plant.is_confidential for plant in process.plants):
        del found[REST]
    # Printed national production times one factor says nothing about the plants.
    if not process.is_national_secret and math.isclose(min(found.values()), max(found.values()), rel_tol=ROUNDING):
        return {}
    return {parcel: found[parcel.plant] for parcel in process.parcels}
