"""Reading the project's own tables from their files."""

from collections.abc import Container
from dataclasses import dataclass, field

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.tables.layouts import layouts_of
from nfr_metals.ingest.tables.reader import collect, open_source, unpivot
from nfr_metals.ingest.tables.records import Part, Records
from nfr_metals.ingest.tables.source import File
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.input_table import NUMBER_KINDS, Table


@dataclass
class Log:
    """What reading a table brought up."""

    faults: list[Fault] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def _read_part(table: Table, file: File) -> Part:
    source = open_source(file, layouts_of(table), table.name)
    cells = unpivot(source, collect(source, source.chunks()), table.across)
    figures = [cells[column.name] for column in table.columns if column.kind in NUMBER_KINDS and column.name in cells]
    return Part(source, cells, numbers.decimal_mark(numbers.evidence(figures), source.delimiter, file.decimal))


def read_table(table: Table, files: list[File], log: Log, listed: Container[str] = ()) -> Records:
    """`listed` has the plants' ids, in lower case."""
    parts = []
    for file in files:
        try:
            parts.append(_read_part(table, file))
        except Refusal as refusal:
            log.faults += refusal.faults
    return Records(table, *parts, listed=listed)
