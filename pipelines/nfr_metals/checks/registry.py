"""Registering and running the checks."""

from collections.abc import Callable, Iterable

import pyarrow as pa

from nfr_metals.checks.findings_table import finding_rows, national_shares
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.findings import FindingRow
from nfr_metals.schemas.tables.ingested import Note

Check = Callable[[Tables], Iterable[Finding]]
_REGISTERED: list[Check] = []


def check(function: Check) -> Check:
    """Register a function that takes the `Tables` and yields findings."""
    _REGISTERED.append(function)
    return function


def above(value: float, limit: float) -> bool:
    """Rounding must not carry a figure over its limit."""
    return value > limit + 1e-9 * abs(limit)


def all_findings(tables: Tables, earlier: Iterable[Finding] = ()) -> pa.Table:
    """The table `findings`: those of every check, and those that reading the inputs and the workbooks gave."""
    found = [*(finding for function in _REGISTERED for finding in function(tables)), *earlier]
    significance_pct = tables.settings.checks.significance_pct
    return to_table(FindingRow, finding_rows(found, tables.records(Note), national_shares(tables), significance_pct))
