"""What several checks need to know of the listed plants."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Facility
from nfr_metals.schemas.tables.plants import SiteRelease


@dataclass
class Plants(View):
    facilities: Sequence[Facility]
    releases: Sequence[SiteRelease]

    @cached_property
    def homes(self) -> dict[str, str]:
        """Each plant's first category, under which a finding on the whole plant stands."""
        by_plant = group_by(self.facilities, lambda row: row.facility_id)
        return {plant: min(row.nfr for row in rows) for plant, rows in by_plant.items()}

    @cached_property
    def to_air(self) -> list[SiteRelease]:
        return [row for row in self.releases if row.medium == "air"]
