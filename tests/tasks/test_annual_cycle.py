import shutil
import subprocess

import duckdb
import pytest

from nfr_metals.faults import Refusal
from nfr_metals.review.diff import diff
from nfr_metals.schemas import settings
from nfr_metals.schemas.outputs import OUTPUTS
from nfr_metals.storage import frozen
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.explain import explain
from nfr_metals.tasks.submit import submit
from tests.storage.test_outputs import is_killed, needs_fork
from tests.support import ROOT, Result, contents, near, publish, read, refusal, write

FORMAT_1 = ROOT / "tests/data/format-1"


def activity(*kilotonnes):
    """Secondary lead from 2018 on. Its factors are 5 kg/t of SOx and 0.2 t/t of CO2."""
    rows = [f"{year}, 2C5, secondary, {amount}, kt" for year, amount in enumerate(kilotonnes, 2018)]
    return "\n".join(["year, nfr, process, amount, unit", *rows])


def freeze(folder, out):
    return submit(folder, Outputs(out, folder), lambda: publish(folder, out, chapters=True))


@pytest.mark.slow
def test_chosen_years_keep_the_others_and_a_stale_year_blocks_the_submission(folder, out):
    options = {"years": (2018, 2020), "options": "[ghg]"}
    publish(write(folder, **options, activity=activity(1, 1, 1)), out, frozenset([2020]))
    run = publish(write(folder, **options, activity=activity(2, 1, 3)), out, frozenset([2020]))
    assert [run.figure("SOx", year) for year in (2018, 2019, 2020)] == [near(0.005), near(0.005), near(0.015)]
    assert [row["value_t"] for row in run.rows("ghg")] == [near(200), near(200), near(600)]
    assert [(row["year"], row["last_year"]) for row in run.found("stale-year")] == [(2018, None)]
    with pytest.raises(Refusal, match="--years 2018"):
        freeze(folder, out)
    publish(folder, out, frozenset([2018]))
    in_parts = contents(out / "tables")
    publish(folder, out)
    assert contents(out / "tables") == in_parts
    with duckdb.connect(out / "inventory.duckdb", read_only=True) as database:
        assert {name for (name,) in database.sql("show tables").fetchall()} == set(OUTPUTS) - {"projections", "grid"}
        assert database.sql("select sum(value) from emissions where pollutant = 'SOx'").fetchall() == [(near(0.03),)]


@pytest.mark.slow
def test_a_year_of_submissions(folder, out, tmp_path, monkeypatch):
    publish(write(folder, submission=2025, years=(2018, 2019), activity=activity(1, 1)), out)
    write(folder, submission=2025, years=(2018, 2019), activity=activity(1, 2))
    with pytest.raises(Refusal, match=r"activity\.csv: it has changed"):
        freeze(folder, out)
    write(folder, submission=2025, years=(2018, 2019), activity=activity(1, 1), options='version = "v1.9"')
    first = freeze(folder, out)
    assert "(v1.9)" in (first / "reports/iir/2C5.md").read_text("utf-8")
    with pytest.raises(Refusal, match="frozen already"):
        freeze(folder, out)
    publish(
        write(folder, submission=2025, years=(2018, 2019), activity=activity(1, 2), options='version = "v1.10"'), out
    )
    second = freeze(folder, out)

    monkeypatch.setattr(settings, "this_year", lambda: 2026)
    run = publish(write(folder, submission='"auto"', years=(2018, '"auto"'), activity=activity(1, 3, 3)), out)
    assert run.row("recalculations", year=2019, pollutant="SOx")["by_activity"] == near(0.005)
    third = freeze(folder, out)
    changes = diff(first, third).table.to_pylist()
    assert [row["difference"] for row in changes if row["pollutant"] == "SOx"] == [0, near(0.01)]

    monkeypatch.setattr(settings, "this_year", lambda: 2030)
    publish(shutil.copytree(third / "inputs", tmp_path / "moved"), tmp_path / "again")
    assert contents(tmp_path / "again/tables") == contents(third / "tables")
    monkeypatch.setattr(settings, "this_year", lambda: 2026)
    (second / "tables/emissions.csv").write_text("damaged")
    assert "v1.10/tables/emissions.csv" in refusal(folder).replace("\\", "/")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.slow
def test_a_submission_comes_through_git_with_windows_line_ends_unchanged(folder, out, tmp_path):
    publish(write(folder, activity=activity(1, 1, 1)), out)
    target = freeze(folder, out).rename(folder / "handed in")
    git = ["git", "-C", folder, "-c", "core.autocrlf=true"]
    for words in (["init"], ["add", "."], ["checkout-index", "--all", f"--prefix={tmp_path}/clone/"]):
        subprocess.run([*git, *words], check=True, capture_output=True)
    assert b"\r\n" in (tmp_path / "clone/activity.csv").read_bytes()
    assert contents(tmp_path / "clone/handed in") == contents(target)
    assert "* -text" in (folder / "submissions/.gitattributes").read_text()


@needs_fork
@pytest.mark.slow
def test_a_killed_submit_leaves_a_whole_submission_or_none(folder, out):
    publish(write(folder, activity=activity(1, 1, 1)), out)
    target, moment = folder / "submissions/2026/v1.0", 0
    while is_killed(lambda: freeze(folder, out), moment) and not target.exists():
        moment += 11
    assert moment > 40
    assert frozen.open_frozen(target).label == "2026 (v1.0)"
    # A kill just after the rename leaves the lock file, which the next submit removes.
    assert {path.name for path in folder.glob(".submitting*/*")} <= {"lock"}
    with pytest.raises(Refusal, match="frozen already"):
        freeze(folder, out)
    assert not list(folder.glob(".submitting*"))


def test_format_version_1_stays_readable_and_its_inputs_give_its_figures(folder, out):
    """The frozen inventory made 10 kt of secondary lead in 2020, of which a plant made 4 kt and reported 5 kg of Pb."""
    shutil.copytree(FORMAT_1, folder)
    kept = folder / "submissions/2025/v1.0"
    with Result(write(folder, years=(2019, 2020), activity=activity(1, 8, 10), options="[ghg]"), out) as later:
        row = later.row("recalculations", year=2020, pollutant="Pb")
        assert (row["previous"], row["by_method"]) == (near(0.005 + 0.0066), near(0.011 - 0.0116))
        assert later.row("recalculations", year=2020, pollutant="CO2")["previous"] == near(2000)
    publish(kept / "inputs", out)
    for name in ("emissions", "ghg"):
        for old, new in zip(read(kept, name), read(out, name), strict=True):
            assert old.items() <= new.items()


@pytest.mark.slow
def test_explain_gives_each_terms_origin(out):
    folder = shutil.copytree(FORMAT_1 / "submissions/2025/v1.0/inputs", out.with_name("inventory"))
    publish(folder, out)
    text = "\n".join(explain(folder, Outputs(out), "2C5", "Pb", 2020))
    for phrase in ("0.0116 t, Tier 3", "releases.csv row 2", "6,000 t × 1.1 g/t", "activity.csv row 3", "Table 3-5"):
        assert phrase in text
    assert "6,000 t × 0.2 t/t" in "\n".join(explain(folder, Outputs(out), "2C5", "CO2", 2020))
    (folder / "releases.csv").unlink()
    assert "Changed since that run: releases.csv" in list(explain(folder, Outputs(out), "2C5", "NOx", 2020))[-1]
