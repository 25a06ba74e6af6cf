"""The published tables."""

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
OUTPUTS = {name: table for name, table in DECLARED.items() if table.published}
BY_YEAR = tuple(name for name, table in DECLARED.items() if table.by_year)
