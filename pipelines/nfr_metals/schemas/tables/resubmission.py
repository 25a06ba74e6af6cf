"""A resubmission replaces the version before it of the same year's submission, and is compared with it."""

from nfr_metals.schemas.records import Public, stored_table
from nfr_metals.schemas.tables.analysis import Recalculation
from nfr_metals.schemas.tables.previous import COMPARED_RECORDS

REPLACED_TABLES = {name: f"replaced_{name}" for name in COMPARED_RECORDS}
"""The replaced version has the same tables as the previous submission."""

for _name, _record in COMPARED_RECORDS.items():
    _description = f"The table {_name} of the frozen version that this one replaces."
    stored_table(REPLACED_TABLES[_name], asset="previous")(type(_name, (_record,), {"__doc__": _description}))


@stored_table("replaced_version", asset="previous")
class ReplacedVersion:
    """The frozen version that this one replaces. A first version has no row."""

    version: Public[str]


@stored_table("version_changes", asset="recalculations", key=("year", "nfr", "pollutant"))
class VersionChange(Recalculation):
    """One row per figure in both this version and the one that it replaces: the difference and its causes."""
