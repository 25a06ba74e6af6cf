"""Reading an Annex I workbook of any template. Rows are found by code, and columns by heading."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import pandas as pd

from nfr_metals import limits
from nfr_metals.faults import Fault
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.workbook import NUMBER, CellValue, cell_text, column_letters, is_workbook, open_workbook
from nfr_metals.ingest.submissions.annex_sheet import Heading, Sheet
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.library import editions, nomenclature, vocabulary
from nfr_metals.library.vocabulary import NOTATION_KEYS, squeeze
from nfr_metals.schemas.findings import Finding

_LAST_POLLUTANT_COLUMN, _ACTIVITY_COLUMN = 29, 36


class _Cell(NamedTuple):
    sheet: Sheet
    row: int
    column: int
    pollutant: str
    unit_g: float


@cache
def nfr_code(text: str) -> str:
    """The template's spelling, and for the metal industry today's code."""
    return nomenclature.meaning(nomenclature.spelling(text), nomenclature.CURRENT).nfr


@cache
def key_of(text: str) -> str | None:
    """Of several keys in one cell, the first."""
    keys = re.split(r"[,/;\s]+", shown(text).upper().replace(".", ""))
    return keys[0] if all(key in NOTATION_KEYS for key in keys) else None


def _party(name: str) -> str | None:
    """A region adds a letter to its country's code."""
    return vocabulary.find_country(name) or (vocabulary.find_country(name[:2]) if len(name) == 3 else None)


def _has_number(cells: list[CellValue]) -> bool:
    return any(isinstance(cell, float) and cell for cell in cells)


def _mass_unit_g(text: str) -> float | None:
    with suppress(ValueError):
        return vocabulary.unit_g(text)
    return None


def activity_unit_g(label: str) -> float | None:
    """From "Lead produced [kt]" or "kt lead"."""
    for candidate in (*re.findall(r"[\[(]([^\])]+)[\])]", label), label):
        with suppress(ValueError):
            return vocabulary.production_unit_g(candidate)
    return None


class AnnexI:
    """A workbook is of one Party, or of "" where it names none."""

    def __init__(self, file: File) -> None:
        self.file = file
        self.sheets: list[Sheet] = []
        self.other_names: set[str] = set()
        self._faults: list[Fault] = []

    @property
    def country(self) -> str:
        codes = (_party(sheet.country) for sheet in self.sheets)
        return next((code for code, _ in Counter(filter(None, codes)).most_common(1)), "")

    @property
    def parties(self) -> set[str]:
        return {self.country}

    def add_sheet(self, name: str, cells: list[list[CellValue]]) -> bool:
        """Whether it is laid out as the sheet of a year."""
        if not (heading := Heading.of(cells)):
            return False
        labels, units_row = heading.labels, len(heading.rows) - 1
        years = {text for text in (shown(name), labels.get("year", "")) if re.fullmatch(r"(19|20)\d\d", text)}
        if len(years) != 1:
            # A summary sheet has no year, and an empty template has no figures.
            is_faulty = bool(years) or ("year" in labels and any(map(_has_number, cells[units_row:])))
            if is_faulty:
                remedy = "expected one year, the same in the sheet's name and beside YEAR"
                self._faults.append(Fault(self.file.account(name).name, remedy))
            return is_faulty
        year = int(years.pop())
        if same := [other.name for other in self.sheets if other.year == year]:
            self._faults.append(Fault(self.file.name, f"the sheets {same[0]} and {name} hold the same year"))
            return True
        self.sheets.append(self._read_sheet(name, year, heading, cells))
        return True

    def _read_sheet(self, name: str, year: int, heading: Heading, cells: list[list[CellValue]]) -> Sheet:
        sheet = Sheet(name, year, heading.labels.get("country", ""), cells)
        sheet.first_row, sheet.year_cell = len(heading.rows), heading.year_cell
        *_, names, units = heading.rows
        self._find_columns(sheet, names, units, sheet.first_row - 1)
        code_column = next((index for index, cell in enumerate(units) if squeeze(cell) == "nfrcode"), 1)
        self._find_rows(sheet, code_column, sheet.first_row)
        return sheet

    def _find_columns(self, sheet: Sheet, headings: list[str], units: list[str], units_row: int) -> None:
        account, ignored = self.file.account(sheet.name), set()
        for index, (heading, unit) in enumerate(zip(headings, units, strict=False)):
            pollutant, words = vocabulary.find_pollutant(heading), " ".join(heading.split())[:60]
            if pollutant and pollutant not in sheet.columns:
                try:
                    sheet.columns[pollutant] = (index, vocabulary.unit_g(unit))
                except ValueError as error:
                    self._faults.append(Fault(account.name, str(error), units_row + 1, column_letters(index), unit))
            elif squeeze(heading).startswith("otheractivity"):
                if sheet.activity_column is None and "unit" not in squeeze(heading):
                    sheet.activity_column = index
            elif words or _mass_unit_g(unit):
                ignored.add(words or column_letters(index))
                if _mass_unit_g(unit) and not vocabulary.find_other_substance(heading):
                    self.file.ledger.warn(
                        f'{self.file.name}: column {column_letters(index)} ("{words}") has a unit of mass, but names '
                        "no further pollutant, and was not read. Give it the template's heading."
                    )
        account.ignored_columns = sorted(ignored)
        if sheet.activity_column is None and sheet.columns.get("PCB", (0,))[0] == _LAST_POLLUTANT_COLUMN:
            sheet.activity_column = _ACTIVITY_COLUMN

    def _find_rows(self, sheet: Sheet, code_column: int, first_row: int) -> None:
        account = self.file.account(sheet.name)
        filled = [index for index, row in enumerate(sheet.cells) if any(cell != "" for cell in row)]
        account.skip([index + 1 for index in filled if index < first_row], "the template's heading")
        without_code = []
        for index in [index for index in filled if index >= first_row]:
            written = shown(cell_text(sheet.cell(index, code_column)))
            if not written:
                without_code.append(index)
                continue
            code = nfr_code(written)
            # The older templates repeat road transport and the total, for fuel used.
            if code in sheet.rows and re.match(r"1A3|\D", code):
                code, written = f"{code}(fu)", f"{written} (fu)"
            if code not in sheet.rows:
                sheet.rows[code], sheet.written_codes[index] = index, written
            elif code in editions.editions():
                self._faults.append(
                    Fault(account.name, f"{code} stands in row {sheet.rows[code] + 1} too; keep one", index + 1)
                )
            else:
                account.skip([index + 1], "its code stands in a row above")
                self.file.ledger.warn(f"{self.file.name}: {code[:40]} stands in two rows; only the first was read.")
        account.see([index + 1 for index in sheet.written_codes])
        account.skip([index + 1 for index in without_code], "no NFR code")
        # Under the last code, people keep sums of their own.
        last_row = max(sheet.written_codes, default=len(sheet.cells))
        lost = [(row, column) for row in without_code if row < last_row for column, _ in sheet.columns.values()]
        if _has_number([sheet.cell(*place) for place in lost]):
            self.file.ledger.warn(f"{account.name}: rows with figures but no NFR code were not read. Give them theirs.")

    def _cells(self, sheet: Sheet) -> Iterator[_Cell]:
        for code, row in sheet.rows.items():
            for pollutant, (column, unit_g) in sheet.columns.items():
                yield _Cell(sheet, row, column, pollutant, unit_g)
            if sheet.activity_column is None or code not in editions.editions():
                continue
            if grams := activity_unit_g(cell_text(sheet.cell(row, sheet.activity_column + 1))):
                yield _Cell(sheet, row, sheet.activity_column, "activity", grams)
            elif _has_number([sheet.cell(row, sheet.activity_column)]):
                message = (
                    f"{self.file.name}: the activity of {code} has no unit of mass to its right, and was not read."
                )
                self.file.ledger.note(Finding("ignored-input", message, severity="info"))

    def _typed_in(self, cells: list[_Cell], faults: list[Fault]) -> Iterator[tuple[_Cell, float]]:
        """Numbers that are stored as text."""
        texts = pd.Series([cell_text(cell.sheet.cell(cell.row, cell.column)).strip() for cell in cells], dtype="str")
        mark = numbers.decimal_mark(numbers.evidence([texts]), "", self.file.decimal)
        if warning := numbers.ambiguity(self.file.name, [texts], mark, "", self.file.decimal):
            self.file.ledger.note(warning)
        read = numbers.Numbers(texts, mark, "amount")
        remedies = dict(read.faults())
        for place, cell in enumerate(cells):
            if not math.isnan(read.values[place]):
                yield cell, float(read.values[place])
            # The formulas of totals often fail on a notation key.
            elif place in remedies and nfr_code(cell.sheet.written_codes[cell.row])[:1].isdigit():
                where, value = self.file.account(cell.sheet.name).name, texts[place].removeprefix(NUMBER)
                faults.append(Fault(where, remedies[place], cell.row + 1, column_letters(cell.column), value))

    def _values(self, faults: list[Fault]) -> list[tuple[_Cell, float, str]]:
        """The valid cells, each with its number or its key."""
        faults += self._faults
        found: list[tuple[_Cell, float, str]] = []
        typed_in = []
        for cell in (cell for sheet in self.sheets for cell in self._cells(sheet)):
            value = cell.sheet.cell(cell.row, cell.column)
            if isinstance(value, float | int) and not isinstance(value, bool) and abs(value) < limits.MAGNITUDE:
                found.append((cell, value, ""))
            elif key := key_of(text := cell_text(value)):
                found.append((cell, math.nan, key))
            elif shown(text).strip("-–"):
                typed_in.append(cell)
        found += [(cell, value, "") for cell, value in self._typed_in(typed_in, faults)]
        used = {(cell.sheet.name, cell.row + 1) for cell, _, _ in found}
        for sheet in self.sheets:
            account = self.file.account(sheet.name)
            account.use([row for name, row in used if name == sheet.name])
            account.skip_others([], "no value")
        return found

    def figures(self, party: str, faults: list[Fault]) -> pd.DataFrame | None:
        """The valid cells, with `code` as it is written."""
        if party != self.country:
            return None
        rows = [
            (
                cell.sheet.year,
                cell.sheet.written_codes[cell.row],
                cell.pollutant,
                value * cell.unit_g,
                key,
                cell.row + 1,
            )
            for cell, value, key in self._values(faults)
        ]
        columns = ["year", "code", "pollutant", "value_g", "notation", "row"]
        return pd.DataFrame(rows, columns=columns).assign(file=self.file.name)


def open_annex_i(file: File) -> AnnexI | None:
    """None for any other kind of file."""
    workbook, others = AnnexI(file), {}
    with reading(file):
        if file.sheet or not is_workbook(file.path):
            return None
        with open_workbook(file.path) as book:
            names = [name for name in book.parts if not name.startswith("_")]
            for name in names:
                cells = book.cells(name)
                if not workbook.add_sheet(name, cells):
                    others[name] = any(map(_has_number, cells))
    if len(others) == len(names):
        return None
    for name, has_numbers in others.items():
        file.account(name).set_aside("not the sheet of a year")
        if has_numbers:
            message = f"{file.account(name).name} is not laid out as a year of Annex I, and was not read."
            file.ledger.warn(f"{message} If it is your own, start its name with _.")
    return workbook
