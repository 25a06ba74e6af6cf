"""Annex VI: the last year's plants above a threshold, with their whole releases."""

import io
import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from nfr_metals.checks.registry import above
from nfr_metals.compute.engine import Calculation
from nfr_metals.library.vocabulary import annex_rows, pollutants, unit_g
from nfr_metals.reports.sheets import HEADING, new_workbook, write_title
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped

_POLLUTANTS = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5", "PM10", "CO", "Pb", "Cd", "Hg", "PCDD/F", "PAH4", "HCB", "PCB")
_HEIGHT_CLASSES_M = (45, 100, 150, 200)
_HEADER_ROW = 22
_LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "Ae", "ł": "l", "Ł": "L", "đ": "d", "Đ": "D", "&": " and "}


def source_name(name: str) -> str:
    """The template allows A to Z, digits, comma, dot and space."""
    letters = unicodedata.normalize("NFKD", "".join(_LETTERS.get(letter, letter) for letter in name))
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.sub(r"[^A-Za-z0-9,.]", " ", unaccented).split())


def _sources(calculation: Calculation) -> Iterator[Row]:
    year = calculation.settings.last_year
    released = calculation.where("site_releases", "year = ? and medium = 'air' and amount_g is not null", year)
    releases = grouped(released, "facility_id")
    operating = calculation.where("facilities", "within(?, first_year, last_year) order by facility_id, nfr", year)
    for (plant,), rows in grouped(operating, "facility_id").items():
        grams = {row.pollutant: row.amount_g for row in releases.get((plant,), [])}
        limits = {name: pollutant.threshold_kg for name, pollutant in pollutants().items()}
        if any(limit and above(grams.get(name, 0), limit * 1e3) for name, limit in limits.items()):
            site = {
                column: next((value for row in rows if (value := getattr(row, column)) is not None), None)
                for column in ("longitude", "latitude", "stack_height_m")
            }
            name = source_name(rows[0].name) or source_name(plant)
            yield Row(facility_id=plant, nfr=rows[0].nfr, name=name, grams=grams, **site)


def _place(source: Row) -> tuple[float | None, ...]:
    return tuple(None if degrees is None else round(degrees, 3) for degrees in (source.longitude, source.latitude))


def _findings(sources: list[Row], year: int) -> Iterator[Finding]:
    places = Counter(map(_place, sources))
    for source in sources:
        lacking = [name for name in ("longitude", "latitude", "stack_height_m") if getattr(source, name) is None]
        if lacking:
            message = f"Annex VI needs its {', '.join(lacking)}. Fill that in, in facilities."
            yield Finding("annex-vi", message, year, source.nfr, facility_id=source.facility_id)
        elif places[_place(source)] > 1:
            message = "Another plant has the same coordinates, which Annex VI forbids. Check them, or use aliases."
            yield Finding("annex-vi", message, year, source.nfr, facility_id=source.facility_id)


def annex_vi(calculation: Calculation) -> tuple[bytes | None, list[Finding]]:
    settings, sources = calculation.settings, list(_sources(calculation))
    if not sources:
        return None, []
    gnfr = {row["nfr"]: row["gnfr"] for row in annex_rows()}
    names = Counter(source.name for source in sources)
    columns = [pollutants()[name] for name in _POLLUTANTS]
    buffer = io.BytesIO()
    with new_workbook(buffer) as book:
        sheet = book.add_worksheet("Annex VI")
        write_title(book, sheet, "ANNEX VI: Large point sources (LPS)", "NFR 2014-1", settings, settings.last_year)
        sheet.write_string(8, 0, "Whole releases to air, before allocation. NE: the plant reported none.")
        heading, degrees = book.add_format(HEADING), book.add_format({"num_format": "0.000"})
        right = book.add_format({"align": "right"})
        titles = ["LPS", "GNFR", "E-PRTR/ PRTR Facility ID", "Height class (1-5)", "Longitude", "Latitude"]
        titles += ["PAHs" if column.name == "PAH4" else column.heading for column in columns]
        sheet.write_row(_HEADER_ROW, 0, titles, heading)
        sheet.write_row(_HEADER_ROW + 1, 0, ["", "", "", "", "deg", "deg", *(c.unit for c in columns)], heading)
        sheet.set_row(_HEADER_ROW, 42)
        for span, width in {"A:A": 34, "B:B": 12, "C:C": 34, "D:T": 11}.items():
            sheet.set_column(span, width)
        for row, source in enumerate(sources, _HEADER_ROW + 2):
            name = source.name if names[source.name] == 1 else source_name(f"{source.name} {source.facility_id}")
            for column, text in enumerate((name, gnfr[source.nfr], source.facility_id)):
                sheet.write_string(row, column, text)
            if source.stack_height_m is not None:
                sheet.write_number(row, 3, bisect_right(_HEIGHT_CLASSES_M, source.stack_height_m) + 1)
            sheet.write_row(row, 4, _place(source), degrees)
            amounts = [source.grams[c.name] / unit_g(c.unit) if c.name in source.grams else "NE" for c in columns]
            sheet.write_row(row, 6, amounts, right)
    return buffer.getvalue(), list(_findings(sources, settings.last_year))
