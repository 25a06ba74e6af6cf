"""What a run is asked to do. Dagster keeps that in the run's tags, which are written and read only here."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import dagster as dg

from nfr_metals.defs.internals import PARTITION, RANGE_END, RANGE_START
from nfr_metals.defs.project import Project

_FOLDER, _OUT, _YEARS = "nfr-metals/folder", "nfr-metals/out", "nfr-metals/years"
_ALL_YEARS = "all"


def for_years(project: Project, years: Collection[int] | None = None) -> dict[str, str]:
    """The tags for a run of `years`, or of the whole series.

    Its partition is only the first year, and its step records the rest. A range would log more events for each year,
    and could not leave a year out.
    """
    first = str(min(years or project.settings.years))
    chosen = " ".join(map(str, sorted(years))) if years else _ALL_YEARS
    return {RANGE_START: first, RANGE_END: first, _YEARS: chosen}


def for_command(project: Project, years: Collection[int] | None) -> dict[str, str]:
    """They also name the folders, so that the UI re-executes the run on the same ones."""
    return for_years(project, years) | {_FOLDER: str(project.folder), _OUT: str(project.out)}


def is_from_command(run: dg.DagsterRun) -> bool:
    return _FOLDER in run.tags


def partitions_of(run: dg.DagsterRun) -> range:
    """It is empty where the run was launched without a partition."""
    # As in Dagster, a single partition overrules a range, such as the one that the whole series' job brings along.
    if year := run.tags.get(PARTITION):
        return range(int(year), int(year) + 1)
    return range(int(run.tags[RANGE_START]), int(run.tags[RANGE_END]) + 1) if RANGE_START in run.tags else range(0)


@dataclass(frozen=True)
class Request:
    folder: Path
    out: Path
    years: frozenset[int] | None
    """The years to recompute. None is all of them."""


def request_of(run: dg.DagsterRun, project: Project) -> Request:
    # The job's name counts whatever the tags say, since they can be edited when a run is launched.
    if run.job_name == project.whole_series_job or run.tags.get(_YEARS) == _ALL_YEARS:
        years = None
    else:
        years = frozenset(map(int, run.tags.get(_YEARS, "").split())) or frozenset(partitions_of(run))
    return Request(Path(run.tags.get(_FOLDER, project.folder)), Path(run.tags.get(_OUT, project.out)), years)
