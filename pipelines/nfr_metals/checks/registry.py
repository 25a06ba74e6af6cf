"""Registering and running the checks."""

from collections.abc import Callable, Iterable
from typing import Any

import pyarrow as pa

from nfr_metals.checks.findings_table import findings_table, national_shares, unexplained
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.ingested import Note

__all__ = ["about", "above", "all_findings", "check", "findings_table", "run_checks", "unexplained"]

Check = Callable[[Any], Iterable[Finding]]
REGISTERED: list[Check] = []


def check(function: Check) -> Check:
    """Register a function that takes the `Tables` and yields findings."""
    REGISTERED.append(function)
    return function


def about(row: Row, name: str, message: str, **more: Any) -> Finding:
    """The untyped forerunner of `Finding.about`."""
    own = {key: getattr(row, key) for key in ("year", "nfr", "pollutant", "facility_id") if hasattr(row, key)}
    return Finding(name, message, **own | more)


def above(value: float, limit: float) -> bool:
    """Rounding must not carry a figure over its limit."""
    return value > limit + 1e-9 * abs(limit)


def run_checks(tables: Tables, checks: Iterable[Check] | None = None) -> list[Finding]:
    return [finding for function in checks or REGISTERED for finding in function(tables)]


def all_findings(tables: Tables, earlier: Iterable[Finding] = ()) -> pa.Table:
    """The table `findings`: those of every check, and those that reading the inputs and the workbooks gave."""
    return findings_table(
        [*run_checks(tables), *earlier],
        tables.records(Note),
        national_shares(tables),
        tables.settings.checks.significance_pct,
    )
