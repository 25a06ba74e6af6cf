"""The rules of the compiler's own estimates."""

from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from nfr_metals import limits
from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.ingest.tables.rules.common import (
    NO_AMOUNT,
    Context,
    mark_other_years,
    refuse_copies,
    require_units,
    rule_of,
    warn_of_not_available,
)
from nfr_metals.schemas.records import group_by, to_records, to_table
from nfr_metals.schemas.tables.ingested import NotationKey


@dataclass(frozen=True)
class _Figure(Cells):
    year: int
    nfr: str
    pollutant: str
    covers: str


def _refuse_rivals(records: Records) -> None:
    """A figure has one estimate of `all` or of `rest`, and any number of `extra`."""
    main = [row for row in records.read(_Figure) if row.covers != "extra"]
    for first, *others in group_by(main, lambda row: (row.year, row.nfr, row.pollutant)).values():
        if others:
            remedy = f"{records.place(first.index)} estimates the same figure; keep one, or set covers to extra"
            records.fault([row.index for row in others], "value", remedy)


@rule_of("estimates")
def estimates(records: Records, context: Context) -> pd.DataFrame:
    valid = records.without_faults().index
    records.skip(valid[records.raw["value"][valid] == ""], NO_AMOUNT)
    frame = records.frame
    frame["covers"] = frame["covers"].fillna("all")
    remedy = "a key stands for a whole figure, and this row is a part of one; write 0, or leave the cell empty"
    records.fault(frame.index[frame["key"].notna() & frame["covers"].isin(["rest", "extra"])], "value", remedy)
    records.validate()
    require_units(records, "value")
    _refuse_rivals(records)
    refuse_copies(records)
    warn_of_not_available(records, context.settings, ("nfr", "pollutant", "covers"), "{pollutant}")
    mark_other_years(records, context.settings, "year", "year")
    frame = records.valid_rows()
    context.keys_in_estimates = [
        NotationKey(
            row.file, row.row, row.origin, row.nfr, row.pollutant, row.key, row.year, row.year, "", "", row.source
        )
        for row in frame[frame["key"] != ""].itertuples()
    ]
    frame = frame[frame["key"] == ""]
    return frame.assign(**{f"{name}_g": tidy(frame[name] * frame["unit"]) for name in ("value", "lower", "upper")})


def with_keys_of_estimates(notation_keys: pa.Table, context: Context) -> pa.Table:
    """A key in a series of estimates is set for its year, unless `notation_keys` has one for it."""
    own = to_records(NotationKey, notation_keys)
    taken = {
        (year, row.nfr, row.pollutant)
        for row in (own if context.keys_in_estimates else ())
        for year in range(row.first_year or limits.FIRST_YEAR, (row.last_year or limits.LAST_YEAR) + 1)
    }
    further = [row for row in context.keys_in_estimates if (row.first_year, row.nfr, row.pollutant) not in taken]
    return to_table(NotationKey, [*own, *sorted(further, key=lambda row: (row.nfr, row.pollutant, row.first_year))])
