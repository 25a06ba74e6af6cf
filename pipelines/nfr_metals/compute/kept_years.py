"""A rerun of chosen years: the others keep their stored results."""

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.schemas.frames import Data, typed
from nfr_metals.schemas.outputs import BY_YEAR


@step()
def stale_years(_: Calculation) -> Data:
    """Kept years that today's inputs would change."""
    return typed("year:int nfr")


def with_kept_years(fresh: Calculation) -> dict[str, Data]:
    """The tables by year, with the stored rows of the stale years. A year that would not change is taken afresh."""
    stale = fresh.table("changed_years")
    merged = {"stale_years": stale}
    keys = stale.select(["year", "nfr"])
    for name in BY_YEAR:
        has_stored_gases = fresh.table("stored_ghg").num_rows and fresh.settings.ghg
        if has_stored_gases or not name.startswith("ghg"):
            new = fresh.table(name).join(keys, ["year", "nfr"], join_type="left anti")
            kept = fresh.table(f"stored_{name}").join(keys, ["year", "nfr"], join_type="left semi")
            merged[name] = pa.concat_tables([new, kept], promote_options="permissive")
    return merged
