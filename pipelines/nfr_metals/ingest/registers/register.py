"""What a layout module provides."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.tables.layouts import Layout
from nfr_metals.library.vocabulary import find_pollutant

FIELDS = (
    *("year", "facility_id", "other_id", "pollutant", "amount", "second_amount", "unit", "medium", "method"),
    *("accidental", "withheld", "unusable", "part"),
)
"""The fields of a release. One that a layout lacks is blank."""

NON_FERROUS, IRON_AND_STEEL = "non-ferrous", "iron and steel"
EPRTR_INDUSTRIES = {NON_FERROUS: r"2\W*e(?![a-hj-z])", IRON_AND_STEEL: r"2\W*[a-d](?![a-hj-z])"}
"""Annex I of the E-PRTR Regulation: 2(a) roasts or sinters ore, 2(b) makes iron or steel, 2(c) and 2(d) work it."""
NAICS_INDUSTRIES = {NON_FERROUS: r"331([34]|52)\d*\b", IRON_AND_STEEL: r"331([12]|51)\d*\b"}
"""No letter may follow the digits: 3312Z is a French code for the repair of machines."""
NACE_INDUSTRIES = {NON_FERROUS: r"C?\s?24\.?(4|5[34])", IRON_AND_STEEL: r"C?\s?24\.?([123]|5[12])"}


@dataclass(frozen=True)
class Register:
    layout: Layout
    convert: Callable[[pd.DataFrame], pd.DataFrame] = lambda cells: cells
    """From the layout's text to the native table's. It may set `unusable` to a reason, and `part` where rows add up."""
    industries: Mapping[str, str] = field(default_factory=dict)
    """The pattern of each metal industry's activity codes."""
    country: str = ""
    """Of a national register."""
    has_thresholds: bool = True
    has_eprtr_substances: bool = True
    """The library knows all of E-PRTR's substances, so an unknown one may be a pollutant that is misspelt."""
    lists_plants_only: bool = False
    mapping: FileMapping | None = None
    find_pollutant: Callable[[str], str | None] = find_pollutant

    def meaning(self, field: str, cell: str) -> str:
        """Our word for a cell of a field."""
        return self.mapping.words.meaning(field, cell) if self.mapping else cell

    def industry(self, activity: str) -> str:
        fits = (name for name, codes in self.industries.items() if re.match(rf"\W*({codes})", activity, re.IGNORECASE))
        return next(fits, "")
