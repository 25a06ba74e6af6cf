"""What the rules of several tables share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from nfr_metals import limits
from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.ingest.tables.records import Records
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.ingested import NotationKey

OTHER_YEARS = "outside the inventory's years"
NO_AMOUNT = "no amount"
_G_PER_T = 1e6


@dataclass
class Context:
    """What the tables read so far tell the later ones."""

    settings: Settings
    plants: Plants = field(default_factory=Plants)
    own_devices: dict[str, set[str]] = field(default_factory=dict)
    """By category."""
    keys_in_estimates: list[NotationKey] = field(default_factory=list)


Rule = Callable[[Records, Context], pd.DataFrame]
RULES: dict[str, Rule] = {}
"""By the name of the table."""


def rule_of(table: str) -> Callable[[Rule], Rule]:
    return lambda rule: RULES.setdefault(table, rule)


def warn_of_not_available(records: Records, settings: Settings, series: Sequence[str], what: str) -> None:
    """Statistics write NA for a figure that is not available. As a notation key it says that there is no emission.

    `what` names a series in the message, and may have its columns in braces.
    """
    rows, amount = records.without_faults(), records.table.across
    given = rows["year"].where(rows[amount].notna()).groupby([rows[name] for name in series], dropna=False)
    is_between = (given.transform("min") < rows["year"]) & (rows["year"] < given.transform("max"))
    # The key is written in capitals. In any other spelling it is suspect at either end of a series too.
    is_spelt_otherwise = given.transform("min").notna() & (records.raw[amount][rows.index] != "NA")
    for index, row in rows[(is_between | is_spelt_otherwise) & (rows["key"] == "NA")].iterrows():
        if int(row["year"]) in settings.years:
            source, written = records.source(index), records.written(index, amount)
            section = source.layout.section
            remedy = f'give it the meaning "" in names under {section}' if section else "clear the cell"
            message = (
                f'{source.account.name} has "{written}" among the amounts of {what.format_map(row.to_dict())}, and '
                f'it was read as "not applicable". If it means "not available", {remedy}, '
                "so that the year counts as missing."
            )
            source.file.ledger.note(Finding("incomplete", message, int(row["year"]), row["nfr"]))


def skip_blank_years(records: Records) -> None:
    """Where the years run across, an empty cell is no row."""
    blanks = records.frame.index[records.raw[records.table.across][records.frame.index] == ""]
    valid = set(records.without_faults().index)
    records.skip([index for index in blanks if index in valid and records.source(index).across], NO_AMOUNT)


def refuse_copies(records: Records) -> None:
    """Rows that add up have no key. The same row in two files is a copied file, and would count twice."""
    columns = [column.name for column in records.table.columns]
    frame = records.frame
    records.repeats(columns, frame.index[frame.duplicated(columns) & ~frame.duplicated([*columns, "file"])])


def require_units(records: Records, column: str = "amount") -> None:
    lacking = records.frame[column].notna() & records.frame["unit"].isna()
    records.fault(records.frame.index[lacking], "unit", f"give the unit of the {column}")


def in_tonnes(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(amount_t=tidy(frame["amount"] * frame["unit"] / _G_PER_T))


def mark_other_years(records: Records, settings: Settings, first: str, last: str) -> None:
    """`first` and `last` are the columns that bound the years in which a row counts. A blank is open."""
    frame = records.frame
    outside = (frame[first] > settings.last_year) | (frame[last] < settings.first_year)
    records.unused(frame.index[outside.fillna(False)], OTHER_YEARS)


def year_as_span(records: Records) -> None:
    """A `year` stands for both `first_year` and `last_year`."""
    frame = records.frame
    for end in ("first_year", "last_year"):
        differs = frame["year"].notna() & frame[end].notna() & (frame[end] != frame["year"])
        records.fault(frame.index[differs], "year", "give either year, or first_year and last_year")
        frame[end] = frame[end].fillna(frame["year"])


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
