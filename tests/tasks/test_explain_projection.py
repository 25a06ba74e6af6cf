"""Table 3-5 gives secondary lead 1.1 g of Pb a tonne."""

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.tasks.explain import explain
from tests.support import publish, write

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = write(
        tmp_path_factory.mktemp("inventory"),
        options="[projections]\nyears = [2025]",
        activity="year, nfr, process, amount, unit\n2020, 2C5, secondary, 100, kt",
        estimates="year, nfr, pollutant, value, unit, covers\n2020, 2C5, Pb, 2, t, extra",
        projections="""
            scenario, year, nfr, process,   pollutant, ratio, source
            WM,       2030, 2C5, ,          ,          2,     Outlook
            WaM,      2025, 2C5, secondary, Pb,        0.5,   Permit
        """,
    )
    return publish(folder, tmp_path_factory.mktemp("out"))


def explained(run, pollutant, year, scenario=None):
    return "\n".join(explain(run.folder, run.outputs, "2C5", pollutant, year, scenario))


def test_a_projected_figure_is_shown_as_its_terms_with_their_ratios_and_rows(run):
    text = explained(run, "Pb", 2025, "WaM")
    assert "with additional measures (WaM): 3.0825 t" in text
    assert "without a process: 2 t in 2020 × 1.5 × 1 = 3 t" in text
    assert "secondary: 0.11 t in 2020 × 1.5 × 0.5 = 0.0825 t" in text
    assert "1.5; interpolated, from projections.csv row 2; Outlook" in text
    assert "0.5; projections.csv row 3; Permit" in text


def test_a_year_after_the_inventory_is_explained_with_measures(run):
    assert "with measures (WM): 3.165 t" in explained(run, "Pb", 2025)
    assert "The key of 2020 stays." in explained(run, "NOx", 2025)


def test_a_year_that_is_not_projected_is_refused_with_those_that_are(run):
    with pytest.raises(Refusal, match=r"no projected Pb of 2C5 in 2030; .* to 2025"):
        explained(run, "Pb", 2030)


def test_a_run_publishes_annex_iv_and_no_grid_that_was_not_asked_for(run):
    names = {path.name for path in run.outputs.folder.glob("*/*")}
    assert {"projections.csv", "annex_iv.xlsx"} <= names and "grid.csv" not in names
