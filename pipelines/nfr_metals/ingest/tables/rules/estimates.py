"""The rules of the compiler's own estimates."""

import pandas as pd

from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules.common import (
    NO_AMOUNT,
    Context,
    mark_other_years,
    refuse_copies,
    require_units,
    rule_of,
)

_FIGURE = ["year", "nfr", "pollutant"]


@rule_of("estimates")
def estimates(records: Records, context: Context) -> pd.DataFrame:
    frame = records.frame
    records.fault(frame.index[frame["key"].notna()], "value", "expected a number; enter the key in notation_keys")
    is_blank = (records.raw["value"][frame.index] == "") & frame.index.isin(records.without_faults().index)
    records.skip(frame.index[is_blank], NO_AMOUNT)
    records.frame["covers"] = records.frame["covers"].fillna("all")
    records.validate()
    require_units(records, "value")
    # A figure has one estimate of `all` or of `rest`, and any number of `extra`.
    frame = records.frame
    main = frame[frame["covers"] != "extra"]
    first = main.reset_index().groupby(_FIGURE)["index"].transform("first").dropna().astype(int)
    for place, index in first.items():
        if main.index[place] != index:
            remedy = f"{records.place(index)} estimates the same figure; keep one of the two, or set covers to extra"
            records.fault([main.index[place]], "value", remedy)
    refuse_copies(records)
    mark_other_years(records, context.settings, "year", "year")
    frame = records.valid_rows()
    return frame.assign(**{f"{name}_g": tidy(frame[name] * frame["unit"]) for name in ("value", "lower", "upper")})
