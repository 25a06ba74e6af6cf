"""Speed and memory, as ratios within one run: python -m tests.benchmark [PART...]. docs/speed.md has the method."""

import argparse
import os
import tempfile
from pathlib import Path

from tests.benchmark import parts
from tests.benchmark.timing import Bench

USUAL = ("commands", "steps", "exports", "scaling", "limits")
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("parts", nargs="*", help=f"{', '.join(USUAL)} by default; also bonsai and queue")
parser.add_argument("--rounds", type=int, default=5)
options = parser.parse_args()
with tempfile.TemporaryDirectory() as work:
    os.environ["DAGSTER_HOME"] = str(Path(work) / "dagster")
    for name in options.parts or USUAL:
        (Path(work) / name).mkdir()
        getattr(parts, name)(Bench(Path(work) / name, options.rounds))
