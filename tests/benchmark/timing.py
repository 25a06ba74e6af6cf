"""Timing whole processes in turns, so that a slow minute of the machine falls on all of them."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from tests.support import COMMAND, ROOT

FLOOR = [sys.executable, "-c", "import dagster, duckdb, pandas, pandera.pandas"]


def _resident_mb(process):
    """Of a process and its children. It reads /proc, so it is 0 on other systems."""
    with suppress(OSError):
        own = int(Path(f"/proc/{process}/statm").read_text().split()[1]) * 4096 / 1e6
        children = [
            child
            for task in Path(f"/proc/{process}/task").iterdir()
            for child in (task / "children").read_text().split()
        ]
        return own + sum(map(_resident_mb, children))
    return 0


def _cpu_seconds():
    """Of the children that have ended. It is 0 on Windows."""
    return os.times().children_user + os.times().children_system


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_mb: float

    @classmethod
    def of_rounds(cls, rounds):
        """The median times and the highest memory."""
        return cls(
            median(taken.seconds for taken in rounds),
            median(taken.cpu_seconds for taken in rounds),
            max(taken.peak_mb for taken in rounds),
        )

    def __str__(self):
        return f"{self.seconds:6.2f} s {self.cpu_seconds:6.2f} s of CPU {self.peak_mb:6.0f} MB"


@dataclass(frozen=True)
class Measure:
    name: str
    seconds: float
    floors: float
    peak_mb: float


@dataclass
class Bench:
    work: Path
    rounds: int
    scale: float = 1
    verdicts: list[bool] = field(default_factory=list)
    floor_seconds: float = 0

    def scaled(self, size):
        return max(round(size * self.scale), 1)

    def warm_up(self):
        """Fills the disk's cache and makes Dagster's instance, which only a first run pays for."""
        self._once([*COMMAND, "run", ROOT / "inputs" / "austria"], 0)

    def _once(self, words, status):
        start, cpu_before, peak = time.perf_counter(), _cpu_seconds(), 0
        log = self.work / "printed.txt"
        with log.open("wb") as file, subprocess.Popen(words, cwd=self.work, stdout=file, stderr=file) as process:
            while process.poll() is None:
                peak = max(peak, _resident_mb(process.pid))
                time.sleep(0.02)
        assert process.returncode == status, (words, log.read_text("utf-8")[-2000:])
        return Timing(time.perf_counter() - start, _cpu_seconds() - cpu_before, peak)

    def compare(self, commands, status=0):
        """The median time and highest memory of each command, in their order. The floor runs around each round."""
        floors, rounds = [self._once(FLOOR, 0)], []
        for _ in range(self.rounds):
            rounds.append({name: self._once(words, status) for name, words in commands.items()})
            floors.append(self._once(FLOOR, 0))
        floor = Timing.of_rounds(floors)
        self.floor_seconds = floor.seconds
        print(f"  {'floor':<44} {floor}")
        measures = []
        for name in commands:
            timing = Timing.of_rounds([taken[name] for taken in rounds])
            measures.append(Measure(name, timing.seconds, timing.seconds / floor.seconds, timing.peak_mb))
            print(f"  {name:<44} {timing} {measures[-1].floors:6.2f} × floor", flush=True)
        return measures

    def _judge(self, what, value, limit, unit):
        self.verdicts.append(value <= limit)
        print(f"  {'met' if value <= limit else 'MISSED'}: {what}, {value:.2f} of at most {limit} {unit}", flush=True)

    def target(self, measure, floors=None, peak_mb=None):
        if floors:
            self._judge(measure.name, measure.floors, floors, "× floor")
        if peak_mb:
            self._judge(measure.name, measure.peak_mb, peak_mb, "MB")

    def growth(self, small, large, times=None):
        what, ratio = f"{large.name} / {small.name}", large.seconds / small.seconds
        if times:
            self._judge(what, ratio, times, "times")
        else:
            print(f"  {what}: {ratio:.2f} times")
