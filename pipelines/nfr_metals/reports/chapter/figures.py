"""What the chapter's figures show. Confidential years are left out here, before anything is drawn."""

import math
import re
from typing import Any

from nfr_metals.compute.engine import Calculation
from nfr_metals.reports.chapter.category import CategoryData
from nfr_metals.reports.chapter.words import label, process_name
from nfr_metals.reports.painter import Orders
from nfr_metals.schemas.frames import grouped
from nfr_metals.schemas.outputs import CAUSES

_GREY = 5
_SUBSCRIPT = str.maketrans("0123456789x", "₀₁₂₃₄₅₆₇₈₉ₓ")


def _name(pollutant: str) -> str:
    return re.sub(r"<sub>(.*?)</sub>", lambda found: found[1].translate(_SUBSCRIPT), label(pollutant))


def _activity(data: CategoryData) -> tuple[Any, ...] | None:
    shown = [row for row in data.rows("production") if row.amount_t and row.year not in data.secret_years]
    if not shown:
        return None
    years = data.calculation.settings.years
    unit, size = ("kt", 1e3) if max(row.amount_t for row in shown) >= 1e4 else ("t", 1)
    layers = {}
    for index, ((process,), rows) in enumerate(sorted(grouped(shown, "process").items())):
        amounts = {row.year: row.amount_t / size for row in rows}
        colour = _GREY if process == "total" else index
        layers[process_name(process).capitalize()] = colour, [amounts.get(year, 0) for year in years]
    return years, unit, layers


def _emissions(data: CategoryData) -> tuple[Any, ...] | None:
    years = data.calculation.settings.years
    bands = {(r.pollutant, r.year): (r.value, r.lower, r.upper) for r in data.rows("uncertainty") if r.approach == 2}
    panels = {
        f"{_name(name)}, {data.series[name][0].unit}": [bands.get((name, year), (math.nan,) * 3) for year in years]
        for name in data.reported
    }
    return (years, panels) if panels else None


def _causes(data: CategoryData) -> tuple[Any, ...] | None:
    moved = [row for row in data.moved if row.previous and not row.is_confidential]
    year = max((row.year for row in moved if row.year in data.compared_years), default=None)
    rows = [row for row in moved if row.year == year]
    layers = {
        name: (colour, [100 * getattr(row, cause) / row.previous for row in rows])
        for colour, (cause, name) in enumerate(CAUSES.items())
        if any(getattr(row, cause) for row in rows)
    }
    names = [row.pollutant if len(rows) > 8 else _name(row.pollutant) for row in rows]
    return (year, names, layers) if layers else None


def orders(calculation: Calculation) -> Orders:
    categories = [CategoryData(calculation, row.nfr) for row in calculation.rows("categories")]
    kinds = {"activity": _activity, "emissions": _emissions, "causes": _causes}
    return {(data.nfr, kind): order for data in categories for kind, make in kinds.items() if (order := make(data))}
