"""What the new Annex I and Annex VI workbooks have in common."""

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
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(buffer, options | {"default_format_properties": {"font_size": 10}}) as book:
        yield book


def write_title(book: Any, sheet: Any, title: str, template: str, settings: Settings, year: int) -> None:
    bold, left = book.add_format({"bold": True}), book.add_format({"align": "left"})
    sheet.write_column(0, 0, [title, template], bold)
    sheet.write_column(3, 0, ["COUNTRY:", "DATE:", "YEAR:", "Version:"], bold)
    sheet.write_column(3, 1, [settings.country, f"{datetime.date.today():%d.%m.%Y}", year, settings.version], left)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
