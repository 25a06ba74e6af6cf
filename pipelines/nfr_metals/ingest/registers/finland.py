"""The Finnish Environment Institute's PRTR export. A plant has a national and an INSPIRE id."""

from nfr_metals.ingest.registers.register import Register
from nfr_metals.ingest.tables.reader import Layout

REGISTER = Register(
    Layout(
        "Finnish export",
        {
            "facility_id": "facilityId|Facility_INSPIRE_ID",
            "year": "reportingYear",
            "pollutant": "pollutantCode|pollutantName",
            "medium": "medium",
            "amount": "totalPollutantQuantityKg",
        },
        {"other_id": "Facility_INSPIRE_ID", "method": "methodCode"},
    ),
    lambda cells: cells.assign(unit="kg"),
)
