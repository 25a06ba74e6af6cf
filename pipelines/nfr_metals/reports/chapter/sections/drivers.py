"""What drove the change of a figure between two years, from the terms of both."""

from collections import defaultdict
from dataclasses import dataclass, replace

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.factor_origins import OwnFactors
from nfr_metals.reports.chapter.phrases import production_of
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, Emission, origins

_WORTH_NAMING = 0.1
"""A driver is named from this part of the largest one's effect."""


@dataclass(frozen=True)
class Driver:
    phrase: str
    effect: float
    """In the figure's unit."""

    is_production: bool


@dataclass(frozen=True)
class _Part:
    """The production of a process, or of one technology in it, and its emission."""

    activity_t: float
    emission: float

    @classmethod
    def of(cls, terms: list[Contribution]) -> "_Part":
        # PAH4 holds the same production once for each of its components.
        by_component = group_by(terms, lambda term: term.component)
        whole = sum(term.activity_t or 0 for term in by_component.pop("PAH4", []))
        summed = max((sum(term.activity_t or 0 for term in own) for own in by_component.values()), default=0)
        return cls(whole + summed, sum(term.value for term in terms))

    @property
    def factor(self) -> float:
        return self.emission / self.activity_t if self.activity_t else 0


def _mean_factor(old: _Part, new: _Part) -> float:
    """What produces in one year only has that year's factor in both."""
    factors = [part.factor for part in (old, new) if part.activity_t]
    return sum(factors) / len(factors) if factors else 0


def _shift(old: list[_Part], new: list[_Part]) -> float:
    """The change of the emission per tonne that comes from the parts' shares alone."""
    old_t, new_t = sum(part.activity_t for part in old), sum(part.activity_t for part in new)
    if not (old_t and new_t):
        return 0
    return sum(
        (after.activity_t / new_t - before.activity_t / old_t) * _mean_factor(before, after)
        for before, after in zip(old, new, strict=True)
    )


def _of_product(production: str, old: list[Contribution], new: list[Contribution]) -> list[Driver]:
    """The effects of production, the processes' shares, technology and factors. They sum to the change."""
    before, after = _Part.of(old), _Part.of(new)
    growth_t = after.activity_t - before.activity_t
    growth = Driver(
        f"the {'rise' if growth_t > 0 else 'fall'} in {production}",
        growth_t * _mean_factor(before, after),
        is_production=True,
    )
    if not (before.activity_t and after.activity_t):
        return [growth]
    mean_t = (before.activity_t + after.activity_t) / 2
    processes = sorted({term.process for term in old + new})
    old_parts, new_parts = (
        [_Part.of([term for term in terms if term.process == process]) for process in processes] for terms in (old, new)
    )
    shift, technology, gains = mean_t * _shift(old_parts, new_parts), 0.0, {}
    for process, old_part, new_part in zip(processes, old_parts, new_parts, strict=True):
        old_share, new_share = old_part.activity_t / before.activity_t, new_part.activity_t / after.activity_t
        gains[process] = new_share - old_share
        kinds = sorted({(term.technology, term.abatement) for term in old + new if term.process == process})
        old_mix, new_mix = (
            [
                _Part.of(
                    [term for term in terms if (term.process, term.technology, term.abatement) == (process, *kind)]
                )
                for kind in kinds
            ]
            for terms in (old, new)
        )
        technology += mean_t * (old_share + new_share) / 2 * _shift(old_mix, new_mix)
    factors = mean_t * (after.factor - before.factor) - shift - technology
    losing, gaining = min(gains, key=lambda process: gains[process]), max(gains, key=lambda process: gains[process])
    capped = " (with the limit on plants that did not report)" * any(term.kind == "capped" for term in old + new)
    per_tonne = {
        f"the shift from {production_of([losing]).removesuffix(' production')} to {production_of([gaining])}": shift,
        "the change in technology and abatement": technology,
        f"{'higher' if factors > 0 else 'lower'} emission factors{capped}": factors,
    }
    return [growth, *(Driver(phrase, effect, is_production=False) for phrase, effect in per_tonne.items())]


def _terms(category: Category, own_factors: OwnFactors, figure: Emission) -> list[Contribution]:
    """The country's factor for a whole process is final, so its technology explains nothing."""
    final = {row.origin for row in own_factors.rows if not row.technology}
    return [
        replace(term, technology="", abatement="") if origins(term.factor_origin) & final else term
        for term in category.terms_of(figure)
    ]


def drivers(category: Category, own_factors: OwnFactors, old: Emission, new: Emission) -> list[Driver]:
    """Largest first. Both figures are estimates from public production, split by process or not alike."""
    sides = [
        group_by(_terms(category, own_factors, row), lambda term: category.product_of(term.process))
        for row in (old, new)
    ]
    effects: dict[tuple[str, bool], float] = defaultdict(float)
    for product in sorted({*sides[0], *sides[1]}):
        before, after = (side.get(product, []) for side in sides)
        for driver in _of_product(category.product_name(product), before, after):
            effects[driver.phrase, driver.is_production] += driver.effect
    noise = 1e-9 * max(old.value or 0, new.value or 0)
    found = [
        Driver(phrase, effect, is_production)
        for (phrase, is_production), effect in effects.items()
        if abs(effect) > noise
    ]
    return sorted(found, key=lambda driver: -abs(driver.effect))


def worth_naming(found: list[Driver]) -> list[Driver]:
    return [driver for driver in found if abs(driver.effect) >= _WORTH_NAMING * abs(found[0].effect)]
