"""One inventory as Dagster knows it: its name, its jobs and its years."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

import dagster as dg

from nfr_metals.faults import Refusal
from nfr_metals.ingest.present import has_table
from nfr_metals.ingest.settings import read_settings
from nfr_metals.schemas.inputs import NATIONAL_PROJECTIONS
from nfr_metals.schemas.settings import Settings, stand_in_settings
from nfr_metals.stages import graph
from nfr_metals.stages.publish import Published


def dagster_name(folder: Path) -> str:
    name = folder.resolve().name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", letters).strip("_") or f"inventory_{hashlib.sha256(name.encode()).hexdigest()[:6]}"


class Watcher:
    """Whoever starts a run in this process hears of its progress. In the UI's runs nobody listens."""

    def waiting(self) -> None:
        """Another run holds the output folder."""

    def stage_started(self, stage: str) -> None:
        pass

    def published(self, result: Published) -> None:
        pass

    def refused(self, refusal: Refusal) -> None:
        pass


@dataclass(frozen=True)
class Project:
    folder: Path
    out: Path
    name: str
    settings: Settings
    refusal: Refusal | None
    """Why the settings are refused. The inventory still loads, and its runs fail with this, where the user sees it."""
    unasked: frozenset[str] = frozenset()
    """The assets that this inventory does not ask for. They are stored empty, and Dagster is not told of them."""
    watcher: Watcher = field(default_factory=Watcher)

    @classmethod
    def load(cls, folder: Path, out: Path) -> "Project":
        try:
            settings, refusal = read_settings(folder), None
        except Refusal as caught:
            settings, refusal = stand_in_settings(), caught
        unasked = set() if settings.grid.years else {"grid"}
        if not has_table(folder, "projections", NATIONAL_PROJECTIONS):
            unasked |= {"projected_emissions", "annex_iv"}
        return cls(folder, out, dagster_name(folder), settings, refusal, frozenset(unasked))

    def assets(self, stage: str) -> list[str]:
        return [asset for asset in graph.stages()[stage] if asset not in self.unasked]

    def parents(self, asset: str) -> list[str]:
        """In place of a parent that is not asked for stand its own parents."""
        nested = (self.parents(parent) if parent in self.unasked else [parent] for parent in graph.parents(asset))
        return list(dict.fromkeys(parent for parents in nested for parent in parents))

    @property
    def partitions(self) -> dg.StaticPartitionsDefinition:
        return dg.StaticPartitionsDefinition([str(year) for year in self.settings.years])

    @property
    def whole_series_job(self) -> str:
        return f"{self.name}_whole_series"

    @property
    def chosen_years_job(self) -> str:
        return f"{self.name}_chosen_years"

    def key(self, asset: str) -> dg.AssetKey:
        return dg.AssetKey([self.name, asset])

    def page(self, asset: str) -> str:
        """The address of an asset in the UI, after the host."""
        return f"/assets/{self.name}/{asset}"
