"""The example of five metals does what its README says. The expected figures are Romania's official ones."""

import pytest

from tests.support import ROOT, Result, near

FOLDER = ROOT / "inputs" / "romania"


@pytest.fixture(scope="module")
def romania():
    with Result(FOLDER) as result:
        yield result


def test_all_official_figures_but_two_zeros_are_reproduced(romania):
    official = [row for row in romania.rows("recalculations") if row["previous"] is not None]
    missed = [row for row in official if row["current"] != near(row["previous"], 1e-4)]
    assert {(row["year"], row["nfr"], row["pollutant"], row["previous"]) for row in missed} == {
        (2005, "2C7a", "Hg", 0),
        (2005, "2C7a", "Cr", 0),
    }
    assert f"{len(official) - len(missed):,} of the {len(official):,}" in (FOLDER / "README.md").read_text("utf-8")


def test_only_hcb_of_aluminium_has_no_official_figure(romania):
    official = {(row["year"], row["nfr"], row["pollutant"]) for row in romania.rows("recalculations")}
    own = {(row["year"], row["nfr"], row["pollutant"]) for row in romania.rows("emissions", notation="")}
    assert own - official == {(year, "2C3", "HCB") for year in range(2010, 2020)}
