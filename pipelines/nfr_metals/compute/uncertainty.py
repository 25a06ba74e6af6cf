"""The 95 % interval of every figure and of the trend, by error propagation (1) and by Monte Carlo (2)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute.engine import step
from nfr_metals.compute.monte_carlo import Sampler
from nfr_metals.compute.propagation import Errors, propagate
from nfr_metals.compute.uncertain_inputs import Input
from nfr_metals.compute.uncertain_terms import Terms, uncertain_terms
from nfr_metals.schemas.records import to_records, to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import TrendUncertainty, Uncertainty
from nfr_metals.schemas.tables.ghg import NationalCo2

_READS = (
    *("emissions", "contributions", "splice_ratios", "national_co2", "ghg_contributions"),
    *("factor_anchors", "device_efficiencies"),
)


@dataclass(frozen=True)
class _Figure:
    year: int
    nfr: str
    pollutant: str
    value: float
    unit: str


def _figures(tables: Tables) -> list[_Figure]:
    numbers = to_records(_Figure, tables.table("emissions").filter(pc.field("value").is_valid()))
    return numbers + [_Figure(row.year, row.nfr, "CO2", row.value_t, "t") for row in tables.records(NationalCo2)]


def _sampler(tables: Tables) -> Sampler:
    return Sampler(tables.settings.uncertainty.draws, tables.settings.uncertainty.seed)


def _inputs(*figures: Terms) -> set[Input]:
    return {one for terms in figures for inputs in terms for one in inputs}


def _rests_on(inputs: Iterable[Input]) -> str:
    return "+".join(sorted({one.basis for one in inputs if one.basis}))


def _intervals(figure: _Figure, terms: Terms, sampler: Sampler) -> Iterator[Uncertainty]:
    errors, inputs = propagate((1, terms)), _inputs(terms)
    propagated = max(figure.value - errors.below, 0), figure.value + errors.above
    for approach, (lower, upper) in enumerate([propagated, sampler.interval(terms, figure.value)], 1):
        yield Uncertainty(
            year=figure.year,
            nfr=figure.nfr,
            pollutant=figure.pollutant,
            approach=approach,
            value=figure.value,
            lower=lower,
            upper=upper,
            unit=figure.unit,
            main_input=str(errors.main_input),
            main_input_label=errors.main_input.text,
            main_input_facility_id=errors.main_input.facility_id,
            main_input_source=errors.main_input.source,
            main_input_share=errors.main_input_share,
            rests_on=_rests_on(inputs),
            factors_rest_on=_rests_on(one for one in inputs if not one.is_activity),
        )


@step(*_READS)
def uncertainty(tables: Tables) -> pa.Table:
    terms, sampler = uncertain_terms(tables, tables.settings.years), _sampler(tables)
    # Series by series, so that the years find their factor's draws in the sampler's cache.
    figures = sorted(_figures(tables), key=lambda figure: (figure.nfr, figure.pollutant))
    rows = [row for one in figures for row in _intervals(one, terms[one.year, one.nfr, one.pollutant], sampler)]
    return to_table(Uncertainty, rows)


def _change_pct(ratio: float) -> float:
    return round(100 * (ratio - 1), 12)


def _trends(first: _Figure, last: _Figure, then: Terms, now: Terms, sampler: Sampler) -> Iterator[TrendUncertainty]:
    ratio = last.value / first.value
    errors = propagate((1 / first.value, now), (-ratio / first.value, then))
    if errors.below + errors.above < 1e-12 * ratio:
        errors = Errors()
    propagated = max(ratio - errors.below, 0), ratio + errors.above
    for approach, (lower, upper) in enumerate([propagated, sampler.ratio_interval(then, now)], 1):
        yield TrendUncertainty(
            nfr=last.nfr,
            pollutant=last.pollutant,
            approach=approach,
            change_pct=_change_pct(ratio),
            lower_pct=_change_pct(lower),
            upper_pct=_change_pct(upper),
            main_input=str(errors.main_input),
            main_input_label=errors.main_input.text,
            main_input_facility_id=errors.main_input.facility_id,
            main_input_source=errors.main_input.source,
            main_input_share=errors.main_input_share,
            rests_on=_rests_on(_inputs(then, now)),
        )


@step(*_READS)
def trend_uncertainty(tables: Tables) -> pa.Table:
    first_year, last_year = tables.settings.first_year, tables.settings.last_year
    terms, sampler = uncertain_terms(tables, [first_year, last_year]), _sampler(tables)
    figures = {(figure.year, figure.nfr, figure.pollutant): figure for figure in _figures(tables)}
    rows: list[TrendUncertainty] = []
    for (year, nfr, pollutant), first in figures.items():
        last = figures.get((last_year, nfr, pollutant))
        if year == first_year and first.value and last:
            rows += _trends(first, last, terms[year, nfr, pollutant], terms[last_year, nfr, pollutant], sampler)
    return to_table(TrendUncertainty, rows)
