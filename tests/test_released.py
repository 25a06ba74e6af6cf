"""What each release offered keeps working, and what it stored opens."""

import shutil
import tomllib

import pytest
import typer
from typer.testing import CliRunner

import nfr_metals
from nfr_metals.cli.commands import app
from nfr_metals.defs.build import build, from_environment, projects
from nfr_metals.library.files import factors_folder
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.settings import Settings
from tests.review.submissions import Reviewed
from tests.support import ROOT, Result, near, publish, read

FIRST, SECOND = ROOT / "tests/data/first-release", ROOT / "tests/data/second-release"
NAMES = [tomllib.loads((release / "names.toml").read_text("utf-8")) for release in (FIRST, SECOND)]


def released_names(kind):
    return {name for names in NAMES for name in names.get(kind, [])}


def lost(offered):
    return {kind: gone for kind in offered if (gone := released_names(kind) - set(offered[kind]))}


def of_kind(prefix):
    return {kind: kind.removeprefix(prefix) for names in NAMES for kind in names if kind.startswith(prefix)}


@pytest.fixture
def first_release(folder, out):
    shutil.copytree(FIRST / "inventory", folder)
    shutil.copytree(FIRST / "out", out)


@pytest.fixture
def second_release(folder, out):
    """It made 100 and 120 kt of secondary lead. In 2020 a plant made 60 kt of that, and reported 300 kg of Pb."""
    shutil.copytree(SECOND / "inventory", folder)
    shutil.unpack_archive(SECOND / "out.zip", out)


def edit(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_the_names_in_dagster_stay(out):
    definitions = build(projects([FIRST / "inventory"], out))
    graph, repository = definitions.resolve_asset_graph(), definitions.get_repository_def()
    assert not lost(
        {
            "assets": [key.to_user_string() for key in graph.get_all_asset_keys()],
            "partitioned": [node.key.to_user_string() for node in graph.asset_nodes if node.is_partitioned],
            "checks": [key.to_user_string() for key in graph.asset_check_keys],
            "jobs": repository.job_names,
            "schedules": [schedule.name for schedule in repository.schedule_defs],
            "sensors": [sensor.name for sensor in repository.sensor_defs],
        }
    )
    assert {node.group_name for node in graph.asset_nodes} == released_names("groups")


def test_the_commands_and_their_options_stay():
    commands = typer.main.get_command(app).commands

    def options(name):
        places = enumerate(commands[name].params, 1)
        return [word if word[0] == "-" else f"argument {place}" for place, own in places for word in own.opts]

    assert not lost({kind: options(name) for kind, name in of_kind("command ").items()})


def test_the_settings_the_input_columns_and_the_python_surface_stay():
    schema = Settings.model_json_schema()
    nested = [f"{section}.{key}" for section, own in schema["$defs"].items() for key in own["properties"]]
    inputs = {kind: [column.name for column in TABLES[name].columns] for kind, name in of_kind("input ").items()}
    assert not lost(inputs | {"settings": [*schema["properties"], *nested], "python": dir(nfr_metals)})


def test_the_published_files_and_their_columns_stay(out):
    result = publish(SECOND / "inventory", out, chapters=True)
    tables = {kind: result.table(name).column_names for kind, name in of_kind("table ").items()}
    assert not lost(tables | {"files": result.manifest["files"], "manifest": result.manifest})


def test_the_tables_of_a_review_and_their_columns_stay():
    tables = Reviewed(SECOND / "inventory/submissions/2025/v1.0").tables
    assert not lost({kind: tables[name].column_names for kind, name in of_kind("review ").items()})


@pytest.mark.parametrize(("variable", "below"), [("NFR_METALS_OUT", ""), ("NFR_METALS_OUT_PARENT", "inventory")])
def test_the_variables_stay(monkeypatch, out, variable, below):
    monkeypatch.setenv("NFR_METALS_INVENTORIES", str(FIRST))
    monkeypatch.setenv(variable, str(out))
    assert from_environment().resources["workspaces"].description.endswith(str(out / below))
    monkeypatch.setenv("NFR_METALS_FACTORS", str(out))
    assert factors_folder() == out


@pytest.mark.usefixtures("first_release")
def test_the_first_releases_output_folder_serves_explain(folder, out):
    explained = CliRunner().invoke(app, ["explain", str(folder), "2C5", "Pb", "2020", "--out", str(out)])
    # 1,000 t × 1.8 g/t
    assert "0.0018 t" in explained.output, explained.exception
    assert "inventory.toml" not in explained.output, "settings that came since are no change"


@pytest.mark.usefixtures("first_release")
def test_the_first_releases_output_folder_serves_a_rerun_of_chosen_years(folder, out):
    edit(folder / "activity.csv", ",1,kt", ",2,kt")
    result = publish(folder, out, years={2020})
    assert [result.figure("Pb", year) for year in (2019, 2020)] == [near(1000 * 1.8e-6), near(2000 * 1.8e-6)]
    assert [row["year"] for row in result.found("stale-year")] == [2019]
    # That release had no flag on the terms, and the kept year's production is confidential.
    for name in ("contributions", "ghg_contributions"):
        assert {(row["year"], row["is_confidential"]) for row in read(out, name) if row["activity_t"]} == {
            ("2019", "true"),
            ("2020", "false"),
        }


PB_2020_T = 0.3 + 60_000 * 1.1e-6
PB_2019_T = PB_2020_T * 100 / 120  # spliced from 2020


@pytest.mark.usefixtures("second_release")
def test_the_second_releases_output_folder_serves_explain(folder, out):
    explained = CliRunner().invoke(app, ["explain", str(folder), "2C5", "Pb", "2020", "--out", str(out)])
    assert f"{PB_2020_T:.3f} t" in explained.output, explained.exception
    assert "inventory.toml" not in explained.output, "settings that came since are no change"


@pytest.mark.usefixtures("second_release")
@pytest.mark.slow
def test_the_second_releases_store_serves_a_rerun_of_chosen_years(folder, out):
    edit(folder / "activity.csv", ",100,kt", ",200,kt")
    result = publish(folder, out, years={2020})
    assert [result.figure("Pb", year) for year in (2019, 2020)] == [near(PB_2019_T), near(PB_2020_T)]
    assert [row["year"] for row in result.found("stale-year")] == [2019]


@pytest.mark.usefixtures("second_release")
def test_the_second_releases_frozen_submission_is_the_previous_one_and_only_what_was_edited_moves(folder):
    edit(folder / "inventory.toml", "submission = 2025", "submission = 2026")
    edit(folder / "releases.csv", ",300,", ",330,")
    with Result(folder) as result:
        row = result.row("recalculations", year=2020, pollutant="Pb")
        assert (row["previous"], row["by_facilities"]) == (near(PB_2020_T), near(0.03))
        moved = {row["pollutant"] for row in result.rows("recalculations") if abs(row["difference"] or 0) > 1e-12}
        assert moved == {"Pb"}
