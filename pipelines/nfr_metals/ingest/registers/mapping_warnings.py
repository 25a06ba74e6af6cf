"""Signs that `[register]` does not say all that there is to say about a file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import pandas as pd

from nfr_metals.faults import Fault
from nfr_metals.ingest.registers.mapped import reads_as, registers
from nfr_metals.ingest.registers.opening import its_columns, wrong_mapping
from nfr_metals.ingest.registers.scan import Scan
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.native import Log
from nfr_metals.library.vocabulary import find_country, squeeze, unaccented, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import RegisterMapping

_NOT_AIR = re.compile(
    r"((waste ?)?water|land|soil|eaux?|sol|(ab)?wasser|boden|agua|suelo|acqua|suolo|woda|voda|vatten|vann|vand|vesi)\b",
    re.IGNORECASE,
)
_TRANSLATABLE = ("year", "amount", "unit", "medium", "accidental")


def _warn(found: Scan, message: str, log: Log) -> None:
    log.findings.append(Finding("ignored-input", f"{found.source.account.name}: {message}"))


def _warn_of_unmapped_columns(found: Scan, listed: pd.DataFrame, mapping: RegisterMapping, log: Log) -> None:
    """Without its column, a release to water would count as one to air, and tonnes as kilograms."""
    source, meaning = found.source, found.register.meaning
    lines = map(source.cells_of, listed["line"].unique())
    for column, (heading, *cells) in enumerate(zip_longest(map(shown, source.header), *lines, fillvalue="")):
        words = [] if column in source.fields.values() else sorted(set(filter(None, cells)))
        media = [word for word in words if _NOT_AIR.match(unaccented(meaning("medium", word)))]
        if media and "medium" not in source.fields:
            message = f'the column "{heading}" holds "{media[0][:40]}", but every row was taken for a release to air.'
            _warn(found, f'{message} Add medium = "{heading}" to columns under [register].', log)
        units = [word for word in words if reads_as(unit_g, meaning("unit", word))]
        if mapping.unit and "unit" not in source.fields and 2 * len(units) > len(words):
            for unit in [unit for unit in units if unit_g(meaning("unit", unit)) != unit_g(mapping.unit)][:1]:
                message = f'the column "{heading}" holds "{unit}", but every amount was taken to be in {mapping.unit}.'
                _warn(found, f'{message} Add unit = "{heading}" to columns under [register].', log)


def _warn_of_empty_amounts(found: Scan, listed: pd.DataFrame, log: Log) -> None:
    source = found.source
    if "amount" not in source.fields or listed.empty or (listed["unusable"] != "").any():
        return
    # As written, since `names` may have made them blank.
    column = source.fields["amount"]
    if not any(any(source.cells_of(line)[column : column + 1]) for line in listed["line"]):
        message = f'the listed plants have nothing under "{source.heading("amount")}". Check amount under [register].'
        _warn(found, f"{message} {its_columns(source.header)}.", log)


def warn_of_file(found: Scan, listed: pd.DataFrame, mapping: RegisterMapping, log: Log) -> None:
    source, cells = found.source, found.cells
    _warn_of_unmapped_columns(found, listed, mapping, log)
    _warn_of_empty_amounts(found, listed, log)
    if ((cells["facility_id"] == "") & (cells["amount"] != "")).any():
        message = f'rows with an amount and nothing under "{source.heading("facility_id")}" were left out.'
        _warn(found, f"{message} `nfr-metals check` lists them; add those of your plants in a file of your own.", log)
    if "country" in listed:
        first = listed.drop_duplicates("country")
        for name, row in zip(first["country"], first["row"].tolist(), strict=True):
            if name and not find_country(name):
                remedy = f'expected a code or an English name; under [register], add "{name[:60]}" to names'
                log.faults.append(Fault(source.file.name, remedy, row, source.heading("country"), name))


def _warn_of_missed_file(found: Scan, mapping: RegisterMapping, log: Log) -> None:
    """A file that the mapping was meant for, and misses, may still pass for a built-in layout."""
    source, headings = found.source, list(map(shown, found.source.header))
    present = {squeeze(heading) for heading in mapping.columns.values()} & set(map(squeeze, headings))
    if source.layout.kind == "native" or 2 * len(present) > len(mapping.columns):
        log.faults.append(wrong_mapping(source.file, mapping, source.header_row, headings))
    else:
        message = f"it was read as the {source.layout.name}, and [register] fits no file."
        _warn(found, f"{message} Add the register's file, or remove the mapping.", log)


def warn_of_folder(scans: Sequence[Scan], has_listed_rows: bool, mapping: RegisterMapping, log: Log) -> None:
    """`has_listed_rows`: a mapped file has rows of a listed plant, or no plant is listed."""
    fitting = [found for found in scans if found.source.layout.kind == "mapped"]
    for found in [] if has_listed_rows else [found for found in fitting if found.sites]:
        source, example = found.source, min(site.facility_id for site in found.sites)
        message = f'no id of facilities stands under "{source.heading("facility_id")}", which has such as {example}.'
        _warn(found, f"{message} Check facility_id under [register]. {its_columns(source.header)}.", log)
    if not fitting and registers(mapping):
        for found in scans:
            _warn_of_missed_file(found, mapping, log)


def with_advice(faults: Sequence[Fault], scans: Sequence[Scan]) -> Iterator[Fault]:
    """A download is not to be edited, so the remedy for its cells lies in the mapping."""
    sources = {found.source.file.name: found.source for found in scans if found.source.layout.kind == "mapped"}
    at_fault = set()
    for fault in faults:
        source = sources.get(fault.file)
        headings = [*map(source.heading, _TRANSLATABLE), *source.years] if source else []
        if fault.value and fault.column in headings and fault.remedy.startswith("expected"):
            at_fault.add(fault.file)
            yield replace(fault, remedy=f"{fault.remedy}; or say what it means in names under [register]")
        else:
            yield fault
    for file in sorted(at_fault):
        remedy = f"check that columns under [register] names the right ones. {its_columns(sources[file].header)}"
        yield Fault(file, remedy, sources[file].header_row)
