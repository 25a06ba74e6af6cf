"""The sheets of the folder's workbooks: the tables of inventory.xlsx, and the sheets that nobody read."""

from dataclasses import replace

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.workbook import Workbook, is_workbook, open_workbook
from nfr_metals.ingest.folder import OWN, likely_table, table_named
from nfr_metals.ingest.tables.layouts import layouts_of, shown
from nfr_metals.ingest.tables.ledger import place
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.schemas.inputs import LONG_TABLE, TABLES


def _has_rows(book: Workbook, sheet: str, table: str) -> bool:
    """Whether the sheet holds more than a header."""
    rows = [row for row in book.grid(sheet).rows if any(map(shown, row))]
    layouts = layouts_of(TABLES.get(table, LONG_TABLE))
    return len(rows) > 1 or (len(rows) == 1 and all(layout.missing(layout.match(rows[0])) for layout in layouts))


def add_sheets(workbook: File, files: dict[str, list[File]]) -> dict[str, list[Fault]]:
    """Add the sheets of inventory.xlsx to the files of their tables. The faults are by table."""
    faults: dict[str, list[Fault]] = {}
    try:
        with reading(workbook), open_workbook(workbook.path) as book:
            for sheet in book.parts:
                if not (table := table_named(sheet)):
                    continue
                file = replace(workbook, name=place(workbook.name, sheet), table=table, sheet=sheet)
                account = file.account()
                if not _has_rows(book, sheet, table):
                    continue
                outside_folders = [other for other in files.get(table, []) if "/" not in other.name]
                if outside_folders:
                    remedy = f"{outside_folders[0].name} is the table {table} too; keep one of the two"
                    faults.setdefault(table, []).append(Fault(file.name, remedy))
                    account.set_aside("a second copy of its table")
                else:
                    files[table] = [*files.get(table, []), file]
    except Refusal as refusal:
        faults.setdefault("activity", []).extend(refusal.faults)
    return faults


def _advice(workbook: File, sheet: str) -> str:
    table = table_named(sheet) or likely_table(sheet)
    if not workbook.table:
        return f"If it is the table {table}, give it that name" if table else "If it is a table, give it its name"
    if table and table != workbook.table:
        return f"If it is the table {table}, save it as {table}.xlsx, or keep all tables as sheets of inventory.xlsx"
    return (
        f"If it is a part of {workbook.table}, join the sheets, or save each as a file in the folder {workbook.table}"
    )


def _why_harmless(book: Workbook, sheet: str) -> str | None:
    if book.is_empty(sheet):
        return "empty"
    if sheet.startswith("_"):
        return OWN
    return None if book.has_columns(sheet) or likely_table(sheet) else "lines of text, and no table"


def account_for_other_sheets(workbook: File) -> None:
    """Enter in the ledger the sheets that were not read, with a warning for those that could be a table."""
    ledger = workbook.ledger
    try:
        with reading(workbook):
            if not is_workbook(workbook.path):
                return
            with open_workbook(workbook.path) as book:
                unread = [name for name in book.parts if (workbook.name, name) not in ledger.accounts]
                others = {name: _why_harmless(book, name) for name in unread}
    except Refusal:
        # The reader of its table has refused it already.
        return
    for sheet, reason in others.items():
        account = workbook.account(sheet)
        account.set_aside(reason or "not the sheet of a table")
        if not reason:
            ledger.warn(f"{account.name} was not read. {_advice(workbook, sheet)}. Else start its name with _.")
