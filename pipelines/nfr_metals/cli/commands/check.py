"""Validating an inventory's inputs."""

from nfr_metals.cli.options import Folder


def check(folder: Folder) -> None:
    """Validate the inputs and write nothing."""
    from nfr_metals.cli import display
    from nfr_metals.ingest.settings import settings_path
    from nfr_metals.pipeline.run import Run

    settings_path(folder)
    with Run(folder) as checked:
        checked.validate()
        display.inputs(checked.inventory)
