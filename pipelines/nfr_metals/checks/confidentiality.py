"""Whether confidential production can be worked out from what is published.

Each figure whose factors are public is an equation in the secret amounts, and so is published national production.
An amount is given away where these equations fix it, alone or together.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from nfr_metals import wording
from nfr_metals.checks.registry import check
from nfr_metals.checks.secrets import Secrets
from nfr_metals.library.edition import TOTAL, Edition
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.plants import PlantYear
from nfr_metals.schemas.tables.production import Production

Parcel = tuple[str, str]
"""A process, and a plant in it. A blank plant is the rest of national production."""
Equation = dict[Parcel, float]
"""By how much a published number moves with a tonne more in each secret parcel."""
PrintedFactor = tuple[str, float | None]

_REST = ""
_ROUNDING = 1e-7
_REMEDY = "Emissions must be reported; agree with the data's owner, or report them as IE with another category."


@dataclass(frozen=True)
class _Process:
    """One year of a process that holds a secret."""

    name: str
    is_national_secret: bool
    plants: list[PlantYear]
    has_rest: bool

    @property
    def secret_parcels(self) -> list[Parcel]:
        names = sorted({plant.facility_id for plant in self.plants if plant.is_confidential})
        return [(self.name, name) for name in names + [_REST] * (self.has_rest or not names)]


def _secret_processes(secrets: Secrets, production: list[Production], plants: list[PlantYear]) -> Iterator[_Process]:
    for row in production:
        own = [plant for plant in plants if plant.counted_in == row.process and plant.production_t]
        if row.amount_t and (secrets.production(row) or any(plant.is_confidential for plant in own)):
            rest_t = row.amount_t - sum(plant.production_t or 0 for plant in own)
            yield _Process(row.process, secrets.production(row), own, rest_t > _ROUNDING * row.amount_t)


def _per_tonne(terms: list[Contribution]) -> float:
    """A report, and an estimate that is capped, do not move with production."""
    moving = sum(term.value for term in terms if term.kind in ("estimate", "remainder"))
    activity_t = sum(term.activity_t or 0 for term in terms)
    return moving / activity_t if activity_t else 0


def _slope_of_implied(process: str, terms: list[Contribution], edition: Edition) -> float:
    """A tonne more in a reporting plant lowers the implied factor, and with it the whole remainder."""
    product = [
        term
        for term in terms
        if any(
            name == process or (edition.adds_up(name) and edition.adds_up(process)) for name in term.process.split("+")
        )
    ]
    implied = sum(term.value for term in product if term.kind == "remainder" and term.remainder_method == "implied")
    reporting_t = sum(term.activity_t or 0 for term in product if term.kind in ("report", "covered"))
    return -implied / reporting_t if reporting_t else 0


def _slopes(process: _Process, terms: list[Contribution], edition: Edition) -> dict[str, float]:
    """For each plant of the process and for the rest, what a tonne more adds to the figure."""
    # With tier = 1, the terms are of the total that the process is added to.
    names = {process.name, TOTAL} if edition.adds_up(process.name) else {process.name}
    by_plant = group_by((term for term in terms if names & {*term.process.split("+")}), lambda term: term.facility_id)
    rest = by_plant.get(_REST, [])
    silent = [term for own in by_plant.values() for term in own if term.kind in ("estimate", "remainder")]
    slopes = {_REST: _per_tonne(rest or silent)}
    for plant in process.plants:
        own = by_plant.get(plant.facility_id)
        slope = _per_tonne(own) if own else slopes[_REST]
        if own and any(term.kind == "report" for term in own):
            slope += _slope_of_implied(process.name, terms, edition)
        # Its production is taken out of the nation's share of its technology, as far as that goes.
        same = [term for term in rest if (term.technology, term.abatement) == (plant.technology, plant.abatement)]
        if own and plant.technology and any(term.activity_t for term in same):
            slope += slopes[_REST] - _per_tonne(same)
        slopes[plant.facility_id] = slope
    if not process.has_rest and any(plant.is_confidential for plant in process.plants):
        del slopes[_REST]
    return slopes


def _is_public(term: Contribution, printed: set[PrintedFactor]) -> bool:
    is_own = term.value > 0 and term.factor_type == "CS"
    return term.component == term.pollutant and (not is_own or (term.factor_id, term.unabated_g_per_t) in printed)


def _equations(
    processes: list[_Process], figures: dict[str, list[Contribution]], edition: Edition
) -> tuple[dict[str, Equation], list[Equation]]:
    """Those of the figures by pollutant, and those of national production."""
    of_figures: dict[str, Equation] = {}
    of_production: dict[str, Equation] = {}
    for pollutant, terms in figures.items():
        for process in processes:
            slopes = _slopes(process, terms, edition)
            if not process.is_national_secret:
                # National production times one factor says nothing about the plants.
                if math.isclose(min(slopes.values()), max(slopes.values()), rel_tol=_ROUNDING):
                    continue
                of_production[process.name] = dict.fromkeys(process.secret_parcels, 1)
            elif not any(slopes[plant] for _, plant in process.secret_parcels):
                continue
            of_figures.setdefault(pollutant, {}).update({p: slopes[p[1]] for p in process.secret_parcels})
    return of_figures, list(of_production.values())


def _is_fixed(amount: list[Parcel], equations: list[Equation]) -> bool:
    """Whether some combination of the equations gives the sum of just these parcels."""
    parcels = sorted({*amount, *(parcel for equation in equations for parcel in equation)})
    rows = [np.array([equation.get(parcel, 0.0) for parcel in parcels]) for equation in equations]
    scaled = [row / np.abs(row).max() for row in rows if row.any()]
    if not scaled:
        return False
    known, wanted = np.array(scaled).T, np.array([float(parcel in amount) for parcel in parcels])
    weights = np.linalg.lstsq(known, wanted, rcond=_ROUNDING)[0]
    return bool(np.abs(known @ weights - wanted).max() < _ROUNDING)


def _secret_amounts(processes: list[_Process]) -> Iterator[tuple[str, list[Parcel]]]:
    """Each amount that must not be known, as its plant (blank: the nation) and the parcels that sum to it."""
    national = [process.secret_parcels for process in processes if process.is_national_secret]
    yield from ((_REST, parcels) for parcels in national)
    if len(national) > 1:
        yield _REST, [parcel for parcels in national for parcel in parcels]
    in_plants = [parcel for process in processes for parcel in process.secret_parcels if parcel[1] != _REST]
    for plant, parcels in group_by(in_plants, lambda parcel: parcel[1]).items():
        yield from ((plant, amount) for amount in [parcels, *([parcel] for parcel in parcels)])


def _given_away(processes: list[_Process], figures: dict[str, list[Contribution]], edition: Edition) -> dict[str, str]:
    """By plant, the pollutants that give its production away."""
    of_figures, of_production = _equations(processes, figures, edition)
    found: dict[str, str] = {}
    for plant, amount in _secret_amounts(processes):
        if plant not in found and _is_fixed(amount, [*of_figures.values(), *of_production]):
            involved = [name for name, equation in of_figures.items() if equation.keys() & set(amount)]
            alone = [name for name in involved if _is_fixed(amount, [of_figures[name], *of_production])]
            found[plant] = wording.listed(alone or involved) + ("" if alone else ", taken together")
    return found


@check
def confidential_derivable(
    secrets: Secrets,
    terms: Sequence[Contribution],
    plant_years: Sequence[PlantYear],
    produced: Sequence[Production],
    settings: Settings,
) -> Iterator[Finding]:
    """A published figure moves with a confidential amount, and all else in its formula is public or printed."""
    if not secrets.categories:
        return
    printed = {(term.factor_id, term.unabated_g_per_t) for term in terms if not secrets.term_factor(term)}
    terms_by_year = group_by(terms, lambda row: (row.year, row.nfr))
    plants = group_by(plant_years, lambda row: (row.year, row.nfr))
    for (year, nfr), production in group_by(produced, lambda row: (row.year, row.nfr)).items():
        processes = list(_secret_processes(secrets, production, plants.get((year, nfr), [])))
        figures = group_by(terms_by_year.get((year, nfr), []) if processes else [], lambda term: term.pollutant)
        public = {name: own for name, own in figures.items() if all(_is_public(term, printed) for term in own)}
        for plant, names in _given_away(processes, public, settings.edition(nfr)).items():
            whose = "Its confidential production" if plant else "Confidential national production"
            message = f"{whose} in {year} follows from public factors and the published {names}. {_REMEDY}"
            yield Finding("confidential-derivable", message, year, nfr, facility_id=plant)
