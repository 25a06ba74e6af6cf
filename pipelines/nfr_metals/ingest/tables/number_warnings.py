"""The warning `ambiguous-number`: figures that may be a thousand times larger or smaller than they were read."""

import re
from collections.abc import Sequence

import pandas as pd

from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.tables import scales
from nfr_metals.ingest.tables.cells import reads_as
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.source import Source
from nfr_metals.library.vocabulary import unit_g
from nfr_metals.schemas.findings import Finding

_KT_G = 1e9


def warn_of_marks(source: Source, columns: Sequence[pd.Series], units: pd.Series | None) -> None:
    """`columns` has the figures as they are written, and `units` the unit of each row."""
    file = source.file
    finding = numbers.ambiguity(file.name, columns, source.mark, source.delimiter, file.decimal)
    if source.delimiter == "," and not (source.is_mark_certain or file.decimal) and units is not None:
        # 104,900 t is a usual amount, and 104,900 kt is not.
        in_kt = units.isin([unit for unit in units.unique() if reads_as(unit_g, unit) and unit_g(unit) == _KT_G])
        why = 'the unit is kt, and neither another number nor decimal = "." says that a comma marks thousands'
        finding = numbers.two_readings(file.name, [column[in_kt] for column in columns], ".", ",", why)
    if finding:
        file.ledger.note(finding)


def warn_of_cut_numbers(source: Source, lines: pd.Series) -> None:
    """A decimal comma between commas cuts 104,9 in two. Where a column of remarks follows, the row still fits."""
    if source.delimiter != "," or source.layout.kind != "native" or source.is_mark_certain:
        return
    figures = {source.fields[name] for name in source.figures}
    of_words = {*source.other_columns.remarks, source.fields.get("source")}
    columns = sorted(column for column in figures if column + 1 in of_words)
    for line in lines[lines.str.contains(r"\d,\d")].unique() if columns else ():
        cells = source.cells_of(line)
        for column in columns:
            # Four digits are rather the year of a source.
            if re.fullmatch(r"\d+,\d{1,3}", written := ",".join(cells[column : column + 2])):
                message = (
                    f"{source.account.name}: {written} was read as {cells[column]}, with {cells[column + 1]} under "
                    f'"{shown(source.header[column + 1])}". If it is one number, write it without the comma, and '
                    "with a point for decimals. Else put a word before the second."
                )
                source.file.ledger.note(Finding("ambiguous-number", message))
                return


def warn_of_labels(source: Source, figures: pd.DataFrame) -> None:
    """`figures` has the `row`, `heading` and `unit` of each."""
    # The headings and titles of a published layout are known, and it states its units where it has a column for them.
    if source.layout.kind == "published" and "unit" in source.fields:
        return
    headings = [
        scales.Label("heading", source.heading(name), source.heading(name) if name in source.across else "")
        for name in ((*source.layout.numbers, "unit") if source.layout.kind == "mapped" else ())
        if name in source.fields
    ]
    for finding in scales.warnings(source.account.name, [*source.labels, *headings], figures):
        source.file.ledger.note(finding)
