"""Dagster's instance, for a command."""

import os

import dagster as dg
from filelock import FileLock

from nfr_metals.defs.home import dagster_home
from nfr_metals.storage.outputs import writing


def open_instance() -> dg.DagsterInstance:
    """Use it in a `with` statement."""
    home = dagster_home()
    # Two first runs would both create the databases.
    with writing(home), FileLock(home / "nfr-metals.lock"):
        instance = dg.DagsterInstance.from_config(os.fspath(home))
        instance.get_asset_keys(limit=1)
    return instance
