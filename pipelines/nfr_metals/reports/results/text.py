"""Making text fit into a cell."""

import textwrap

LINE_POINTS = 13
_TALLEST_POINTS = 409
_LONGEST = 32_767
"""What a cell holds. Excel counts in UTF-16, where a rare character takes two."""


def within_cell(text: str, table: str) -> str:
    """A text that is too long is cut, and says so at its start, where that is seen."""
    if len(text) <= _LONGEST // 2 or len(encoded := text.encode("utf-16-le")) <= 2 * _LONGEST:
        return text
    notice = f"[Cut to fit a cell; the whole text is in tables/{table}.csv.] "
    return notice + encoded[: 2 * (_LONGEST - len(notice))].decode("utf-16-le", "ignore")


def lines(text: str, width: float) -> int:
    """How many a text wraps into, in a cell that is as wide as so many digits."""
    if len(text) <= width and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(paragraph, int(width))) or 1 for paragraph in text.splitlines())


def row_height(line_count: int) -> int:
    """In points. LibreOffice does not make a row as high as its wrapped text by itself."""
    return min(line_count * LINE_POINTS + 4, _TALLEST_POINTS)
