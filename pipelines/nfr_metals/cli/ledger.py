"""What became of each file and sheet, as `check` prints it."""

from collections.abc import Iterator, Sequence

import numpy as np

from nfr_metals.faults import printable
from nfr_metals.ingest.inventory import Inventory
from nfr_metals.ingest.tables.ledger import Account
from nfr_metals.library.vocabulary import country_name
from nfr_metals.schemas.records import group_by
from nfr_metals.wording import counted, spans

_RUNS_SHOWN = 20


def _row_numbers(rows: np.ndarray) -> str:
    """Such as "rows 2-5, 9". An export's skipped rows are too many to list."""
    run_starts = np.flatnonzero(np.diff(rows, prepend=-1) > 1)
    shown = rows[: run_starts[_RUNS_SHOWN]] if len(run_starts) > _RUNS_SHOWN else rows
    firsts, lasts = shown[run_starts[:_RUNS_SHOWN]], shown[np.diff(shown, append=shown[-1] + 2) > 1]
    runs = [str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)]
    more = f" and {len(rows) - len(shown):,} more" if len(shown) < len(rows) else ""
    return f"{'row' if len(rows) == 1 else 'rows'} {', '.join(runs)}{more}"


def _lines(account: Account) -> Iterator[str]:
    entry = account.entry()
    if entry.rows is None:
        yield f"  {account.name}: not read ({entry.not_used})"
        return
    yield f"  {account.name}: table {entry.table}, {entry.rows_used:,} of {counted(entry.rows, 'row')} used"
    for reason, rows in account.skipped.items():
        yield f"      {reason}: {_row_numbers(rows)}"
    if entry.ignored_columns:
        yield f"      columns ignored: {entry.ignored_columns[:300]}{' ...' * (len(entry.ignored_columns) > 300)}"


def _workbook_line(file: str, table: str, sheets: Sequence[Account]) -> str:
    """An Annex I has a sheet for each year. The details of each are in tables/inputs.csv."""
    rows_used = [rows for sheet in sheets if (rows := sheet.entry().rows_used)]
    sheets_used = f"{len(rows_used)} of {counted(len(sheets), 'sheet')}"
    return f"  {file}: table {table}, {counted(sum(rows_used), 'row')} used, from {sheets_used}"


def show_ledger(inventory: Inventory) -> None:
    print(f"The inputs are valid: {country_name(inventory.settings.country)}, {spans(inventory.settings.years)}.")
    workbooks = {file.name: name for name, read in inventory.submissions.items() for file, _ in read.workbooks}
    for file, accounts in group_by(inventory.ledger.in_order(), lambda account: account.file).items():
        if file in workbooks:
            print(printable(_workbook_line(file, workbooks[file], accounts)))
        else:
            print(*(printable(line) for account in accounts for line in _lines(account)), sep="\n")
    for warning in inventory.warnings:
        print(f"Warning: {printable(warning)}")
