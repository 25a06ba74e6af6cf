"""Raised footnote marks. They stay raised, so that none is read as a digit or a letter of what it follows."""

import re

_PLAIN = "0123456789+-()abcdefghijklmnoprstuvwxyz"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_IN_A_MARK = _RAISED.replace("⁺⁻", "")
MARK = rf"\s*\(?[{_IN_A_MARK}][{_IN_A_MARK}, ]*\)?$"
"""The pattern of a mark at the end of a cell, for Python and for Arrow. A raised sign belongs to a power, and stays."""
_FORMULA = re.compile("[CSN]O[²ˣ]|NH³", re.IGNORECASE)


def raised(text: str) -> str:
    return text.lower().translate(str.maketrans(_PLAIN, _RAISED))


def without_mark(cell: str) -> str:
    """CO² is no footnote to CO."""
    if cell.isascii() or len(cell) > 200 or _FORMULA.fullmatch(cell):
        return cell
    return re.sub(MARK, "", cell) or cell
