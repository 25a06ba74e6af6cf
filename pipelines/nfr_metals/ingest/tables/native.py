"""Reading the project's own tables from their files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import pandas as pd

from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.text import looks_misread
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables.reader import PADDING, File, Source, collect, layouts_of, open_source, unpivot
from nfr_metals.ingest.tables.records import NUMBER_KINDS, Records
from nfr_metals.library.vocabulary import squeeze
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import Table


@dataclass
class Log:
    """What reading a table brought up."""

    faults: list[Fault] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def doubts(source: Source) -> Iterator[Finding]:
    """A code page that looks wrong, and columns that look misspelt."""
    if source.delimiter and source.file.code_page == "cp1252" and looks_misread(source.file.path):
        message = f"{source.file.name} is neither Unicode nor Windows-1252. Save it as UTF-8, or set encoding."
        yield Finding("ignored-input", message)
    absent = [name for name in source.layout.optional if name not in source.fields]
    for index, cell in enumerate(source.header):
        heading = cell.strip(PADDING + NUMBER)
        if not heading or index in source.fields.values():
            continue
        word = squeeze(heading)
        guess = nearest(heading, absent, 0.75) or next(
            (name for name in absent if len(word) > 3 and (squeeze(name) in word or squeeze(name).startswith(word))),
            None,
        )
        if source.years and (year := re.search(r"(19|20)\d\d", heading)):
            guess = year[0]
        if guess:
            message = f'{source.file.name}: the column "{heading}" was not read. If it is {guess}, give it that name.'
            yield Finding("ignored-input", message)


def labelled(source: Source, cells: pd.DataFrame, mark: str | None) -> pd.DataFrame:
    return cells.assign(file=source.file.name, mark=mark or "", **({"wide": "yes"} if source.years else {}))


def to_records(table: Table, parts: list[pd.DataFrame]) -> Records:
    empty = pd.DataFrame({"row": pd.Series(dtype="int64")})
    return Records(table, pd.concat(parts) if parts else empty)


def read_table(table: Table, files: list[File], log: Log) -> Records:
    parts = []
    for file in files:
        try:
            source = open_source(file, layouts_of(table), table.name)
            cells = collect(source, source.chunks())
        except Refusal as refusal:
            log.faults += refusal.faults
            continue
        log.findings += doubts(source)
        # In the file's own order of columns, since a footnote is known by its first cell.
        cells = unpivot(
            source, cells[[*sorted(source.fields, key=source.fields.__getitem__), "row", "defect"]], table.across
        )
        figures = [cells[c.name] for c in table.columns if c.kind in NUMBER_KINDS and c.name in cells]
        commas = source.delimiter != "," or any(column.str.contains(",", regex=False).any() for column in figures)
        mark = numbers.decimal_mark(numbers.evidence(figures if commas else []), source.delimiter, file.decimal)
        parts.append(labelled(source, cells, mark))
    return to_records(table, parts)
