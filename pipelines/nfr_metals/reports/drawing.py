"""Drawing a chart with matplotlib, as a PNG file."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from nfr_metals import wording
from nfr_metals.reports.charts import SHADE, Bars, Chart, LegendEntry, Line, Panel

if TYPE_CHECKING:
    from matplotlib.typing import RcKeyType

_WIDTH_IN, _MOST_HEIGHT_IN, _LEGEND_LINE_IN, _TEXT_LINE_IN, _TITLE_IN = 7.0, 8.6, 0.2, 0.13, 0.3
_DIGIT_IN, _LEGEND_LINE_CHARACTERS = 0.067, 112
_DPI, _HATCH, _HALF_BAR = 160, "//////", 0.42
_FEWEST_BAR_PLACES = 5
"""Fewer bars than this stand in the middle of the panel, or each would be as wide as a page."""
_BAND_REACH = 2
"""A panel reaches to this multiple of its highest value at most, so that a wide interval does not flatten the line."""
_STYLE: "dict[RcKeyType, object]" = {
    # A process may be named by the compiler, and dollar signs in that name are not a formula.
    "text.parse_math": False,
    "font.size": 7.5,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.left": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.spines.bottom": False,
    "xtick.color": "#666666",
    "xtick.labelcolor": "black",
    "xtick.major.size": 2.5,
    "ytick.left": False,
    "ytick.major.pad": 0,
    "lines.linewidth": 1.3,
    "hatch.linewidth": 0.7,
    "legend.frameon": False,
}


def _numbers(values: Sequence[float | None]) -> NDArray[np.float64]:
    """matplotlib leaves a gap at NaN."""
    return np.array([np.nan if value is None else value for value in values], float)


def _draw_bars(axes: Axes, layers: Sequence[Bars], places: int) -> None:
    """Each layer is one collection, since `Axes.bar` takes a millisecond for each of a report's thousands of bars."""
    tops, bottoms = [0.0] * places, [0.0] * places
    for bars in layers:
        outlines: dict[str, list[list[tuple[float, float]]]] = {}
        for place, value in enumerate(bars.values):
            if value:
                ends = tops if value > 0 else bottoms
                left, right, start, end = place - _HALF_BAR, place + _HALF_BAR, ends[place], ends[place] + value
                outline = [(left, start), (right, start), (right, end), (left, end)]
                outlines.setdefault(_HATCH if place in bars.hatched else "", []).append(outline)
                ends[place] = end
        for hatch, own in outlines.items():
            axes.add_collection(PolyCollection(own, facecolor=bars.colour, edgecolor="white", linewidth=0, hatch=hatch))


def _draw_line(axes: Axes, line: Line) -> None:
    values = _numbers(line.values)
    places, is_known = np.arange(len(values)), ~np.isnan(values)
    if line.is_projected:
        axes.plot(places[is_known], values[is_known], color=line.colour, dashes=(3, 1.2), clip_on=False)
        return
    # A year between two gaps has no line to stand on, so it is a dot, and its band is a bar.
    is_alone = is_known & ~np.append(is_known[1:], False) & ~np.append(False, is_known[:-1])
    marker = "o" if is_alone.any() else ""
    axes.plot(places, values, color=line.colour, marker=marker, markevery=list(is_alone), markersize=2, clip_on=False)
    if any(bound is not None for bound in line.upper):
        lower, upper = _numbers(line.lower), _numbers(line.upper)
        axes.fill_between(places, lower, upper, color=line.colour, alpha=0.2, linewidth=0)
        if is_alone.any():
            axes.vlines(places[is_alone], lower[is_alone], upper[is_alone], color=line.colour, alpha=0.2, linewidth=3)


def _value_ticks(panel: Panel, most_steps: int) -> list[float]:
    """Round values, from 0 or the lowest value to the highest."""
    stacks = [[value or 0 for value in stack] for stack in zip(*(bars.values for bars in panel.bars), strict=True)]
    low = min((sum(min(value, 0) for value in stack) for stack in stacks), default=0)
    high = max((sum(max(value, 0) for value in stack) for stack in stacks), default=0)
    high = max([high, *(value or 0 for line in panel.lines for value in line.values)])
    high = max([high, *(min(bound or 0, _BAND_REACH * high) for line in panel.lines for bound in line.upper)])
    if high == low:
        return [0, 1]
    return [float(tick) for tick in MaxNLocator(most_steps, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)]


def _label(tick: float) -> str:
    return wording.figure(tick, 4).replace("-", "−")


def _draw_panel(axes: Axes, panel: Panel, ticks: list[float]) -> None:
    places = len(panel.ticks)
    margin = 0.5 + (max(_FEWEST_BAR_PLACES - places, 0) / 2 if panel.bars else 0)
    left, right = -margin, places - 1 + margin
    axes.set(xlim=(left, right), ylim=(ticks[0], ticks[-1]), title=panel.title)
    axes.set_xticks([place for place, name in enumerate(panel.ticks) if name], list(filter(None, panel.ticks)))
    axes.set_yticks(ticks, list(map(_label, ticks)))
    for first, last in wording.ranges(panel.shaded):
        axes.axvspan(first - 0.5, last + 0.5, color=SHADE, linewidth=0, zorder=0)
    axes.hlines(ticks, left, right, color="#E0E0E0", linewidth=0.5, zorder=0.5, clip_on=False)
    _draw_bars(axes, panel.bars, places)
    axes.axhline(0, color="#666666", linewidth=0.6, clip_on=False)
    for line in panel.lines:
        _draw_line(axes, line)
    for place, mark in panel.marks.items():
        axes.annotate(mark, (place, 0), xytext=(0, 3), textcoords="offset points", horizontalalignment="center")


def _legend_columns(legend: Sequence[LegendEntry]) -> int:
    """As many as fit across the page. A swatch with its margins is about as wide as nine letters."""
    widths = [len(entry.name) + 9 for entry in legend]
    for columns in range(len(widths), 1, -1):
        if sum(max(column) for column in np.array_split(widths, columns)) <= _LEGEND_LINE_CHARACTERS:
            return columns
    return 1


def _figure(chart: Chart) -> Figure:
    """The panels are placed by inches, since a layout engine would measure every label and double the time."""
    rows, legend_columns = math.ceil(len(chart.panels) / chart.columns), _legend_columns(chart.legend)
    legend_in = _LEGEND_LINE_IN * math.ceil(len(chart.legend) / legend_columns) + 0.05 if chart.legend else 0
    row_in = 2.5 if rows == 1 and chart.columns < 3 else min(1.4, (_MOST_HEIGHT_IN - legend_in) / rows)
    column_in, height_in = _WIDTH_IN / chart.columns, rows * row_in + legend_in
    value_ticks = [_value_ticks(panel, most_steps=4 if row_in < 2 else 5) for panel in chart.panels]
    labels_in = max(_DIGIT_IN * max(len(_label(tick)) for ticks in value_ticks for tick in ticks) + 0.08, 0.5)
    figure = Figure((_WIDTH_IN, height_in), _DPI)
    for index, panel in enumerate(chart.panels):
        row, column = divmod(index, chart.columns)
        ticks_in = _TEXT_LINE_IN * (1 + max(tick.count("\n") for tick in panel.ticks)) + 0.1
        left_in, bottom_in = column * column_in + labels_in, legend_in + (rows - row - 1) * row_in + ticks_in
        size = (column_in - labels_in - 0.14) / _WIDTH_IN, (row_in - ticks_in - _TITLE_IN) / height_in
        axes = figure.add_axes((left_in / _WIDTH_IN, bottom_in / height_in, *size))
        _draw_panel(axes, panel, value_ticks[index])
    if chart.legend:
        swatches = [
            Patch(facecolor=entry.colour, edgecolor="white", linewidth=0, hatch=_HATCH if entry.is_hatched else "")
            for entry in chart.legend
        ]
        figure.legend(swatches, [entry.name for entry in chart.legend], loc="lower left", ncols=legend_columns)
    return figure


def draw(chart: Chart, comment: str) -> bytes:
    """The file holds the comment as plain text. Neither the user's matplotlibrc nor the date changes a byte of it."""
    buffer = io.BytesIO()
    with matplotlib.style.context("default"), matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box, and the chapter's text has the name in full.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        _figure(chart).savefig(buffer, format="png", metadata={"Software": None, "Comment": comment})
    return buffer.getvalue()
