"""A made-up inventory with every table, and the ways in which a table's rows may be saved."""

import csv
import re

import xlsxwriter

from nfr_metals.ingest.inventory import read_inventory
from tests.support import write

TABLES = {
    "activity": """
        year, nfr, process,   amount,  unit
        2019, 2C5, primary,   10490.5, t
        2020, 2C5, primary,   9.825,   kt
        2019, 2C5, secondary, 20130,   t
        2020, 2C5, secondary, 21575,   t
    """,
    "surrogates": """
        year, nfr, process, value
        2019, 2C5, primary, 100.5
        2020, 2C5, primary, 93
    """,
    "efficiencies": """
        nfr, device,     pollutant, efficiency
        2C5, own-filter, Pb,        0.95
        2C5, own-filter, dust,      0.99
    """,
    "technologies": """
        year, nfr, process,   technology, abatement,  share
        2019, 2C5, secondary, unabated,   own-filter, 0.25
        2019, 2C5, secondary, eu-average, ,           0.75
    """,
    "factors": """
        nfr, process,   pollutant, value, unit
        2C5, primary,   Cd,        0.25,  g/t
        2C5, secondary, SOx,       2.5,   kg/t
    """,
    "estimates": """
        year, nfr,  pollutant, value, unit
        2019, 2C7c, Pb,        1.914, t
        2020, 2C7c, Pb,        2010,  kg
    """,
    "projections": """
        scenario, year, nfr, ratio
        WM,       2030, 2C5, 1.25
        WaM,      2030, 2C5, 0.5
    """,
    "proxies": """
        nfr, longitude, latitude, weight
        2C5, 8.5,       53.25,    1
        2C5, 6.25,      50.75,    3
    """,
    "notation_keys": """
        nfr, pollutant, notation
        2C5, NOx,       IE
        2C5, NH3,       NA
    """,
    "facilities": """
        name,        facility_id, nfr, process,   capacity_t
        North Works, P1,          2C5, primary,   12000.5
        South Works, P2,          2C5, secondary, 9000
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2020, P1,          8000.5, t
        2020, P2,          7000,   t
    """,
    "releases": """
        year, facility_id, pollutant, amount, unit
        2020, P1,          Pb,        31.5,   kg
        2020, P2,          Pb,        9000,   kg
        2020, P2,          Zn,        7,      kg
    """,
    "corrections": """
        year, facility_id, pollutant, reported, corrected, unit, reason
        2020, P2,          Pb,        9000,     9.5,       kg,   Given in grams
        2020, P2,          Zn,        7,        0.7,       kg,   Mistyped
    """,
    "allocation": """
        facility_id, pollutant, nfr,  share
        P1,          Pb,        2C5,  0.75
        P1,          Pb,        1A2b, 0.25
    """,
    "notes": """
        nfr, topic,       text
        2C5, description, Two plants make lead.
        2C5, activity,    From the yearbook.
    """,
    "recommendations": """
        nfr, id, year, text,             status
        2C5, R1, 2021, Estimate mercury, open
        2C5, R2, 2022, Cite the source,  implemented
    """,
    "reductants": """
        year, facility_id, material, amount, unit
        2020, P1,          coke,     800.5,  t
        2020, P1,          charcoal, 20,     t
    """,
    "stack_tests": """
        year, facility_id, co2_t_per_h, production_t_per_h
        2020, P2,          1.25,        6
        2020, P2,          1.5,         7
    """,
    "cems": """
        facility_id, hour,             co2_pct, flow_scfh
        P2,          2020-03-14 13:00, 4.5,     150000
        P2,          2020-03-14 14:00, 5,       160000
    """,
    "combustion_units": """
        name,      facility_id, rating_mmbtu_per_h
        Big oven,  P1,          12.5
        Old ladle, P2,          3
    """,
    "national": """
        year, nfr,  pollutant, value, unit
        2020, 1A1a, Pb,        4.25,  t
        2020, 1A2b, NOx,       1.5,   kt
    """,
    "previous": """
        year, nfr, pollutant, value, unit
        2019, 2C5, Pb,        0.07,  t
        2019, 2C5, Cd,        0.004, t
    """,
}


def grid(text):
    return [[cell.strip() for cell in line.split(",")] for line in text.strip().splitlines()]


def _write_sheet(sheet, rows):
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, [float(cell) if re.fullmatch(r"\d+(\.\d+)?", cell) else cell for cell in row])


def save_workbook(path, **sheets):
    """A sheet is its rows, or a function of the workbook and the sheet."""
    with xlsxwriter.Workbook(path) as book:
        for name, content in sheets.items():
            sheet = book.add_worksheet(name)
            if callable(content):
                content(book, sheet)
            else:
                _write_sheet(sheet, content)


def save(path, rows):
    """By its suffix: a workbook, a CSV file, or one with semicolons and decimal commas."""
    path.parent.mkdir(exist_ok=True)
    if path.suffix == ".xlsx":
        return save_workbook(path, data=rows)
    if path.suffix == ".txt":
        rows = [[re.sub(r"^(\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in rows]
    with path.open("w", encoding="utf-8", newline="") as file:
        return csv.writer(file, delimiter=";" if path.suffix == ".txt" else ",").writerows(rows)


def start(folder, *names, options=""):
    """The settings, and these tables as they stand above."""
    return write(folder, (2019, 2020), f"{options}\n[ghg]", **{name: TABLES[name] for name in names})


class Read:
    def __init__(self, folder):
        self.inventory = read_inventory(folder)
        self.faults = [fault for own in self.inventory.faults.values() for fault in own]
        self.refusal = "\n".join(map(str, self.faults))
        self.warnings = "\n".join(self.inventory.warnings)
        self.ledger = {(row["file"], row["sheet"]): row for row in self.inventory.tables["inputs"].to_pylist()}

    def column(self, table, name):
        assert not self.faults
        return self.inventory.tables[table][name].to_pylist()

    def content(self, table):
        """The rows, without where they came from."""
        rows = self.inventory.tables[table].to_pylist()
        place = ("file", "row", "origin", "written")
        return sorted(repr({name: row[name] for name in row if name not in place}) for row in rows)
