"""The gate between the compiler's tables and the reports. Only what is declared public passes it."""

from nfr_metals.reports.clearance.gate import ClearedTables, NotClearedError, cleared

__all__ = ["ClearedTables", "NotClearedError", "cleared"]
