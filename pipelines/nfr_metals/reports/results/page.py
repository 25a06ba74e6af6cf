"""A sheet that is written from top to bottom, in columns of one width."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from nfr_metals.reports.results.text import lines, row_height
from nfr_metals.reports.sheets import HEADING, write_text

COLUMNS, _COLUMN_WIDTH = 14, 11
"""As many as fit on a small screen."""
_DIGITS = 3


@dataclass(frozen=True)
class Entry:
    value: str | float | None
    columns: int = 1
    look: dict[str, object] = field(default_factory=dict)
    link: str = ""
    """The sheet that it leads to."""


def amount(value: float | str | None, **look: object) -> Entry:
    """It shows three digits and holds them all. A notation key stands in line with the numbers."""
    if isinstance(value, str) or not value:
        return Entry(value, look={"align": "right", "indent": 0} | look)
    decimals = _DIGITS - 1 - math.floor(math.log10(abs(value)))
    shown = "0.00E+00" if decimals > 7 else f"0.{'0' * decimals}" if decimals > 0 else "#,##0"
    return Entry(value, look={"num_format": shown} | look)


def change(percent: float | None, **look: object) -> Entry:
    return Entry(percent, look={"num_format": '+#,##0.0" %";-#,##0.0" %";0" %"'} | look)


class Page:
    def __init__(self, book: Any, sheet: Any) -> None:
        self._book, self._sheet, self._row = book, sheet, 0
        self._formats: dict[str, Any] = {}
        sheet.set_column(0, 2 * COLUMNS + 2, _COLUMN_WIDTH)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _format(self, look: dict[str, object]) -> Any:
        if (key := repr(look)) not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]

    def _write(self, column: int, entry: Entry, look: dict[str, object]) -> None:
        text_look = {"text_wrap": True, "align": "left", "indent": 1} if isinstance(entry.value, str) else {}
        link_look = {"font_color": "#0B5394", "underline": 1} if entry.link else {}
        style = self._format({"valign": "top"} | text_look | look | link_look | entry.look)
        if entry.columns > 1:
            self._sheet.merge_range(self._row, column, self._row, column + entry.columns - 1, "", style)
        if entry.link:
            self._sheet.write_url(self._row, column, f"internal:'{entry.link}'!A1", style, entry.value)
        elif isinstance(entry.value, str):
            write_text(self._sheet, self._row, column, entry.value, style)
        else:
            self._sheet.write(self._row, column, entry.value, style)

    def line(self, *entries: Entry, **look: object) -> None:
        column = 0
        for entry in entries:
            self._write(column, entry, look)
            column += entry.columns
        texts = [(entry.value, entry.columns) for entry in entries if isinstance(entry.value, str)]
        line_count = max((lines(text, columns * _COLUMN_WIDTH) for text, columns in texts), default=1)
        self._sheet.set_row(self._row, row_height(line_count) + 6 * ("font_size" in look))
        self._row += 1

    def sentence(self, text: str, **look: object) -> None:
        self.line(Entry(text, COLUMNS), **look)

    def heading(self, title: str, sheet: str = "") -> None:
        """With a link to the sheet that has all of it."""
        self._row += 1
        more = [Entry(f"Sheet {sheet}", 2, {"bold": False, "font_size": 10}, sheet)] if sheet else []
        self.line(Entry(title, 4), *more, bold=True, font_size=13, valign="bottom")

    def table(self, headings: Sequence[str], rows: Sequence[Sequence[Entry]]) -> None:
        """The headings are as wide as the entries of the first row."""
        fill = {"bold": True, "bg_color": HEADING["bg_color"]}
        self.line(
            *(
                Entry(text, entry.columns, {"align": "right", "indent": 0} if _is_figure(entry) else {})
                for text, entry in zip(headings, rows[0], strict=True)
            ),
            **fill,
        )
        for row in rows:
            self.line(*row, bottom=1, bottom_color="#D0D7DE")


def _is_figure(entry: Entry) -> bool:
    return "num_format" in entry.look or entry.look.get("align") == "right"
