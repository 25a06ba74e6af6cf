"""The uncertain inputs that a term holds: its production, its factor, its devices and what was assumed for it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from nfr_metals.library.edition import SIZE_CLASSES
from nfr_metals.schemas.settings import Uncertainty
from nfr_metals.schemas.tables.factors import DeviceEfficiency, FactorAnchor


class Label(NamedTuple):
    """What an input is called. The plant and the source are kept apart, so that a report can word them its own way."""

    text: str = ""
    facility_id: str = ""
    source: str = ""

    def __str__(self) -> str:
        return self.text + f" of {self.facility_id}" * bool(self.facility_id) + f" ({self.source})" * bool(self.source)


class Input(NamedTuple):
    """Its bounds are multiples of its value. Inputs with one id share their error."""

    id: str
    label: Label
    basis: str
    """What the bounds rest on: default, own or published."""
    lower: float
    upper: float
    most: float = math.inf
    is_activity: bool = False


@dataclass(frozen=True)
class TermRow:
    """The columns read of `contributions`. A row of `ghg_contributions` lacks those from `pollutant` on."""

    year: int
    nfr: str
    value: float
    process: str
    facility_id: str
    factor_source: str
    activity_pct: float | None = None
    activity_id: str = ""
    activity_process: str = ""
    activity_interval_basis: str = ""
    factor_id: str = ""
    is_own_factor: bool = False
    lower_ratio: float | None = None
    upper_ratio: float | None = None
    interval_basis: str = ""
    assumptions: str = ""
    filled_years: int | None = None
    method: str = ""
    carried_from: int | None = None
    carried_years: int | None = None
    pollutant: str = "CO2"
    component: str = "CO2"
    kind: str = ""
    remainder_method: str = ""
    abatement: str = ""
    efficiency: str = ""
    coarse_share: float | None = None
    medium_share: float | None = None
    is_spliced: bool = False
    splice_spread: float | None = None
    pm25_share_id: str = ""
    pm25_share_lower_ratio: float | None = None
    pm25_share_upper_ratio: float | None = None
    pm25_share_interval_basis: str = ""

    @property
    def is_reductant(self) -> bool:
        return self.method == "carbon-balance" and not self.carried_from

    @property
    def is_from_reports(self) -> bool:
        return self.kind == "report" or self.remainder_method == "implied"


def activity_input(row: TermRow) -> Input:
    spread = (row.activity_pct or 0) / 100
    # A year kept from an older release has no ids.
    name = row.activity_id or f"{row.nfr}:activity:{row.year}:{row.process}"
    label = f"use of {row.process}" if row.is_reductant else f"{row.activity_process or row.process} production"
    return Input(name, Label(label), row.activity_interval_basis, 1 - spread, 1 + spread, is_activity=True)


_OWN_FACTORS = {"CS": "country-specific factor", "PS": "plant-specific factor"}


def _factor_label(row: TermRow, anchors: list[FactorAnchor]) -> Label:
    if row.kind == "report":
        return Label("report", row.facility_id)
    if row.kind == "own-estimate":
        return Label("estimate", source=row.factor_source)
    if row.is_spliced:
        return Label("reports that the year is spliced to")
    if row.remainder_method == "implied":
        return Label("implied factor of the remainder")
    if row.is_reductant:
        return Label(f"carbon content of {row.process}")
    if row.method in ("stack-test", "carbon-balance"):
        return Label(row.method.replace("-", " "), row.facility_id)
    if not anchors:
        return Label("own factor" if row.is_own_factor else f"factor of {row.factor_source}")
    own = anchors[0]
    name = _OWN_FACTORS.get(own.factor_type, "own factor")
    return Label(name + f" for {own.process}" * bool(own.process), own.facility_id)


def factor_input(row: TermRow, anchors: list[FactorAnchor]) -> Input:
    """`anchors` are the rows of `factors` that the factor comes from in the term's year, if any."""
    lower, upper = (1 if ratio is None else ratio for ratio in (row.lower_ratio, row.upper_ratio))
    return Input(row.factor_id, _factor_label(row, anchors), row.interval_basis, lower, upper)


def device_input(device: DeviceEfficiency) -> Input:
    # One row of efficiencies can stand for all three size classes, and is then one error.
    is_dust_row = device.target in SIZE_CLASSES and device.interval_basis == "own"
    target = f"dust:{device.passing}:{device.passing_lower}:{device.passing_upper}" if is_dust_row else device.target
    return Input(
        f"{device.nfr}:device:{device.device}:{target}",
        Label(f"efficiency of {device.device}"),
        device.interval_basis,
        device.passing_lower / device.passing,
        device.passing_upper / device.passing,
        most=1 / device.passing,
    )


def _assumed(name: str, label: str, pct: float, is_activity: bool = False) -> Input:
    return Input(name, Label(label), "default", max(1 - pct / 100, 0), 1 + pct / 100, is_activity=is_activity)


def division_matters(figure: list[TermRow]) -> bool:
    """Whether moving production between a plant and the rest would change the figure that has these terms."""
    return len({row.facility_id for row in figure}) > 1 and len({(row.factor_id, row.abatement) for row in figure}) > 1


def report_assumptions(row: TermRow, defaults: Uncertainty, period: str) -> Iterator[Input]:
    """The errors of dividing a report and of deriving a pollutant. A splice takes them over from its overlap."""
    kinds = row.assumptions.split("+")
    if "shared" in kinds:
        yield _assumed(f"{row.nfr}:{period}:shared", "division of a report", defaults.shared_pct)
    if "derived" in kinds:
        # The same ratio of factors serves every year.
        yield _assumed(f"{row.nfr}:derived", "ratio to another pollutant", defaults.derived_pct)


def assumption_inputs(row: TermRow, defaults: Uncertainty, is_divided: bool) -> Iterator[Input]:
    """One further error for each assumption. An implied factor needs none: its whole range is that of an assumption.

    The terms of a figure that make the same assumption err together, so that listing a plant as two changes nothing.
    `is_divided` is what `division_matters` says of the term's figure.
    """
    kinds, year = row.assumptions.split("+"), f"{row.nfr}:{row.year}"
    if "filled" in kinds:
        pct = defaults.filled_pct_per_year * (row.filled_years or 1)
        yield _assumed(f"{row.activity_id}:filled", f"filling of {row.activity_process} production", pct, True)
    # A report is what it is, whatever its plant produced.
    if "plant-production" in kinds and is_divided and row.kind != "report":
        yield _assumed(f"{year}:plant-production", "assumed production of plants", defaults.plant_production_pct, True)
    yield from report_assumptions(row, defaults, str(row.year))
    if "spliced" in kinds and row.splice_spread:
        yield _assumed(f"{year}:spread:{row.process}", "spread of the splice's ratios", 100 * row.splice_spread)
    if "capped" in kinds:
        # The plant is known to be under the threshold, so the error has no upper side.
        yield _assumed(f"{year}:capped", "cap at the threshold", defaults.capped_pct)._replace(upper=1)
    if "carried" in kinds:
        pct = defaults.filled_pct_per_year * (row.carried_years or 1)
        yield _assumed(f"{year}:carried", "data carried from another year", pct)
