"""The EEA's Industrial Reporting exports of releases by facility: long, wide, and as users reshape them."""

import pandas as pd

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import EPRTR_INDUSTRIES, Register
from nfr_metals.ingest.tables.layouts import Layout

_REQUIRED = {"facility_id": "FacilityInspireId", "pollutant": "Pollutant|pollutantName|pollutantCode"}
_OPTIONAL = {
    "country": "countryName|Country|countryCode",
    "activity": "EPRTRAnnexIMainActivityCode|EPRTRAnnexIMainActivity",
    "name": "facilityName",
    "city": "city",
    "longitude": "Longitude",
    "latitude": "Latitude",
    "medium": "TargetRelease|medium",
    "air": "Air",
    "unit": "unit",
    "withheld": "releasesConfidentialityReason|confidentialityReason",
}


def _convert(cells: pd.DataFrame) -> pd.DataFrame:
    if "air" in cells:
        # A reshaped copy may have a flag for each medium. Any other word in it is refused as a medium.
        flags = cells["air"].str.lower().str.removeprefix(NUMBER).str.replace(r"[.,]0$", "", regex=True)
        cells["medium"] = flags.replace({"1": "air", "true": "air", "0": "water", "false": "water"})
    # The exports are in kilograms, and do not say so.
    return cells.assign(unit=cells["unit"].replace("", "kg"))


LONG = Register(
    Layout(
        "EEA long export",
        _REQUIRED | {"year": "reportingYear|Year", "amount": "Releases|Emissions|Release|Emission|Amount|Value"},
        _OPTIONAL,
    ),
    _convert,
    EPRTR_INDUSTRIES,
)
WIDE = Register(Layout("EEA wide export", _REQUIRED, _OPTIONAL, years_across=True), _convert, EPRTR_INDUSTRIES)
