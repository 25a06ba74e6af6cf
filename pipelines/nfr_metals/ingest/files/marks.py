"""Raised footnote marks. They stay raised, so that none is read as a digit or a letter of what it follows."""

import re

_PLAIN = "0123456789+-()abcdefghijklmnoprstuvwxyz"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
MARK = rf"\s*\(?[{_RAISED}][{_RAISED}, ]*\)?$"
"""The pattern of a mark at the end of a cell, for Python and for Arrow."""


def raised(text: str) -> str:
    return text.lower().translate(str.maketrans(_PLAIN, _RAISED))


def without_mark(cell: str) -> str:
    return cell if cell.isascii() or len(cell) > 200 else re.sub(MARK, "", cell) or cell
