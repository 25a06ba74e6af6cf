import os
import sys
from contextlib import suppress

import pytest

from nfr_metals.cli.progress import progress


@pytest.mark.skipif(os.name == "nt", reason="it opens a POSIX terminal")
def test_a_terminal_shows_the_step_while_dagster_captures_the_output(monkeypatch, tmp_path):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    with os.fdopen(terminal, "w") as output, (tmp_path / "captured").open("w") as log:
        monkeypatch.setattr(sys, "stdout", output)
        with progress() as advance:
            os.dup2(log.fileno(), terminal)
            advance("emissions")
    shown = b""
    with os.fdopen(screen, "rb", buffering=0) as reader, suppress(OSError):
        while part := reader.read(4096):
            shown += part
    assert b"Step 3 of 8: Computing emissions" in shown
    assert not (tmp_path / "captured").read_text()
