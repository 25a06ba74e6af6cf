"""Filled years, trends and their causes. The factors of Guidebook 2023 for Pb are 4.1 g/t primary and 1.1 secondary."""

import pytest

from nfr_metals.reports.chapter.figures import emissions_chart, production_chart
from nfr_metals.reports.chapter.phrases import Unit
from tests.reports.chapter.reading import FEW_DRAWS, built_in, chapter, facts_of, sections, supplier_of
from tests.support import Result, lead, write


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    folder = write(
        tmp_path_factory.mktemp("inventory"),
        years=(2010, 2018),
        options=FEW_DRAWS + lead('split_total = "shares"', 'extrapolate = "nearest"'),
        activity="""
            year, nfr, process,   amount, unit
            2011, 2C5, total,     100000, t
            2013, 2C5, total,     120000, t
            2014, 2C5, secondary, 90000,  t
            2014, 2C5, primary,   30000,  t
            2016, 2C5, secondary, 100000, t
            2016, 2C5, primary,   20000,  t
        """,
        surrogates="""
            year, nfr, process,   value, source
            2016, 2C5, secondary, 100,   Battery index
            2017, 2C5, secondary, 110,   Battery index
        """,
    )
    with Result(folder) as result:
        yield result


@pytest.fixture(scope="module")
def filled_text(filled):
    return sections(built_in().fill(facts_of(filled)))


@pytest.mark.parametrize(
    "sentence",
    [
        "for 2011 and 2013 is the given total, split by the processes' shares in 2014.",
        "for 2012 is a total that is gap-filled from 2011 and 2013, split by the processes' shares in 2014.",
        "for 2015 is interpolated linearly from the figures of 2014 and 2016.",
        "Secondary production for 2017 is scaled from a surrogate statistic, by its ratio to production in 2016 [Lit. 2]",
        "Primary production for 2017–2018 is extrapolated by holding the figure of 2016.",
    ],
)
def test_each_filled_year_says_how_and_from_which_years(filled_text, sentence):
    assert sentence in filled_text["Activity data"]


def test_a_split_total_is_marked_as_filled_only_where_it_was_not_given(filled_text):
    assert "| 2011 | 25,000† | 75,000† | 100,000 |" in filled_text["Annex: detailed tables"]
    assert "| 2012 | 27,500† | 82,500† | 110,000† |" in filled_text["Annex: detailed tables"]


def test_the_figure_of_production_hatches_the_filled_years(filled):
    chart = supplier_of(filled).call(production_chart)
    given = [{2010 + place for place in range(9) if place not in bars.hatched} for bars in chart.panels[0].bars]
    assert given == [{2014, 2016}, {2014, 2016}]
    assert [entry.name for entry in chart.legend if entry.is_hatched] == ["Gap-filled"]


def test_the_figure_of_emissions_shades_the_filled_years(filled):
    shaded = supplier_of(filled).call(emissions_chart).panels[0].shaded
    assert {2010 + place for place in range(9) if place not in shaded} == {2014, 2016}


@pytest.fixture(scope="module")
def drivers(tmp_path_factory):
    """Production halves. Each pollutant with a factor of its own moves for one reason."""
    return chapter(
        tmp_path_factory,
        years=(2018, 2020),
        activity="""
            year, nfr, process,   amount, unit
            2018, 2C5, total,     200000, t
            2019, 2C5, primary,   100000, t
            2019, 2C5, secondary, 100000, t
            2020, 2C5, primary,   20000,  t
            2020, 2C5, secondary, 80000,  t
        """,
        technologies="""
            year, nfr, process,   technology, share
            2019, 2C5, secondary, unabated,   1
            2020, 2C5, secondary, eu-average, 1
        """,
        factors="""
            year, nfr, process,   pollutant, value, unit
            ,     2C5, ,          Cu,        1,     g/t
            2018, 2C5, ,          Ni,        3,     g/t
            2019, 2C5, ,          Ni,        1,     g/t
            2020, 2C5, ,          Ni,        0.2,   g/t
            ,     2C5, primary,   Cr,        6,     g/t
            ,     2C5, secondary, Cr,        1,     g/t
        """,
    )["Emission trends"]


@pytest.mark.parametrize(
    "sentence",
    [
        "Cu fell by 50 %, in step with production.",
        "Ni fell by 90 %. Per tonne of product, it fell by 80 %, owing to lower emission factors.",
        # From 600 + 100 kg to 120 + 80 kg, and from 3.5 to 2 g/t
        "Cr fell by 71 %. Per tonne of product, it fell by 43 %, owing to the shift from primary to secondary production.",
        "owing to the change in technology and abatement",
    ],
)
def test_a_trend_is_told_with_what_drove_it(drivers, sentence):
    assert sentence in drivers


def test_a_trend_is_not_drawn_across_a_change_of_method(drivers):
    # Cu has one factor for the total and for both processes, so its change of tier is no break.
    assert "From 2018 to 2020, Cu fell" in drivers and drivers.count("From 2018 to 2020,") == 1
    assert "the years before 2019 are not comparable with the last, since only total production is known" in drivers


def test_a_fall_that_comes_from_a_missing_factor_is_not_taken_for_real(drivers):
    # Only primary lead has a factor for Hg.
    assert "Hg fell by 80 %" in drivers
    assert "That need not be a real change, since production without a factor is left out." in drivers


@pytest.mark.parametrize(
    ("annex_unit", "largest", "printed"),
    [("kt", 0.002, "0.002 kt"), ("kt", 0.00002, "0.02 t"), ("kg", 2e-8, "0.02 mg"), ("t", 0, "0 t")],
)
def test_very_small_emissions_are_printed_in_a_smaller_unit(annex_unit, largest, printed):
    assert Unit.fitting(annex_unit, [None, largest]).quantity(largest).replace("\u00a0", " ") == printed
