"""What became of each file, sheet, column and row. A row that is neither used nor skipped becomes a warning."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.tables.ingested import InputFile

RowNumbers: TypeAlias = Sequence[int] | np.ndarray | pd.Series | pa.Array | pa.ChunkedArray
"""As a spreadsheet numbers them."""

REFUSED = "refused"
UNEXPLAINED = "left out without a known reason"
_EMPTY, _OPEN, _USED, _FIRST_REASON = range(4)


def place(file: str, sheet: str) -> str:
    return f"{file}, sheet {sheet}" if sheet else file


class Account:
    """One file or sheet. Each row that holds anything, but for the header, is used or skipped for a reason."""

    def __init__(self, file: str, sheet: str, table: str) -> None:
        self.file, self.sheet, self.table = file, sheet, table
        self.ignored_columns: list[str] = []
        self.why_unread = ""
        self._reasons: list[str] = []
        # A code for each row number, since an export has millions of rows.
        self._fates = np.zeros(0, np.uint16)

    @property
    def name(self) -> str:
        return place(self.file, self.sheet)

    def _numbers(self, rows: RowNumbers) -> np.ndarray:
        numbers = np.asarray(rows, np.int64)
        if len(numbers) and numbers.max() >= len(self._fates):
            self._fates = np.pad(self._fates, (0, numbers.max() + 1 - len(self._fates)))
        return numbers

    def _code(self, reason: str) -> int:
        if reason not in self._reasons:
            self._reasons.append(reason)
        return _FIRST_REASON + self._reasons.index(reason)

    def see(self, rows: RowNumbers) -> None:
        """These rows hold something, so each must later be used or skipped."""
        numbers = self._numbers(rows)
        self._fates[numbers[self._fates[numbers] == _EMPTY]] = _OPEN

    def use(self, rows: RowNumbers) -> None:
        """A row that has been skipped stays so."""
        numbers = self._numbers(rows)
        self._fates[numbers[self._fates[numbers] <= _OPEN]] = _USED

    def skip(self, rows: RowNumbers, reason: str) -> None:
        numbers = self._numbers(rows)
        self._fates[numbers] = self._code(reason)

    def skip_others(self, kept: RowNumbers, reason: str) -> None:
        """Skip every row that is neither used nor skipped so far, and is not among `kept`."""
        numbers = self._numbers(kept)
        is_other = self._fates == _OPEN
        is_other[numbers] = False
        self.skip(np.flatnonzero(is_other), reason)

    def is_empty(self, row: int) -> bool:
        return bool(self._fates[row] == _EMPTY)

    def skip_used(self, reason: str) -> None:
        """The table was read, and then was not needed."""
        self.skip(np.flatnonzero(self._fates == _USED), reason)

    def set_aside(self, reason: str) -> None:
        """The file or sheet as a whole was not read."""
        self.table, self.why_unread = "", reason

    @property
    def skipped(self) -> dict[str, np.ndarray]:
        """The row numbers for each reason."""
        rows = {reason: np.flatnonzero(self._fates == self._code(reason)) for reason in sorted(self._reasons)}
        return {reason: numbers for reason, numbers in rows.items() if len(numbers)}

    def entry(self) -> InputFile:
        """Without row numbers: a published table does not depend on the order of the rows."""
        counts = "; ".join(f"{reason}: {len(rows)}" for reason, rows in self.skipped.items())
        return InputFile(
            file=self.file,
            sheet=self.sheet,
            table=self.table,
            rows=None if self.why_unread else int((self._fates != _EMPTY).sum()),
            rows_used=int((self._fates == _USED).sum()),
            not_used=self.why_unread or counts,
            ignored_columns="; ".join(self.ignored_columns),
        )


@dataclass
class Ledger:
    accounts: dict[tuple[str, str], Account] = field(default_factory=dict)
    """By file and sheet."""
    findings: list[Finding] = field(default_factory=list)

    def account(self, file: str, sheet: str = "", table: str = "") -> Account:
        return self.accounts.setdefault((file, sheet), Account(file, sheet, table))

    def note(self, finding: Finding) -> None:
        if finding not in self.findings:
            self.findings.append(finding)

    def warn(self, message: str) -> None:
        self.note(Finding("ignored-input", message))

    def close(self, is_refused: bool) -> None:
        """A refusal may stop the reading halfway. Otherwise no row may be left open."""
        for account in self.accounts.values():
            account.skip_others([], REFUSED if is_refused else UNEXPLAINED)
            if UNEXPLAINED in account.skipped:
                self.warn(f"{account.name}: some rows were {UNEXPLAINED}. `nfr-metals check` lists them.")

    def in_order(self) -> list[Account]:
        return [self.accounts[key] for key in sorted(self.accounts)]
