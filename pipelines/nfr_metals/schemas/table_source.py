"""What checks and reports read from: the settings, and declared tables by name or as typed records."""

from abc import ABC, abstractmethod
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.schemas.records import Record, declaration, to_records
from nfr_metals.schemas.settings import Settings


class Tables(ABC):
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._records: dict[type, list[Any]] = {}

    @abstractmethod
    def table(self, name: str) -> pa.Table:
        """Blank text is "", and the rows are in their declared order."""

    def records(self, record: type[Record], where: pc.Expression | None = None) -> list[Record]:
        """The rows of the table that `record` declares. `where` spares making the unwanted ones of a long table."""
        if where is not None:
            return to_records(record, self.table(declaration(record).name).filter(where))
        if record not in self._records:
            self._records[record] = to_records(record, self.table(declaration(record).name))
        return self._records[record]
