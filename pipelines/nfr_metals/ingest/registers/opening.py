"""Telling which register each file is from."""

from collections.abc import Callable, Container, Iterator, Sequence

from nfr_metals.faults import Fault
from nfr_metals.ingest.downloads.mapping import FileMapping, register_mapping
from nfr_metals.ingest.downloads.opening import Opener
from nfr_metals.ingest.registers import eea, finland, mapped, native, tri
from nfr_metals.ingest.registers.register import Register
from nfr_metals.ingest.tables.source import File, Source
from nfr_metals.schemas.downloads import RegisterMapping

BUILT_IN = [native.REGISTER, finland.RELEASES, tri.REGISTER, eea.LONG, eea.WIDE, finland.PLANTS]


def open_registers(
    files: Sequence[File],
    downloads_of: Callable[[File], list[FileMapping]],
    register: RegisterMapping | None,
    faults: list[Fault],
    listed: Container[str] = (),
) -> Iterator[tuple[Source, Register]]:
    opener = Opener("releases", [one.layout for one in BUILT_IN], downloads_of, register_mapping(register), listed)
    for opened in opener.open(files, faults):
        layout = opened.source.layout
        if opened.mapping:
            yield opened.source, mapped.register(layout, opened.mapping)
        else:
            yield opened.source, next(one for one in BUILT_IN if one.layout is layout)
