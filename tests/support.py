"""Inventories for the tests. All figures in them are made up, unless a test names a source."""

import csv
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.pipeline.run import Run

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = Path(os.environ.get("NFR_METALS_SAMPLES") or ROOT.parent / "shared" / "data")
COMMAND = [sys.executable, "-m", "nfr_metals"]
HEADERS = {
    "activity": "year,nfr,process,amount,unit",
    "technologies": "year,nfr,process,technology,abatement,share",
    "factors": "nfr,process,pollutant,value,unit",
    "facilities": "facility_id,name,nfr,process",
    "facility_production": "year,facility_id,amount,unit",
    "releases": "year,facility_id,pollutant,amount,unit",
    "corrections": "year,facility_id,pollutant,reported,corrected,unit,reason",
    "allocation": "facility_id,pollutant,nfr,share",
    "notation_keys": "nfr,pollutant,notation",
    "notes": "nfr,topic,text",
    "national": "year,nfr,pollutant,value,unit",
    "previous": "year,nfr,pollutant,value,unit",
    "reductants": "year,facility_id,material,amount,unit,carbon_content",
    "stack_tests": "year,facility_id,co2_t_per_h,production_t_per_h,fuel_co2_t_per_h",
    "cems": "facility_id,hour,co2_pct,flow_scfh,moisture_pct",
    "combustion_units": "facility_id,name,rating_mmbtu_per_h",
}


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
        if "\n" in text:
            lines = [",".join(cell.strip() for cell in line.split(",")) for line in text.strip().splitlines()]
            (folder / f"{name}.csv").write_text("\n".join([*lines, ""]), "utf-8")
            continue
        rows = text.split(" / ")
        header = HEADERS[name] + ("," + rows.pop(0)[1:] if rows[0].startswith("+") else "")
        (folder / f"{name}.csv").write_text("\n".join([header, *rows, ""]), "utf-8")
    return folder


def lead(*settings):
    return "\n".join(["[category.2C5]", *settings])


class Result(Run):
    """A run without Dagster, with short ways to its figures."""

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


def refusal(folder):
    with pytest.raises(Refusal) as caught, Run(folder) as run:
        run.validate()
    return str(caught.value)


def publish(folder, out, years=None, chapters=False):
    """The chapters are the slow part, and only on request."""
    with Result(folder, out, years) as run:
        if not chapters:
            run.chapters = {}
        run.publish()
    return run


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
