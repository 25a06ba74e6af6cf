"""Writing the filled sheets into the country's own workbook, and saying what that could not bring up to date."""

import zipfile
from collections.abc import Iterator, Sequence
from itertools import count

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.workbook import sheet_parts
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.reports.annexes.own_sheet import OwnSheet
from nfr_metals.reports.filling.package import Filled, fill
from nfr_metals.schemas.findings import Finding

_MOST_NAMED = 20


def _named(cells: list[str]) -> str:
    more = len(cells) - _MOST_NAMED
    return ", ".join(cells[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _messages(filled: Filled, given: str, written: str) -> Iterator[str]:
    if cells := filled.not_updated:
        yield (
            f"The stored result of {wording.counted(len(cells), 'formula')} could not be updated: {_named(cells)}. "
            f"Open {written} with editing enabled, so that it is recalculated, and save a copy to hand in."
        )
    if cells := filled.unmoved_totals:
        yield (
            f"These totals did not move, as their formulas leave the filled rows out: {_named(cells)}. "
            f"Mend them in {given}."
        )
    if cells := filled.in_array_formulas:
        yield (
            f"These cells of {written} lie inside an array formula, which can undo what was filled in: "
            f"{_named(cells)}. Replace that formula by its values in {given}, and run again."
        )
    if cells := filled.under_merged_cells:
        yield (
            f"These cells of {written} were filled, but lie hidden under a merged cell: {_named(cells)}. "
            f"Unmerge them in {given}, and run again."
        )
    if filled.has_pivot_tables:
        yield f"The pivot tables in {written} were not updated. Refresh them, and save a copy."


def filled_workbook(file: File, sheets: Sequence[OwnSheet], written: str) -> tuple[bytes, list[Finding]]:
    """`written` is the name that the result is published under. The findings are those on the workbook as a whole."""
    edits = {own.sheet.name: own.edits for own in sheets}
    try:
        with reading(file), zipfile.ZipFile(file.path) as archive:
            filled = fill(archive, edits, [own.copy for own in sheets if own.copy])
    except (ValueError, RecursionError, zipfile.BadZipFile) as error:
        raise Refusal(Fault(file.name, "it cannot be filled in; open it in Excel and save it again")) from error
    return filled.content, [Finding("annex-i", message) for message in _messages(filled, file.name, written)]


def unused_name(file: File, wanted: str) -> str:
    """A sheet that is not laid out as the template may have the name already."""
    with reading(file), zipfile.ZipFile(file.path) as archive:
        taken = {name.casefold() for name in sheet_parts(archive)}
    names = (wanted if number == 1 else f"{wanted[:26]} ({number})" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)
