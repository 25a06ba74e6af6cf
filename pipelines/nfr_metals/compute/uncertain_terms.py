"""Each figure as a sum of products of uncertain inputs, which both approaches then propagate."""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute.factor_anchors import anchors_by_id, weighted_anchors
from nfr_metals.library.edition import SIZE_CLASSES, TOTAL
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.ingested import OwnFactor


class Input(NamedTuple):
    """Its bounds are multiples of its value. Inputs with one id share their error."""

    id: str
    label: str
    basis: str
    """What the bounds rest on: default, own or published."""
    lower: float
    upper: float
    most: float = math.inf
    is_activity: bool = False


Terms = dict[tuple[Input, ...], float]
"""The value of each product of inputs."""
FigureKey = tuple[int, str, str]
_Mixture = list[tuple[float, tuple[Input, ...]]]
"""Parts of a term, as shares that sum to 1, each with the inputs that act on it."""


@dataclass(frozen=True)
class _TermRow:
    """The columns read of `contributions`. A row of `ghg_contributions` lacks those from `pollutant` on."""

    year: int
    nfr: str
    value: float
    process: str
    facility_id: str
    factor_source: str
    activity_pct: float | None = None
    activity_id: str = ""
    activity_interval_basis: str = ""
    factor_id: str = ""
    lower_ratio: float | None = None
    upper_ratio: float | None = None
    interval_basis: str = ""
    method: str = ""
    carried_from: int | None = None
    pollutant: str = "CO2"
    component: str = "CO2"
    kind: str = ""
    factor_type: str = ""
    remainder_method: str = ""
    abatement: str = ""
    efficiency: str = ""
    coarse_share: float | None = None
    medium_share: float | None = None
    is_spliced: bool = False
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


@dataclass(frozen=True)
class _Device:
    """A row of `device_efficiencies`."""

    nfr: str
    device: str
    target: str
    pollutant: str
    passing: float
    passing_lower: float
    passing_upper: float
    interval_basis: str
    acts_on_defaults: bool


def _activity(row: _TermRow) -> Input:
    spread = (row.activity_pct or 0) / 100
    # A year kept from an older release has no ids.
    name = row.activity_id or f"{row.nfr}:activity:{row.year}:{row.process}"
    label = f"use of {row.process}" if row.is_reductant else f"{name.rpartition(':')[2]} production"
    return Input(name, label, row.activity_interval_basis, 1 - spread, 1 + spread, is_activity=True)


def _factor_label(row: _TermRow) -> str:
    if row.kind == "report":
        return f"report of {row.facility_id}"
    if row.is_spliced:
        return "reports that the year is spliced to"
    if row.remainder_method == "implied":
        return "implied factor of the remainder"
    if row.is_reductant:
        return f"carbon content of {row.process}"
    if row.method in ("stack-test", "carbon-balance"):
        return f"{row.method.replace('-', ' ')} of {row.facility_id}"
    if ":country:" not in row.factor_id:
        return f"factor of {row.factor_source}"
    process = row.factor_id.split(":")[2]
    return "country-specific factor" + (f" for {process}" if process else "")


def _factor(row: _TermRow) -> Input:
    lower, upper = (1 if ratio is None else ratio for ratio in (row.lower_ratio, row.upper_ratio))
    return Input(row.factor_id, _factor_label(row), row.interval_basis, lower, upper)


def _product(*mixtures: _Mixture) -> _Mixture:
    return [
        (math.prod(share for share, _ in parts), tuple(one for _, inputs in parts for one in inputs))
        for parts in itertools.product(*mixtures)
    ]


def _tier_3_terms(tables: Tables) -> list[_TermRow]:
    """Only a splice needs them."""
    terms = tables.table("contributions")
    if not pc.any(terms["is_spliced"]).as_py():
        return []
    is_wanted = (pc.field("tier") == 3) & ~pc.field("is_spliced") & (pc.field("kind") != "covered")
    return to_records(_TermRow, terms.filter(is_wanted))


def _overlap_years(spliced: _TermRow, tier_3: list[_TermRow]) -> list[list[_TermRow]]:
    """The terms of each year that a term is spliced to. A total is spliced to all processes."""
    terms = [term for term in tier_3 if spliced.process in (TOTAL, *term.process.split("+"))]
    # A part of PAH4 is spliced to the reports of that PAH, unless PAH4 itself is reported.
    if not any(term.is_from_reports and term.component == term.pollutant for term in terms):
        terms = [term for term in terms if term.component == spliced.component]
    years = group_by(terms, lambda term: term.year).values()
    return [year for year in years if any(term.is_from_reports for term in year) and any(term.value for term in year)]


def _device_input(device: _Device) -> Input:
    # One row of efficiencies can stand for all three size classes, and is then one error.
    is_dust_row = device.target in SIZE_CLASSES and device.interval_basis == "own"
    target = f"dust:{device.passing}:{device.passing_lower}:{device.passing_upper}" if is_dust_row else device.target
    return Input(
        f"{device.nfr}:device:{device.device}:{target}",
        f"efficiency of {device.device}",
        device.interval_basis,
        device.passing_lower / device.passing,
        device.passing_upper / device.passing,
        most=1 / device.passing,
    )


def _source(anchor: OwnFactor) -> str:
    return " ".join(anchor.source.casefold().split())


class _Expander:
    """Turns a term into its products of inputs."""

    def __init__(self, tables: Tables) -> None:
        self._defaults = tables.settings.uncertainty
        self._tier_3 = group_by(_tier_3_terms(tables), lambda row: (row.nfr, row.pollutant))
        self._splices: dict[tuple[str, str, str, str], _Mixture] = {}
        devices = to_records(_Device, tables.table("device_efficiencies"))
        self._devices = group_by(devices, lambda row: (row.nfr, row.device, row.pollutant))
        self._studies = {
            factor_id: anchors
            for factor_id, anchors in anchors_by_id(tables.records(OwnFactor)).items()
            if len(set(map(_source, anchors))) > 1
        }

    def add(self, row: _TermRow, terms: Terms) -> None:
        factor = self._spliced(row) if row.is_spliced else self._abated_factor(row)
        for share, inputs in _product([(1, (_activity(row),))], factor, self._share_of_pm25(row)):
            terms[inputs] = terms.get(inputs, 0) + row.value * share

    def _abated_factor(self, row: _TermRow) -> _Mixture:
        return _product(self._by_study(_factor(row), row), self._abated(row))

    def _spliced(self, row: _TermRow) -> _Mixture:
        """The year's own factor cancels. What the Tier 3 years took from a factor keeps that factor's error."""
        key = row.nfr, row.pollutant, row.component, row.process
        if key not in self._splices:
            years = _overlap_years(row, self._tier_3.get((row.nfr, row.pollutant), []))
            shares: dict[tuple[Input, ...], float] = defaultdict(float)
            for terms in years:
                total = sum(term.value for term in terms)
                for term in terms:
                    for share, inputs in [(1, (_factor(row),))] if term.is_from_reports else self._abated_factor(term):
                        shares[inputs] += share * term.value / total / len(years)
            self._splices[key] = [(share, inputs) for inputs, share in shares.items()] or [(1, (_factor(row),))]
        return self._splices[key]

    def _by_study(self, factor: Input, row: _TermRow) -> _Mixture:
        """Anchors that cite different sources are independent, and a year between them holds a part of each."""
        anchors = weighted_anchors(self._studies[factor.id], row.year) if factor.id in self._studies else []
        parts = [(weight * anchor.factor_g_per_t, anchor) for weight, anchor in anchors if anchor.factor_g_per_t]
        total = sum(part for part, _ in parts)
        return [(part / total, (self._study(factor, anchor),)) for part, anchor in parts] or [(1, (factor,))]

    def _study(self, factor: Input, anchor: OwnFactor) -> Input:
        lower, upper = 1 - self._defaults.factor_lower_pct / 100, 1 + self._defaults.factor_upper_pct / 100
        if anchor.pollutant == "CO2":
            lower, upper = factor.lower, factor.upper
        return Input(
            f"{factor.id}:{_source(anchor)}",
            f"{factor.label} ({anchor.source or 'no source'})",
            "default" if anchor.lower_g_per_t is None or anchor.upper_g_per_t is None else "own",
            lower if anchor.lower_g_per_t is None else anchor.lower_g_per_t / anchor.factor_g_per_t,
            upper if anchor.upper_g_per_t is None else anchor.upper_g_per_t / anchor.factor_g_per_t,
        )

    def _abated(self, row: _TermRow) -> _Mixture:
        """One part for each size class of dust."""
        if not row.efficiency:
            return [(1, ())]
        pollutant = "PM2.5" if row.pm25_share_id else row.component
        acting = [
            device
            for name in row.abatement.split("+")
            for device in self._devices.get((row.nfr, name, pollutant), [])
            if device.acts_on_defaults or row.factor_type == "CS"
        ]
        coarse, medium = row.coarse_share or 0, row.medium_share or 0
        classes = []
        for size, share in {"coarse": coarse, "medium": medium, "fine": max(1 - coarse - medium, 0)}.items():
            devices = [device for device in acting if device.target == size or device.target not in SIZE_CLASSES]
            if passed := share * math.prod(device.passing for device in devices):
                classes.append((passed, tuple(map(_device_input, devices))))
        total = sum(passed for passed, _ in classes)
        return [(passed / total, inputs) for passed, inputs in classes] or [(1, ())]

    def _share_of_pm25(self, row: _TermRow) -> _Mixture:
        if row.pm25_share_lower_ratio is None or row.pm25_share_upper_ratio is None:
            return [(1, ())]
        bounds = row.pm25_share_lower_ratio, row.pm25_share_upper_ratio
        return self._by_study(Input(row.pm25_share_id, "share of PM2.5", row.pm25_share_interval_basis, *bounds), row)


def _co2_terms(tables: Tables) -> pa.Table:
    national = tables.table("ghg_contributions").filter(pc.field("is_national") & (pc.field("source") == "process"))
    return national.rename_columns({"value_t": "value"})


def uncertain_terms(tables: Tables, years: Collection[int]) -> dict[FigureKey, Terms]:
    """The figures of these years, with national process CO2 as a pollutant. A figure of 0 has no terms."""
    expander = _Expander(tables)
    figures: dict[FigureKey, Terms] = defaultdict(dict)
    wanted = (pc.field("value") != 0) & pc.field("year").isin(list(years))
    for table in (tables.table("contributions"), _co2_terms(tables)):
        for row in to_records(_TermRow, table.filter(wanted)):
            expander.add(row, figures[row.year, row.nfr, row.pollutant])
    return figures
