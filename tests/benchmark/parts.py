"""The measurements. Each function is a part of the benchmark."""

import os
import shutil
import time
import zipfile
from pathlib import Path

from nfr_metals import limits as sizes
from tests.benchmark import inputs
from tests.deployment import daemon
from tests.support import COMMAND, ROOT, SAMPLES, near, read, wait_for, write

GERMANY = ROOT / "inputs" / "germany"


def _run(folder):
    return [*COMMAND, "run", folder]


def _sample(name):
    if (SAMPLES / name).exists():
        return SAMPLES / name
    print(f"  skipped: the real file {name} is absent; NFR_METALS_SAMPLES names its folder")
    return None


def commands(bench):
    run, tried, *_ = bench.compare(
        {
            "run, Germany": _run(GERMANY),
            "try, Germany": [*COMMAND, "try", GERMANY],
            "try, a what-if": [*COMMAND, "try", GERMANY, "--without", "factors"],
            "--help": [*COMMAND, "--help"],
            "check": [*COMMAND, "check", GERMANY],
            "explain": [*COMMAND, "explain", GERMANY, "2C5", "Pb", "2009"],
        }
    )
    bench.target(run, floors=8, peak_mb=600)
    bench.target(tried, floors=2, peak_mb=600)


def metals(bench):
    """Lead alone must not pay for the other categories: it is timed with and without them. A tenth is noise."""
    folder = inputs.lead_alone(bench.work / "lead")
    library = shutil.copytree(ROOT / "factors", bench.work / "factors")
    for edition in set(library.glob("2C*")) - set(library.glob("2C5-*")):
        shutil.rmtree(edition)
    romania, whole, small = bench.compare(
        {
            "run, Romania": _run(ROOT / "inputs" / "romania"),
            "run, lead alone": _run(folder),
            "run, lead alone in the library too": ["env", f"NFR_METALS_FACTORS={library}", *_run(folder)],
        }
    )
    bench.target(romania, floors=11, peak_mb=900)
    bench.growth(small, whole, times=1.1)


def moving_in(bench):
    """`init` refuses a folder that it has filled, so each round first removes it."""
    names = ("annex-i-switzerland-2023.xlsx", "annex-i-uk-2024.xlsx")
    anew = ["sh", "-c", 'rm -rf moved && exec "$@"', "sh", *COMMAND, "init", "moved", "--from"]
    files = {name: path for name in names if (path := _sample(f"submissions/{name}"))}
    for measure in bench.compare({f"init, {name}": [*anew, path] for name, path in files.items()}):
        bench.target(measure, floors=3)


def exports(bench):
    """The listed plants' 384 rows, alone and among those of a whole register."""
    rows, commands = bench.scaled(400_000), {}
    for layout, make in (("EEA", inputs.with_export), ("mapped", inputs.with_national_register)):
        for count in (384, rows):
            commands[f"{count:,} rows, {layout}"] = _run(make(bench.work / f"{layout}-{count}", count))
    measures = bench.compare(commands)
    for small, large in (measures[:2], measures[2:]):
        bench.growth(small, large, times=1.3)
        bench.target(large, peak_mb=600)


def scaling(bench):
    counts = bench.scaled(30), bench.scaled(30) * 10
    folders = {f"{count} plants": inputs.with_export(bench.work / f"p{count}", 128 * count, count) for count in counts}
    bench.growth(*bench.compare({name: _run(folder) for name, folder in folders.items()}), times=3)


def review(bench):
    rows = bench.scaled(4_000_000)
    files = {f"{rows:,} made-up rows": inputs.clrtap_table(bench.work / "clrtap.tsv", rows)}
    for name in ("eea-clrtap-metals-2021.tsv", "webdab-2015-all-parties.txt"):
        if path := _sample(f"submissions/{name}"):
            files[name] = path
    words = [*COMMAND, "review", "--country", "all", "--out"]
    made_up, *real = bench.compare({name: [*words, path.stem, path] for name, path in files.items()})
    bench.target(made_up, floors=30, peak_mb=2000)
    for measure in real:
        bench.target(measure, floors=5)


def large(bench):
    """What one large input adds to the same small inventory."""
    stacks, draws, rows = bench.scaled(30), max(bench.scaled(100_000), 100), bench.scaled(4_000_000)
    folders = {
        "nothing large": inputs.with_export(bench.work / "plain", 384),
        f"a year of {stacks} stacks": inputs.with_cems(bench.work / "cems", stacks),
        f"{draws:,} draws": inputs.with_export(bench.work / "draws", 384, options=f"[uncertainty]\ndraws = {draws}"),
        f"an export of {rows:,} rows": inputs.with_export(bench.work / "export", rows),
    }
    if workbook := _sample("submissions/annex-i-switzerland-2023.xlsx"):
        folders["a workbook of 42 years"] = inputs.lead_alone(bench.work / "swiss", (1980, 2021), "CH")
        shutil.copy(workbook, bench.work / "swiss" / "national.xlsx")
    plain, *others = bench.compare({name: _run(folder) for name, folder in folders.items()})
    for measure in others:
        bench.growth(plain, measure)


def limits(bench):
    """Each refusal runs with 3 GB of address space and 30 s of processor time."""
    activity = "year,nfr,process,amount,unit\n2020,2C5,,1,t"
    folders = {name: write(bench.work / name, activity=activity) for name in ("size", "rows", "line", "unpacked")}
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


def floods(bench):
    """Inputs that are within the limits of size, and must still not be costly."""
    rows, work = bench.scaled(1_900_000), bench.work
    refused = {
        f"{rows:,} copies of a row": inputs.with_repeated_rows(work / "copies", rows, are_alike=True),
        f"{rows:,} amounts for one year": inputs.with_repeated_rows(work / "repeats", rows, are_alike=False),
        "a unit filled down a sheet": inputs.with_unit_filled_down(work / "filled", bench.scaled(2**20)),
    }
    for measure in bench.compare({name: [*COMMAND, "check", folder] for name, folder in refused.items()}, status=2):
        bench.target(measure, floors=5, peak_mb=1000)
    rows = bench.scaled(4_000_000)
    export = inputs.with_unlisted_works(work / "unlisted", rows)
    (measure,) = bench.compare({f"{rows:,} rows of {rows // 20:,} unlisted works": [*COMMAND, "check", export]})
    bench.target(measure, peak_mb=1000)


def bonsai(bench):
    """BONSAI_PYTHON is the interpreter of an environment that has bonsai-ipcc."""
    rows = "year,nfr,amount,unit\n" + "\n".join(f"{year},2C5,{300_000 + year},t" for year in range(1991, 2021))
    folder = write(bench.work / "lead", years=(1991, 2020), options="[ghg]", activity=rows)
    theirs = [os.environ["BONSAI_PYTHON"], Path(__file__).with_name("bonsai_lead.py"), "bonsai.txt"]
    measures = bench.compare({"nfr-metals": _run(folder), "bonsai-ipcc": theirs})
    ours = [near(float(row["value_t"])) for row in read(bench.work / "outputs/lead", "ghg")]
    assert list(map(float, (bench.work / "bonsai.txt").read_text().split())) == ours
    print("  The 30 figures agree.")
    bench.growth(*reversed(measures))


def queue(bench):
    bench.compare({})
    floor, count = bench.floor_seconds, bench.scaled(50)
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


PARTS = {
    "commands": (commands, 3),
    "metals": (metals, 3),
    "moving-in": (moving_in, 3),
    "exports": (exports, 1),
    "scaling": (scaling, 1),
    "review": (review, 1),
    "limits": (limits, 1),
    "floods": (floods, 1),
    "large": (large, 1),
    "bonsai": (bonsai, 1),
    "queue": (queue, 1),
}
"""Each part with its number of rounds."""
USUAL = ("commands", "metals", "moving-in", "exports", "scaling", "review", "limits", "floods")
