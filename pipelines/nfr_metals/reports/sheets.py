"""What the workbooks that the product makes have in common."""

import datetime
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlsxwriter

from nfr_metals.schemas.settings import Settings

HEADING = {"bold": True, "text_wrap": True, "align": "center", "valign": "vcenter", "border": 1, "bg_color": "#DDE6F0"}


@contextmanager
def new_workbook(buffer: io.BytesIO) -> Iterator[Any]:
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "nan_inf_to_errors": True}
    with xlsxwriter.Workbook(buffer, options | {"default_format_properties": {"font_size": 10}}) as book:
        # Without the time of day, two runs give the same bytes.
        book.set_properties({"created": datetime.datetime.combine(datetime.date.today(), datetime.time())})
        yield book


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """Users' text stays text. XlsxWriter would pass a string in <r> tags into the file as markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *([style] if style else []))
    else:
        sheet.write_string(row, column, text, style)


def write_title(book: Any, sheet: Any, title: str, template: str, settings: Settings, year: int) -> None:
    bold, left = book.add_format({"bold": True}), book.add_format({"align": "left"})
    sheet.write_column(0, 0, [title, template], bold)
    sheet.write_column(3, 0, ["COUNTRY:", "DATE:", "YEAR:", "Version:"], bold)
    sheet.write_column(3, 1, [settings.country, f"{datetime.date.today():%d.%m.%Y}", year, settings.version], left)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
