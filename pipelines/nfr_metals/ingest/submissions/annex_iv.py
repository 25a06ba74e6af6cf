"""Reading an Annex IV workbook. Its sheets are laid out as those of Annex I, and are known by their names."""

import math
import re

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.workbook import CellValue, is_workbook, open_workbook
from nfr_metals.ingest.submissions.annex_i import AnnexI, nfr_code
from nfr_metals.ingest.submissions.annex_sheet import Heading, Sheet
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.library.vocabulary import squeeze

BASE_YEAR_SHEET, COMMITMENT_YEAR = "PROJ_BASE_YEAR", 2005
"""The reduction commitments are set against 2005, so the template has a sheet for it."""
_NO_YEAR = 0


def scenario_sheet(year: int, scenario: str) -> str:
    return f"{year}_{scenario.upper()}"


def template_name(name: str) -> str | None:
    """As the template spells it. None for a spare sheet, such as 20XX_WM, and for any other."""
    plain = squeeze(name).replace("_", "")
    if plain in ("projbaseyear", "baseyear"):
        return BASE_YEAR_SHEET
    if found := re.fullmatch(r"(20\d\d)(wa?m)", plain):
        return scenario_sheet(int(found[1]), found[2])
    return plain if plain == str(COMMITMENT_YEAR) else None


class AnnexIV(AnnexI):
    def __init__(self, file: File) -> None:
        super().__init__(file)
        self.named: dict[str, Sheet] = {}
        """By the template's name. The year of the base year's sheet is that of its year cell, or 0."""
        self.amounts_g: dict[str, dict[tuple[str, str], float]] = {}
        """By the sheet's own name, and by category and pollutant."""

    def add_sheet(self, name: str, cells: list[list[CellValue]]) -> bool:
        """Whether it is laid out as the template, and has one of its names."""
        known = template_name(name)
        if not known or not (heading := Heading.of(cells)):
            return False
        if known in self.named:
            fault = f"the sheets {self.named[known].name} and {name} are both {known}; keep one"
            self._faults.append(Fault(self.file.name, fault))
            return True
        written = heading.rows[heading.year_cell[0]][1] if heading.year_cell else ""
        year = re.match(r"\d{4}", known) or re.fullmatch(r"\d{4}", written)
        self.named[known] = self._read_sheet(name, int(year[0]) if year else _NO_YEAR, heading, cells)
        self.sheets.append(self.named[known])
        return True

    def read_amounts(self, faults: list[Fault]) -> None:
        for cell, value, _ in self._values(faults):
            if not math.isnan(value):
                code = nfr_code(cell.sheet.written_codes[cell.row])
                self.amounts_g.setdefault(cell.sheet.name, {})[code, cell.pollutant] = value * cell.unit_g


def open_annex_iv(file: File) -> AnnexIV:
    """Raises a refusal with every fault of the file."""
    workbook = AnnexIV(file)
    faults: list[Fault] = []
    with reading(file):
        if not file.sheet and is_workbook(file.path):
            with open_workbook(file.path) as book:
                for name in [name for name in book.parts if not name.startswith("_")]:
                    if not workbook.add_sheet(name, book.cells(name)):
                        file.account(name).set_aside("not a sheet of Annex IV that is filled in; it stays as it is")
    if not workbook.named.keys() - {str(COMMITMENT_YEAR)}:
        expected = f"expected an Annex IV workbook, a file of its own with sheets such as {BASE_YEAR_SHEET} and 2030_WM"
        raise Refusal(Fault(file.name, expected))
    workbook.read_amounts(faults)
    if faults:
        raise Refusal(*faults)
    return workbook
