"""Timing whole processes in turns, so that a slow minute of the machine falls on all of them."""

import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

FLOOR = [sys.executable, "-c", "import dagster, duckdb, pandas, pandera.pandas"]


def _resident_mb(process):
    """Of a process and its children. It reads /proc, so it is 0 on other systems."""
    with suppress(OSError):
        own = int(Path(f"/proc/{process}/statm").read_text().split()[1]) * 4096 / 1e6
        return own + sum(map(_resident_mb, Path(f"/proc/{process}/task/{process}/children").read_text().split()))
    return 0


@dataclass
class Bench:
    work: Path
    rounds: int

    def once(self, words, status):
        start, peak = time.perf_counter(), 0
        with subprocess.Popen(words, cwd=self.work, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, _resident_mb(process.pid))
                time.sleep(0.02)
        assert process.returncode == status, words
        return time.perf_counter() - start, peak

    def compare(self, commands, status=0):
        """Median seconds and highest MB of each command, and of the floor. A first round warms the caches."""
        commands = {"floor": FLOOR} | commands
        rounds = [
            {name: self.once(words, status * (name != "floor")) for name, words in commands.items()}
            for _ in range(self.rounds + 1)
        ][1:]
        seconds = {name: median(times[name][0] for times in rounds) for name in commands}
        for name, taken in seconds.items():
            peak = max(times[name][1] for times in rounds)
            print(f"{name:<34} {taken:6.2f} s {taken / seconds['floor']:6.2f} × floor {peak:6.0f} MB", flush=True)
        return seconds
