"""The published tables."""

import pyarrow as pa

from nfr_metals.schemas import tables  # noqa: F401  (it declares them)
from nfr_metals.schemas.records import DECLARED

CAUSES = {
    "by_activity": "Activity data",
    "by_factor": "Emission factors",
    "by_facilities": "Plants' reports",
    "by_method": "Method",
    "by_scope": "Scope",
    "unattributed": "Unattributed",
}
OUTPUTS = {table.published_as or name: table for name, table in DECLARED.items() if table.published}
"""By the name of the file."""
BY_YEAR = tuple(name for name, table in DECLARED.items() if table.by_year)


def published_part(name: str, table: pa.Table) -> pa.Table:
    internal = {column.name for column in OUTPUTS[name].columns if column.rule.internal}
    return table.select([column for column in table.column_names if column not in internal])
