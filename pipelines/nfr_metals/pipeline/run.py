"""TEMPORARY, until `check` calls stages.inputs.read_valid."""

from contextlib import ExitStack
from pathlib import Path

from nfr_metals.stages.inputs import read_valid


class Run(ExitStack):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder

    def validate(self) -> None:
        self.inventory = read_valid(self.folder)
