"""The 95 % interval of every figure and of the trend, by error propagation (1) and by Monte Carlo (2)."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.compute.monte_carlo import Sampler, interval
from nfr_metals.compute.uncertain_terms import Input, Term, uncertain_terms
from nfr_metals.schemas.frames import grouped, typed

_MAIN = "main_input main_input_share:float"


@dataclass
class Propagated:
    below: float
    above: float
    main: dict[str, Any]


def _exposures(term: Term) -> Iterator[tuple[str, Input, float]]:
    """Errors under one name add up; errors under different names add in quadrature."""
    yield f"{term.activity.id}|{term.factor.id}", term.activity, term.value
    yield term.factor.id, term.factor, term.value
    for share, devices in term.abated:
        for device in devices:
            yield device.id, device, term.value * share


def propagate(weighted: Iterable[tuple[float, Term]]) -> Propagated:
    moves: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    labels = {}
    for weight, term in weighted:
        for name, source, value in _exposures(term):
            moves[name][0] += weight * value * (source.lower - 1)
            moves[name][1] += weight * value * (source.upper - 1)
            labels[name] = source.label
    below = {name: min(0, *move) ** 2 for name, move in moves.items()}
    above = {name: max(0, *move) ** 2 for name, move in moves.items()}
    by_label: dict[str, float] = defaultdict(float)
    for name, label in labels.items():
        by_label[label] += below[name] + above[name]
    total = math.fsum(by_label.values())
    label = max(sorted(by_label), key=lambda label: by_label[label], default="")
    main = {"main_input": label, "main_input_share": by_label[label] / total} if total else {}
    return Propagated(math.sqrt(math.fsum(below.values())), math.sqrt(math.fsum(above.values())), main)


def _prepared(calculation: Calculation) -> tuple[dict[tuple[int, str, str], list[Term]], Sampler]:
    if "uncertainty" not in calculation.memo:
        options = calculation.settings.uncertainty
        calculation.memo["uncertainty"] = uncertain_terms(calculation), Sampler(options.draws, options.seed)
    return calculation.memo["uncertainty"]


@step("emissions", "contributions", "efficiencies")
def uncertainty(calculation: Calculation) -> pa.Table:
    terms, sampler = _prepared(calculation)
    rows = []
    for figure in calculation.rows("emissions"):
        if figure.value is not None:
            own = terms[figure.year, figure.nfr, figure.pollutant]
            errors = propagate((1, term) for term in own)
            bounds = [(max(figure.value - errors.below, 0), figure.value + errors.above), interval(sampler.figure(own))]
            for approach, (lower, upper) in enumerate(bounds, 1):
                rows.append(vars(figure) | errors.main | {"approach": approach, "lower": lower, "upper": upper})
    return typed(f"year:int nfr pollutant approach:int value:float lower:float upper:float unit {_MAIN}", rows)


@step("emissions", "contributions", "efficiencies")
def trend_uncertainty(calculation: Calculation) -> pa.Table:
    terms, sampler = _prepared(calculation)
    rows = []
    for (nfr, pollutant), series in grouped(calculation.rows("emissions"), "nfr", "pollutant").items():
        first, last = series[0], series[-1]
        if not first.value or last.value is None:
            continue
        then, now = terms[first.year, nfr, pollutant], terms[last.year, nfr, pollutant]
        ratio = last.value / first.value
        errors = propagate([*((1 / first.value, t) for t in now), *((-ratio / first.value, t) for t in then)])
        if errors.below + errors.above < 1e-12 * ratio:
            errors = Propagated(0, 0, {})
        # A draw in which the first year is 0 has no trend.
        base = sampler.figure(then)
        drawn = interval(sampler.figure(now)[base > 0] / base[base > 0])
        for approach, bounds in enumerate([(max(ratio - errors.below, 0), ratio + errors.above), drawn], 1):
            change, lower, upper = (round(100 * (value - 1), 12) for value in (ratio, *bounds))
            row = {"approach": approach, "change_pct": change, "lower_pct": lower, "upper_pct": upper}
            rows.append(vars(last) | errors.main | row)
    return typed(f"nfr pollutant approach:int change_pct:float lower_pct:float upper_pct:float {_MAIN}", rows)
