"""What the rules of several tables share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from nfr_metals import limits
from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.ingest.tables.records import Records
from nfr_metals.schemas.settings import Settings

OTHER_YEARS = "outside the inventory's years"
_G_PER_T = 1e6


@dataclass
class Context:
    """What the tables read so far tell the later ones."""

    settings: Settings
    plants: Plants = field(default_factory=Plants)
    own_devices: dict[str, set[str]] = field(default_factory=dict)
    """By category."""


def require_units(records: Records) -> None:
    lacking = records.frame["amount"].notna() & records.frame["unit"].isna()
    records.fault(records.frame.index[lacking], "unit", "give the unit of the amount")


def in_tonnes(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(amount_t=tidy(frame["amount"] * frame["unit"] / _G_PER_T))


def mark_other_years(records: Records, settings: Settings, first: str, last: str) -> None:
    """`first` and `last` are the columns that bound the years in which a row counts. A blank is open."""
    frame = records.frame
    outside = (frame[first] > settings.last_year) | (frame[last] < settings.first_year)
    records.unused(frame.index[outside.fillna(False)], OTHER_YEARS)


def refuse_overlaps(records: Records, key: Sequence[str]) -> None:
    """Rows that agree in `key` must hold for different years."""
    rows = records.without_faults([*key, "first_year", "last_year"])
    rows = rows.fillna({"first_year": limits.FIRST_YEAR, "last_year": limits.LAST_YEAR} | dict.fromkeys(key, "blank"))
    rows = rows[rows.duplicated(list(key), keep=False)].sort_values("first_year", kind="stable")
    for values, spans in rows.groupby(list(key)):
        shared = ", ".join(f"{name} {value}" for name, value in zip(key, values, strict=True))
        for earlier, later in zip(spans.index, spans.index[1:], strict=False):
            if spans.at[later, "first_year"] <= spans.at[earlier, "last_year"]:
                remedy = f"its years overlap with {records.place(earlier)} ({shared})"
                records.fault([later], "", f"{remedy}; set first_year and last_year, or keep one of the two")
