"""The first buttons that a compiler would press in the UI do the right thing."""

import shutil

import pytest

from nfr_metals.schemas import settings
from tests.defs.operator import failure, lines
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import ROOT, publish

JOB = "launch the job inventory_whole_series"


def test_a_single_asset_is_refused_after_an_edit_with_the_file_and_the_job(operator, folder, out):
    publish(write_lead(folder, 1), out)
    write_lead(folder, 2)
    for asset, years in (("emissions", 2020), ("emissions", (2019, 2020)), ("published", None)):
        result = operator.materialise([asset], years)
        assert failure(result).splitlines()[-2:] == [
            "dagster._core.definitions.events.Failure: Refused: 1 fault. Nothing was changed.",
            f"- activity.csv: it has changed since the inputs were last read; {JOB}",
        ]
        assert result.get_asset_materialization_events() == []
    (event,) = result.get_step_failure_events()
    assert (event.step_failure_data.error.cause, event.step_failure_data.error.context) == (None, None)


def test_a_new_year_or_a_new_previous_submission_counts_as_an_edit(operator, folder, out, monkeypatch):
    monkeypatch.setattr(settings, "this_year", lambda: 2026)
    publish(write_lead(folder, 1, submission='"auto"'), out)
    shutil.copytree(ROOT / "tests/data/format-1/submissions", folder / "submissions")
    monkeypatch.setattr(settings, "this_year", lambda: 2027)
    said = failure(operator.materialise(["published"]))
    assert "- inventory.toml (submission): it has changed" in said
    assert "- the previous submission: it has changed" in said


@pytest.mark.slow
@pytest.mark.parametrize("ticked", [2020, (2019, 2020), None])
def test_the_whole_series_computes_every_year_whatever_is_ticked(operator, folder, out, ticked):
    publish(write_lead(folder, 1, (2018, 2020)), out)
    write_lead(folder, 2, (2018, 2020))
    result = operator.launch("whole_series", ticked)
    assert result.success, failure(result)
    assert published_pb(out) == operator.recorded_pb() == dict.fromkeys((2018, 2019, 2020), pb_from(2))
    assert operator.unsynced() == set()


@pytest.mark.slow
def test_an_unchanged_year_makes_nothing_stale_and_a_kept_year_is_named(operator, folder):
    write_lead(folder, 1, (2018, 2020), options="[ghg]")
    assert operator.launch("chosen_years", (2018, 2020)).success
    for years in (2019, (2019, 2020)):
        assert operator.materialise(["emissions"], years).success
        assert operator.unsynced() == set()

    write_lead(folder, 2, (2018, 2020), options="[ghg]")
    checks = operator.launch("chosen_years", 2020).get_asset_check_evaluations()
    (check,) = (own for own in checks if own.asset_key.path[-1] == "emissions")
    assert (check.passed, check.description) == (False, "Stale: 2018-2019. Launch the job inventory_whole_series.")
    assert {name for name in operator.unsynced() if name.startswith("emissions")} == {
        "emissions 2018",
        "emissions 2019",
    }

    page = operator.recorded("published")[None].metadata
    assert page["summary"].value.startswith("STALE: 2018-2019")
    (stale,) = (line for line in lines(page["warnings"]) if line.startswith("stale-year"))
    assert ("CO2 process" in stale, " ," in stale) == (True, False)

    # The step also stores `contributions` and `production`, which this run has not selected.
    for _ in range(2):
        assert operator.materialise(["emissions"], (2018, 2020)).success
    assert not any(name.startswith(("emissions", "contributions", "production")) for name in operator.unsynced())
