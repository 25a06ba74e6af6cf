"""Tables with everything blank that is confidential, or that is not listed as cleared."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.checks.secrets import Secrets
from nfr_metals.reports.clearance.findings import cleared_findings
from nfr_metals.reports.clearance.listed import CLEARANCES, Clearance
from nfr_metals.schemas.records import declaration, to_records, to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import Recalculation
from nfr_metals.schemas.tables.findings import FindingRow

_BY_NAME = {declaration(clearance.record).name: clearance for clearance in CLEARANCES}
CONFIDENTIAL_REASON = "The figure is revised; the details are confidential."


class NotClearedError(LookupError):
    """A report asked for a table that is not listed in clearance/listed.py."""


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
        self._secrets = Secrets(tables)
        self._tables: dict[str, pa.Table] = {}

    def table(self, name: str) -> pa.Table:
        if name not in _BY_NAME:
            raise NotClearedError(f"The table {name} is not cleared for reports.")
        if name not in self._tables:
            self._tables[name] = self._clear(name, _BY_NAME[name])
        return self._tables[name]

    def _clear(self, name: str, clearance: Clearance) -> pa.Table:
        table = self._secrets.tables.table(name)
        if self._secrets.categories:
            table = self._without_secrets(table, clearance)
        return _blanked(table, set(table.column_names) - clearance.columns, pa.repeat(True, len(table)))

    def _without_secrets(self, table: pa.Table, clearance: Clearance) -> pa.Table:
        if clearance.record is FindingRow:
            return to_table(FindingRow, cleared_findings(self._secrets))
        for is_secret, columns in clearance.guarded.items():
            records: list[object] = self._secrets.tables.records(clearance.record)
            secret = pa.array([is_secret(self._secrets, row) for row in records], pa.bool_())
            table = _blanked(table, set(columns.split()), secret)
            if "is_confidential" in table.column_names:
                table = _replaced(table, "is_confidential", pc.or_kleene(table["is_confidential"], secret))
        if clearance.record is Recalculation:
            pairs = zip(self._secrets.tables.records(Recalculation), to_records(Recalculation, table), strict=True)
            return to_table(Recalculation, [_with_public_reason(row, self._secrets, public) for row, public in pairs])
        return table


def cleared(tables: Tables) -> ClearedTables:
    """All that a report may read."""
    return tables if isinstance(tables, ClearedTables) else ClearedTables(tables)
