"""What the ids that are not in `facilities` say about those that are."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.faults import Fault
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import NON_FERROUS
from nfr_metals.ingest.registers.scan import Scan, bare_id, year_in
from nfr_metals.ingest.registers.sites import Likeness, Site, SiteIndex, place_at
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.library.vocabulary import country_name
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Facility

_ROUNDED_ID = r"^\W*\d[.,]\d+[eE]\+\d+\s*$"


def warn_of_leading_zeros(found: Scan, unlisted: pd.DataFrame, plants: Plants, log: Log) -> None:
    """An id that differs from a listed one only by them is another id, unless a spreadsheet has dropped them."""
    file = found.source.file.name
    bare = {bare_id(name): plant for name, plant in plants.ids.items()}
    first = unlisted.drop_duplicates("facility_id")
    for cell, row in zip(first["facility_id"], first["row"].tolist(), strict=True):
        written = shown(cell)
        if not written or not (plant := bare.get(bare_id(written))):
            continue
        remedy = f"it differs from the listed plant {plant} only by leading zeros"
        if cell.startswith(NUMBER) or plant in plants.stored_as_numbers:
            remedy += ", and one of the two is stored as a number; format the ids as text, or add an alias"
            log.faults.append(Fault(file, remedy, row, found.source.heading("facility_id"), written))
        else:
            message = f"{file}: the id {written} was left out; {remedy}. If they are one plant, add it to its aliases."
            log.findings.append(Finding("ignored-input", message, facility_id=written))


def lead_emitters(found: Scan, unlisted: pd.DataFrame, years: range) -> Iterator[Finding]:
    if "activity" not in unlisted:
        return
    register = found.register
    rows = unlisted[unlisted["medium"].str.lower().isin(["", "air"]) & (unlisted["defect"] == "")]
    rows = rows.assign(amount=rows["amount"] + rows["second_amount"], name=rows.get("name", ""))
    for row in rows.drop_duplicates(["facility_id", "year", "pollutant", "amount"]).to_dict("records"):
        plant, year = shown(row["facility_id"]), year_in(row["year"])
        is_lead = register.find_pollutant(row["pollutant"]) == "Pb" and re.search("[1-9]", row["amount"])
        if plant and year in years and is_lead and register.industry(shown(row["activity"])) == NON_FERROUS:
            message = (
                f"{shown(row['name']) or plant} is a non-ferrous plant that releases lead. "
                "If it belongs to a category of this inventory, add it to facilities."
            )
            yield Finding("unlisted-facility", message, year, "", "Pb", plant, "info")


def _appearances(sites: Sequence[Site]) -> set[tuple[str, int]]:
    return {(site.file, year) for site in sites for year in site.years}


def _years(sites: Sequence[Site]) -> set[int]:
    return {year for site in sites for year in site.years}


def _renumbered(plant: Facility, likeness: Likeness, years: set[int], has_rows: bool) -> Finding:
    other, distance_m = likeness.site, likeness.distance_m
    sign = "has its name" if distance_m is None else f"lies {distance_m:.0f} m from it"
    named = f" ({other.name})" if other.name and distance_m is not None else ""
    when = f" for {wording.spans(years)}" if has_rows else ""
    message = (
        f"The register has no rows of {plant.name or plant.facility_id}{when}, but the unlisted id {other.facility_id}"
        f"{named} in {other.file} {sign}. If they are one plant, add that id to its aliases in facilities."
    )
    return Finding("facility-renumbered", message, nfr=plant.nfr, facility_id=plant.facility_id)


def renumbered(scans: Sequence[Scan], plants: Plants, facilities: list[Facility], years: range) -> Iterator[Finding]:
    """Also where a plant has rows, and another id has only years that it lacks, as across two editions of an export."""

    def owner(site: Site) -> str:
        return plants.ids.get(site.facility_id.lower()) or plants.ids.get(site.other_id.lower(), "")

    by_plant = group_by((site for found in scans for site in found.sites), owner)
    unlisted = group_by(by_plant.get("", []), lambda site: site.facility_id.lower())
    index = SiteIndex(by_plant.get("", []))
    for plant, rows in group_by(sorted(facilities, key=lambda row: row.nfr), lambda row: row.facility_id).items():
        own = by_plant.get(plant, [])
        operating = {year for year in years if any(span.holds(year) for span in plants.spans.get(plant, []))}
        as_listed = [Site(plant, row.name, place_at(row.longitude, row.latitude)) for row in rows]
        alike = [likeness for site in (*as_listed, *own) for likeness in index.like(site)]
        alike.sort(key=lambda one: (one.distance_m is not None, one.distance_m, one.site.file, one.site.name))
        for other, likenesses in group_by(alike, lambda one: one.site.facility_id.lower()).items():
            lacking = (_years(unlisted[other]) & operating) - _years(own)
            # Two ids that stand side by side in one file and year are neighbours.
            is_successor = lacking and not _appearances(own) & _appearances(unlisted[other])
            if is_successor or (_years(unlisted[other]) and not _years(own)):
                yield _renumbered(rows[0], likenesses[0], lacking, bool(_years(own)))


def rounded_ids(found: Scan) -> Iterator[Finding]:
    ids = pc.unique(found.sightings["facility_id"])
    if rounded := sorted(map(shown, ids.filter(pc.match_substring_regex(ids, _ROUNDED_ID)).to_pylist())):
        message = (
            f"{found.source.file.name}: a spreadsheet has rounded ids such as {rounded[0]}, so their rows match no "
            "plant. Download the file again, and do not save it from a spreadsheet."
        )
        yield Finding("ignored-input", message)


def of_other_countries(found: Scan, country: str) -> Iterator[Finding]:
    if found.countries and not len(found.sightings):
        others = ", ".join(sorted(found.countries))[:300]
        message = f"{found.source.file.name} has no rows of {country_name(country)}, only of {others}."
        yield Finding("ignored-input", f"{message} Download the country's releases, or remove the file.")
