"""Tables with everything blank that is confidential, or whose declaration does not say that it may pass."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.checks.secrets import Secrets
from nfr_metals.reports.clearance.findings import cleared_findings
from nfr_metals.schemas.readers import Supplier
from nfr_metals.schemas.records import DECLARED, StoredTable, group_by, to_records, to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import Recalculation
from nfr_metals.schemas.tables.findings import FindingRow

CONFIDENTIAL_REASON = "The figure is revised; the details are confidential."


class NotClearedError(LookupError):
    """A report asked for a table none of whose columns is declared public."""


def _replaced(table: pa.Table, column: str, values: pa.Array | pa.ChunkedArray) -> pa.Table:
    return table.set_column(table.column_names.index(column), column, values)


def _blanked(table: pa.Table, columns: set[str], rows: pa.Array) -> pa.Table:
    for column in columns & set(table.column_names):
        kind = table[column].type
        blank = pa.scalar("" if pa.types.is_string(kind) or pa.types.is_large_string(kind) else None, kind)
        table = _replaced(table, column, pc.if_else(rows, blank, table[column]))
    return table


def _with_public_reason(row: Recalculation, secrets: Secrets, public: Recalculation) -> Recalculation:
    """A change of key or of method is told without amounts. Any other sentence quotes production or a factor."""
    if not secrets.causes(row):
        return public
    if row.previous_notation or row.current_notation or (row.split == "method" and public.difference is not None):
        return replace(public, reason=row.reason)
    return replace(public, reason=CONFIDENTIAL_REASON if public.difference else "")


class ClearedTables(Tables):
    """A withheld number is None, whatever its record declares, and withheld text is blank.

    Where a table has the flag `is_confidential`, it is true in each row that lost a value.
    """

    def __init__(self, tables: Tables) -> None:
        super().__init__(tables.settings)
        self._uncleared = tables
        self._secrets = Supplier(tables).call(Secrets)
        self._tables: dict[str, pa.Table] = {}

    def table(self, name: str) -> pa.Table:
        if name not in DECLARED or not DECLARED[name].is_cleared:
            raise NotClearedError(f"The table {name} is not cleared for reports.")
        if name not in self._tables:
            self._tables[name] = self._clear(DECLARED[name])
        return self._tables[name]

    def _clear(self, declared: StoredTable) -> pa.Table:
        table = self._uncleared.table(declared.name)
        if self._secrets.categories:
            table = self._without_secrets(table, declared)
        passing = {column.name for column in declared.columns if column.clearance}
        return _blanked(table, set(table.column_names) - passing, pa.repeat(True, len(table)))

    def _without_secrets(self, table: pa.Table, declared: StoredTable) -> pa.Table:
        if declared.record is FindingRow:
            return to_table(FindingRow, cleared_findings(self._uncleared.records(FindingRow), self._secrets))
        by_secret = group_by(declared.columns, lambda column: column.clearance.secret if column.clearance else "")
        for method in filter(None, by_secret):
            is_secret = getattr(self._secrets, method)
            records: list[object] = self._uncleared.records(declared.record)
            secret = pa.array([is_secret(row) for row in records], pa.bool_())
            table = _blanked(table, {column.name for column in by_secret[method]}, secret)
            if "is_confidential" in table.column_names:
                table = _replaced(table, "is_confidential", pc.or_kleene(table["is_confidential"], secret))
        if issubclass(declared.record, Recalculation):
            pairs = zip(self._uncleared.records(declared.record), to_records(declared.record, table), strict=True)
            return to_table(declared.record, [_with_public_reason(row, self._secrets, public) for row, public in pairs])
        return table


def cleared(tables: Tables) -> ClearedTables:
    """All that a report may read."""
    return tables if isinstance(tables, ClearedTables) else ClearedTables(tables)
