"""A resubmission's chapter. Secondary lead has 1.1 g of Pb per tonne (Guidebook 2023)."""

import shutil

import pytest

from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.submit import submit
from tests.reports.chapter.reading import FEW_DRAWS, built_in, facts_of, sections
from tests.support import Result, publish, write


def inventory(folder, version, kt_in_2019, kt_in_2020, confidential=""):
    return write(
        folder,
        years=(2019, 2020),
        options=f'version = "{version}"\n{FEW_DRAWS}',
        activity=f"""
            year, nfr, process,   amount,       unit, confidential
            2019, 2C5, secondary, {kt_in_2019}, kt,   {confidential}
            2020, 2C5, secondary, {kt_in_2020}, kt,
        """,
    )


@pytest.fixture(scope="module")
def first_version(tmp_path_factory):
    folder = inventory(tmp_path_factory.mktemp("inventory"), "v1.0", 123.457, 100, confidential="yes")
    out = tmp_path_factory.mktemp("out") / "out"
    publish(folder, out)
    submit(folder, Outputs(out, folder), run_again=pytest.fail)
    return folder


@pytest.fixture
def submitted(first_version, folder):
    return shutil.copytree(first_version, folder)


def test_a_resubmission_says_what_changed_and_why(submitted):
    with Result(inventory(submitted, "v1.1", 130, 150)) as result:
        told = sections(built_in().fill(facts_of(result)))["Changes since v1.0"]
    assert "This version replaces v1.0 of the 2026 submission." in told
    assert "| Pb | 2020 | t | 0.11 | 0.165 | +50 % | Secondary production revised from 100 to 150 kt." in told
    assert "| Pb | 2019–2020 | +5.3 % | +50 % |" in told


def test_production_that_only_the_replaced_version_marked_confidential_stays_so(submitted):
    with Result(inventory(submitted, "v1.1", 130, 100)) as result:
        told = sections(built_in().fill(facts_of(result)))["Changes since v1.0"]
    assert "the details are confidential" in told and "123.5" not in told


def test_a_rerun_of_the_frozen_version_replaces_nothing(submitted):
    with Result(submitted) as result:
        assert result.rows("replaced_version") == []


def test_a_damaged_earlier_version_is_a_warning_and_stops_no_resubmission(submitted):
    damaged = submitted / "submissions/2026/v1.0/tables/emissions.csv"
    damaged.chmod(0o644)
    damaged.write_text("damaged")
    with Result(inventory(submitted, "v1.1", 130, 100)) as result:
        assert result.rows("replaced_version") == []
        (finding,) = result.inventory.findings
    assert "cannot say what changed" in finding.message and "emissions.csv" in finding.message
