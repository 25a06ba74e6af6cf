"""The pictures: what is in them, that they are the same every time, and that they are not drawn twice."""

import io
from dataclasses import replace

import matplotlib as mpl
import pytest
from PIL import Image, ImageColor

from nfr_metals.reports import drawing
from nfr_metals.reports.charts import COLOURS, SHADE, Bars, Chart, Line, Panel, plotted
from tests.reports.chapter.reading import FEW_DRAWS
from tests.support import publish, write

PANEL = Panel("Pb, t", ["2018", "2019", "2020"], [Bars(COLOURS[1], [1, 2, None])], shaded=[2])


def pixels(png, colour):
    counts = {rgb: count for count, rgb in Image.open(io.BytesIO(png)).convert("RGB").getcolors(2**24)}
    return counts.get(ImageColor.getrgb(colour), 0)


def test_bars_shading_and_a_year_between_gaps_are_all_drawn():
    png = Chart([replace(PANEL, lines=[Line(COLOURS[2], [None, None, 1])])], 1).png()
    assert all(pixels(png, colour) for colour in (COLOURS[1], SHADE, COLOURS[2]))


def test_the_users_matplotlib_settings_and_noise_in_the_data_change_no_byte():
    exact, noisy = (Chart([replace(PANEL, bars=[Bars(COLOURS[0], plotted([value]))])], 1) for value in (0.3, 0.1 + 0.2))
    with mpl.rc_context({"font.size": 30, "savefig.facecolor": "red", "text.usetex": True}):
        restyled = noisy.png()
    assert restyled == exact.png()


def test_a_long_label_of_an_axis_is_not_cut_off_at_the_edge():
    picture = Image.open(io.BytesIO(Chart([replace(PANEL, bars=[Bars(COLOURS[0], [172_037_000_000])])], 1).png()))
    assert picture.convert("L").crop((0, 0, 4, picture.height)).getextrema() == (255, 255)


def test_a_name_with_dollar_signs_is_no_formula(recwarn):
    # As a formula, this would be a syntax error. The font lacks the last letter.
    assert Chart([replace(PANEL, title=r"$\frac{ $ 鉛")], 1).png().startswith(b"\x89PNG")
    assert not recwarn


@pytest.mark.slow
def test_a_run_draws_only_the_figures_whose_data_changed(folder, out, monkeypatch):
    drawn = []

    def draw(chart, comment, real=drawing.draw):
        drawn.append(chart.panels[0].title)
        return real(chart, comment)

    monkeypatch.setattr(drawing, "draw", draw)
    for kg_per_t in (1, 2):
        write(
            folder,
            options=FEW_DRAWS,
            activity="year,nfr,process,amount,unit\n2020,2C4,total,500,t",
            factors=f"nfr,pollutant,value,unit\n2C4,Pb,{kg_per_t},kg/t",
        )
        files = publish(folder, out, chapters=True).chapters
    assert drawn == ["Magnesium produced, t", "Pb, t", "Pb, t"]
    assert {"figures/2C4-activity.png", "figures/2C4-emissions.png"} <= set(files)
