"""One inventory as Dagster knows it: its name, its years, and the run that its assets share."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import dagster as dg

from nfr_metals.faults import Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.pipeline.run import Run
from nfr_metals.schemas.settings import Settings, stand_in_settings

FOLDER_TAG, OUT_TAG, YEARS_TAG = "nfr-metals/folder", "nfr-metals/out", "nfr-metals/years"
RANGE_START, RANGE_END = "dagster/asset_partition_range_start", "dagster/asset_partition_range_end"
ALL_YEARS = "all"


def dagster_name(folder: Path) -> str:
    name = folder.resolve().name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", letters).strip("_") or f"inventory_{hashlib.sha256(name.encode()).hexdigest()[:6]}"


@dataclass
class Project:
    folder: Path
    out: Path
    name: str
    runs: list[Run] = field(default_factory=list)
    """Those made in this process."""
    refusal: Refusal | None = None

    @cached_property
    def settings(self) -> Settings:
        """A refused inventory still loads. Its runs then fail with the refusal, where an operator sees it."""
        try:
            return read_settings(self.folder)
        except Refusal as refusal:
            self.refusal = refusal
            return stand_in_settings()

    @cached_property
    def partitions(self) -> dg.StaticPartitionsDefinition:
        return dg.StaticPartitionsDefinition([str(year) for year in self.settings.years])

    @property
    def resource_key(self) -> str:
        return f"run_of_{self.name}"

    def key(self, asset: str) -> dg.AssetKey:
        return dg.AssetKey([self.name, asset])

    def whole_series(self) -> dict[str, str]:
        years = self.settings.years
        return {RANGE_START: str(years[0]), RANGE_END: str(years[-1]), YEARS_TAG: ALL_YEARS}

    def _years(self, tags: Mapping[str, str]) -> frozenset[int] | None:
        if chosen := tags.get(YEARS_TAG):
            return None if chosen == ALL_YEARS else frozenset(map(int, chosen.split()))
        first = tags.get(RANGE_START) or tags.get("dagster/partition")
        # A run without partitions recomputes nothing, and publishes what earlier runs have recomputed.
        return frozenset(range(int(first), int(tags.get(RANGE_END, first)) + 1)) if first else frozenset()

    def resource(self) -> dg.ResourceDefinition:
        @dg.resource(description=f"The inputs and tables of one run of {self.name}, in memory.")
        def run(context: dg.InitResourceContext) -> Iterator[Run]:
            tags = context.run.tags if context.run else {}
            # The tags let a run from the command line be re-executed on the same folders.
            folder, out = Path(tags.get(FOLDER_TAG, self.folder)), Path(tags.get(OUT_TAG, self.out))
            with Run(folder, out, self._years(tags)) as opened:
                self.runs.append(opened)
                yield opened

        return run
