"""What the ids that are not in `facilities` say about those that are."""

import re
from collections.abc import Iterator

import pandas as pd

from nfr_metals import limits, wording
from nfr_metals.faults import Fault, nearest
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import NON_FERROUS
from nfr_metals.ingest.registers.scan import Scan, bare_id
from nfr_metals.ingest.registers.sightings import year_in
from nfr_metals.ingest.tables import footnotes
from nfr_metals.ingest.tables.cells import is_error
from nfr_metals.ingest.tables.header import its_columns
from nfr_metals.ingest.tables.layouts import is_figure, shown
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.plants import Plants
from nfr_metals.library.vocabulary import country_name
from nfr_metals.schemas.findings import Finding

_IDS_SHOWN = 30
_PUNCTUATION = r"[\s_./:,'#‐–—-]"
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


def punctuated_otherwise(found: Scan, plants: Plants) -> Iterator[Finding]:
    """Such an id may be another plant's, so its rows stay out. Leading zeros alone have their own message."""
    listed = {bare_id(re.sub(_PUNCTUATION, "", name)): plant for name, plant in plants.ids.items()}
    bare = set(map(bare_id, plants.ids))
    ids = found.sightings.descriptions["facility_id"].drop_duplicates()
    plain = ids.str.replace(_PUNCTUATION, "", regex=True).str.lower().str.lstrip("0")
    is_near = plain.isin(list(listed)) & (plain != "")
    for written, key in sorted(zip(ids[is_near], plain[is_near], strict=True)):
        if bare_id(written) not in bare:
            message = (
                f"{found.source.file.name}: the id {written} was left out; it differs from the listed plant "
                f"{listed[key]} only in punctuation. If they are one plant, add it to its aliases."
            )
            yield Finding("ignored-input", message, facility_id=written)


def lead_emitters(found: Scan, unlisted: pd.DataFrame, years: range) -> Iterator[Finding]:
    if "activity" not in unlisted:
        return
    register = found.register
    rows = unlisted[unlisted["defect"] == ""]
    ids = sorted(rows["facility_id"].unique())
    if len(ids) > limits.NAMED_PLANTS:
        message = (
            f"{found.source.account.name} has more than {limits.NAMED_PLANTS} non-ferrous plants that release lead and "
            "are not listed. Only the first by id are named; `nfr-metals plants` lists them all."
        )
        yield Finding("unlisted-facility", message, pollutant="Pb", severity="info")
    rows = rows[rows["facility_id"].isin(ids[: limits.NAMED_PLANTS]) & rows["medium"].str.lower().isin(["", "air"])]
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


def rounded_ids(found: Scan) -> Iterator[Finding]:
    ids = found.sightings.descriptions["facility_id"]
    if rounded := sorted(ids[ids.str.match(_ROUNDED_ID)]):
        message = (
            f"{found.source.file.name}: a spreadsheet has rounded ids such as {rounded[0]}, so their rows match no "
            "plant. Download the file again, and do not save it from a spreadsheet."
        )
        yield Finding("ignored-input", message)


def kept_by_hand(found: Scan, unlisted: pd.DataFrame, plants: Plants) -> Iterator[Finding]:
    """In the compiler's own table, an id that is not listed is more likely mistyped than another plant's."""
    bare = set(map(bare_id, plants.ids))
    ids = {
        shown(cell)
        for cell, year, amount in unlisted[["facility_id", "year", "amount"]].drop_duplicates().itertuples(index=False)
        if year_in(year) or is_figure(amount) or (amount and not footnotes.is_marked(cell))
    }
    # An error cell is refused, and an id that differs only by leading zeros has its own message.
    ids = {one for one in ids if one and not is_error(one) and bare_id(one) not in bare}
    named = [
        one[:60] + (f" (is {guess} meant?)" if (guess := nearest(one, plants.ids.values(), 0.75)) else "")
        for one in sorted(ids)[:_IDS_SHOWN]
    ]
    if named:
        named += ["others"] * (len(ids) > _IDS_SHOWN)
        message = (
            f"{found.source.account.name}: the rows of {wording.listed(named)} "
            "were left out, as facilities has no such id. Correct the id, list the plant, or remove the rows."
        )
        yield Finding("ignored-input", message)


def without_listed_plants(found: Scan, country: str) -> Iterator[Finding]:
    """For a download in which no listed plant stands. Its years would pass for ones in which no plant reported."""
    source, ids = found.source, found.sightings.descriptions["facility_id"]
    if found.countries and not found.sightings:
        others = ", ".join(sorted(found.countries))[:300]
        message = f"{source.file.name} has no rows of {country_name(country)}, only of {others}."
        yield Finding("ignored-input", f"{message} Download the country's releases, or remove the file.")
    elif len(ids) and source.layout.kind != "native":
        message = (
            f'{source.account.name}: no id of facilities stands under "{source.heading("facility_id")}", which has '
            f"such as {ids.min()}. If the plants have other ids in this file, add those to their aliases."
        )
        if section := source.layout.section:
            message += f" Else check facility_id under {section}. {its_columns(source.header)}."
        yield Finding("ignored-input", message)
    elif source.layout.kind != "native" and not (found.sightings or source.layout.chooses_rows):
        yield Finding(
            "ignored-input", f"{source.account.name} has a header and no rows. Download it again, or remove it."
        )
