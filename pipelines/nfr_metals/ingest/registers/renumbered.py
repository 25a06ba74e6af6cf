"""Listed plants that a register seems to know under another id."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from nfr_metals import wording
from nfr_metals.ingest.registers.scan import Scan
from nfr_metals.ingest.registers.sites import (
    MOST_IDS,
    SAME_PLACE_DEGREES,
    Likeness,
    Site,
    SiteIndex,
    name_key,
    place_at,
)
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Facility


def _as_listed(plant: Facility) -> Site:
    return Site(plant.facility_id, plant.name, place_at(plant.longitude, plant.latitude))


def _ids_like(sites: Sequence[Site], descriptions: pd.DataFrame) -> set[str]:
    """The ids, in lower case, that share a name or a latitude with one of the sites."""
    names = descriptions["name"]
    others = descriptions.assign(
        id=descriptions["facility_id"].str.lower(), name=names.map({name: name_key(name) for name in names.unique()})
    )
    latitudes = np.sort([site.place.latitude for site in sites if site.place])
    south, north = (np.searchsorted(latitudes, others["latitude"] + side * SAME_PLACE_DEGREES) for side in (-1, 1))
    is_named_alike = others["name"].isin(list({name_key(site.name) for site in sites} - {""}))
    ids: set[str] = set()
    for is_like, key in ((is_named_alike, ["name"]), (south < north, ["longitude", "latitude"])):
        # One more than the most is enough to show that a name or a point is a placeholder.
        ids.update(others[is_like].drop_duplicates(["id", *key]).groupby(key).head(MOST_IDS + 1)["id"])
    return ids


def _sites_to_compare(scans: Sequence[Scan], plants: Plants, facilities: list[Facility]) -> list[Site]:
    """The listed plants' descriptions, and those of the few other plants that may be like them."""
    own, unlisted = [], []
    for sightings in (found.sightings for found in scans):
        rows, ids = sightings.descriptions, list(plants.ids)
        is_listed = rows["facility_id"].str.lower().isin(ids) | rows["other_id"].str.lower().isin(ids)
        own += sightings.sites(rows[is_listed])
        unlisted.append(rows[~is_listed])
    like = list(_ids_like([*own, *map(_as_listed, facilities)], pd.concat(unlisted, ignore_index=True)))
    chosen = [rows[rows["facility_id"].str.lower().isin(like)] for rows in unlisted]
    return [*own, *(site for found, rows in zip(scans, chosen, strict=True) for site in found.sightings.sites(rows))]


def _appearances(sites: Sequence[Site]) -> set[tuple[str, int]]:
    return {(site.file, year) for site in sites for year in site.years}


def _years(sites: Sequence[Site]) -> set[int]:
    return {year for site in sites for year in site.years}


def _renumbered(plant: Facility, likeness: Likeness, years: set[int], has_rows: bool) -> Finding:
    other, distance_m = likeness.site, likeness.distance_m
    sign = "has its name" if distance_m is None else f"lies {distance_m:.0f} m from it"
    named = f" ({other.name})" if other.name and distance_m is not None else ""
    when = f" for {wording.spans(years)}" if has_rows else ""
    message = (
        f"The register has no rows of {plant.name or plant.facility_id}{when}, but the unlisted id {other.facility_id}"
        f"{named} in {other.file} {sign}. If they are one plant, add that id to its aliases in facilities."
    )
    return Finding("facility-renumbered", message, nfr=plant.nfr, facility_id=plant.facility_id)


def renumbered(scans: Sequence[Scan], plants: Plants, facilities: list[Facility], years: range) -> Iterator[Finding]:
    """A finding for each unlisted id with a listed plant's name or place, and rows in years that the plant lacks."""

    def owner(site: Site) -> str:
        return plants.ids.get(site.facility_id.lower()) or plants.ids.get(site.other_id.lower(), "")

    by_plant = group_by(_sites_to_compare(scans, plants, facilities), owner)
    unlisted = group_by(by_plant.get("", []), lambda site: site.facility_id.lower())
    index = SiteIndex(by_plant.get("", []))
    for plant, rows in group_by(sorted(facilities, key=lambda row: row.nfr), lambda row: row.facility_id).items():
        own = by_plant.get(plant, [])
        operating = {year for year in years if any(span.holds(year) for span in plants.spans.get(plant, []))}
        alike = [likeness for site in (*map(_as_listed, rows), *own) for likeness in index.like(site)]
        alike.sort(key=lambda one: (one.distance_m is not None, one.distance_m, one.site.file, one.site.name))
        for other, likenesses in group_by(alike, lambda one: one.site.facility_id.lower()).items():
            lacking = (_years(unlisted[other]) & operating) - _years(own)
            # Two ids that stand side by side in one file and year are neighbours.
            is_successor = lacking and not _appearances(own) & _appearances(unlisted[other])
            if is_successor or (_years(unlisted[other]) and not _years(own)):
                yield _renumbered(rows[0], likenesses[0], lacking, bool(_years(own)))
