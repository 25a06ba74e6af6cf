"""One inventory as Dagster knows it: its name, its years, and the workspace that a run's steps share."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import dagster as dg

from nfr_metals.defs.dead_runs import alive
from nfr_metals.faults import Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.schemas.settings import Settings, stand_in_settings
from nfr_metals.stages.publish import Published
from nfr_metals.stages.workspace import Workspace, open_workspace

FOLDER_TAG, OUT_TAG, YEARS_TAG = "nfr-metals/folder", "nfr-metals/out", "nfr-metals/years"
RANGE_START, RANGE_END = "dagster/asset_partition_range_start", "dagster/asset_partition_range_end"
ALL_YEARS = "all"


def dagster_name(folder: Path) -> str:
    name = folder.resolve().name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", letters).strip("_") or f"inventory_{hashlib.sha256(name.encode()).hexdigest()[:6]}"


def years_in_range(tags: Mapping[str, str]) -> range:
    """The partitions of a run; none where it has only assets without partitions."""
    # As in Dagster, a single partition overrules a range, such as the one that the whole series' job brings along.
    if year := tags.get("dagster/partition"):
        return range(int(year), int(year) + 1)
    return range(int(tags[RANGE_START]), int(tags[RANGE_END]) + 1) if RANGE_START in tags else range(0)


def _years_to_recompute(tags: Mapping[str, str]) -> frozenset[int] | None:
    if chosen := tags.get(YEARS_TAG):
        return None if chosen == ALL_YEARS else frozenset(map(int, chosen.split()))
    return frozenset(years_in_range(tags))


class Watcher:
    """Whoever starts a run in this process hears of its progress. In the UI's runs nobody listens."""

    def waiting(self) -> None:
        """Another run holds the output folder."""

    def stage_started(self, stage: str) -> None:
        pass

    def published(self, result: Published) -> None:
        pass


@dataclass(frozen=True)
class Project:
    folder: Path
    out: Path
    name: str
    settings: Settings
    refusal: Refusal | None
    """Of the settings. The inventory still loads, and its runs fail with the refusal, where an operator sees it."""
    watcher: Watcher = field(default_factory=Watcher)

    @classmethod
    def load(cls, folder: Path, out: Path) -> "Project":
        try:
            return cls(folder, out, dagster_name(folder), read_settings(folder), None)
        except Refusal as refusal:
            return cls(folder, out, dagster_name(folder), stand_in_settings(), refusal)

    @property
    def partitions(self) -> dg.StaticPartitionsDefinition:
        return dg.StaticPartitionsDefinition([str(year) for year in self.settings.years])

    @property
    def resource_key(self) -> str:
        return f"run_of_{self.name}"

    def key(self, asset: str) -> dg.AssetKey:
        return dg.AssetKey([self.name, asset])

    def run_tags(self, years: Collection[int] | None = None) -> dict[str, str]:
        """For a run of `years`, or of the whole series.

        Its partition is only the first year, and its step records the rest. A range would log two events for each
        year, give all of them one data version, and could not leave a year out.
        """
        first = str(min(years or self.settings.years))
        chosen = " ".join(map(str, sorted(years))) if years else ALL_YEARS
        return {RANGE_START: first, RANGE_END: first, YEARS_TAG: chosen}

    def resource(self) -> dg.ResourceDefinition:
        @dg.resource(description=f"The asset store in {self.out}, locked for one run.")
        def workspace(context: dg.InitResourceContext) -> Iterator[Workspace]:
            assert context.run and context.instance
            tags = context.run.tags
            # The tags let a run from the command line be re-executed on the same folders.
            folder, out = Path(tags.get(FOLDER_TAG, self.folder)), Path(tags.get(OUT_TAG, self.out))
            with (
                alive(context.instance, context.run.run_id),
                open_workspace(folder, out, _years_to_recompute(tags), self.watcher.waiting) as opened,
            ):
                yield opened

        return workspace
