"""The Finnish Environment Institute's PRTR exports: releases, and the plants apart. A plant has two ids."""

from nfr_metals.ingest.registers.register import EPRTR_INDUSTRIES, Register
from nfr_metals.ingest.tables.layouts import Layout

_ID = {"facility_id": "facilityId|Facility_INSPIRE_ID"}
_OTHER_ID = {"other_id": "Facility_INSPIRE_ID"}

RELEASES = Register(
    Layout(
        "Finnish export",
        _ID
        | {
            "year": "reportingYear",
            "pollutant": "pollutantCode|pollutantName",
            "medium": "medium",
            "amount": "totalPollutantQuantityKg",
        },
        _OTHER_ID | {"method": "methodCode"},
    ),
    lambda cells: cells.assign(unit="kg"),
    country="FI",
)
PLANTS = Register(
    Layout(
        "Finnish list of plants",
        _ID | {"name": "nameOfFeature", "activity": "mainActivityCode"},
        _OTHER_ID | {"city": "city", "longitude": "pointGeometryLon", "latitude": "pointGeometryLat"},
    ),
    industries=EPRTR_INDUSTRIES,
    country="FI",
    lists_plants_only=True,
)
