"""The rules of national production, its surrogates, and the plants' production."""

from dataclasses import dataclass

import pandas as pd

from nfr_metals.ingest.tables.plants import Span
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.ingest.tables.rules import names
from nfr_metals.ingest.tables.rules.common import (
    NO_AMOUNT,
    OTHER_YEARS,
    Context,
    in_tonnes,
    require_units,
    rule_of,
    warn_of_not_available,
)
from nfr_metals.library.vocabulary import slug
from nfr_metals.schemas.settings import Settings

_SERIES = ("nfr", "process", "route")


def _blanks(records: Records) -> pd.Series:
    return records.frame["amount"].isna() & records.frame["key"].isna()


def _skip_covered_blanks(records: Records) -> None:
    """Where the years run across, another row or file may give the year of an empty cell. That is no repetition."""
    rows = records.without_faults()
    is_blank = records.raw[records.table.across][rows.index] == ""
    # With the filled cells first, an empty one is the repeated one.
    is_repeated = rows.loc[is_blank.sort_values(kind="stable").index].duplicated(list(records.table.unique))
    covered = rows.index[is_blank & is_repeated.reindex(rows.index)]
    records.skip([index for index in covered if records.source(index).years], NO_AMOUNT)


def _mark_unneeded_years(records: Records, settings: Settings, owner: str, series: list[str]) -> None:
    """Years outside the inventory's fill its gaps, so they are idle only where no series of the `owner` has one."""
    frame = records.frame[~_blanks(records)]
    is_inside = frame["year"].between(settings.first_year, settings.last_year)
    if is_inside.all():
        return
    given = is_inside.groupby([frame[name] for name in (owner, *series)], dropna=False).transform("sum")
    is_whole = (given == len(settings.years)).groupby(frame[owner], dropna=False).transform("all")
    records.unused(frame.index[is_whole & ~is_inside], OTHER_YEARS)


def _production(records: Records) -> pd.DataFrame:
    require_units(records)
    records.unused(
        records.frame.index[_blanks(records) & (records.raw["amount"][records.frame.index] == "")], NO_AMOUNT
    )
    frame = in_tonnes(records.valid_rows())
    frame.loc[frame["key"] == "NO", ["amount_t", "key"]] = [0.0, ""]
    return frame.rename(columns={"key": "notation"})


@rule_of("activity")
def activity(records: Records, context: Context) -> pd.DataFrame:
    names.resolve_processes(records, context)
    names.resolve_routes(records, context)
    _skip_covered_blanks(records)
    records.validate()
    _mark_unneeded_years(records, context.settings, "nfr", ["process", "route"])
    warn_of_not_available(records, context.settings, _SERIES, "{process} production")
    return _production(records)


@rule_of("surrogates")
def surrogates(records: Records, context: Context) -> pd.DataFrame:
    names.resolve_processes(records, context, blank_is_every=True)
    _skip_covered_blanks(records)
    records.validate()
    records.unused(records.frame.index[records.raw["value"][records.frame.index] == ""], NO_AMOUNT)
    return records.valid_rows()


@dataclass(frozen=True)
class _PlantYear(Cells):
    year: int
    facility_id: str
    nfr: str | None
    process: str | None


def _stream(row: _PlantYear, context: Context) -> tuple[str, str] | None:
    """The one category and process that a row of a plant's production can belong to."""

    def fits(span: Span) -> bool:
        written = slug(row.process or span.process)
        process = context.settings.edition(span.nfr).process_aliases.get(written, written)
        return row.nfr in (None, span.nfr) and process == span.process

    fitting = list(filter(fits, context.plants.spans[row.facility_id]))
    for spans in (fitting, [span for span in fitting if span.holds(row.year)]):
        if len(streams := {(span.nfr, span.process) for span in spans}) == 1:
            return streams.pop()
    return None


@rule_of("facility_production")
def facility_production(records: Records, context: Context) -> pd.DataFrame:
    is_blank, streams, strays = _blanks(records), {}, []
    for row in records.read(_PlantYear):
        # A plant whose own row is at fault has been refused already.
        if not (context.plants.readable and row.facility_id in context.plants.spans):
            continue
        if stream := _stream(row, context):
            streams[row.index] = stream
        elif is_blank[row.index] and not records.written(row.index, "amount"):
            strays.append(row.index)
        else:
            choices = sorted({f"{span.nfr} {span.process}" for span in context.plants.spans[row.facility_id]})
            remedy = f"facilities lists {row.facility_id} under {' and '.join(choices)}; give nfr and process of one"
            records.fault([row.index], "process", remedy)
    records.replace("nfr", {index: nfr for index, (nfr, _) in streams.items()})
    records.replace("process", {index: process for index, (_, process) in streams.items()})
    records.skip(strays, NO_AMOUNT)
    _skip_covered_blanks(records)
    records.validate()
    _mark_unneeded_years(records, context.settings, "facility_id", ["nfr", "process"])
    return _production(records)
