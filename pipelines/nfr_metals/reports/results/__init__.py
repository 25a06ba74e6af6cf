"""results.xlsx: a summary, and then the compiler's own tables. Like tables/, it holds confidential amounts."""

import io
from collections.abc import Mapping

import pyarrow as pa

from nfr_metals.reports.results.summary import SUMMARY, write_summary
from nfr_metals.reports.results.table_sheets import write_table
from nfr_metals.reports.sheets import new_workbook
from nfr_metals.schemas.settings import Settings

_FIRST_SHEETS = ("findings", "time_series", "emissions", "recalculations", "assumptions", "production", "contributions")


def results_workbook(settings: Settings, tables: Mapping[str, pa.Table]) -> bytes:
    """`tables` are the published ones, by name."""
    names = [name for name in _FIRST_SHEETS if name in tables] + sorted(set(tables) - set(_FIRST_SHEETS))
    buffer = io.BytesIO()
    with new_workbook(buffer) as book:
        write_summary(book, book.add_worksheet(SUMMARY), settings, {name: tables[name] for name in names})
        for name in names:
            write_table(book, name, tables[name])
    return buffer.getvalue()
