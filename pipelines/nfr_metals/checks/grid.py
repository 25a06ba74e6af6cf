"""Whether every gridded emission has a place, and every place lies on the EMEP grid."""

from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.checks.registry import check
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Grid
from nfr_metals.schemas.tables.projection_inputs import Proxy
from nfr_metals.schemas.tables.projections import GridPlace

_WEST, _EAST, _SOUTH, _NORTH = -30, 90, 30, 82
"""The EMEP domain, in degrees. Like a cell, it holds its western and southern edges."""


@check
def emission_without_place(places: Sequence[GridPlace]) -> Iterator[Finding]:
    for row in places:
        if row.longitude is None:
            share = f"up to {wording.percent(row.largest_share)} of a figure of {row.year}"
            if row.facility_id:
                message = f"It has no coordinates, so {share} has no cell in grid.csv."
                remedy = "Give its longitude and latitude in facilities."
            else:
                message = f"What no plant holds, {share}, has no cell in grid.csv."
                remedy = "Give the places and their weights in proxies; a blank process serves all of the category."
            yield Finding(
                "incomplete", message, row.year, row.nfr, "", row.facility_id, size=row.largest_share, remedy=remedy
            )


@check
def place_outside_domain(places: Sequence[GridPlace]) -> Iterator[Finding]:
    for row in places:
        if row.longitude is None or row.latitude is None:
            continue
        if not (_WEST <= row.longitude < _EAST and _SOUTH <= row.latitude < _NORTH):
            message = (
                f"Longitude {row.longitude:g}, latitude {row.latitude:g} ({row.origin}) lies outside the EMEP domain, "
                f"which runs from {-_WEST}° W to {_EAST}° E and from {_SOUTH}° to {_NORTH}° N. grid.csv has its cell "
                "all the same."
            )
            remedy = "Check whether the two are swapped, or a sign is missing."
            yield Finding("outside-grid", message, nfr=row.nfr, facility_id=row.facility_id, remedy=remedy)


@check
def proxy_not_used(grid: Grid, proxies: Sequence[Proxy], places: Sequence[GridPlace]) -> Iterator[Finding]:
    if proxies and not grid.years:
        message = "proxies was not used, since no year is gridded."
        yield Finding("ignored-input", message, severity="info", remedy="For a grid, set years under [grid].")
        return
    used = {(row.nfr, row.proxy_process) for row in places if row.longitude is not None and not row.facility_id}
    for (nfr, process), rows in group_by(proxies, lambda row: (row.nfr, row.process)).items():
        if (nfr, process) not in used:
            first = min(rows, key=lambda row: (row.file, row.row))
            message = (
                f"The proxies of {process or 'the category'} ({first.origin}) take nothing in "
                f"{wording.spans(grid.years)}: there is no such emission, or plants or other proxies hold all of it."
            )
            yield Finding("ignored-input", message, nfr=nfr, remedy="Mend or remove those rows.")
