"""What a layout module provides."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from nfr_metals.ingest.tables.reader import Layout

FIELDS = (
    *("year", "facility_id", "other_id", "pollutant", "amount", "second_amount", "unit", "medium", "method"),
    *("accidental", "withheld", "country", "activity", "name", "city", "longitude", "latitude"),
)
"""The fields that the readers know. One that a layout lacks is blank."""
NUMBER_FIELDS = ("amount", "second_amount", "accidental", "longitude", "latitude")


@dataclass(frozen=True)
class Register:
    layout: Layout
    convert: Callable[[pd.DataFrame], pd.DataFrame]
    """From the layout's text to the native table's. It may set `unusable` to a reason, and `part` where rows add up."""
    non_ferrous: str = "^$a"
    """The pattern of the activity codes of non-ferrous metal plants."""
    has_thresholds: bool = True
    published: bool = True
