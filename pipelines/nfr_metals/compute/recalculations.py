"""The recalculation table between any two submissions, runs or output folders."""

from contextlib import closing

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute import recalculation_reasons  # noqa: F401  (it registers the step `recalculations`)
from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.submission_sides import Side, as_side
from nfr_metals.schemas.settings import stand_in_settings


def compare(previous: Side, current: Side) -> pa.Table:
    """The table `recalculations`, with its internal columns."""
    given = as_side("previous", previous) | as_side("current", current)
    with closing(Calculation(stand_in_settings(), given)) as calculation:
        return calculation.table("recalculations")


def largest_changes(table: pa.Table) -> pa.Table:
    """The figures that moved, by the size of the change in per cent. One that became or left a key counts as 100."""
    moved = table.filter(pc.field("reason") != "")
    size = pc.coalesce(pc.abs(moved["difference_pct"]), pc.if_else(pc.equal(moved["difference"], 0), 0.0, 100.0))
    return moved.take(pc.array_sort_indices(pc.round(size, 9), "descending"))
