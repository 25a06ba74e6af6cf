"""Telling which register a file is from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.registers import eea, finland, mapped, native, tri
from nfr_metals.ingest.registers.register import Register
from nfr_metals.ingest.tables.layouts import Layout, NoHeader, shown
from nfr_metals.ingest.tables.reader import open_source
from nfr_metals.ingest.tables.source import File, Source
from nfr_metals.schemas.settings import RegisterMapping

BUILT_IN = [native.REGISTER, finland.RELEASES, tri.REGISTER, eea.LONG, eea.WIDE, finland.PLANTS]


def its_columns(headings: Sequence[str]) -> str:
    return f"The file's columns are: {', '.join(filter(None, map(shown, headings)))[:1500]}"


def _lacking(layout: Layout, mapping: RegisterMapping, headings: Sequence[str]) -> Iterator[str]:
    for name in layout.missing(layout.match(headings)):
        guess = nearest(mapping.columns.get(name, name), headings)
        meant = f' (is "{guess}" meant?)' if guess else ""
        if name in mapping.columns:
            yield f'has {name} = "{mapping.columns[name]}", and the file has no such column{meant}'
        else:
            yield f"lacks {name}{meant}" + '; map it, or set unit = "kg" or the like' * (name == "unit")


def wrong_mapping(file: File, mapping: RegisterMapping, row: int, headings: Sequence[str]) -> Fault:
    layouts = [register.layout for register in mapped.registers(mapping)]
    is_wide = any(name.isdigit() for name in layouts[-1].match(headings))
    lacking = "; it also ".join(_lacking(layouts[-1 if is_wide else 0], mapping, headings))
    return Fault(file.name, f"columns under [register] {lacking}. {its_columns(headings)}", row)


def open_register(file: File, mapping: RegisterMapping | None) -> tuple[Source, Register]:
    own = mapped.registers(mapping)
    registers = [*own, *BUILT_IN]
    try:
        source = open_source(file, [register.layout for register in registers], "releases", limits.EXPORT_BYTES)
    except NoHeader as refusal:
        if not refusal.headings:
            raise
        if mapping and own:
            raise Refusal(wrong_mapping(file, mapping, refusal.row, refusal.headings)) from None
        hint = "For any other register, name its columns under [register] in inventory.toml (plants takes --settings)"
        raise Refusal(*(replace(fault, remedy=f"{fault.remedy}. {hint}") for fault in refusal.faults)) from None
    return source, next(register for register in registers if register.layout is source.layout)
