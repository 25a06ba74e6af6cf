"""The chapter's account of emissions, recalculations, uncertainty, checks and CO2."""

from typing import Any

from nfr_metals import wording
from nfr_metals.compute.time_series import change_pct
from nfr_metals.library.editions import ghg_table
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.chapter.category import CategoryData
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.words import amount, change, label, labels, years
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.schemas.outputs import CAUSES

_IPCC = "IPCC (2006). 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 3, chapter 4."
_EPA = (
    "US EPA (2009). Technical Support Document for the Lead Production Sector: Proposed Rule for Mandatory Reporting "
    "of Greenhouse Gases."
)
_NO_CAUSE = "The figure is revised; the previous submission does not give the production behind it."
# These are about the compiler's files, not about the figures.
_HOUSEKEEPING = ("ignored-input", "annex-i", "annex-vi", "unmatched-note", "confidential-derivable")


def _shown_years(period: range) -> list[int]:
    if len(period) <= 6:
        return list(period)
    step = next(step for step in (5, 10, 20, 50) if len(period) <= 4 * step)
    return sorted({period[0], *(year for year in period if year % step == 0), *period[-2:]})


def _trends(data: CategoryData) -> Table:
    period = data.calculation.settings.years
    shown, lines = _shown_years(period), []
    for pollutant in data.reported:
        series = data.series[pollutant]
        cells = [amount(row.notation or row.value) for row in series if row.year in shown]
        lines.append([label(pollutant), series[0].unit, *cells, change(change_pct(series[0], series[-1]))])
    return Table(["Pollutant", "Unit", *shown, f"Since {period[0]}"], lines, "llr")


def _public_reason(row: Row) -> str:
    if row.is_confidential and (row.by_activity or row.by_factor or row.by_facilities):
        causes = wording.listed(name.lower() for cause, name in CAUSES.items() if getattr(row, cause))
        return f"Revised {causes}; the details are confidential."
    return row.reason


def _recalculations(data: CategoryData) -> dict[str, Any]:
    shown = [row for row in data.rows("recalculations") if row.year in data.compared_years]
    lines = [
        [
            row.year,
            label(row.pollutant),
            row.unit,
            amount(row.previous_notation or row.previous, 4),
            amount(row.current_notation or row.current, 4),
            amount(row.difference),
            change(row.difference_pct),
        ]
        for row in shown
        if row.reason or row.previous is not None
    ]
    reasons: dict[tuple[int, str], list[str]] = {}
    for row in shown:
        if row.reason:
            text = _NO_CAUSE if row.unattributed else _public_reason(row)
            reasons.setdefault((row.year, text), []).append(row.pollutant)
    return {
        "compared": bool(shown),
        "recalculated_years": years(data.moved),
        "recalculations": Table(
            ["Year", "Pollutant", "Unit", "Previous", "Current", "Difference", "Change"], lines, "lllr"
        ),
        "reasons": [Md(f"{year}, {labels(names)}: {escape(text)}") for (year, text), names in reasons.items()],
    }


def _notation_keys(data: CategoryData) -> Table:
    lines: dict[tuple[str, str, str], list[str]] = {}
    keyed = (row for row in data.rows("emissions") if row.notation)
    for (pollutant, key, holder, reason), rows in grouped(
        keyed, "pollutant", "notation", "included_in", "reason"
    ).items():
        why = f"{reason} Included in {holder}." if holder else reason
        lines.setdefault((f"{key} ({NOTATION_KEYS[key]})", years(rows), why), []).append(pollutant)
    rows_out = [
        [key, "All" if len(names) == len(data.series) else labels(names), span, why]
        for (key, span, why), names in sorted(lines.items())
    ]
    return Table(["Key", "Pollutants", "Years", "Reason"], rows_out, "l")


def _between(lower_pct: float, upper_pct: float) -> str:
    return f"{round(lower_pct):+,} to {round(upper_pct):+,}".replace("-", "−")


def _interval(row: Row) -> str:
    if not row.value:
        return "–"
    return _between(*(100 * (bound / row.value - 1) for bound in (row.lower, row.upper)))


def _uncertainty(data: CategoryData) -> dict[str, Any]:
    rows = data.rows("uncertainty")
    year = max((row.year for row in rows), default=None)
    trends = {row.pollutant: row for row in data.rows("trend_uncertainty") if row.approach == 2}
    lines = []
    for (pollutant,), (first, second) in grouped((row for row in rows if row.year == year), "pollutant").items():
        trend = trends.get(pollutant)
        span = _between(trend.lower_pct, trend.upper_pct) if trend else "–"
        source = "a plant's report" if first.main_input.startswith("report") else first.main_input
        lines.append([label(pollutant), _interval(first), _interval(second), span, source or "–"])
    return {
        "uncertainty": Table(
            ["Pollutant", "Approach 1", "Approach 2", "Trend", "Largest contribution"], lines, "lrrrl"
        ),
        "uncertainty_year": year,
        "draws": f"{data.calculation.settings.uncertainty.draws:,}",
    }


def _checks(data: CategoryData) -> Table:
    found = [
        row
        for row in data.calculation.rows("findings")
        if row.nfr == data.nfr and row.check not in _HOUSEKEEPING and (row.severity == "warning" or row.explanation)
    ]
    lines = []
    for (check, explanation), rows in grouped(found, "check", "explanation").items():
        spans = [
            Row(year=year) for row in rows if row.year for year in range(row.year, (row.last_year or row.year) + 1)
        ]
        names = labels(row.pollutant for row in rows if row.pollutant)
        lines.append([CHECKS[check], names or "All", years(spans) or "All", explanation or "Not yet explained."])
    return Table(["Finding", "Pollutants", "Years", "Explanation"], lines, "l")


def _greenhouse_gases(data: CategoryData) -> dict[str, Any] | None:
    national = [row for row in data.rows("ghg") if not row.facility_id]
    options = data.calculation.settings.ghg
    if not (national and options):
        return None
    shown = _shown_years(data.calculation.settings.years)
    names = {"process": "Process", "combustion": "Combustion", "measured": "Measured", "biomass-memo": "Biomass (memo)"}
    lines = []
    for (source, gas), rows in grouped(national, "source", "gas").items():
        tonnes = {row.year: amount(row.co2e_t) for row in rows}
        lines.append([names[source], label(gas), *(tonnes.get(year, "–") for year in shown)])
    terms = data.rows("ghg_contributions")
    defaults = {row["reference"] for row in ghg_table("default_factors")}
    sources = [_IPCC] * any(row.factor_source in defaults for row in terms)
    sources += [_EPA] * any(row.method != "default" for row in terms)
    methods = sorted({row.method.replace("-", " ") for row in terms if row.source == "process" and row.is_national})
    return {
        "table": Table(["Source", "Gas", *shown], lines, "llr"),
        "methods": wording.listed("emission factors" if name == "default" else name for name in methods),
        "sources": data.cite(sources + data.sources_in("factors", (row.factor_source for row in terms))),
        "gwp": options.gwp,
        "is_measured": any(row.source == "measured" for row in national),
    }


def facts(data: CategoryData) -> dict[str, Any]:
    return {
        "trends": _trends(data),
        **_recalculations(data),
        "notation_keys": _notation_keys(data),
        **_uncertainty(data),
        "checks": _checks(data),
        "ghg": _greenhouse_gases(data),
    }
