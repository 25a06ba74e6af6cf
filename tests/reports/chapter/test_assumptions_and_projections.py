"""Assumptions and projections. Secondary lead has 1.1 g of Pb per tonne (Guidebook 2023)."""

import pytest

from nfr_metals.reports.chapter.figures import projections_chart
from tests.reports.chapter.reading import FEW_DRAWS, built_in, facts_of, sections, supplier_of
from tests.support import Result, write


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    """2019 is interpolated: lead for secondary production only, and zinc from a confidential amount."""
    folder = write(
        tmp_path_factory.mktemp("inventory"),
        years=(2018, 2020),
        options=FEW_DRAWS + "[projections]\nyears = [2025, 2030]",
        activity="""
            nfr, process,   unit, confidential, 2018, 2019, 2020
            2C5, secondary, kt,   ,             100,  ,     100
            2C5, primary,   kt,   ,             0,    0,    0
            2C6, secondary, kt,   yes,          77,   ,     79
            2C6, primary,   kt,   ,             50,   50,   50
            2C3, primary,   kt,   ,             10,   10,   10
            2C3, secondary, kt,   ,             10,   10,   10
        """,
        projections="""
            scenario, year, nfr, process, pollutant, ratio, source
            WM,       2030, 2C5, ,        ,          1.2,   Industry outlook
            WaM,      2030, 2C5, ,        Pb,        0.5,
            WM,       2030, 2C3, primary, ,          0,
        """,
    )
    with Result(folder) as result:
        yield result


@pytest.fixture(scope="module")
def lead(result):
    return sections(built_in().fill(facts_of(result)))


@pytest.fixture(scope="module")
def zinc(result):
    return sections(built_in().fill(facts_of(result, "2C6")))


def test_an_assumption_is_stated_with_its_years_and_share(lead):
    assert "| National production is taken from other years" in lead["Assumptions"]
    assert "| 2019 | 100 % |" in lead["Assumptions"]


def test_the_share_of_an_assumption_is_withheld_where_it_weighs_confidential_production(zinc):
    assert "| 2019 | C |" in zinc["Assumptions"]


def test_the_ratios_of_the_projections_are_listed_with_their_sources(lead):
    assert "| WM | All | Production | 1.2 in 2030 | [Lit. 2] |" in lead["Projections"]
    assert "| WaM | All | Pb per tonne | 0.5 in 2030 | None on record |" in lead["Projections"]
    assert "**Lit. 2:** Industry outlook" in lead["Bibliography"]


def test_additional_measures_are_shown_where_they_change_a_figure(lead):
    # 0.11 t × 1.1 × 0.75 in 2025, and × 1.2 × 0.5 in 2030
    assert "| Pb | t | WM | 0.11 | 0.121 | 0.132 |\n| Pb | t | WaM | 0.11 | 0.0908 | 0.066 |" in lead["Projections"]
    assert lead["Projections"].count("| WaM | 0") == 1


def test_the_figure_of_the_projections_carries_the_series_on_from_the_base_year(result):
    (panel,) = [panel for panel in supplier_of(result).call(projections_chart).panels if panel.title == "Pb, t"]
    drawn = [{2018 + place: value for place, value in enumerate(line.values) if value} for line in panel.lines]
    assert drawn == [
        {2018: 0.11, 2019: 0.11, 2020: 0.11},
        {2020: 0.11, 2025: 0.121, 2030: 0.132},
        {2020: 0.11, 2025: 0.09075, 2030: 0.066},
    ]


def test_a_projection_that_is_not_estimated_is_not_drawn_as_zero(result):
    """Only primary aluminium has a factor for SOx. It has closed by 2030, and secondary aluminium goes on."""
    (panel,) = [panel for panel in supplier_of(result, "2C3").call(projections_chart).panels if "SO" in panel.title]
    assert [2018 + place for place, value in enumerate(panel.lines[1].values) if value is not None] == [2020, 2025]


def test_a_category_without_ratios_is_said_to_be_held(zinc):
    assert "so the projections for 2025 and 2030 hold the figures of 2020." in zinc["Projections"]
    assert "not estimated" not in zinc["Projections"] + zinc["Quality checks"]
