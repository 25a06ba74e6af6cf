"""What the first release offered keeps working."""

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
from tests.support import ROOT, near, publish, read

RELEASE = ROOT / "tests/data/first-release"
NAMES = tomllib.loads((RELEASE / "names.toml").read_text("utf-8"))


def lost(offered):
    return {kind: gone for kind in offered if (gone := set(NAMES[kind]) - set(offered[kind]))}


def of_kind(prefix):
    return {kind: kind.removeprefix(prefix) for kind in NAMES if kind.startswith(prefix)}


@pytest.fixture
def released(folder, out):
    shutil.copytree(RELEASE / "inventory", folder)
    shutil.copytree(RELEASE / "out", out)


def test_the_names_in_dagster_stay(out):
    definitions = build(projects([RELEASE / "inventory"], out))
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
    assert {node.group_name for node in graph.asset_nodes} == set(NAMES["groups"])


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
    result = publish(RELEASE / "inventory", out, chapters=True)
    tables = {kind: result.table(name).column_names for kind, name in of_kind("table ").items()}
    assert not lost(tables | {"files": result.manifest["files"], "manifest": result.manifest})


@pytest.mark.parametrize(("variable", "below"), [("NFR_METALS_OUT", ""), ("NFR_METALS_OUT_PARENT", "inventory")])
def test_the_variables_stay(monkeypatch, out, variable, below):
    monkeypatch.setenv("NFR_METALS_INVENTORIES", str(RELEASE))
    monkeypatch.setenv(variable, str(out))
    workspace = from_environment().resources["run_of_inventory"]
    assert str(out / below) in workspace.description
    monkeypatch.setenv("NFR_METALS_FACTORS", str(out))
    assert factors_folder() == out


@pytest.mark.usefixtures("released")
def test_its_output_folder_serves_explain(folder, out):
    explained = CliRunner().invoke(app, ["explain", str(folder), "2C5", "Pb", "2020", "--out", str(out)])
    # 1,000 t × 1.8 g/t
    assert "0.0018 t" in explained.output, explained.exception
    assert "inventory.toml" not in explained.output, "settings that came since are no change"


@pytest.mark.usefixtures("released")
def test_its_output_folder_serves_a_rerun_of_chosen_years(folder, out):
    activity = folder / "activity.csv"
    activity.write_text(activity.read_text().replace(",1,kt", ",2,kt"))
    result = publish(folder, out, years={2020})
    assert [result.figure("Pb", year) for year in (2019, 2020)] == [near(1000 * 1.8e-6), near(2000 * 1.8e-6)]
    assert [row["year"] for row in result.found("stale-year")] == [2019]
    # That release had no flag on the terms, and the kept year's production is confidential.
    for name in ("contributions", "ghg_contributions"):
        assert {(row["year"], row["is_confidential"]) for row in read(out, name) if row["activity_t"]} == {
            ("2019", "true"),
            ("2020", "false"),
        }
