"""The factor library, for reading."""

import csv
import sys

from nfr_metals.cli.terminal import show_table
from nfr_metals.faults import Fault, Refusal
from nfr_metals.library.editions import SIZE_CLASSES, Edition, editions

Row = dict

_COLUMNS = (
    "nfr guidebook table process technology device pollutant value unit lower upper interval_used reference erratum"
)


def choose(guidebook: int | None, nfr: str | None) -> list[Edition]:
    known = [edition for by_year in editions().values() for edition in by_year.values()]
    if chosen := [
        edition for edition in known if guidebook in (None, edition.guidebook) and nfr in (None, edition.nfr)
    ]:
        return chosen
    remedy = f"expected one of {', '.join(f'{edition.guidebook} ({edition.nfr})' for edition in known)}"
    raise Refusal(Fault("--guidebook", remedy, value=str(guidebook)))


def _efficiencies(edition: Edition) -> list[Row]:
    return [
        row
        | {
            "pollutant": f"dust {SIZE_CLASSES[row['target']]}" if row["target"] in SIZE_CLASSES else row["target"],
            "value": row["efficiency_pct"],
            "unit": "%",
            "lower": row["lower_pct"],
            "upper": row["upper_pct"],
        }
        for row in edition.abatement
    ]


def _factors(edition: Edition, table: Row) -> list[Row]:
    return [table | row for row in edition.factors if row["table"] == table["table"]]


def print_csv(chosen: list[Edition]) -> None:
    writer = csv.DictWriter(sys.stdout, _COLUMNS.split(), extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for edition in chosen:
        rows = [row for table in edition.tables for row in _factors(edition, table)] + _efficiencies(edition)
        writer.writerows(row | {"nfr": edition.nfr, "guidebook": edition.guidebook} for row in rows)


def _show(title: str, rows: list[Row], *first: str) -> None:
    names = [*first, "pollutant", "value", "unit", "lower", "upper", "reference"]
    show_table(title, [name.capitalize() for name in names], [[row[name] for name in names] for row in rows])
    for erratum in dict.fromkeys(f"{row[names[0]]}: {row['erratum']}" for row in rows if row["erratum"]):
        print(f"Note on {erratum}")


def show(chosen: list[Edition]) -> None:
    for edition in chosen:
        name = f"{edition.nfr}, Guidebook {edition.guidebook}"
        for table in edition.tables:
            technology = f", technology {table['technology']}" * bool(table["technology"])
            default = " (default)" * (table["is_default"] and bool(technology))
            title = f"{name}, Table {table['table']}: {table['title']}\nprocess {table['process']}{technology}{default}"
            _show(title, _factors(edition, table))
            for key in ("not_applicable", "not_estimated", "erratum"):
                if table[key]:
                    print(f"{key.replace('_', ' ').capitalize()}: {table[key].replace('|', ', ')}")
        rows = _efficiencies(edition)
        for number in dict.fromkeys(row["table"] for row in rows):
            _show(f"{name}, Table {number}: abatement", [row for row in rows if row["table"] == number], "device")
