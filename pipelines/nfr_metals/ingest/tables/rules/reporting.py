"""The rules of what the compiler says in the reports: notation keys and notes."""

import pandas as pd

from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules.common import Context, mark_other_years, refuse_overlaps, rule_of, year_as_span


@rule_of("notation_keys")
def notation_keys(records: Records, context: Context) -> pd.DataFrame:
    year_as_span(records)
    records.validate()
    refuse_overlaps(records, ["nfr", "pollutant"])
    mark_other_years(records, context.settings, "first_year", "last_year")
    return records.valid_rows()


@rule_of("notes")
def notes(records: Records, context: Context) -> pd.DataFrame:
    is_open = records.frame["last_year"].notna() & records.frame["year"].isna()
    records.fault(records.frame.index[is_open], "year", "give the first year of the run that ends in last_year")
    records.validate()
    return records.valid_rows()
