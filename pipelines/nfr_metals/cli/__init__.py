"""The command line."""

import gc
import io
import os
import sys

from nfr_metals.faults import Refusal

REFUSED, FAILED = 2, 3


def main() -> None:
    # DuckDB and Dagster take paths as Unicode, and a locale that knows only ASCII cannot give them that.
    if sys.getfilesystemencoding() == "ascii":
        os.execve(sys.executable, [sys.executable, "-m", "nfr_metals", *sys.argv[1:]], os.environ | {"PYTHONUTF8": "1"})
    # Importing Dagster and pandas makes a million lasting objects, and collecting among them costs a second.
    gc.set_threshold(3_000_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    from nfr_metals.cli.commands import app

    try:
        app(prog_name="nfr-metals")
    except Refusal as refusal:
        print(refusal.as_list(), file=sys.stderr)
        sys.exit(REFUSED)
    except Exception as error:
        if os.environ.get("NFR_METALS_DEBUG"):
            raise
        cause = str(error).partition("\n")[0]
        print(f"Failed: {type(error).__name__}: {cause}", file=sys.stderr)
        print("Check that the disk has room. Otherwise set NFR_METALS_DEBUG=1 and report it.", file=sys.stderr)
        sys.exit(FAILED)
    finally:
        gc.freeze()
