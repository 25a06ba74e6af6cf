"""Validating an inventory's inputs."""

from nfr_metals.cli.options import Folder


def check(folder: Folder) -> None:
    """Validate the inputs, and say what became of each file. It writes nothing."""
    from nfr_metals.cli.ledger import show_ledger
    from nfr_metals.ingest.settings import settings_path
    from nfr_metals.stages.inputs import read_valid

    settings_path(folder)
    show_ledger(read_valid(folder))
