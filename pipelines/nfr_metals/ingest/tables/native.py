"""Reading a table from its files: the compiler's own, and statistics that a download maps."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.downloads.mapping import mappings_of
from nfr_metals.ingest.downloads.opening import Opened, Opener
from nfr_metals.ingest.downloads.statistics import statistic
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.tables.layouts import layouts_of
from nfr_metals.ingest.tables.reader import collect, unpivot
from nfr_metals.ingest.tables.records import Part, Records
from nfr_metals.ingest.tables.sample import faults_of_a_sample
from nfr_metals.ingest.tables.source import File
from nfr_metals.schemas.downloads import Download
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.input_table import Table


@dataclass
class Log:
    """What reading a table brought up."""

    faults: list[Fault] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def _read_part(table: Table, opened: Opened, log: Log, listed: Collection[str]) -> Part:
    source = opened.source
    if opened.mapping:
        return Part(source, statistic(source, opened.mapping, log.faults, listed))
    cells = collect(source, source.chunks())
    source.decide_mark(numbers.evidence(cells[name] for name in source.figures))
    return Part(source, unpivot(source, cells, table.across))


def read_table(
    table: Table, files: list[File], log: Log, listed: Collection[str] = (), downloads: Sequence[Download] = ()
) -> Records:
    """`listed` has the plants' ids, in lower case."""
    opener = Opener(table.name, layouts_of(table), lambda file: mappings_of(file.name, downloads), listed=listed)
    parts = []
    for opened in opener.open(files, log.faults):
        try:
            parts.append(_read_part(table, opened, log, listed))
        except Refusal as refusal:
            log.faults += refusal.faults
    if faults := faults_of_a_sample(table, parts, listed):
        log.faults += faults
        parts = []
    return Records(table, *parts, listed=listed)
