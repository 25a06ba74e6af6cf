"""The cleared tables as one category's chapter sees them."""

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.reports.clearance import ClearedTables
from nfr_metals.schemas.table_source import Tables


class CategoryTables(Tables):
    """Each table has the rows of one category, and those that name none."""

    def __init__(self, tables: ClearedTables, nfr: str) -> None:
        super().__init__(tables.settings)
        self._whole, self._nfr = tables, nfr

    def table(self, name: str) -> pa.Table:
        table = self._whole.table(name)
        if "nfr" not in table.column_names:
            return table
        return table.filter(pc.is_in(table["nfr"], pa.array([self._nfr, ""])))
