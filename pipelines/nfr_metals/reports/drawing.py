"""Drawing figures from plain data. As a program it reads the orders and writes the PNG files, both pickled."""

import io
import math
import pickle
import sys
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from nfr_metals import wording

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
Layers = dict[str, tuple[int, list[float]]]
"""For each name in the legend, the number of its colour and its values."""
Bands = list[tuple[float, float, float]]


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


def _stack(axes: Any, places: list[int], layers: Layers) -> None:
    """Bars on one another; negative values go down. One collection draws far faster than single bars."""
    tops, bottoms = dict.fromkeys(places, 0.0), dict.fromkeys(places, 0.0)
    for name, (colour, values) in layers.items():
        boxes = []
        for x, value in zip(places, values, strict=True):
            ends = tops if value > 0 else bottoms
            start, ends[x] = ends[x], ends[x] + value
            boxes.append([(x - 0.4, start), (x + 0.4, start), (x + 0.4, ends[x]), (x - 0.4, ends[x])])
        axes.add_collection(
            PolyCollection(boxes, facecolors=_COLOURS[colour % len(_COLOURS)], linewidths=0, label=name)
        )
    axes.autoscale_view()
    margin = max(6 - len(places), 0) / 2 + 0.7
    axes.set_xlim(places[0] - margin, places[-1] + margin)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0.2)


def _year_ticks(axes: Any, years: range, most: int) -> None:
    step = next(step for step in (1, 2, 5, 10, 20, 50) if len(years) <= most * step)
    ticks = [year for year in years if year % step == 0]
    axes.set_xticks(ticks, list(map(str, ticks)))


def _activity(years: range, unit: str, layers: Layers) -> Figure:
    figure, axes = _wide()
    _stack(axes, list(years), layers)
    _year_ticks(axes, years, 10)
    axes.set_ylim(bottom=0)
    axes.set_ylabel(f"Production, {unit}")
    axes.yaxis.set_major_formatter(lambda value, _: wording.figure(value, 5))
    return figure


def _panel(axes: Any, years: range, title: str, bands: Bands) -> None:
    values, lower, upper = np.array(bands).T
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
    axes.set_title(title, loc="left", fontsize=8.5, fontweight="bold")
    # Fixed places spare matplotlib from measuring every label.
    axes.xaxis.set_label_coords(0.5, 0)
    axes.yaxis.set_label_coords(0, 0.5)


def _emissions(years: range, panels: dict[str, Bands]) -> Figure:
    columns = min(len(panels), 3 if len(panels) <= 18 else 4)
    rows = math.ceil(len(panels) / columns)
    figure = Figure((_WIDTH_IN, max(min(1.45 * rows, 8.5), 2)), dpi=170)
    margin = 0.72 / _WIDTH_IN
    for index, (title, bands) in enumerate(panels.items()):
        row, column = divmod(index, columns)
        box = (column / columns + margin, (rows - row - 0.82) / rows, 1 / columns - margin - 0.015, 0.62 / rows)
        _panel(figure.add_axes(box), years, title, bands)
    return figure


def _causes(year: int, names: list[str], layers: Layers) -> Figure:
    figure, axes = _wide()
    _stack(axes, list(range(len(names))), layers)
    axes.set_xticks(range(len(names)), names, fontsize=8.5 if len(names) < 14 else 6)
    axes.axhline(0, color="#666666", linewidth=0.8)
    axes.set_ylabel(f"Change for {year}, % of previous")
    return figure


def draw(orders: dict[tuple[str, str], tuple[Any, ...]]) -> dict[tuple[str, str], bytes]:
    """An order is a category and a kind of figure, with that kind's arguments."""
    kinds: dict[str, Any] = {"activity": _activity, "emissions": _emissions, "causes": _causes}
    with rc_context(_STYLE):
        return {(nfr, kind): _png(kinds[kind](*arguments)) for (nfr, kind), arguments in orders.items()}


if __name__ == "__main__":
    pickle.dump(draw(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
