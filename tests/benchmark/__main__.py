"""Speed and memory, as ratios within one run: python -m tests.benchmark [PART...]. docs/speed.md has the method."""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmark.parts import PARTS, USUAL
from tests.benchmark.timing import Bench

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default {', '.join(USUAL)}")
parser.add_argument("--rounds", type=int, help="instead of each part's own number")
parser.add_argument("--scale", type=float, default=1, help="of the made-up inputs; 0.01 only shows that a part works")
options = parser.parse_args()
if unknown := [name for name in options.parts if name not in PARTS]:
    parser.error(f"no such part: {', '.join(unknown)}")

start, verdicts = time.perf_counter(), []
with tempfile.TemporaryDirectory() as work:
    os.environ["DAGSTER_HOME"] = str(Path(work) / "dagster")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # A user's Python compiles the package once, not in every run.
    Bench(Path(work), 1).warm_up()
    for name in options.parts or USUAL:
        part, rounds = PARTS[name]
        bench = Bench(Path(work) / name, options.rounds or rounds, options.scale, verdicts)
        bench.work.mkdir()
        print(f"\n{name}, rounds: {bench.rounds}", flush=True)
        part(bench)
print(f"\n{sum(verdicts)} of {len(verdicts)} targets met, in {time.perf_counter() - start:.0f} s")
sys.exit(0 if all(verdicts) else 1)
