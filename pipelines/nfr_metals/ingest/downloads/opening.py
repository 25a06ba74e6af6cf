"""Telling which mapping or built-in layout each file of a table has, and the refusals where it has none."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field, replace

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.downloads.proposal import proposal
from nfr_metals.ingest.files.workbook import open_workbook
from nfr_metals.ingest.tables.header import IN_TWO_ROWS, NoHeader, its_columns
from nfr_metals.ingest.tables.layouts import Layout, is_year_heading, shown
from nfr_metals.ingest.tables.reader import open_source
from nfr_metals.ingest.tables.source import File, Source, reading
from nfr_metals.library.vocabulary import squeeze
from nfr_metals.schemas.downloads import MAPPED_TABLES, TO_FILL_IN


@dataclass(frozen=True)
class Opened:
    source: Source
    mapping: FileMapping | None


@dataclass(frozen=True)
class _Miss:
    """A file that lacks a column of a mapping."""

    file: File
    mapping: FileMapping
    row: int
    cells: list[str]
    may_have_a_second_row: bool = False

    @property
    def has_most_headings(self) -> bool:
        wanted = {squeeze(heading) for _, heading in self.mapping.named.values()}
        return 2 * len(wanted & set(map(squeeze, self.cells))) > len(wanted)

    def _lacking(self) -> Iterator[str]:
        wide = [one for one in self.mapping.layouts if one.years_across and any(map(is_year_heading, self.cells))]
        layout = next(iter(wide), None) or next(one for one in self.mapping.layouts if not one.years_across)
        for name in layout.missing(layout.match(self.cells)):
            key, heading = self.mapping.named.get(name, (None, name))
            guess = nearest(heading, filter(None, self.cells))
            meant = f' (is "{guess}" meant?)' if guess else ""
            if key:
                yield f'has {key} = "{heading}", and the file has no such column{meant}'
            elif name == self.mapping.amount:
                yield f"lacks {name}{meant}; map it in columns or in amounts"
            else:
                other_way = 'set unit = "kg" or the like' if name == "unit" else "give it in values"
                yield f"lacks {name}{meant}; map it in columns, or {other_way}"

    def fault(self) -> Fault:
        if not any(self.cells):
            return Fault(self.file.name, "it is empty; download it again, or remove it")
        sentences = [f"{self.mapping.section} {'; it also '.join(self._lacking()) or 'does not fit its header'}"]
        sentences += [*[IN_TWO_ROWS] * self.may_have_a_second_row, its_columns(self.cells)]
        return Fault(self.file.name, ". ".join(sentences), self.row)


def _miss(file: File, mapping: FileMapping, refusal: NoHeader) -> _Miss:
    header = refusal.nearest
    return _Miss(file, mapping, header.row, header.cells, header.may_have_a_second_row)


def _set_other_sheets_aside(file: File) -> None:
    with reading(file), open_workbook(file.path) as book:
        for sheet in [name for name in book.parts if (file.name, name) not in file.ledger.accounts]:
            file.account(sheet).set_aside("not the sheet that [[download]] names")


@dataclass
class Opener:
    """A file is read by every download that names it and fits it. Else `[register]` or a built-in layout must fit."""

    table: str
    built_in: Sequence[Layout]
    downloads_of: Callable[[File], list[FileMapping]]
    register: FileMapping | None = None
    listed: Container[str] = ()
    """The plants' ids, in lower case."""
    _misses: list[_Miss] = field(default_factory=list)

    def open(self, files: Sequence[File], faults: list[Fault]) -> list[Opened]:
        opened: list[Opened] = []
        for file in files:
            try:
                opened += self._open_file(file)
            except Refusal as refusal:
                faults += refusal.faults
        # A mapping that misses its file must not pass unseen because the file happens to fit something else.
        fitting = {one.mapping.section for one in opened if one.mapping}
        faults += [miss.fault() for miss in self._misses if miss.mapping.section not in fitting]
        if self.register and self.register.section not in fitting and not faults:
            faults += _faults_of_idle_register(self.register, opened)
        return opened

    def _open(self, file: File, mapping: FileMapping | None, others: Sequence[Layout] = ()) -> Opened:
        limit_bytes = limits.EXPORT_BYTES if self.table == "releases" else limits.TABLE_BYTES
        source = open_source(file, [*(mapping.layouts if mapping else ()), *others], self.table, limit_bytes)
        if mapping is None or source.layout.kind != "mapped":
            return Opened(source, None)
        source.file = replace(file, decimal=mapping.settings.decimal or file.decimal)
        return Opened(source, mapping)

    def _open_file(self, file: File) -> list[Opened]:
        opened: list[Opened] = []
        misses: list[_Miss] = []
        for mapping in self.downloads_of(file):
            # Each mapping answers for all the rows of its sheet, so a further one has its own line in the ledger.
            is_further = any(one.mapping and one.mapping.sheet == mapping.sheet for one in opened)
            own = replace(file, name=f"{file.name} by {mapping.section}") if is_further else file
            try:
                opened.append(self._open(own, mapping))
            except NoHeader as refusal:
                misses.append(_miss(file, mapping, refusal))
        self._misses += misses
        if any(one.source.layout.sheet and not one.source.delimiter for one in opened):
            _set_other_sheets_aside(file)
        # A file of releases has the columns of a list of plants too.
        is_only_a_list = opened and all(one.mapping and one.mapping.lists_plants for one in opened)
        if is_only_a_list and (near := [miss.fault() for miss in misses if miss.has_most_headings]):
            raise Refusal(*near)
        return opened or [self._open_without_download(file, misses)]

    def _open_without_download(self, file: File, misses: list[_Miss]) -> Opened:
        try:
            return self._open(file, self.register, self.built_in)
        except NoHeader as refusal:
            if not refusal.nearest.headings or self.table not in MAPPED_TABLES or file.sheet:
                raise
            if misses := misses or ([_miss(file, self.register, refusal)] if self.register else []):
                raise Refusal(*(miss.fault() for miss in misses)) from None
            (fault,) = refusal.faults
            name = file.name if file.table else f"{self.table}/{file.name}"
            lines = tuple(proposal(name, self.table, refusal.nearest, self.listed))
            advice = "To read a download as it is, add this mapping to inventory.toml"
            advice += ", or all its keys but files under [register]" * (self.table == "releases")
            advice += " (plants takes it with --settings)" * (not file.table)
            advice += f', and replace each "{TO_FILL_IN}"' * any(f'"{TO_FILL_IN}"' in line for line in lines)
            raise Refusal(replace(fault, remedy=f"{fault.remedy}. {advice}:", example=lines)) from None


def _faults_of_idle_register(register: FileMapping, opened: Sequence[Opened]) -> Iterator[Fault]:
    """`[register]` fits no file. That is a fault for a file that it may have been meant for, and else a warning."""
    for source in (one.source for one in opened):
        miss = _Miss(source.file, register, source.header_row, list(map(shown, source.header)))
        if source.layout.kind == "native" or (source.layout.kind == "published" and miss.has_most_headings):
            yield miss.fault()
        else:
            source.file.ledger.warn(
                f"{source.account.name}: it was read as the {source.layout.name}, and [register] fits no file. "
                "Add the register's file, or remove the mapping."
            )
