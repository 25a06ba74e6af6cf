"""The terms of each figure as products of uncertain inputs, which both approaches then propagate."""

import math
from dataclasses import dataclass

from nfr_metals.compute.engine import Calculation
from nfr_metals.schemas.frames import Row, grouped


@dataclass(frozen=True)
class Input:
    """Its bounds are multiples of its value. Inputs with one id are one draw."""

    id: str
    label: str
    lower: float
    upper: float
    most: float = math.inf
    is_symmetric: bool = False


@dataclass(frozen=True)
class Term:
    value: float
    activity: Input
    factor: Input
    abated: tuple[tuple[float, tuple[Input, ...]], ...]
    """For each size class, its share of the term and what its devices let pass."""


def _factor_label(row: Row) -> str:
    if row.kind == "report":
        return f"report of {row.facility_id}"
    if row.remainder_method == "implied":
        return "implied factor of the remainder"
    if row.factor_type == "D":
        return f"factor of {row.factor_source}"
    process = row.factor_id.split(":")[2]
    return "country-specific factor" + (f" for {process}" if process else "")


def _abated(row: Row, efficiencies: dict[tuple[str, ...], list[Row]]) -> tuple[tuple[float, tuple[Input, ...]], ...]:
    if not row.efficiency:
        return ()
    acting = [e for device in row.abatement.split("+") for e in efficiencies.get((row.nfr, device, row.component), [])]
    fine = max(1 - row.coarse_share - row.medium_share, 0)
    by_class = {"coarse": row.coarse_share, "medium": row.medium_share, "fine": fine}
    classes = []
    for target, share in ({row.component: 1} if any(e.target == row.component for e in acting) else by_class).items():
        devices = [e for e in acting if e.target == target and e.passing]
        inputs = tuple(
            Input(
                f"{row.nfr}:{e.device}:{target}",
                f"efficiency of {e.device}",
                e.passing_lower / e.passing,
                e.passing_upper / e.passing,
                most=1 / e.passing,
            )
            for e in devices
        )
        classes.append((share * math.prod(e.passing for e in devices), inputs))
    total = sum(weight for weight, _ in classes)
    return tuple((weight / total, inputs) for weight, inputs in classes if weight)


def uncertain_terms(calculation: Calculation) -> dict[tuple[int, str, str], list[Term]]:
    efficiencies = grouped(calculation.rows("efficiencies"), "nfr", "device", "pollutant")
    figures: dict[tuple[int, str, str], list[Term]] = {}
    for row in calculation.rows("contributions"):
        terms = figures.setdefault((row.year, row.nfr, row.pollutant), [])
        if row.value:
            spread = row.activity_pct / 100
            name = f"{row.nfr}:activity:{row.year}:{row.process}"
            activity = Input(name, f"{row.process} production", 1 - spread, 1 + spread, is_symmetric=True)
            factor = Input(row.factor_id, _factor_label(row), row.lower_ratio, row.upper_ratio)
            terms.append(Term(row.value, activity, factor, _abated(row, efficiencies)))
    return figures
