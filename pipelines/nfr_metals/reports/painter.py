"""A second process for the figures. matplotlib takes over a second to load and draw, and another core can spend it."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any

Orders = dict[tuple[str, str], tuple[Any, ...]]
Pictures = dict[tuple[str, str], bytes]


def start_painter(stack: ExitStack) -> Callable[[Orders], Callable[[], Pictures]]:
    """The process loads at once. The result takes the orders, and gives what waits for the pictures."""
    command, pipe = [sys.executable, "-P", "-m", "nfr_metals.reports.drawing"], subprocess.PIPE
    process = stack.enter_context(subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe))
    waiting = stack.enter_context(ThreadPoolExecutor(1))
    stack.callback(process.kill)

    def paint(orders: Orders) -> Pictures:
        pictures, errors = process.communicate(pickle.dumps(orders))
        if process.returncode:
            raise RuntimeError(f"the figures could not be drawn: {errors.decode(errors='replace').splitlines()[-1:]}")
        return pickle.loads(pictures)

    return lambda orders: waiting.submit(paint, orders).result
