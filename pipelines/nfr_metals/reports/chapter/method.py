"""The chapter's account of method, activity data and factors, derived from the terms that the run used."""

from itertools import pairwise
from typing import Any

from nfr_metals import wording
from nfr_metals.reports.activity import public_amount_t
from nfr_metals.reports.chapter.category import CategoryData
from nfr_metals.reports.chapter.markdown import Md, Table, joined
from nfr_metals.reports.chapter.words import amount, dotted, label, labels, process_name, years
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.schemas.inputs import SOURCE_TYPES

_LEGEND = {
    "T1": "Tier 1",
    "T2": "Tier 2",
    "T3": "Tier 3",
    "D": "Guidebook default",
    "CS": "country-specific",
    **SOURCE_TYPES,
}
_FILLED = {
    "interpolated": "interpolated",
    "route-interpolated": "partly interpolated",
    "extrapolated": "taken from the nearest year",
    "difference": "derived from the total",
    "missing": "not available",
}
_REMAINDERS = {"technology": "technology-specific", "implied": "implied", "tier1": "Tier 1", "none": "no remainder"}


def _activity_rows(data: CategoryData) -> list[Row]:
    """The given rows of the inventory's years, and those outside that a gap was filled from."""
    origins = {origin for row in data.rows("production") for origin in row.activity_origin.split("; ")}
    return [
        row
        for row in data.rows("activity")
        if row.origin in origins or (row.year in data.calculation.settings.years and row.amount_t is not None)
    ]


def _methods(data: CategoryData) -> dict[str, Any]:
    terms = [row for row in data.rows("contributions") if row.tier]
    kinds = {
        row.source_type.upper() or ("AS" if "association" in row.source.lower() else "NS")
        for row in _activity_rows(data)
    } | {"PS" for row in terms if row.kind == "report"}
    columns = [
        sorted({f"T{row.tier}" for row in data.rows("emissions") if row.tier}),
        [kind for kind in SOURCE_TYPES if kind in kinds],
        [kind for kind in ("D", "CS", "PS") if any(row.factor_type == kind for row in terms)],
    ]
    used = dict.fromkeys(code for column in columns for code in column)
    return {
        "methods": Table(
            ["Category", "Method", "Activity data", "Emission factors"],
            [[dotted(data.nfr), *(", ".join(column) or "–" for column in columns)]],
            "l",
        ),
        "methods_legend": "; ".join(f"{code}: {_LEGEND[code]}" for code in used),
        "tiers": [
            f"Tier {tier} in {years(rows)}"
            for (tier,), rows in sorted(grouped((r for r in data.rows("emissions") if r.tier), "tier").items())
        ],
    }


def _key_categories(data: CategoryData) -> list[Table]:
    assessed = {row.pollutant: row for row in data.rows("key_categories")}
    marks = {name: f"{'L' if row.level_key else '–'}/{'T' if row.trend_key else '–'}" for name, row in assessed.items()}
    parts = [data.reported[start : start + 13] for start in range(0, len(data.reported), 13)] if assessed else []
    return [Table(["", *map(label, part)], [["Key", *(marks.get(n, "n/a") for n in part)]], "lc") for part in parts]


def _activity(data: CategoryData) -> dict[str, Any]:
    production = data.rows("production")
    known = [row for row in production if row.basis != "missing"]
    processes = sorted({row.process for row in known} - {"total"})
    total = data.edition.processes_add_up or any(row.process == "total" for row in known)
    lines = []
    for (year,), rows in grouped(known, "year").items():
        by_process = {row.process: [row] for row in rows}
        if data.edition.processes_add_up:
            by_process["total"] = rows
        columns = [by_process.get(process) for process in processes + ["total"] * total]
        cells = [public_amount_t(column) if column else "–" for column in columns]
        lines.append([year, *(amount(cell) for cell in cells)])
    return {
        "activity": Table(
            ["Year", *(process_name(p).capitalize() for p in processes + ["total"] * total)], lines, "lr"
        ),
        "activity_sources": data.cite(sorted({row.source for row in _activity_rows(data)})),
        "gaps": [
            f"{process_name(process).capitalize()} production is {_FILLED[basis]} for {years(rows)}."
            for (process, basis), rows in grouped(production, "process", "basis").items()
            if basis in _FILLED and known
        ],
        "confidential_years": years(row for row in production if row.is_confidential),
    }


def trend(factors: list[float]) -> str:
    steps = {(new > old) - (new < old) for old, new in pairwise(factors) if abs(new - old) > 1e-9 * old}
    if len(steps) < 2:
        return {1: "rising", -1: "falling"}[steps.pop()] if steps else "constant"
    if abs(factors[-1] - factors[0]) <= 1e-9 * factors[0]:
        return "varying"
    return f"{'rising' if factors[-1] > factors[0] else 'falling'} overall"


def _factor_row(data: CategoryData, pollutant: str, terms: list[Row]) -> list[object]:
    by_year = {}
    for (year,), rows in grouped(terms, "year").items():
        mix = [row for row in rows if not row.facility_id] or rows
        if year not in data.secret_years:
            unspliced = [row.share * row.factor_g_per_t / (row.splice_ratio or 1) for row in mix]
            by_year[year] = sum(unspliced) / sum(row.share for row in mix)
    defaults = sorted({row.factor_source for row in terms if row.factor_type == "D"})
    own = [row.factor_source for row in terms if row.factor_type == "CS"]
    sources = [f"{'; '.join(defaults)} {data.cite([data.edition.citation])}"] if defaults else []
    if own:
        sources.append(f"Country-specific {data.cite(data.sources_in('factors', own))}".strip())
    if not by_year:
        return [label(pollutant), "C", "", "", "", "; ".join(sources)]
    latest = by_year[max(by_year)]
    unit, size = wording.factor_unit(latest)
    unit = unit.replace("/t", " I-TEQ/t") if pollutant == "PCDD/F" else unit
    return [
        label(pollutant),
        amount(latest / size, 4),
        unit,
        max(by_year),
        trend([*by_year.values()]),
        "; ".join(sources),
    ]


def _factors(data: CategoryData) -> dict[str, Any]:
    terms = [
        row
        for row in data.rows("contributions")
        if row.kind in ("estimate", "remainder") and row.factor_type in ("D", "CS") and row.component == row.pollutant
    ]
    tables = []
    for (process,), rows in sorted(grouped(terms, "process").items()):
        by_pollutant = grouped(rows, "pollutant")
        lines = [_factor_row(data, name, by_pollutant[name,]) for name in data.reported if (name,) in by_pollutant]
        mix = sorted({" with ".join(filter(None, (row.technology, row.abatement.replace("+", ", ")))) for row in rows})
        is_default = mix in ([""], [data.edition.default_technology(process)])
        tables.append(
            {
                "process": process_name(process),
                "technologies": "" if is_default else "; ".join(filter(None, mix)),
                "table": Table(["Pollutant", "Factor", "Unit", "Year", "Trend", "Source"], lines, "lrlrl"),
            }
        )
    dust = {row.factor_type for row in data.rows("contributions") if row.pollutant in ("TSP", "PM10", "PM2.5")}
    return {
        "factors": tables,
        "spliced": labels(row.pollutant for row in data.rows("contributions") if row.splice_ratio is not None),
        "capped": labels(row.pollutant for row in data.rows("contributions") if row.kind == "capped"),
        "default_dust": "D" in dust and data.edition.condensables,
        "own_dust": bool(dust & {"CS", "PS"}),
    }


def _coverage(data: CategoryData) -> Table:
    # Coverage times national production is the reporting plants' production.
    hidden = data.secret_years | {row.year for row in data.rows("production") if row.has_confidential_plant}
    lines = []
    for (pollutant,), rows in grouped(data.rows("facility_coverage"), "pollutant").items():
        last = rows[-1]
        share = "C" if last.year in hidden else "not known" if last.coverage is None else wording.percent(last.coverage)
        methods = sorted({_REMAINDERS[method] for row in rows for method in row.remainder_method.split("+")})
        lines.append([label(pollutant), years(rows), last.reporting_plants, share, ", ".join(methods)])
    return Table(
        ["Pollutant", "Years at Tier 3", "Plants reporting", "Coverage", "Factor for the rest"], lines, "llrrl"
    )


def _plants(data: CategoryData) -> Md:
    return joined(sorted({row.name for row in data.rows("facilities") if not row.confidential}), "; ")


def facts(data: CategoryData) -> dict[str, Any]:
    return {
        **_methods(data),
        "key_categories": _key_categories(data),
        **_activity(data),
        **_factors(data),
        "coverage": _coverage(data),
        "plants": _plants(data),
        "has_reports": bool(data.rows("reports")),
    }
