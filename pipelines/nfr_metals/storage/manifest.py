"""What manifest.json says of an output folder."""

from typing import Any, TypedDict


class PreviousName(TypedDict):
    name: str | None
    sha256: str


class Manifest(TypedDict, total=False):
    """A folder that only `review` or `diff` wrote has no run's keys, and one of the first release no data versions."""

    product: str
    version: str
    files: dict[str, str]
    """The checksum of each file that the product wrote."""
    code_version: str
    data_versions: dict[str, str]
    settings: dict[str, Any]
    """As JSON, since the settings of another release need not fit today's model."""
    inputs: dict[str, str]
    """The checksum of each file of the inventory."""
    factor_library: str
    previous_submission: PreviousName | None
    stale_years: list[int]
    overwritten_by: str
    """The command that has replaced some of the run's tables."""
