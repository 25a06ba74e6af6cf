"""Approach 1: error propagation, the lower and the upper side each on its own."""

import math
from collections import defaultdict
from dataclasses import dataclass

from nfr_metals.compute.uncertain_inputs import Label
from nfr_metals.compute.uncertain_terms import Terms

_NO_INPUT = Label()


@dataclass(frozen=True)
class Errors:
    below: float = 0
    above: float = 0
    main_input: Label = _NO_INPUT
    main_input_share: float | None = None
    """Of the variance."""


def propagate(*weighted: tuple[float, Terms]) -> Errors:
    """The errors of a weighted sum of figures. Those of one input add up, and those of two add in quadrature."""
    at_lower: dict[str, float] = defaultdict(float)
    at_upper: dict[str, float] = defaultdict(float)
    labels = {}
    for weight, terms in weighted:
        for inputs, value in terms.items():
            for one in inputs:
                at_lower[one.id] += weight * value * (one.lower - 1)
                at_upper[one.id] += weight * value * (one.upper - 1)
                labels[one.id] = one.label
    below = {name: min(0, at_lower[name], at_upper[name]) ** 2 for name in labels}
    above = {name: max(0, at_lower[name], at_upper[name]) ** 2 for name in labels}
    variances: dict[Label, float] = defaultdict(float)
    for name, label in labels.items():
        variances[label] += below[name] + above[name]
    total = math.fsum(variances.values())
    if not total:
        return Errors()
    main = max(sorted(variances), key=lambda label: round(variances[label] / total, 12))
    return Errors(
        math.sqrt(math.fsum(below.values())), math.sqrt(math.fsum(above.values())), main, variances[main] / total
    )
