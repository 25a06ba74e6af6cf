"""A rerun of chosen years: the others keep their stored results."""

import dataclasses
from collections.abc import Collection, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.schemas.outputs import BY_YEAR
from nfr_metals.schemas.records import DECLARED, to_table
from nfr_metals.schemas.tables.kept import StaleYear

_KEY = ["year", "nfr"]


@step()
def stale_years(_: Calculation) -> pa.Table:
    """None, in a run of the whole series."""
    return to_table(StaleYear)


def _pairs(table: pa.Table) -> list[tuple[int, str]]:
    return list(zip(table["year"].to_pylist(), table["nfr"].to_pylist(), strict=True))


def _with_todays_columns(name: str, earlier: Mapping[str, pa.Table]) -> pa.Table:
    """A column that an older release lacked takes its default. A row counts as confidential where its year was."""
    schema = DECLARED[name].schema
    table = earlier.get(name, schema.empty_table())
    for field in dataclasses.fields(DECLARED[name].record):
        if field.name in table.column_names:
            continue
        values = [None if field.default is dataclasses.MISSING else field.default] * len(table)
        if field.name == "is_confidential" and "production" in earlier:
            secret = set(
                _pairs(earlier["production"].filter(pc.field(field.name) | pc.field("has_confidential_plant")))
            )
            values = [pair in secret for pair in _pairs(table)]
        if field.name == "is_own_factor" and "factor_type" in table.column_names:
            # Until factors had a type, those of the compiler's were all country-specific.
            values = [factor_type == "CS" for factor_type in table["factor_type"].to_pylist()]
        table = table.append_column(field.name, pa.array(values, schema.field(field.name).type))
    return table.select(schema.names).cast(schema)


def with_kept_years(fresh: Calculation, earlier: Mapping[str, pa.Table], years: Collection[int]) -> dict[str, pa.Table]:
    """The tables by year, with the earlier rows of the stale years. A year that would not change is taken afresh."""
    stored = {name: _with_todays_columns(name, earlier) for name in BY_YEAR}
    fresh.given |= {f"stored_{name}": table for name, table in stored.items()}
    fresh.given["recomputed_years"] = pa.table({"year": pa.array(sorted(years), pa.int64())})
    stale = fresh.table("changed_years")
    keys = stale.select(_KEY).cast(DECLARED["stale_years"].schema.remove(2))
    has_stored_gases = len(stored["ghg"]) and fresh.settings.ghg
    merged = {"stale_years": stale}
    for name in BY_YEAR:
        if has_stored_gases or not name.startswith("ghg"):
            new = _with_todays_columns(name, {name: fresh.table(name)})
            parts = [new.join(keys, _KEY, join_type="left anti"), stored[name].join(keys, _KEY, join_type="left semi")]
            merged[name] = pa.concat_tables(parts)
    # A calculation puts what it is given in its declared order.
    in_order = Calculation(fresh.settings, merged)
    try:
        return {name: in_order.table(name) for name in merged}
    finally:
        in_order.close()
