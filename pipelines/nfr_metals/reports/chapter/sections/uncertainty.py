"""Uncertainty: the intervals of the last year and of the trend, and what they rest on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import alike, in_order, label, paragraph, percent
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import TrendUncertainty, Uncertainty

_MONTE_CARLO = 2
_SAME_WIDTH = 1.03
_RANGES = {
    "published": "published ranges",
    "own": "the country's own ranges",
    "default": "assumed ranges",
}


@dataclass(frozen=True)
class Uncertainties:
    uncertainty: Table
    uncertainty_year: int | None
    uncertainty_summary: Md
    uncertainty_basis: Md
    has_trend_intervals: bool
    draws: str


def _between(lower_pct: float, upper_pct: float) -> str:
    return " to ".join(f"{pct:+,}" if pct else "0" for pct in (round(lower_pct), round(upper_pct))).replace("-", "−")


def _interval(row: Uncertainty) -> str:
    if row.lower is None:
        return "C"
    return _between(100 * (row.lower / row.value - 1), 100 * (row.upper / row.value - 1)) if row.value else "–"


def _trend_interval(row: TrendUncertainty | None) -> str:
    if row is None:
        return "–"
    return "C" if row.lower_pct is None else _between(row.lower_pct, row.upper_pct)


def _main_input(category: Category, plant_names: PlantNames, row: Uncertainty) -> Md:
    plant = f" of {plant_names.of(row.main_input_facility_id)}" if row.main_input_facility_id else ""
    return category.citing(f"{escape(row.main_input_label or '–')}{plant}", [row.main_input_source])


def _summary(category: Category, rows: list[Uncertainty]) -> Md:
    public = [row for row in rows if row.approach == _MONTE_CARLO and row.lower is not None and row.value]
    if not public:
        return Md("")
    widths = {row: (row.upper - row.lower) / row.value for row in public}
    # Widths that differ by the noise of the draws count as the same.
    narrowest = [row for row in public if widths[row] <= _SAME_WIDTH * min(widths.values())]
    widest = [row for row in public if _SAME_WIDTH * widths[row] >= max(widths.values()) and row not in narrowest]

    def told(own: list[Uncertainty]) -> str:
        names = category.naming((row.pollutant for row in own), own[0].year)
        return f"{'about ' * (len(own) > 1)}{_interval(own[0])} % for {names}"

    if not widest:
        return Md(f"By Approach 2, the 95 % interval for {public[0].year} is {told(narrowest)}.")
    return Md(
        f"By Approach 2, the narrowest 95 % interval for {public[0].year} is {told(narrowest)}, and the widest "
        f"{told(widest)}."
    )


def _basis(category: Category, rows: list[Uncertainty]) -> Iterator[str]:
    options = category.settings.uncertainty
    terms = [term for term in category.terms if term.year == rows[0].year]
    estimates = [term for term in terms if term.kind == "own-estimate"]
    computed = [term for term in terms if term.tier and term.kind not in ("report", "own-estimate")]
    has_reports = any(term.kind == "report" for term in terms)
    held = {"factors": bool(computed), "reports": has_reports, "estimates": bool(estimates)}
    inputs = wording.listed(name for name, is_held in held.items() if is_held) or "factors"
    rests = alike({row.pollutant: row.factors_rest_on for row in rows if row.factors_rest_on})
    for bases, names in rests.items():
        ranges = wording.listed(text for basis, text in _RANGES.items() if basis in bases.split("+"))
        subject = f"the uncertainty of the {inputs}" if bases == next(iter(rests)) else "it"
        only = " only" if bases == "default" else ""
        yield f"For {category.naming(names, rows[0].year)}, {subject} rests on {ranges}{only}."
    assumed = []
    without_interval = [
        name
        for name, own in (("a factor", computed), ("an estimate", estimates))
        if any("default" in (term.interval_basis, term.pm25_share_interval_basis) for term in own)
    ]
    if without_interval:
        bounds = f"−{percent(options.factor_lower_pct / 100)} to +{percent(options.factor_upper_pct / 100)}"
        assumed.append(f"{bounds} for {' or '.join(without_interval)} without an interval")
    if has_reports:
        assumed.append(f"±{percent(options.report_pct / 100)} for a plant's report")
    if any(term.tier and term.activity_interval_basis == "default" for term in terms):
        assumed.append(f"±{percent(options.activity_pct / 100)} for production")
    if assumed:
        yield (
            f"Where no range is known, a default is assumed: {wording.listed(assumed)}. "
            "Such a default is not based on measurement."
        )
    if any(term.assumptions for term in terms):
        yield "The assumptions that are listed above widen the intervals, each by a default of its own."
    if any(term.kind == "not-estimated" for term in terms):
        yield "The intervals do not cover the production that is left out."
    if any(row.lower is None for row in rows):
        yield "An interval that depends on confidential production is shown as C."


def uncertainties(
    category: Category,
    plant_names: PlantNames,
    rows: Sequence[Uncertainty],
    trend_rows: Sequence[TrendUncertainty],
) -> Uncertainties:
    # A category that has ceased keeps a CO2 figure of 0.
    year = max(
        (row.year for row in rows if row.pollutant != "CO2"), default=max((row.year for row in rows), default=None)
    )
    last = group_by((row for row in rows if row.year == year), lambda row: row.pollutant)
    trends = {row.pollutant: row for row in trend_rows if row.approach == _MONTE_CARLO}
    lines = [
        [
            label(name),
            *map(_interval, last[name]),
            *[_trend_interval(trends.get(name))] * bool(trends),
            _main_input(category, plant_names, last[name][0]),
        ]
        for name in in_order(last)
    ]
    intervals = ["Approach 1", "Approach 2", *["Trend"] * bool(trends)]
    return Uncertainties(
        uncertainty=Table(["Pollutant", *intervals, "Largest contribution"], lines, f"l{'r' * len(intervals)}l"),
        uncertainty_summary=_summary(category, [row for row in rows if row.year == year]),
        uncertainty_year=year,
        uncertainty_basis=paragraph(*_basis(category, [last[name][0] for name in in_order(last)])) if last else Md(""),
        has_trend_intervals=bool(trends),
        draws=f"{category.settings.uncertainty.draws:,}",
    )
