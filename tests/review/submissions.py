"""Made-up submissions for the tests of `review` and `diff`."""

from nfr_metals.review.parties import review
from nfr_metals.review.tables import review_tables

# Grams per tonne, from the Guidebook 2023, 2.C.5.
LEAD_TIER_1 = {"SOx": 2050, "PM2.5": 2.5, "PM10": 5, "TSP": 6, "Pb": 1.8, "Cd": 0.1, "Hg": 0.1, "Zn": 0.6}
LEAD_PRIMARY = {"SOx": 1450, "PM2.5": 1.7, "PM10": 3.5, "TSP": 4.5, "Pb": 4.1, "Cd": 0.1, "Hg": 0.3, "Zn": 0.6}
LEAD_SECONDARY = {"SOx": 5000, "PM2.5": 8, "PM10": 16, "TSP": 20, "Pb": 1.1, "Cd": 0.05, "Zn": 0.05}


def on(tonnes, factors, **changes):
    """The grams that this production emits. A change is a key, or what a pollutant is multiplied by."""
    grams = {name: tonnes * factor for name, factor in factors.items()}
    return grams | {name: by if isinstance(by, str) else grams[name] * by for name, by in changes.items()}


def rows(year, grams, nfr="2C5", country="AT"):
    return [f"{country},{year},{nfr},{name},{amount},g" for name, amount in grams.items()]


def long_table(path, *groups):
    lines = ["country,year,nfr,pollutant,value,unit", *(line for group in groups for line in group)]
    return text_file(path, "\n".join(lines))


def text_file(path, text):
    """Padding is dropped, so columns may align."""
    separator = ";" if ";" in text else ","
    lines = [separator.join(cell.strip() for cell in line.split(separator)) for line in text.strip().splitlines()]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([*lines, ""]), "utf-8")
    return path


class Reviewed:
    def __init__(self, *paths, **options):
        self.result = review(paths, **options)
        self.tables = review_tables(self.result.parties, self.result.findings)

    def rows(self, name, **wanted):
        return [row for row in self.tables[name].to_pylist() if all(row[key] == wanted[key] for key in wanted)]

    def row(self, name, **wanted):
        (row,) = self.rows(name, **wanted)
        return row

    def warnings(self, check, **wanted):
        return self.rows("findings", check=check, severity="warning", **wanted)
