"""A plant as a register describes it, and whether two descriptions may be of one plant."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals.ingest.registers.substances import is_withheld
from nfr_metals.library.vocabulary import squeeze, unaccented
from nfr_metals.schemas.records import group_by

SAME_PLACE_M = 500
_M_PER_DEGREE = 111_195
SAME_PLACE_DEGREES = SAME_PLACE_M / _M_PER_DEGREE
MOST_IDS = 20
"""A name or a point that more ids share is a placeholder, such as a country's centre."""


@dataclass(frozen=True)
class Place:
    longitude: float
    latitude: float

    def distance_m(self, other: "Place") -> float:
        east = (self.longitude - other.longitude) * math.cos(math.radians((self.latitude + other.latitude) / 2))
        return _M_PER_DEGREE * math.hypot(east, self.latitude - other.latitude)


def place_at(longitude: float | None, latitude: float | None) -> Place | None:
    """Registers write (0, 0) for none. Metres of a national grid are no degrees."""
    if longitude is None or latitude is None or not (longitude or latitude):
        return None
    return Place(longitude, latitude) if abs(longitude) <= 180 and abs(latitude) <= 90 else None


@dataclass(frozen=True)
class Site:
    """One description of a plant. A register may change it from year to year."""

    facility_id: str
    name: str
    place: Place | None
    other_id: str = ""
    city: str = ""
    activity: str = ""
    industry: str = ""
    years: frozenset[int] = frozenset()
    file: str = ""


@dataclass(frozen=True)
class Likeness:
    site: Site
    distance_m: float | None
    """None where the name is the same."""


def name_key(name: str) -> str:
    return "" if is_withheld(name) else squeeze(name if name.isascii() else unaccented(name))


def _are_few(sites: Sequence[Site]) -> bool:
    return len({site.facility_id.lower() for site in sites}) <= MOST_IDS


class SiteIndex:
    """Finds the sites with a given one's name or place, without comparing every pair."""

    def __init__(self, sites: Sequence[Site]) -> None:
        by_name = group_by(sites, lambda site: name_key(site.name))
        self._by_name = {name: same for name, same in by_name.items() if _are_few(same)}
        by_place = group_by(sites, lambda site: site.place)
        placed = [(place, site) for place, same in by_place.items() if place and _are_few(same) for site in same]
        self._by_latitude = sorted(placed, key=lambda pair: pair[0].latitude)
        self._latitudes = [place.latitude for place, _ in self._by_latitude]

    def like(self, site: Site) -> Iterator[Likeness]:
        """Those with its name come first."""
        if name := name_key(site.name):
            yield from (Likeness(other, None) for other in self._by_name.get(name, []))
        if site.place:
            south = bisect_left(self._latitudes, site.place.latitude - SAME_PLACE_DEGREES)
            north = bisect_right(self._latitudes, site.place.latitude + SAME_PLACE_DEGREES)
            for place, other in self._by_latitude[south:north]:
                if (distance_m := site.place.distance_m(place)) <= SAME_PLACE_M:
                    yield Likeness(other, distance_m)
