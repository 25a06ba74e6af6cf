"""Basic data files of the US Toxics Release Inventory."""

import pandas as pd

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import NAICS_INDUSTRIES, Register
from nfr_metals.ingest.tables.layouts import Layout
from nfr_metals.library.vocabulary import find_pollutant

_DIOXINS = "N150"


def _convert(cells: pd.DataFrame) -> pd.DataFrame:
    code = cells["pollutant"].str.removeprefix(NUMBER)
    dioxins = code.str.upper() == _DIOXINS
    named = [find_pollutant(number) or name for number, name in zip(code, cells["chemical"], strict=True)]
    form_a = cells["form"].str.upper() == "A"
    return cells.assign(
        pollutant=pd.Series(named, cells.index, "str").mask(dioxins, "PCDD/F"),
        # A metal and its compounds are separate forms, and so are the parts of a site, whatever their ids.
        written_id="",
        part=code + " " + cells.get("document", ""),
        amount=cells["amount"].mask(form_a, ""),
        second_amount=cells["second_amount"].mask(form_a, ""),
        unusable=pd.Series("", cells.index, "str").mask(
            dioxins & ~form_a, "TRI gives dioxins in grams of mass, not of I-TEQ"
        ),
    )


REGISTER = Register(
    Layout(
        "US TRI basic data file",
        {
            "year": "YEAR",
            "facility_id": "TRI_FACILITY_ID|TRIFD|TRIFID",
            "chemical": "CHEMICAL",
            "pollutant": "CAS_#/COMPOUND_ID|TRI CHEMICAL/COMPOUND ID|CAS#",
            "form": "FORM_TYPE",
            "unit": "UNIT_OF_MEASURE",
            "amount": "5.1_FUGITIVE_AIR",
            "second_amount": "5.2_STACK_AIR",
        },
        {
            "document": "DOC_CTRL_NUM",
            "activity": "PRIMARY_NAICS",
            "name": "FACILITY_NAME",
            "city": "CITY",
            "longitude": "LONGITUDE",
            "latitude": "LATITUDE",
        },
    ),
    _convert,
    industries=NAICS_INDUSTRIES,
    country="US",
    has_thresholds=False,
    has_eprtr_substances=False,
)
