"""Drawing panels of bars and lines as PNG files.

The panels are laid out here, in inches: matplotlib's own axes take five times as long, and a report has a hundred.
"""

import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from nfr_metals import wording

# Okabe and Ito's colours, which readers with a colour vision deficiency can tell apart, and three more.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#332288", "#882255", "#44AA99")
GREY, SHADE = "#999999", "#FBE8C8"
_BAND, _GRID, _AXIS = "#0072B233", "#E0E0E0", "#666666"
_WIDTH_IN, _MOST_HEIGHT_IN, _LEGEND_LINE_IN, _CHARACTER_IN = 7.0, 8.6, 0.2, 0.066
_BAND_REACH = 3
"""A panel reaches to this multiple of its highest value at most, so that a wide interval does not flatten the line."""

Point = tuple[float, float]


@dataclass(frozen=True)
class Bars:
    colour: str
    values: Sequence[float]
    hatched: frozenset[int] = frozenset()
    """The places whose bars are hatched."""


@dataclass(frozen=True)
class Panel:
    """Every sequence has an entry for each place along the horizontal axis. None is a gap."""

    title: str
    ticks: Sequence[str]
    bars: Sequence[Bars] = ()
    line: Sequence[float | None] = ()
    band: Sequence[tuple[float, float] | None] = ()
    shaded: frozenset[int] = frozenset()
    marks: dict[int, str] = field(default_factory=dict)
    """A letter that stands in place of a bar."""


@dataclass(frozen=True)
class LegendEntry:
    name: str
    colour: str
    is_hatched: bool = False


class _Sheet:
    """A figure, with places in inches from its lower left corner. What is drawn later lies on top."""

    def __init__(self, height_in: float) -> None:
        self.figure = Figure((_WIDTH_IN, height_in), dpi=160)
        self.inches = self.figure.dpi_scale_trans

    def areas(self, outlines: Sequence[Sequence[Point]], colour: str, is_hatched: bool = False) -> None:
        if outlines:
            areas = PolyCollection(outlines, facecolors=colour, linewidths=0, transform=self.inches, zorder=1)
            if is_hatched:
                areas.set(hatch="/////", edgecolor="white")
            self.figure.add_artist(areas)

    def lines(self, lines: Sequence[Sequence[Point]], colour: str, width_pt: float) -> None:
        self.figure.add_artist(
            LineCollection(lines, colors=colour, linewidths=width_pt, transform=self.inches, zorder=1)
        )

    def text(self, place: Point, text: str, align: Literal["left", "center", "right"], is_title: bool = False) -> None:
        size, weight = (8.5, "bold") if is_title else (7.5, "normal")
        self.figure.text(*place, text, ha=align, size=size, weight=weight, transform=self.inches, parse_math=False)

    def png(self) -> bytes:
        canvas, buffer = FigureCanvasAgg(self.figure), io.BytesIO()
        canvas.draw()
        Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").save(buffer, "png", compress_level=3)
        return buffer.getvalue()


def _box(left: float, bottom: float, right: float, top: float) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _runs(values: Sequence[object]) -> list[list[int]]:
    """The places of each stretch without a gap."""
    stretches = groupby(range(len(values)), lambda place: values[place] is not None)
    return [list(places) for is_known, places in stretches if is_known]


def _value_ticks(panel: Panel, most: int) -> list[float]:
    stacks = list(zip(*(bars.values for bars in panel.bars), strict=True))
    low = min((sum(min(value, 0) for value in stack) for stack in stacks), default=0)
    high = max((sum(max(value, 0) for value in stack) for stack in stacks), default=0)
    high = max([high, *(value for value in panel.line if value is not None)])
    high = max([high, *(min(bounds[1], _BAND_REACH * high) for bounds in panel.band if bounds)])
    if high == low:
        return [0, 1]
    # The locator takes a very small range for none at all.
    scale = 10.0 ** math.floor(math.log10(high - low))
    ticks = MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low / scale, high / scale)
    return [round(float(tick), 9) * scale for tick in ticks]


def _draw_bars(sheet: _Sheet, panel: Panel, x: Callable[[float], float], y: Callable[[float], float]) -> None:
    tops, bottoms = [0.0] * len(panel.ticks), [0.0] * len(panel.ticks)
    for bars in panel.bars:
        boxes = {}
        for place, value in enumerate(bars.values):
            if value:
                ends = tops if value > 0 else bottoms
                boxes[place] = _box(x(place - 0.42), y(ends[place]), x(place + 0.42), y(ends[place] + value))
                ends[place] += value
        sheet.areas([box for place, box in boxes.items() if place not in bars.hatched], bars.colour)
        sheet.areas([box for place, box in boxes.items() if place in bars.hatched], bars.colour, is_hatched=True)


def _draw_line(sheet: _Sheet, panel: Panel, x: Callable[[float], float], y: Callable[[float], float]) -> None:
    def spread(places: list[int]) -> list[tuple[float, int]]:
        """A year between two gaps gets some width, since it has no line to stand on."""
        reach = 0.3 if len(places) == 1 else 0
        return [(x(places[0] - reach), places[0]), *((x(place + reach), place) for place in places)]

    bands = []
    for places in _runs(panel.band):
        bounds = [(across, band) for across, place in spread(places) if (band := panel.band[place])]
        lower = [(across, y(band[0])) for across, band in bounds]
        bands.append(lower + [(across, y(band[1])) for across, band in reversed(bounds)])
    sheet.areas(bands, _BAND)
    lines = [[(across, y(panel.line[place] or 0)) for across, place in spread(run)] for run in _runs(panel.line)]
    sheet.lines(lines, COLOURS[0], 1.3)


def _draw_panel(sheet: _Sheet, panel: Panel, corner: Point, width_in: float, height_in: float) -> None:
    left, right = corner[0] + (0.68 if width_in > 2 else 0.56), corner[0] + width_in - 0.1
    bottom = corner[1] + 0.13 * (1 + max(tick.count("\n") for tick in panel.ticks)) + 0.1
    top = corner[1] + height_in - 0.3
    ticks = _value_ticks(panel, 3 if height_in < 2 else 5)
    # A few places do not fill the panel, or their bars would be as wide as a page.
    places = max(len(panel.ticks), 5 if panel.bars else 1)

    def x(place: float) -> float:
        return left + (right - left) * (place + 0.5 + (places - len(panel.ticks)) / 2) / places

    def y(value: float) -> float:
        return bottom + (top - bottom) * (min(value, ticks[-1]) - ticks[0]) / (ticks[-1] - ticks[0])

    sheet.areas([_box(x(place - 0.5), bottom, x(place + 0.5), top) for place in sorted(panel.shaded)], SHADE)
    sheet.lines([[(left, y(tick)), (right, y(tick))] for tick in ticks], _GRID, 0.6)
    _draw_bars(sheet, panel, x, y)
    if panel.line:
        _draw_line(sheet, panel, x, y)
    named = [(x(place), name) for place, name in enumerate(panel.ticks) if name]
    strokes = [[(across, bottom), (across, bottom - 0.03)] for across, _ in named]
    sheet.lines([[(left, y(0)), (right, y(0))], *strokes], _AXIS, 0.7)
    for across, name in named:
        sheet.text((across, corner[1] + 0.08), name, "center")
    for tick in ticks:
        sheet.text((left - 0.04, y(tick) - 0.035), wording.figure(tick, 4).replace("-", "−"), "right")
    for place, mark in panel.marks.items():
        sheet.text((x(place), y(0) + 0.04), mark, "center")
    sheet.text((left if width_in > 2 else corner[0] + 0.1, top + 0.09), panel.title, "left", is_title=True)


def _legend_places(legend: Sequence[LegendEntry]) -> list[tuple[float, int]]:
    """For each entry, where it starts and on which line."""
    places, start, line = [], 0.1, 0
    for entry in legend:
        width_in = 0.4 + _CHARACTER_IN * len(entry.name)
        if places and start + width_in > _WIDTH_IN:
            start, line = 0.1, line + 1
        places.append((start, line))
        start += width_in
    return places


def draw(panels: Sequence[Panel], columns: int, legend: Sequence[LegendEntry] = ()) -> bytes:
    """The panels in rows of `columns`, with the legend below them."""
    rows = math.ceil(len(panels) / columns)
    legend_places = _legend_places(legend)
    legend_in = _LEGEND_LINE_IN * (legend_places[-1][1] + 1) + 0.05 if legend else 0
    row_in = 2.5 if rows == 1 and columns < 3 else min(1.4, (_MOST_HEIGHT_IN - legend_in) / rows)
    sheet = _Sheet(rows * row_in + legend_in)
    for index, panel in enumerate(panels):
        row, column = divmod(index, columns)
        corner = (column * _WIDTH_IN / columns, legend_in + (rows - row - 1) * row_in)
        _draw_panel(sheet, panel, corner, _WIDTH_IN / columns, row_in)
    for entry, (start, line) in zip(legend, legend_places, strict=True):
        base = legend_in - _LEGEND_LINE_IN * (line + 1)
        sheet.areas([_box(start, base, start + 0.2, base + 0.11)], entry.colour, entry.is_hatched)
        sheet.text((start + 0.25, base + 0.015), entry.name, "left")
    return sheet.png()
