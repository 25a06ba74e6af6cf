"""Telling the pollutants of Annex I that go to air from a listed plant's other releases."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from nfr_metals.faults import one_of
from nfr_metals.ingest.downloads.words import LEFT_OUT
from nfr_metals.ingest.registers.scan import Scan
from nfr_metals.ingest.registers.substances import is_other_substance, is_withheld
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.library.vocabulary import find_other_substance, pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import WITHHELD

_OTHER_SUBSTANCE = "not a pollutant of Annex I"


@dataclass(frozen=True)
class _Substance(Cells):
    file: str
    pollutant: str | None


@dataclass(frozen=True)
class _Medium(Cells):
    medium: str


def name_substances(records: Records, scans: Mapping[str, Scan]) -> None:
    def meaning(row: _Substance) -> str:
        found, name = scans[row.file], unicodedata.normalize("NFC", row.pollutant or "")
        if known := found.register.find_pollutant(name) or find_other_substance(name):
            return known
        # A register that withholds a pollutant may give its group instead, such as "Heavy metals".
        is_group = records.written(row.index, "withheld") and name != LEFT_OUT and not is_other_substance(name)
        if is_withheld(name) or is_group:
            return WITHHELD
        if name and found.source.layout.kind == "native":
            raise ValueError(f"{one_of(name, pollutants())}, or an E-PRTR code, name or CAS number")
        return name

    records.interpret("pollutant", _Substance, meaning)


def _left_out(found: Scan, names: set[str]) -> Iterator[Finding]:
    file, is_mapped = found.source.account.name, found.source.layout.kind == "mapped"
    unknown = {name for name in names if found.register.has_eprtr_substances and not is_other_substance(name)}
    if unknown:
        remedy = "If one is a pollutant of Annex I, give its releases in a file of your own."
        if is_mapped:
            section = found.source.layout.section
            remedy = f'In names under {section}, give each its symbol, such as "Pb", or "" if it is none of Annex I.'
        message = f"{file}: these substances are not known, and were left out: {'; '.join(sorted(unknown))[:2000]}."
        yield Finding("ignored-input", f"{message} {remedy}")
    if is_mapped and (known := sorted(names - unknown)):
        message = f"{file}: these are no pollutants of Annex I, and were left out: {'; '.join(known)}."
        yield Finding("ignored-input", message, severity="info")


def set_aside(records: Records, scans: Mapping[str, Scan]) -> list[Finding]:
    """Mark the releases to other media and of other substances as unused. The findings name those that go to air."""
    not_to_air = {row.index for row in records.read(_Medium) if row.medium != "air"}
    records.unused(not_to_air, "not a release to air")
    ours = {None, WITHHELD, *pollutants()}
    others = [row for row in records.read(_Substance) if row.pollutant not in ours and row.index not in not_to_air]
    findings: list[Finding] = []
    for file, rows in group_by(others, lambda row: row.file).items():
        by_name = group_by(rows, lambda row: row.pollutant or "")
        records.skip([row.index for row in by_name.pop(LEFT_OUT, [])], LEFT_OUT)
        findings += _left_out(scans[file], set(by_name))
        if scans[file].source.layout.kind == "mapped":
            for name, same in by_name.items():
                records.unused([row.index for row in same], f"{_OTHER_SUBSTANCE} ({name[:80]})")
    records.unused([row.index for row in others], _OTHER_SUBSTANCE)
    # A mapping need not explain the units and words of releases that count for nothing.
    faulty = records.frame.index.difference(records.without_faults().index)
    idle = faulty.intersection([*not_to_air, *(row.index for row in others)])
    whole = [index for index in idle if not records.raw.at[index, "defect"]]
    records.skip([index for index in whole if records.source(index).layout.kind == "mapped"], _OTHER_SUBSTANCE)
    return findings
