"""What changed since the version that a resubmission replaces."""

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.compute.recalculations import compare
from nfr_metals.compute.submission_sides import side_of
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.previous import COMPARED_RECORDS
from nfr_metals.schemas.tables.resubmission import REPLACED_TABLES, VersionChange


@step("replaced_version", *REPLACED_TABLES.values(), *COMPARED_RECORDS)
def version_changes(calculation: Calculation) -> pa.Table:
    """These are the recalculations, with the replaced version in the place of the previous submission."""
    if not len(calculation.table("replaced_version")):
        return to_table(VersionChange)
    replaced = {name: calculation.table(table) for name, table in REPLACED_TABLES.items()}
    return compare(replaced, side_of(calculation))
