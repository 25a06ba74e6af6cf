"""The cells that a formula reads: by address, as whole columns or rows, over several sheets, or by a defined name."""

import re
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from dataclasses import dataclass

from nfr_metals.ingest.files.workbook import column_index

_ALL_ROWS, _ALL_COLUMNS = range(1_048_576), range(16_384)
_SHEETS = r"'(?:[^']|'')+'|[\w.\[\]]+(?::[\w.]+)?"
_CELLS = r"\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+"
REFERENCE = rf"(?:({_SHEETS})!)?({_CELLS})"
_REFERENCE = re.compile(rf"(?<![\w.]){REFERENCE}(?![\w(!.])")
_NAME = re.compile(rf"{_REFERENCE.pattern}|(?:({_SHEETS})!)?((?:[^\W\d]|\\)[\w.\\]*)(?![\w.(\[])")
# These work out their cells while they are calculated, or name them by a table's headings.
_HIDES_ITS_CELLS = re.compile(r"\b(INDIRECT|OFFSET|GETPIVOTDATA)\(|\w\[|\):|:[A-Z]+\(")
_DEEPEST_NAME = 20


@dataclass(frozen=True)
class Area:
    sheet: str
    rows: range
    columns: range


def _sheet_name(written: str) -> str:
    return written[1:-1].replace("''", "'") if written.startswith("'") else written


def _without_text(formula: str) -> str:
    """Spaces go too, but for one between two references, which intersects them."""
    pattern = r"""("(?:[^"]|"")*")|('(?:[^']|'')*')|((?<=\w) (?=[\w$']))|\s"""
    return re.sub(pattern, lambda found: '""' if found[1] else found[2] or found[3] or "", formula)


class References:
    """Reads the formulas of one workbook, from its xl/workbook.xml."""

    def __init__(self, workbook_xml: bytes) -> None:
        root = ET.fromstring(workbook_xml)
        self._sheets = [sheet.attrib["name"] for sheet in root.iterfind(".//{*}sheet")]
        self._names: dict[tuple[str, str], str] = {}
        for name in root.iterfind(".//{*}definedName"):
            scope = self._sheets[int(name.attrib["localSheetId"])] if "localSheetId" in name.attrib else ""
            self._names[scope, name.attrib["name"].casefold()] = _without_text(name.text or "")

    def spelt_out(self, sheet: str, formula: str) -> str:
        """The formula without its texts, and with each defined name replaced by what it stands for."""

        def meaning(found: re.Match[str]) -> str:
            scope, name = _sheet_name(found[3] or "") or sheet, (found[4] or "").casefold()
            text = self._names.get((scope, name)) or self._names.get(("", name))
            if text is None:
                return found[0]
            if not _REFERENCE.fullmatch(text):
                return text if _NAME.fullmatch(text) else f"({text})"
            # An address without $ in a name moves with the cell that uses it.
            return f"OFFSET({text})" if re.search(r"[!:][A-Z\d]|[A-Z]\d", text[text.rfind("!") :]) else text

        formula = _without_text(formula)
        for _ in range(_DEEPEST_NAME if self._names else 0):
            formula, before = _NAME.sub(meaning, formula), formula
            if formula == before:
                break
        return formula

    def areas(self, sheet: str, formula: str) -> Iterator[Area]:
        for written, cells in _REFERENCE.findall(formula):
            columns = sorted(map(column_index, re.findall("[A-Z]+", cells)))
            rows = sorted(int(number) - 1 for number in re.findall(r"\d+", cells))
            for name in self._sheets_from(_sheet_name(written) or sheet):
                yield Area(
                    name,
                    range(rows[0], rows[-1] + 1) if rows else _ALL_ROWS,
                    range(columns[0], columns[-1] + 1) if columns else _ALL_COLUMNS,
                )

    def _sheets_from(self, span: str) -> list[str]:
        """One sheet, or all from the first to the last. A sheet of another file is none."""
        places = [self._sheets.index(name) for name in span.split(":") if name in self._sheets]
        return self._sheets[min(places) : max(places) + 1] if places else []


def hides_its_cells(formula: str) -> bool:
    return bool(_HIDES_ITS_CELLS.search(formula))
