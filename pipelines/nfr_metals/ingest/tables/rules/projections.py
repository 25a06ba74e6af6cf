"""The rules of the ratios of the projections, and of the places that share out the grid."""

import pandas as pd

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules import names
from nfr_metals.ingest.tables.rules.common import Context, refuse_copies, rule_of, skip_blank_years
from nfr_metals.schemas.findings import Finding

_LIKELY_AN_INDEX = 10
"""No industry plans for ten times its production or its emission per tonne."""


def _warn_of_other_scales(records: Records) -> None:
    """Scenarios are often published as an index, or as a change in per cent. A file's first such ratio is named."""
    rows = records.without_faults()
    is_change = records.raw["ratio"][rows.index].str.match(rf"{NUMBER}?\+.*%")
    for index, row in rows[(rows["ratio"] >= _LIKELY_AN_INDEX) | is_change].drop_duplicates("file").iterrows():
        source = records.source(index)
        message = (
            f'{source.account.name}: the ratio "{records.written(index, "ratio")}" was read as {row["ratio"]:g} times '
            "the base year. Write an index of 105, or a rise of 5 %, as 1.05."
        )
        source.file.ledger.note(Finding("ambiguous-number", message))


@rule_of("projections")
def projections(records: Records, context: Context) -> pd.DataFrame:
    skip_blank_years(records)
    names.resolve_processes(records, context, blank_is_every=True)
    records.validate()
    frame, base_year = records.frame, context.settings.base_year
    remedy = f"expected a year after the base year, {base_year}; remove it, or set base_year under [projections]"
    records.fault(frame.index[frame["year"] < base_year], "year", remedy)
    remedy = f"{base_year} is the base year, whose ratio is 1; give each ratio over that year"
    records.fault(frame.index[(frame["year"] == base_year) & (frame["ratio"] != 1)], "ratio", remedy)
    _warn_of_other_scales(records)
    return records.valid_rows()


@rule_of("proxies")
def proxies(records: Records, context: Context) -> pd.DataFrame:
    names.resolve_processes(records, context, blank_is_every=True)
    records.validate()
    refuse_copies(records)
    rows = records.without_faults()
    has_no_weight = rows.groupby(["nfr", "process"], dropna=False)["weight"].transform("sum") == 0
    first_rows = rows[has_no_weight].drop_duplicates(["nfr", "process"]).index
    records.fault(first_rows, "weight", "all weights of this category and process are 0; give one above 0")
    return records.valid_rows()
