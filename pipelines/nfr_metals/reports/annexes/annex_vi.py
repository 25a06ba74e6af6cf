"""Annex VI: the last year's plants above a threshold, with their whole releases."""

import io
import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow.compute as pc

from nfr_metals.checks.judgements import above
from nfr_metals.library.vocabulary import annex_rows, pollutants, unit_g
from nfr_metals.reports.clearance import cleared
from nfr_metals.reports.sheets import HEADING, new_workbook, write_text, write_title
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows, Supplier
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.ingested import Facility
from nfr_metals.schemas.tables.plants import SiteRelease

_POLLUTANTS = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5", "PM10", "CO", "Pb", "Cd", "Hg", "PCDD/F", "PAH4", "HCB", "PCB")
_PM25_THRESHOLD_KG = 50_000
"""E-PRTR has none. This is recalled from Table 1 of the reporting guidelines, and was not checked against them."""
_HEIGHT_CLASSES_M = (45, 100, 150, 200)
_HEADER_ROW = 22
_LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "Ae", "ł": "l", "Ł": "L", "đ": "d", "Đ": "D", "&": " and "}


@dataclass(frozen=True)
class PointSource:
    facility_id: str
    nfr: str
    name: str
    place: tuple[float, float] | None
    """Longitude and latitude, to the template's three decimals."""
    stack_height_m: float | None
    released_g: dict[str, float]


def source_name(name: str) -> str:
    """The template allows A to Z, digits, comma, dot and space."""
    letters = unicodedata.normalize("NFKD", "".join(_LETTERS.get(letter, letter) for letter in name))
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.sub(r"[^A-Za-z0-9,.]", " ", unaccented).split())


def _place(rows: list[Facility]) -> tuple[float, float] | None:
    """Registers write (0, 0) where they have no coordinates."""
    for row in rows:
        if row.longitude is not None and row.latitude is not None and (row.longitude or row.latitude):
            return round(row.longitude, 3), round(row.latitude, 3)
    return None


def _released_g(releases: list[SiteRelease]) -> dict[str, float]:
    grams = {row.pollutant: row.amount_g for row in releases if row.amount_g is not None}
    if pahs := [grams[name] for name, pollutant in pollutants().items() if pollutant.kind == "pah" and name in grams]:
        grams.setdefault("PAH4", sum(pahs))
    return {name: grams[name] for name in _POLLUTANTS if name in grams}


def _is_large(released_g: dict[str, float]) -> bool:
    thresholds_kg = {name: pollutants()[name].threshold_kg or _PM25_THRESHOLD_KG for name in _POLLUTANTS}
    return any(above(grams, thresholds_kg[name] * 1e3) for name, grams in released_g.items())


def point_sources(
    settings: Settings, facilities: Sequence[Facility], site_releases: Rows[SiteRelease]
) -> Iterator[PointSource]:
    """Only a listed plant's own reports count, so an estimate is never a point source."""
    year = settings.last_year
    to_air = site_releases.where((pc.field("year") == year) & (pc.field("medium") == "air"))
    releases = group_by(to_air, lambda row: row.facility_id)
    operating = [row for row in facilities if (row.first_year or year) <= year <= (row.last_year or year)]
    operating.sort(key=lambda row: (row.facility_id, row.nfr, row.process))
    for plant, rows in group_by(operating, lambda row: row.facility_id).items():
        if _is_large(released_g := _released_g(releases.get(plant, []))):
            height_m = next((row.stack_height_m for row in rows if row.stack_height_m is not None), None)
            name = source_name(rows[0].name) or source_name(plant)
            yield PointSource(plant, rows[0].nfr, name, _place(rows), height_m, released_g)


def _findings(sources: list[PointSource], year: int) -> Iterator[Finding]:
    places = Counter(source.place for source in sources)
    for source in sources:
        needed = {"longitude, latitude": source.place, "stack_height_m": source.stack_height_m}
        if lacking := [columns for columns, value in needed.items() if value is None]:
            message = f"Annex VI needs its {', '.join(lacking)}. Fill that in, in facilities."
            yield Finding("annex-vi", message, year, source.nfr, facility_id=source.facility_id)
        if source.place and places[source.place] > 1:
            message = "Another plant has the same coordinates, which Annex VI forbids. Check them, or use aliases."
            yield Finding("annex-vi", message, year, source.nfr, facility_id=source.facility_id, cause="place")


def _write_frame(book: Any, sheet: Any) -> None:
    columns, heading = [pollutants()[name] for name in _POLLUTANTS], book.add_format(HEADING)
    sheet.write_string(8, 0, "Whole releases to air, before allocation. NE: the plant reported none.")
    titles = ["LPS", "GNFR", "E-PRTR/ PRTR Facility ID", "Height class (1-5)", "Longitude", "Latitude"]
    titles += ["PAHs" if column.name == "PAH4" else column.heading for column in columns]
    sheet.write_row(_HEADER_ROW, 0, titles, heading)
    sheet.write_row(_HEADER_ROW + 1, 0, ["", "", "", "", "deg", "deg", *(column.unit for column in columns)], heading)
    sheet.set_row(_HEADER_ROW, 42)
    for span, width in {"A:A": 34, "B:B": 12, "C:C": 34, "D:T": 11}.items():
        sheet.set_column(span, width)


def _write_sources(book: Any, sheet: Any, sources: list[PointSource]) -> None:
    gnfr = {row["nfr"]: row["gnfr"] for row in annex_rows()}
    names = Counter(source.name for source in sources)
    degrees, right = book.add_format({"num_format": "0.000"}), book.add_format({"align": "right"})
    for row, source in enumerate(sources, _HEADER_ROW + 2):
        name = source.name if names[source.name] == 1 else source_name(f"{source.name} {source.facility_id}")
        for column, text in enumerate((name, gnfr[source.nfr], source.facility_id)):
            write_text(sheet, row, column, text)
        if source.stack_height_m is not None:
            sheet.write_number(row, 3, bisect_right(_HEIGHT_CLASSES_M, source.stack_height_m) + 1)
        sheet.write_row(row, 4, source.place or (), degrees)
        amounts = {name: grams / unit_g(pollutants()[name].unit) for name, grams in source.released_g.items()}
        sheet.write_row(row, 6, [amounts.get(name, "NE") for name in _POLLUTANTS], right)


def annex_vi(tables: Tables) -> tuple[bytes | None, list[Finding]]:
    """No workbook where no plant is large."""
    settings, sources = tables.settings, list(Supplier(cleared(tables)).call(point_sources))
    if not sources:
        return None, []
    buffer = io.BytesIO()
    with new_workbook(buffer) as book:
        sheet = book.add_worksheet("Annex VI")
        write_title(book, sheet, "ANNEX VI: Large point sources (LPS)", "NFR 2014-1", settings, settings.last_year)
        _write_frame(book, sheet)
        _write_sources(book, sheet, sources)
    return buffer.getvalue(), list(_findings(sources, settings.last_year))


READERS = (point_sources,)
