"""The rules of the list of plants, and of what is done with their releases."""

import pandas as pd

from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules import names
from nfr_metals.ingest.tables.rules.common import Context, mark_other_years, refuse_overlaps, rule_of, year_as_span


@rule_of("facilities")
def facilities(records: Records, context: Context) -> pd.DataFrame:
    names.resolve_processes(records, context)
    names.resolve_routes(records, context)
    names.resolve_technologies(records, context)
    names.resolve_abatement(records, context)
    context.plants.register(records)
    records.validate()
    refuse_overlaps(records, ["facility_id", "nfr", "process"])
    return records.valid_rows()


@rule_of("corrections")
def corrections(records: Records, context: Context) -> pd.DataFrame:
    records.validate()
    mark_other_years(records, context.settings, "year", "year")
    frame = records.valid_rows()
    return frame.assign(
        reported_g=tidy(frame["reported"] * frame["unit"]),
        corrected_g=tidy(frame["corrected"] * frame["unit"]),
        written=pd.array([records.written(index, "reported") for index in frame.index], "str"),
    )


@rule_of("allocation")
def allocation(records: Records, context: Context) -> pd.DataFrame:
    year_as_span(records)
    records.validate()
    refuse_overlaps(records, ["facility_id", "pollutant", "nfr"])
    mark_other_years(records, context.settings, "first_year", "last_year")
    return records.valid_rows()
