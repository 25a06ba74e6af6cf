"""Inventories for the tests. All figures in them are made up, unless a test names a source."""

import csv
import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.schemas.enforcement import checked
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.outputs import OUTPUTS, published_part
from nfr_metals.schemas.records import to_records
from nfr_metals.stages import graph, inputs
from nfr_metals.stages.in_memory import InMemoryRun
from nfr_metals.stages.workspace import open_workspace
from nfr_metals.storage.store import Content

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = Path(os.environ.get("NFR_METALS_SAMPLES") or ROOT.parent / "shared" / "data")
COMMAND = [sys.executable, "-m", "nfr_metals"]


def sample(name):
    if not (SAMPLES / name).exists():
        pytest.skip(f"the real file {name} is absent; NFR_METALS_SAMPLES names its folder")
    return SAMPLES / name


def write(folder, years=(2020, 2020), options="", submission=2026, country="DE", **tables):
    """A table is its lines, header first, with commas between the cells. Padding is dropped, so columns may align."""
    folder.mkdir(parents=True, exist_ok=True)
    head = f'country = "{country}"\nsubmission = {submission}\nfirst_year = {years[0]}\nlast_year = {years[1]}\n'
    (folder / "inventory.toml").write_text(f"{head}{options}\n", "utf-8")
    for name, text in tables.items():
        lines = [",".join(cell.strip() for cell in line.split(",")) for line in text.strip().splitlines()]
        (folder / f"{name}.csv").write_text("\n".join([*lines, ""]), "utf-8")
    return folder


def lead(*settings):
    return "\n".join(["[category.2C5]", *settings])


class Figures:
    """Short ways to the figures of whatever has `table`."""

    def rows(self, name, **wanted):
        rows = self.table(name).to_pylist()
        return [row for row in rows if all(row[key] == value for key, value in wanted.items())]

    def row(self, name, **wanted):
        (row,) = self.rows(name, **wanted)
        return row

    def figure(self, pollutant, year=2020, nfr="2C5"):
        row = self.row("emissions", year=year, nfr=nfr, pollutant=pollutant)
        return row["notation"] or row["value"]

    def tier(self, pollutant, year=2020, nfr="2C5"):
        return self.row("emissions", year=year, nfr=nfr, pollutant=pollutant)["tier"]

    def found(self, check, **wanted):
        return self.rows("findings", check=check, **wanted)


class Result(Figures, ExitStack):
    """An inventory's tables as `try` makes them: in memory, each when it is first asked for.

    A published table is held to its declaration. `chapters` runs the stages on a store.
    """

    def __init__(self, folder, out=None):
        super().__init__()
        self.folder, self.out = folder, out
        self._tables = {}

    @cached_property
    def inventory(self):
        """As it was read, also where it has faults."""
        return inputs.read_with_previous(self.folder)[0]

    @cached_property
    def run(self):
        return self.enter_context(InMemoryRun(self.folder))

    @property
    def calculation(self):
        return self.run.calculation

    def validate(self):
        return self.calculation

    @property
    def findings(self):
        """From then on `calculation` has them too."""
        self.calculation.given["findings"] = self.run.table("findings")
        return self.run.table("findings")

    def table(self, name):
        if name not in OUTPUTS:
            return self.calculation.table(name)
        if name not in self._tables:
            stored = OUTPUTS[name].name
            table = self.findings if name == "findings" else self.run.table(stored)
            self._tables[name] = published_part(name, checked(stored, table))
        return self._tables[name]

    @cached_property
    def tables(self):
        return {name: self.table(name) for name in OUTPUTS}

    def workbook(self, asset):
        """Its bytes, and the findings from writing it."""
        return self.run.files(asset).get(f"{asset}.xlsx"), to_records(Finding, self.run.table(f"{asset}_findings"))

    @cached_property
    def annex_i(self):
        return self.workbook("annex_i")

    @cached_property
    def annex_vi(self):
        return self.workbook("annex_vi")

    @cached_property
    def workspace(self):
        out = Path(self.enter_context(tempfile.TemporaryDirectory())) / "out"
        workspace = self.enter_context(open_workspace(self.folder, out))
        run_stages(workspace, "inputs", "methods", "emissions", "analysis", "workbooks")
        return workspace

    @cached_property
    def chapters(self):
        run_stages(self.workspace, "review", "chapter")
        return self.workspace.store.files("chapter")


class PublishedResult(Figures):
    def __init__(self, workspace, published):
        self.folder, self.outputs, self.manifest = workspace.folder, workspace.outputs, workspace.outputs.manifest()
        self.tables, self.findings = published.tables, published.tables["findings"]
        self.chapters = workspace.store.files("chapter")

    def table(self, name):
        return self.tables[name]


def run_stages(workspace, *stages):
    for stage in stages:
        workspace.run_stage(stage, graph.stages()[stage])


def refusal(folder):
    with pytest.raises(Refusal) as caught:
        inputs.read_valid(folder)
    return str(caught.value)


def publish(folder, out, years=None, chapters=False):
    """The real stages, without Dagster. The chapters are the slow part, and only on request."""
    with open_workspace(folder, out, None if years is None else frozenset(years)) as workspace:
        run_stages(workspace, "inputs", "methods", "emissions", "analysis", "workbooks", "review")
        if chapters:
            run_stages(workspace, "chapter")
        else:
            workspace.put({"chapter": Content()})
        return PublishedResult(workspace, workspace.publish())


def read(out, name):
    with (out / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def command(*words, **options):
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, encoding="utf-8", check=False, **options)


def near(value, relative=1e-9):
    return pytest.approx(value, rel=relative, abs=0 if value else 1e-15)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the wait timed out"
        time.sleep(0.5)
    return result
