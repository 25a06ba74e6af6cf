"""Whether a folder has a table, found out without reading the inventory."""

from contextlib import suppress
from itertools import islice
from pathlib import Path

from nfr_metals.ingest.files.text import UnreadableError, open_text
from nfr_metals.ingest.folder import list_inputs
from nfr_metals.ingest.sheets import add_sheets
from nfr_metals.ingest.tables.source import File


def _has_rows(path: Path) -> bool:
    """`init` writes each table as its header alone. A file that cannot be opened counts, and its run will say why."""
    with suppress(OSError, UnicodeError, UnreadableError):
        if path.suffix.lower() != ".xlsx":
            with open_text(path) as file:
                return len(list(islice(filter(str.strip, file), 2))) == 2
    return True


def has_table(folder: Path, *tables: str) -> bool:
    """Whether any of `tables` has rows, in a file or as a sheet of inventory.xlsx."""
    listing = list_inputs(folder)
    if any(_has_rows(path) for table in tables for path in listing.tables.get(table, [])):
        return True
    sheets: dict[str, list[File]] = {}
    if listing.workbook:
        add_sheets(File(listing.workbook, listing.workbook.name), sheets)
    return not sheets.keys().isdisjoint(tables)
