"""What a chapter calls a plant."""

from collections.abc import Sequence

from nfr_metals.reports.chapter.markdown import Md, escape
from nfr_metals.schemas.tables.ingested import Facility


class PlantNames:
    """It is made from the plants of all categories, since a plant that is confidential in one is so in all."""

    def __init__(self, facilities: Sequence[Facility]) -> None:
        self.confidential = {row.facility_id for row in facilities if row.confidential}
        self._names = {row.facility_id: row.name for row in facilities}

    def of(self, facility_id: str) -> Md:
        if facility_id in self.confidential:
            return Md("a confidential plant")
        return escape(self._names.get(facility_id) or facility_id)
