"""Each figure as a sum of products of uncertain inputs, which both approaches then propagate."""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute.uncertain_inputs import (
    Input,
    Label,
    TermRow,
    activity_input,
    assumption_inputs,
    device_input,
    division_matters,
    factor_input,
    report_assumptions,
)
from nfr_metals.library.edition import SIZE_CLASSES, TOTAL
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.emissions import SpliceRatio
from nfr_metals.schemas.tables.factors import DeviceEfficiency, FactorAnchor

Terms = dict[tuple[Input, ...], float]
"""The value of each product of inputs."""
FigureKey = tuple[int, str, str]
_Mixture = list[tuple[float, tuple[Input, ...]]]
"""Parts of a term, as shares that sum to 1, each with the inputs that act on it."""


def _product(*mixtures: _Mixture) -> _Mixture:
    return [
        (math.prod(share for share, _ in parts), tuple(one for _, inputs in parts for one in inputs))
        for parts in itertools.product(*mixtures)
    ]


def _tier_3_terms(tables: Tables) -> list[TermRow]:
    """The terms of the years that an overlap may use. Only a splice needs them."""
    terms = tables.table("contributions")
    if not pc.any(terms["is_spliced"]).as_py():
        return []
    is_wanted = (pc.field("tier") == 3) & ~pc.field("is_spliced") & (pc.field("kind") != "covered")
    overlap = {(row.year, row.nfr) for row in tables.records(SpliceRatio)}
    return [row for row in to_records(TermRow, terms.filter(is_wanted)) if (row.year, row.nfr) in overlap]


def _overlap_years(spliced: TermRow, tier_3: list[TermRow]) -> list[list[TermRow]]:
    """The terms of each year that a term is spliced to. A total is spliced to all processes."""
    terms = [term for term in tier_3 if spliced.process in (TOTAL, *term.process.split("+"))]
    # A part of PAH4 is spliced to the reports of that PAH, unless PAH4 itself is reported.
    if not any(term.is_from_reports and term.component == term.pollutant for term in terms):
        terms = [term for term in terms if term.component == spliced.component]
    years = group_by(terms, lambda term: term.year).values()
    return [year for year in years if any(term.is_from_reports for term in year) and any(term.value for term in year)]


def _study_of(anchor: FactorAnchor) -> str:
    """A factor of unknown type cites where it was found, not how. So each of its values may be another study's."""
    source = " ".join(anchor.source.casefold().split())
    return f"{source}:{anchor.factor_g_per_t:.6g}" if anchor.factor_type == "unknown" else source


class _Expander:
    """Turns a figure's terms into their products of inputs."""

    def __init__(self, tables: Tables) -> None:
        self._defaults = tables.settings.uncertainty
        self._tier_3 = group_by(_tier_3_terms(tables), lambda row: (row.nfr, row.pollutant))
        self._splices: dict[tuple[str, str, str, str], _Mixture] = {}
        self._devices = group_by(tables.records(DeviceEfficiency), lambda row: (row.nfr, row.device, row.pollutant))
        self._anchors = group_by(tables.records(FactorAnchor), lambda row: (row.year, row.factor_id))
        by_factor = group_by(tables.records(FactorAnchor), lambda row: row.factor_id)
        self._of_several_studies = {name for name, rows in by_factor.items() if len(set(map(_study_of, rows))) > 1}

    def expand(self, figure: list[TermRow]) -> Terms:
        terms: Terms = {}
        is_divided = division_matters(figure)
        for row in figure:
            if not row.value:
                continue
            factor = self._spliced(row) if row.is_spliced else self._abated_factor(row)
            assumed = assumption_inputs(self._as_spliced(row) if row.is_spliced else row, self._defaults, is_divided)
            whole = (activity_input(row), *assumed)
            for share, inputs in _product([(1, whole)], factor, self._share_of_pm25(row)):
                terms[inputs] = terms.get(inputs, 0) + row.value * share
        return terms

    def _factor(self, row: TermRow) -> Input:
        return factor_input(row, self._anchors.get((row.year, row.factor_id), []))

    def _abated_factor(self, row: TermRow) -> _Mixture:
        return _product(self._by_study(self._factor(row), row), self._abated(row))

    def _as_spliced(self, row: TermRow) -> TermRow:
        """Processes that are spliced to one works' reports err together, so they stand under one name."""
        lists = (term.process.split("+") for term in self._tier_3.get((row.nfr, row.pollutant), []))
        joined = "+".join(sorted({name for names in lists if row.process in names for name in names}))
        if "+" not in joined:
            return row
        return replace(row, process=joined, factor_id=f"{row.nfr}:splice:{joined}:{row.component}")

    def _spliced(self, row: TermRow) -> _Mixture:
        """The year's own factor cancels. What the Tier 3 years took from a factor keeps that factor's error."""
        key = row.nfr, row.pollutant, row.component, row.process
        if key not in self._splices:
            years = _overlap_years(row, self._tier_3.get((row.nfr, row.pollutant), []))
            reports = self._factor(self._as_spliced(row))
            shares: dict[tuple[Input, ...], float] = defaultdict(float)
            for terms in years:
                total = sum(term.value for term in terms)
                for term in terms:
                    as_reported: _Mixture = [(1, (reports, *report_assumptions(term, self._defaults, "overlap")))]
                    for share, inputs in as_reported if term.is_from_reports else self._abated_factor(term):
                        shares[inputs] += share * term.value / total / len(years)
            self._splices[key] = [(share, inputs) for inputs, share in shares.items()] or [(1, (reports,))]
        return self._splices[key]

    def _by_study(self, factor: Input, row: TermRow) -> _Mixture:
        """Anchors of different studies are independent, and a year between them holds a part of each."""
        anchors = self._anchors.get((row.year, factor.id), []) if factor.id in self._of_several_studies else []
        parts = [(anchor.weight * anchor.factor_g_per_t, anchor) for anchor in anchors if anchor.factor_g_per_t]
        total = sum(part for part, _ in parts)
        return [(part / total, (self._study(factor, anchor),)) for part, anchor in parts] or [(1, (factor,))]

    def _study(self, factor: Input, anchor: FactorAnchor) -> Input:
        lower, upper = 1 - self._defaults.factor_lower_pct / 100, 1 + self._defaults.factor_upper_pct / 100
        if anchor.pollutant == "CO2":
            lower, upper = factor.lower, factor.upper
        return Input(
            f"{factor.id}:{_study_of(anchor)}",
            factor.label._replace(source=anchor.source or "no source"),
            "default" if anchor.lower_g_per_t is None or anchor.upper_g_per_t is None else "own",
            lower if anchor.lower_g_per_t is None else anchor.lower_g_per_t / anchor.factor_g_per_t,
            upper if anchor.upper_g_per_t is None else anchor.upper_g_per_t / anchor.factor_g_per_t,
        )

    def _abated(self, row: TermRow) -> _Mixture:
        """One part for each size class of dust."""
        if not row.efficiency:
            return [(1, ())]
        pollutant = "PM2.5" if row.pm25_share_id else row.component
        acting = [
            device
            for name in row.abatement.split("+")
            for device in self._devices.get((row.nfr, name, pollutant), [])
            if device.acts_on_defaults or row.is_own_factor
        ]
        coarse, medium = row.coarse_share or 0, row.medium_share or 0
        classes = []
        for size, share in {"coarse": coarse, "medium": medium, "fine": max(1 - coarse - medium, 0)}.items():
            devices = [device for device in acting if device.target == size or device.target not in SIZE_CLASSES]
            if passed := share * math.prod(device.passing for device in devices):
                classes.append((passed, tuple(map(device_input, devices))))
        total = sum(passed for passed, _ in classes)
        return [(passed / total, inputs) for passed, inputs in classes] or [(1, ())]

    def _share_of_pm25(self, row: TermRow) -> _Mixture:
        if row.pm25_share_lower_ratio is None or row.pm25_share_upper_ratio is None:
            return [(1, ())]
        bounds = row.pm25_share_lower_ratio, row.pm25_share_upper_ratio
        return self._by_study(
            Input(row.pm25_share_id, Label("share of PM2.5"), row.pm25_share_interval_basis, *bounds), row
        )


def _co2_terms(tables: Tables) -> pa.Table:
    national = tables.table("ghg_contributions").filter(pc.field("is_national") & (pc.field("source") == "process"))
    return national.rename_columns({"value_t": "value"})


def uncertain_terms(tables: Tables, years: Collection[int]) -> dict[FigureKey, Terms]:
    """The figures of these years, with national process CO2 as a pollutant. A figure of 0 has no terms."""
    expander = _Expander(tables)
    figures: dict[FigureKey, Terms] = defaultdict(dict)
    # A term of 0 has no error, but a plant's still takes production away from the others.
    wanted = ((pc.field("value") != 0) | (pc.field("facility_id") != "")) & pc.field("year").isin(list(years))
    for table in (tables.table("contributions"), _co2_terms(tables)):
        rows = to_records(TermRow, table.filter(wanted))
        for key, figure in group_by(rows, lambda row: (row.year, row.nfr, row.pollutant)).items():
            figures[key] = expander.expand(figure)
    return figures
