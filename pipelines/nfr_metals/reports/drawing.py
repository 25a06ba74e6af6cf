"""Drawing panels of bars and lines as PNG files.

A report has a hundred panels, and matplotlib would take longer over them than the calculation takes. So they are laid
out here, in inches, and painted with Pillow. Only the font is matplotlib's, as Pillow's own has no subscripts.
"""

import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Literal

from matplotlib import get_data_path
from PIL import Image, ImageDraw, ImageFont

from nfr_metals import wording

# Okabe and Ito's colours, which readers with a colour vision deficiency can tell apart, and three more.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#332288", "#882255", "#44AA99")
GREY, SHADE = "#999999", "#FBE8C8"
_GRID, _AXIS, _BAND_OPACITY = "#E0E0E0", "#666666", 0.2
_WIDTH_IN, _MOST_HEIGHT_IN, _LEGEND_LINE_IN = 7.0, 8.6, 0.2
_DPI, _HATCH_PIXELS = 160, 8
_FINER = 3
"""Pillow does not smooth edges, so slanted ones are drawn this much finer and then reduced."""
_BAND_REACH = 2
"""A panel reaches to this multiple of its highest value at most, so that a wide interval does not flatten the line."""

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""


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
    scale: float = 1
    """The axis shows the values times this power of ten."""


@dataclass(frozen=True)
class LegendEntry:
    name: str
    colour: str
    is_hatched: bool = False


@cache
def _font(is_title: bool) -> ImageFont.FreeTypeFont:
    name, size_pt = ("DejaVuSans-Bold.ttf", 8.5) if is_title else ("DejaVuSans.ttf", 7.5)
    file = Path(get_data_path(), "fonts", "ttf", name)
    return ImageFont.truetype(io.BytesIO(file.read_bytes()), size_pt * _DPI / 72, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=1024)
def _lettering(text: str, is_title: bool = False) -> Image.Image:
    """One line as a mask. Most labels come again in every panel."""
    font = _font(is_title)
    mask = Image.new("L", (math.ceil(font.getlength(text)) + 1, sum(font.getmetrics())))
    ImageDraw.Draw(mask).text((0, 0), text, 255, font)
    return mask


class _Sheet:
    """A picture, with places in inches from its lower left corner. What is drawn later lies on top."""

    def __init__(self, height_in: float) -> None:
        self.image = Image.new("RGB", (round(_WIDTH_IN * _DPI), round(height_in * _DPI)), "white")

    def _pixel(self, place: Point) -> tuple[int, int]:
        return round(place[0] * _DPI), self.image.height - round(place[1] * _DPI)

    def box(self, box: Box, colour: str, is_hatched: bool = False) -> None:
        """A box without height or width is a line."""
        (left, bottom), (right, top) = self._pixel(box[:2]), self._pixel(box[2:])
        size = max(right - left, 1), max(abs(bottom - top), 1)
        area = Image.new("RGB", size, colour)
        if is_hatched:
            pen = ImageDraw.Draw(area)
            for start in range(-(left + min(top, bottom)) % _HATCH_PIXELS, sum(size), _HATCH_PIXELS):
                pen.line([(start, 0), (0, start)], "white", 2)
        self.image.paste(area, (left, min(top, bottom)))

    def _smooth(self, points: Sequence[Point], colour: str, width_pt: float | None, opacity: float) -> None:
        corners = [(across * _DPI, self.image.height - up * _DPI) for across, up in points]
        left, top = (math.floor(min(sides)) - 3 for sides in zip(*corners, strict=True))
        right, bottom = (math.ceil(max(sides)) + 3 for sides in zip(*corners, strict=True))
        mask = Image.new("L", ((right - left) * _FINER, (bottom - top) * _FINER))
        path, ink = [((x - left) * _FINER, (y - top) * _FINER) for x, y in corners], round(255 * opacity)
        if width_pt:
            ImageDraw.Draw(mask).line(path, ink, round(width_pt * _DPI * _FINER / 72), joint="curve")
        else:
            ImageDraw.Draw(mask).polygon(path, ink)
        self.image.paste(colour, (left, top), mask.reduce(_FINER))

    def line(self, points: Sequence[Point], colour: str) -> None:
        self._smooth(points, colour, width_pt=1.3, opacity=1)

    def band(self, outline: Sequence[Point], colour: str) -> None:
        self._smooth(outline, colour, width_pt=None, opacity=_BAND_OPACITY)

    def text(self, place: Point, text: str, align: Literal["left", "center", "right"], is_title: bool = False) -> None:
        """`place` is on the baseline of the last line."""
        across, baseline = self._pixel(place)
        for line in reversed(text.split("\n")):
            mask = _lettering(line, is_title)
            before = {"left": 0, "center": mask.width // 2, "right": mask.width}[align]
            self.image.paste("black", (across - before, baseline - _font(is_title).getmetrics()[0]), mask)
            baseline -= mask.height

    def png(self) -> bytes:
        buffer = io.BytesIO()
        self.image.save(buffer, "png", compress_level=2)
        return buffer.getvalue()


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
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * size for size in (1, 2, 2.5, 5, 10, 20) if power * size * most >= (high - low) * (1 - 1e-9))
    return [step * count for count in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


def _draw_bars(sheet: _Sheet, panel: Panel, x: Callable[[float], float], y: Callable[[float], float]) -> None:
    tops, bottoms = [0.0] * len(panel.ticks), [0.0] * len(panel.ticks)
    for bars in panel.bars:
        for place, value in enumerate(bars.values):
            ends = tops if value > 0 else bottoms
            start, end = y(ends[place]), y(ends[place] + value)
            if round(start * _DPI) != round(end * _DPI):
                sheet.box((x(place - 0.42), start, x(place + 0.42), end), bars.colour, place in bars.hatched)
            ends[place] += value


def _draw_line(sheet: _Sheet, panel: Panel, x: Callable[[float], float], y: Callable[[float], float]) -> None:
    def spread(places: list[int]) -> list[tuple[float, int]]:
        """A year between two gaps gets some width, since it has no line to stand on."""
        reach = 0.3 if len(places) == 1 else 0
        return [(x(places[0] - reach), places[0]), *((x(place + reach), place) for place in places)]

    for places in _runs(panel.band):
        bounds = [(across, band) for across, place in spread(places) if (band := panel.band[place])]
        lower = [(across, y(band[0])) for across, band in bounds]
        sheet.band(lower + [(across, y(band[1])) for across, band in reversed(bounds)], COLOURS[0])
    for places in _runs(panel.line):
        sheet.line([(across, y(panel.line[place] or 0)) for across, place in spread(places)], COLOURS[0])


def _draw_panel(sheet: _Sheet, panel: Panel, corner: Point, width_in: float, height_in: float) -> None:
    left, right = corner[0] + (0.68 if width_in > 2 else 0.56), corner[0] + width_in - 0.1
    bottom = corner[1] + 0.13 * (1 + max(tick.count("\n") for tick in panel.ticks)) + 0.1
    top = corner[1] + height_in - 0.3
    ticks = _value_ticks(panel, 4 if height_in < 2 else 5)
    # A few places do not fill the panel, or their bars would be as wide as a page.
    places = max(len(panel.ticks), 5 if panel.bars else 1)

    def x(place: float) -> float:
        return left + (right - left) * (place + 0.5 + (places - len(panel.ticks)) / 2) / places

    def y(value: float) -> float:
        return bottom + (top - bottom) * (min(value, ticks[-1]) - ticks[0]) / (ticks[-1] - ticks[0])

    for place in panel.shaded:
        sheet.box((x(place - 0.5), bottom, x(place + 0.5), top), SHADE)
    for tick in ticks:
        sheet.box((left, y(tick), right, y(tick)), _GRID)
    _draw_bars(sheet, panel, x, y)
    _draw_line(sheet, panel, x, y)
    sheet.box((left, y(0), right, y(0)), _AXIS)
    for place, name in enumerate(panel.ticks):
        if name:
            sheet.box((x(place), bottom - 0.03, x(place), bottom), _AXIS)
            sheet.text((x(place), corner[1] + 0.08), name, "center")
    for tick in ticks:
        sheet.text((left - 0.04, y(tick) - 0.035), wording.figure(tick * panel.scale, 4).replace("-", "−"), "right")
    for place, mark in panel.marks.items():
        sheet.text((x(place), y(0) + 0.04), mark, "center")
    sheet.text((left if width_in > 2 else corner[0] + 0.1, top + 0.09), panel.title, "left", is_title=True)


def _legend_places(legend: Sequence[LegendEntry]) -> list[tuple[float, int]]:
    """For each entry, where it starts and on which line."""
    places: list[tuple[float, int]] = []
    start, line = 0.1, 0
    for entry in legend:
        width_in = 0.45 + _lettering(entry.name).width / _DPI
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
        sheet.box((start, base, start + 0.2, base + 0.11), entry.colour, entry.is_hatched)
        sheet.text((start + 0.25, base + 0.015), entry.name, "left")
    return sheet.png()
