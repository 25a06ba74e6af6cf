"""The chapter's figures, as PNG."""

import io
import math
import re
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from nfr_metals import wording
from nfr_metals.reports.chapter.category import CategoryData
from nfr_metals.reports.chapter.words import label, process_name
from nfr_metals.schemas.frames import grouped
from nfr_metals.schemas.outputs import CAUSES

# Okabe and Ito's colours, which readers with a colour vision deficiency can tell apart.
_COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#999999", "#D55E00", "#F0E442"]
_WIDTH_IN = 7.0
_STYLE: Any = {
    "font.size": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.axisbelow": True,
    "axes.titley": 1.02,
    "grid.color": "#E3E3E3",
    "legend.frameon": False,
    "text.parse_math": False,
    "text.hinting": "none",
}
_SUBSCRIPT = str.maketrans("0123456789x", "₀₁₂₃₄₅₆₇₈₉ₓ")


def _name(pollutant: str) -> str:
    return re.sub(r"<sub>(.*?)</sub>", lambda found: found[1].translate(_SUBSCRIPT), label(pollutant))


def _png(figure: Figure) -> bytes:
    canvas, buffer = FigureCanvasAgg(figure), io.BytesIO()
    canvas.draw()
    Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").save(buffer, "png", compress_level=3)
    return buffer.getvalue()


def _wide() -> tuple[Figure, Any]:
    figure = Figure((_WIDTH_IN, 2.9), dpi=170)
    axes = figure.add_axes((0.1, 0.12, 0.88, 0.72))
    axes.grid(axis="y")
    return figure, axes


def _stack(axes: Any, places: list[int], layers: dict[str, tuple[str, list[float]]]) -> None:
    """Bars on one another; negative values go down. One collection draws far faster than single bars."""
    tops, bottoms = dict.fromkeys(places, 0.0), dict.fromkeys(places, 0.0)
    for name, (colour, values) in layers.items():
        boxes = []
        for x, value in zip(places, values, strict=True):
            ends = tops if value > 0 else bottoms
            start, ends[x] = ends[x], ends[x] + value
            boxes.append([(x - 0.4, start), (x + 0.4, start), (x + 0.4, ends[x]), (x - 0.4, ends[x])])
        axes.add_collection(PolyCollection(boxes, facecolors=colour, linewidths=0, label=name))
    axes.autoscale_view()
    margin = max(6 - len(places), 0) / 2 + 0.7
    axes.set_xlim(places[0] - margin, places[-1] + margin)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0.2)


def _year_ticks(axes: Any, years: range, most: int) -> None:
    step = next(step for step in (1, 2, 5, 10, 20, 50) if len(years) <= most * step)
    ticks = [year for year in years if year % step == 0]
    axes.set_xticks(ticks, list(map(str, ticks)))


def _activity(data: CategoryData) -> Figure | None:
    shown = [row for row in data.rows("production") if row.amount_t and row.year not in data.secret_years]
    if not shown:
        return None
    years = data.calculation.settings.years
    unit, size = ("kt", 1e3) if max(row.amount_t for row in shown) >= 1e4 else ("t", 1)
    layers = {}
    for index, ((process,), rows) in enumerate(sorted(grouped(shown, "process").items())):
        amounts = {row.year: row.amount_t / size for row in rows}
        colour = _COLOURS[5 if process == "total" else index % len(_COLOURS)]
        layers[process_name(process).capitalize()] = colour, [amounts.get(year, 0) for year in years]
    figure, axes = _wide()
    _stack(axes, list(years), layers)
    _year_ticks(axes, years, 10)
    axes.set_ylim(bottom=0)
    axes.set_ylabel(f"Production, {unit}")
    axes.yaxis.set_major_formatter(lambda value, _: wording.figure(value, 5))
    return figure


def _panel(axes: Any, data: CategoryData, pollutant: str, bands: dict[tuple[str, int], Any]) -> None:
    years, series = data.calculation.settings.years, data.series[pollutant]
    values, lower, upper = np.array(
        [
            (band.value, band.lower, band.upper) if (band := bands.get((pollutant, year))) else (np.nan,) * 3
            for year in years
        ]
    ).T
    axes.fill_between(years, lower, upper, color=_COLOURS[0], alpha=0.2, linewidth=0)
    axes.plot(years, values, color=_COLOURS[0], linewidth=1.2)
    # A year between two gaps has no line to stand on.
    known = np.pad(~np.isnan(values), 1)
    if (alone := known[1:-1] & ~known[:-2] & ~known[2:]).any():
        axes.vlines(np.array(years)[alone], lower[alone], upper[alone], color=_COLOURS[0], alpha=0.3, linewidth=4)
        axes.plot(np.array(years)[alone], values[alone], "o", color=_COLOURS[0], markersize=3)
    ticks = [tick for tick in MaxNLocator(3, steps=[1, 2, 5, 10]).tick_values(0, np.nanmax(upper) or 1) if tick >= 0]
    axes.set_yticks(ticks, [wording.figure(tick, 4) for tick in ticks])
    axes.set(xlim=(years[0] - 0.5, years[-1] + 0.5), ylim=(0, ticks[-1]))
    _year_ticks(axes, years, 4)
    axes.grid(axis="y")
    axes.tick_params(labelsize=7.5, length=2)
    axes.set_title(f"{_name(pollutant)}, {series[0].unit}", loc="left", fontsize=8.5, fontweight="bold")
    # Fixed places spare matplotlib from measuring every label.
    axes.xaxis.set_label_coords(0.5, 0)
    axes.yaxis.set_label_coords(0, 0.5)


def _emissions(data: CategoryData) -> Figure | None:
    if not data.reported:
        return None
    bands = {(row.pollutant, row.year): row for row in data.rows("uncertainty") if row.approach == 2}
    columns = min(len(data.reported), 3 if len(data.reported) <= 18 else 4)
    rows = math.ceil(len(data.reported) / columns)
    figure = Figure((_WIDTH_IN, max(min(1.45 * rows, 8.5), 2)), dpi=170)
    margin = 0.72 / _WIDTH_IN
    for index, pollutant in enumerate(data.reported):
        row, column = divmod(index, columns)
        box = (column / columns + margin, (rows - row - 0.82) / rows, 1 / columns - margin - 0.015, 0.62 / rows)
        _panel(figure.add_axes(box), data, pollutant, bands)
    return figure


def _causes(data: CategoryData) -> Figure | None:
    moved = [row for row in data.moved if row.previous and not row.is_confidential]
    year = max((row.year for row in moved if row.year in data.compared_years), default=None)
    rows = [row for row in moved if row.year == year]
    layers = {
        name: (colour, [100 * getattr(row, cause) / row.previous for row in rows])
        for colour, (cause, name) in zip(_COLOURS, CAUSES.items(), strict=False)
        if any(getattr(row, cause) for row in rows)
    }
    if not layers:
        return None
    figure, axes = _wide()
    _stack(axes, list(range(len(rows))), layers)
    axes.set_xticks(range(len(rows)), [row.pollutant if len(rows) > 8 else _name(row.pollutant) for row in rows])
    axes.tick_params(axis="x", labelsize=8.5 if len(rows) < 14 else 6)
    axes.axhline(0, color="#666666", linewidth=0.8)
    axes.set_ylabel(f"Change for {year}, % of previous")
    return figure


def draw(data: CategoryData) -> dict[str, bytes]:
    with rc_context(_STYLE):
        figures = {"activity": _activity(data), "emissions": _emissions(data), "causes": _causes(data)}
        return {name: _png(figure) for name, figure in figures.items() if figure}
