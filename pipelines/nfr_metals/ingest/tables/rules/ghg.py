"""The rules of the tables for greenhouse gases."""

from dataclasses import dataclass

import pandas as pd

from nfr_metals.faults import one_of
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.ingest.tables.rules.common import (
    OTHER_YEARS,
    Context,
    in_tonnes,
    mark_other_years,
    refuse_copies,
    rule_of,
)
from nfr_metals.library import editions
from nfr_metals.schemas.records import group_by


def _mark_later_years(records: Records, context: Context) -> None:
    """An earlier year's result is carried forward, but none is carried back."""
    records.unused(records.frame.index[records.frame["year"] > context.settings.last_year], OTHER_YEARS)


@dataclass(frozen=True)
class _Content(Cells):
    material: str | None
    carbon_content: float | None
    energy_gj_per_t: float | None
    factor_kg_per_gj: float | None
    factor_t_per_t: float | None


@dataclass(frozen=True)
class _Period(Cells):
    year: int
    month: int | None
    facility_id: str | None
    material: str


@rule_of("reductants")
def reductants(records: Records, context: Context) -> pd.DataFrame:
    records.validate()
    refuse_copies(records)
    materials = [row["material"] for row in editions.ghg_table("carbon_contents")]
    for row in records.read(_Content):
        if (row.energy_gj_per_t is None) != (row.factor_kg_per_gj is None):
            lacking = "energy_gj_per_t" if row.energy_gj_per_t is None else "factor_kg_per_gj"
            records.fault([row.index], lacking, "energy_gj_per_t and factor_kg_per_gj go together; give both")
        contents = (row.carbon_content, row.energy_gj_per_t, row.factor_kg_per_gj, row.factor_t_per_t)
        if row.material and row.material not in materials and all(content is None for content in contents):
            records.fault([row.index], "material", f"give its carbon_content, or {one_of(row.material, materials)}")
    for same in group_by(records.read(_Period), lambda row: (row.year, row.facility_id, row.material)).values():
        if any(row.month for row in same):
            remedy = "this material has monthly rows too, so a row for the whole year would count it twice"
            records.fault([row.index for row in same if not row.month], "month", remedy)
    _mark_later_years(records, context)
    return in_tonnes(records.valid_rows())


@rule_of("stack_tests")
def stack_tests(records: Records, context: Context) -> pd.DataFrame:
    records.validate()
    refuse_copies(records)
    _mark_later_years(records, context)
    return records.valid_rows()


@rule_of("cems")
def cems(records: Records, context: Context) -> pd.DataFrame:
    frame = records.frame
    frame["stack"] = frame["stack"].str.lower()
    frame["year"] = frame["hour"].str.slice(0, 4).astype("int64[pyarrow]")
    frame["hour"] = frame["hour"].str.slice(5)
    records.validate()
    stacks = frame.groupby(["facility_id", "stack"], dropna=False)
    for reading in ("co2_pct", "flow_scfh"):
        if frame[reading].hasnans:
            never = frame.index[stacks[reading].transform("count") == 0]
            records.fault(never[:1], reading, "this stack has no reading at all to fill the gap from; give one")
    mark_other_years(records, context.settings, "year", "year")
    return records.valid_rows()


@rule_of("combustion_units")
def combustion_units(records: Records, context: Context) -> pd.DataFrame:
    records.validate()
    refuse_copies(records)
    return records.valid_rows()
