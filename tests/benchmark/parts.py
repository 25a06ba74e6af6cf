"""The measurements. Each function is a part of the benchmark."""

import os
import shutil
import time
import zipfile
from pathlib import Path
from statistics import median

from nfr_metals import limits as sizes
from nfr_metals.pipeline.run import Run
from tests.benchmark import inputs
from tests.deployment import daemon
from tests.support import COMMAND, ROOT, SAMPLES, near, read, wait_for, write

GERMANY = ROOT / "inputs" / "germany"


def _run(folder):
    return [*COMMAND, "run", folder]


def commands(bench):
    bench.compare(
        {
            "run, Germany": _run(GERMANY),
            "--help": [*COMMAND, "--help"],
            "check": [*COMMAND, "check", GERMANY],
            "explain": [*COMMAND, "explain", GERMANY, "2C5", "Pb", "2009"],
        }
    )


def _step(bench, folder, work):
    times = []
    for _ in range(bench.rounds):
        with Run(folder, bench.work / "out") as run:
            run.table("contributions"), run.table("emissions"), run.table("production")
            start = time.perf_counter()
            work(run)
            times.append(time.perf_counter() - start)
    return median(times)


def steps(bench):
    hourly, plain = inputs.with_cems(bench.work / "cems", 30), inputs.with_cems(bench.work / "plain", 0)
    seconds = bench.compare({"run, no hourly data": _run(plain), "run, 30 stacks": _run(hourly)})
    taken = {
        "a year of 30 stacks adds": seconds["run, 30 stacks"] - seconds["run, no hourly data"],
        "10,000 draws, Germany": _step(
            bench, GERMANY, lambda r: (r.table("uncertainty"), r.table("trend_uncertainty"))
        ),
    }
    if (workbook := SAMPLES / "submissions/annex-i-switzerland-2023.xlsx").exists():
        activity = "1980,2C5,secondary,9,kt / 2021,2C5,secondary,8,kt"
        swiss = write(bench.work / "swiss", years=(1980, 2021), country="CH", activity=activity)
        shutil.copy(workbook, swiss / "national.xlsx")
        taken["filling 42 years"] = _step(bench, swiss, lambda run: run.annex_i)
        taken["reading 42 years"] = _step(bench, swiss, lambda _: Run(swiss).inventory)
    for name, time_s in taken.items():
        print(f"{name:<34} {time_s:6.2f} s {time_s / seconds['floor']:6.2f} × floor")


def _ratios(bench, folders, pairs):
    seconds = bench.compare({name: _run(folder) for name, folder in folders.items()})
    for small, large in pairs:
        print(f"{large} / {small}: {seconds[large] / seconds[small]:.2f}")


def exports(bench):
    folders = {
        f"{rows:,} rows": inputs.with_export(bench.work / f"e{rows}", rows) for rows in (384, 400_000, 4_000_000)
    }
    _ratios(bench, folders, [("384 rows", "400,000 rows"), ("384 rows", "4,000,000 rows")])


def scaling(bench):
    folders = {f"{n} plants": inputs.with_export(bench.work / f"p{n}", 128 * n, n) for n in (30, 300)}
    for draws in (10_000, 100_000):
        folders[f"{draws:,} draws"] = folder = shutil.copytree(GERMANY, bench.work / f"d{draws}")
        with (folder / "inventory.toml").open("a") as file:
            file.write(f"[uncertainty]\ndraws = {draws}\n")
    _ratios(bench, folders, [("30 plants", "300 plants"), ("10,000 draws", "100,000 draws")])


def limits(bench):
    """Each refusal runs with 3 GB of address space and 30 s of processor time."""
    folders = {
        name: write(bench.work / name, activity="2020,2C5,,1,t") for name in ("size", "rows", "line", "unpacked")
    }
    os.truncate(folders["size"] / "activity.csv", sizes.TABLE_BYTES + 1)
    with (folders["rows"] / "activity.csv").open("a") as file:
        file.write("2020,2C5,,1,t\n" * sizes.TABLE_ROWS)
    with (folders["line"] / "activity.csv").open("a") as file:
        file.write("1" * 100 * sizes.MB)
    with (
        zipfile.ZipFile(folders["unpacked"] / "national.xlsx", "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(sizes.UNPACKED_BYTES // sizes.MB + 1):
            part.write(bytes(sizes.MB))
    folders["years"] = write(bench.work / "years", years=(1900, 2100))
    folders["draws"] = write(bench.work / "draws", options="[uncertainty]\ndraws = 10_000_000_000")
    capped = ["prlimit", "--as=3000000000", "--cpu=30", *COMMAND, "check"]
    bench.compare({f"refusal, {name}": [*capped, folder] for name, folder in folders.items()}, status=2)


def bonsai(bench):
    """BONSAI_PYTHON is the interpreter of an environment that has bonsai-ipcc."""
    rows = " / ".join(f"{year},2C5,,{300_000 + year},t" for year in range(1991, 2021))
    folder = write(bench.work / "lead", years=(1991, 2020), options="[ghg]", activity=rows)
    theirs = [os.environ["BONSAI_PYTHON"], Path(__file__).with_name("bonsai_lead.py"), "bonsai.txt"]
    seconds = bench.compare({"nfr-metals": _run(folder), "bonsai-ipcc": theirs})
    ours = [near(float(row["value_t"])) for row in read(bench.work / "outputs/lead", "ghg")]
    assert list(map(float, (bench.work / "bonsai.txt").read_text().split())) == ours
    print(f"The 30 figures agree. nfr-metals / bonsai-ipcc: {seconds['nfr-metals'] / seconds['bonsai-ipcc']:.2f}")


def queue(bench, count=50):
    floor = bench.compare({})["floor"]
    due = time.strftime("%M %H * * *", time.gmtime(time.time() + 150))
    for number in range(count):
        settings = shutil.copytree(GERMANY, bench.work / f"inventories/copy-{number}") / "inventory.toml"
        settings.write_text(f'schedule = "{due}"\n{settings.read_text()}')
    with daemon(bench.work) as instance:
        wait_for(lambda: time.sleep(5) or sum(run.is_finished for run in instance.get_runs()) == count, 3600)
        records = instance.get_run_records()
    succeeded = sum(record.dagster_run.is_success for record in records)
    taken = max(record.end_time for record in records) - min(record.create_timestamp.timestamp() for record in records)
    distinct = {path.read_bytes() for path in bench.work.glob("outputs/*/tables/emissions.csv")}
    print(f"{succeeded} of {count} succeeded in {taken:.0f} s, {taken / count / floor:.1f} × floor each")
    assert (succeeded, len(distinct)) == (count, 1)
