import os
import shutil
import subprocess
import sys
import textwrap
import zipfile

import pytest
from typer.testing import CliRunner

from nfr_metals.cli.commands import app
from nfr_metals.faults import Refusal
from nfr_metals.library.vocabulary import pollutants
from tests.support import ROOT, command, contents, near, publish, read, write


def invoke(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


@pytest.mark.slow
def test_a_newcomers_first_inventory_in_a_plain_locale(tmp_path):
    options = {"cwd": tmp_path, "env": os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "DAGSTER_HOME": ""}}
    folder, out = tmp_path / "Blei Österreich", tmp_path / "outputs" / "Blei Österreich"
    assert invoke("init", folder, "--country", "at").exit_code == 0
    before = contents(folder)
    assert "valid" in invoke("check", folder).output
    with pytest.raises(Refusal, match="not replaced"):
        invoke("init", folder, "--country", "AT")
    assert contents(folder) == before

    done = command("run", folder, "--strict", **options)
    assert done.returncode == 1, done.stderr
    assert "Key categories were not assessed" in done.stdout
    assert "DEBUG" not in done.stdout + done.stderr
    assert "enabled: false" in (tmp_path / ".dagster/dagster.yaml").read_text()
    assert {row["notation"] for row in read(out, "emissions")} == {"NE"}

    published = contents(out)
    (folder / "activity.csv").write_text("year,nfr,amount,unit\n2020,2C5,-1,t\n2021,2C5,1,sacks\n")
    with pytest.raises(Refusal, match="sacks"):
        invoke("run", folder, "--out", out)
    assert contents(out) == published


def test_the_commands_of_a_year(folder, out):
    write(
        folder,
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, ,        1,      kt
        """,
        previous="""
            year, nfr, pollutant, value,  unit
            2020, 2C5, Pb,        0.0017, t
        """,
    )
    publish(folder, out, chapters=True)
    assert "1.8 g/Mg lead" in invoke("explain", folder, "2.C.5", "lead", 2020, "--out", out).output
    assert "Frozen" in invoke("submit", folder, "--out", out).output
    assert "+5.9 %" in invoke("diff", folder / "previous.csv", folder / "submissions/2026", "--out", out).output
    assert float(read(out, "recalculations")[0]["difference"]) == near(0.0001)
    assert "0 warnings" in invoke("review", out / "reports/annex_i.xlsx", "--out", out).output
    assert len(read(out, "emissions")) == len(pollutants())
    invoke("template", folder)
    assert "Short description" in (folder / "templates/chapter.md.j2").read_text("utf-8")
    for years in ("20", "2019"):
        with pytest.raises(Refusal, match="--years"):
            invoke("run", folder, "--out", out, "--years", years)


def test_factors_names_technologies_and_devices():
    assert all(name in invoke("factors", "--guidebook", 2009).output for name in ("eecca-esp", "bat-plant"))
    assert "2C7c,2016,3.1,precious-metals,,,TSP,16," in invoke("factors", "--nfr", "2.C.7.c", "--csv").output


def test_help_and_check_do_not_load_what_they_do_not_need():
    for words, module in ((["--help"], "pandas"), (["check", ROOT / "inputs/austria"], "dagster")):
        done = command(*words, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
        assert (done.returncode, " typer\n" in done.stderr, f" {module}\n" in done.stderr) == (0, True, False)


@pytest.mark.slow
def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    shutil.copytree(ROOT / "inputs/austria", tmp_path / "austria")
    script = """
        import pathlib, nfr_metals
        from nfr_metals.stages import graph, workspace

        with workspace.open_workspace(pathlib.Path("austria"), pathlib.Path("out")) as own:
            for stage, assets in list(graph.stages().items())[:-1]:
                own.run_stage(stage, assets)
            own.publish()
        print(nfr_metals.__file__)
    """
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output(
        [sys.executable, "-c", textwrap.dedent(script)], cwd=tmp_path, env=environment, text=True
    )
    assert printed.strip() == str(tmp_path / "site/nfr_metals/__init__.py")
    assert "3" in {row["tier"] for row in read(tmp_path / "out", "emissions")}
    assert (tmp_path / "out/reports/iir/2C5.docx").is_file()
