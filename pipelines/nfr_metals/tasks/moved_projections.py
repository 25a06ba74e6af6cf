"""Which projected figures differ between two sides of a `try`."""

import math
from dataclasses import dataclass

from nfr_metals.schemas.records import to_records
from nfr_metals.schemas.tables.projections import ProjectedEmission
from nfr_metals.storage.formats import read_csv
from nfr_metals.storage.outputs import Outputs


@dataclass(frozen=True)
class MovedProjection:
    before: ProjectedEmission
    now: ProjectedEmission

    @property
    def size(self) -> float:
        """The change over the larger of the two figures."""
        before, now = self.before.value or 0, self.now.value or 0
        return abs(now - before) / (max(before, now) or 1)


@dataclass(frozen=True)
class ProjectionChanges:
    moved: list[MovedProjection]
    """The largest first."""
    added_count: int
    dropped_count: int


def published_projections(outputs: Outputs) -> list[ProjectedEmission]:
    """A run that projects nothing has no such file."""
    path = outputs.folder / "tables" / "projections.csv"
    return to_records(ProjectedEmission, read_csv(path.read_bytes(), ProjectedEmission)) if path.is_file() else []


def _is_same(one: ProjectedEmission, other: ProjectedEmission) -> bool:
    return one.notation == other.notation and math.isclose(one.value or 0, other.value or 0)


def projection_changes(before: list[ProjectedEmission], now: list[ProjectedEmission]) -> ProjectionChanges:
    old, new = ({(row.scenario, row.year, row.nfr, row.pollutant): row for row in rows} for rows in (before, now))
    moved = [MovedProjection(old[key], row) for key, row in new.items() if key in old and not _is_same(old[key], row)]
    moved.sort(key=lambda change: -round(change.size, 9))
    return ProjectionChanges(moved, len(new.keys() - old.keys()), len(old.keys() - new.keys()))
