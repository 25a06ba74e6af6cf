"""Made-up registers for the tests."""

from nfr_metals.ingest.inventory import read_inventory
from tests.support import lead, write

PLANT_A = """
    facility_id, name,    nfr, process,   longitude, latitude
    A,           Works A, 2C5, secondary, 7.1,       50.1
"""


def csv_text(table, separator=","):
    """From a table whose columns are aligned with |."""
    return "".join(
        separator.join(cell.strip() for cell in line.split("|")) + "\n" for line in table.strip().splitlines()
    )


def with_releases(folder, *contents, options="", facilities=PLANT_A, country="DE"):
    """The files are releases/1.csv, releases/2.csv and so on."""
    write(folder, (2018, 2020), lead("facilities_complete = true", options), country=country, facilities=facilities)
    (folder / "releases").mkdir(exist_ok=True)
    for number, content in enumerate(contents, 1):
        (folder / "releases" / f"{number}.csv").write_text(content, "utf-8")
    return folder


class Reading:
    """A folder that is read without a fault."""

    def __init__(self, folder):
        self.inventory = read_inventory(folder)
        assert not any(self.inventory.faults.values())
        self.warnings = self.inventory.warnings
        self.releases = self.inventory.tables["releases"].to_pylist()

    @property
    def air_kg(self):
        usable = [row for row in self.releases if row["medium"] == "air" and not row["unusable"]]
        return {(row["year"], row["pollutant"]): row["amount_g"] / 1e3 for row in usable}

    def found(self, check):
        return [finding for finding in self.inventory.findings if finding.check == check]

    def skipped(self, file="releases/1.csv"):
        account = self.inventory.ledger.accounts[file, ""]
        return {reason: rows.tolist() for reason, rows in account.skipped.items()}
