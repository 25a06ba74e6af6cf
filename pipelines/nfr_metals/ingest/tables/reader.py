"""The one reader: finds the header of a CSV file or workbook, and gives the cells under it as text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.files import text
from nfr_metals.ingest.files.text import UnreadableError
from nfr_metals.ingest.files.workbook import NUMBER, cell_text, is_workbook, open_workbook
from nfr_metals.library.vocabulary import squeeze
from nfr_metals.schemas.inputs import Table

PADDING = " \t\n\r\u00a0\u202f\u2009\u200b\ufeff\x1a"
_YEAR_HEADING = re.compile(rf"{NUMBER}?[XY]?((?:19|20)\d\d)(?:[.,]0+)?\s*(?:\*+|\(?[a-z]\)?|[¹²³]\)?)?")


@dataclass(frozen=True)
class File:
    path: Path
    name: str
    """As messages show it."""
    decimal: str | None = None
    code_page: str = "cp1252"


@dataclass(frozen=True)
class Layout:
    """The headings by which a kind of file is known: for each field, its spellings, separated by |."""

    name: str
    required: dict[str, str]
    optional: dict[str, str] = field(default_factory=dict)
    years_across: bool = False

    def match(self, header: Sequence[str]) -> dict[str, list[int]]:
        # Newer TRI files number their headings, and WebDab's header is a comment.
        headings = [squeeze(re.sub(r"^\d+\.\s|^#\s*format:", "", cell, flags=re.IGNORECASE)) for cell in header]
        found: dict[str, list[int]] = {}
        for name, spellings in (self.required | self.optional).items():
            for spelling in map(squeeze, spellings.split("|")):
                if spelling in headings:
                    found.setdefault(name, [index for index, cell in enumerate(headings) if cell == spelling])
        for index, cell in enumerate(header if self.years_across else ()):
            if year := _YEAR_HEADING.fullmatch(cell.strip(PADDING)):
                found.setdefault(year[1], []).append(index)
        return found

    def missing(self, found: dict[str, list[int]]) -> list[str]:
        lacks_years = self.years_across and not any(name.isdigit() for name in found)
        return [name for name in self.required if name not in found] + ["years"] * lacks_years


def layouts_of(table: Table) -> list[Layout]:
    spellings = {column: "|".join((column.name, *column.aliases)) for column in table.columns}
    required = {column.name: names for column, names in spellings.items() if not column.optional}
    optional = {column.name: names for column, names in spellings.items() if column.optional}
    across = {name: names for name, names in required.items() if name not in ("year", table.across)}
    wide = Layout(f"{table.name} with a column for each year", across, optional, years_across=True)
    return [Layout(table.name, required, optional), *[wide] * bool(table.across)]


@dataclass
class Source:
    file: File
    layout: Layout
    header: list[str]
    fields: dict[str, int]
    delimiter: str
    chunks: Callable[[], Iterator[pa.Table]]
    """The fields as text, with `row` as a spreadsheet numbers it and `defect` for a row that is not whole."""

    @property
    def years(self) -> list[str]:
        return [name for name in self.fields if name.isdigit()]


@contextmanager
def reading(file: File) -> Iterator[None]:
    try:
        yield
    except (UnreadableError, csv.Error, UnicodeError) as error:
        raise Refusal(Fault(file.name, str(error))) from error
    except OSError as error:
        raise Refusal(Fault(file.name, f"it cannot be read ({error.strerror}); close it in other programs")) from error


class _Search:
    """Looks for a header, and remembers the nearest miss for the refusal."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.layouts = layouts
        self.nearest: tuple[tuple[int, int], int, list[str], list[str]] = ((0, 0), 1, [], [])

    def find(self, rows: Iterable[list[str]]) -> tuple[int, list[str], Layout, dict[str, int]] | None:
        for number, cells in enumerate(islice(rows, limits.HEADER_ROWS), 1):
            if len(cells) > limits.COLUMNS:
                raise UnreadableError(f"row {number} has more than the limit of {limits.COLUMNS:,} columns")
            header = [cell[:200] for cell in cells]
            named = [cell.strip(PADDING + NUMBER) for cell in header if cell.strip(PADDING)]
            for layout in self.layouts if named else ():
                found = layout.match(header)
                if not (missing := layout.missing(found)):
                    if twice := [name for name, places in found.items() if len(places) > 1]:
                        raise UnreadableError(f"row {number} has the column {twice[0]} twice; remove or rename one")
                    return number, header, layout, {name: places[0] for name, places in found.items()}
                score = (sum(name in found for name in layout.required), len(named))
                if score > self.nearest[0]:
                    self.nearest = (score, number, named, missing)
        return None

    def refusal(self, file: File) -> Refusal:
        _, row, named, missing = self.nearest
        known = "; or ".join(f"{layout.name} ({', '.join(layout.required)})" for layout in self.layouts)
        if not named:
            return Refusal(Fault(file.name, f"it is empty; give it a header or remove it. Known layouts: {known}"))
        lacks = ", ".join(
            name + (f' (is "{guess}" meant?)' if (guess := nearest(name, named, 0.7)) else "") for name in missing
        )
        columns = ", ".join(named)[:600]
        return Refusal(Fault(file.name, f"the header lacks {lacks}. Columns found: {columns}. Known: {known}", row))


def _open_text(file: File, search: _Search) -> Source:
    with text.open_text(file.path, file.code_page) as opened:
        sample = opened.read(limits.LINE_BYTES // 4)
    if "\0" in sample:
        raise UnreadableError("it holds binary data; save it as CSV or xlsx")
    lines = sample.split("\n")
    for by_line in (False, True):
        # Line by line is the second try: a quotation mark in a title would swallow the header.
        for delimiter in ",;\t|":
            records = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
            if found := search.find((text.split(line, delimiter) for line in lines) if by_line else records):
                return _text_source(file, delimiter, lines, found[0] if by_line else records.line_num, found)
    raise search.refusal(file)


def _text_source(
    file: File, delimiter: str, lines: list[str], skip: int, found: tuple[int, list[str], Layout, dict[str, int]]
) -> Source:
    row, header, layout, fields = found
    widths = Counter(len(text.split(line, delimiter)) for line in lines[skip : skip + 50] if line)
    usual = widths.most_common(1)[0][0] if widths else len(header)
    width = max(min(usual, len(header)), max(fields.values()) + 1)
    needed = max(fields[name] for name in layout.required) + 1

    def chunks() -> Iterator[pa.Table]:
        with reading(file), text.open_text(file.path, file.code_page) as opened:
            for _ in range(skip):
                opened.readline()
            yield from text.Splitter(delimiter, width, len(header), fields, needed).chunks(opened, row + 1)

    return Source(file, layout, header, fields, delimiter, chunks)


def _open_workbook(file: File, search: _Search, table: str) -> Source:
    with open_workbook(file.path) as book:
        matches = {}
        for name in [name for name in book.parts if squeeze(name) == squeeze(table)] or book.parts:
            cells = book.cells(name)
            if found := search.find([cell_text(cell) for cell in row] for row in cells):
                matches[name] = (cells, found)
    if not matches:
        raise search.refusal(file)
    if len(matches) > 1:
        raise UnreadableError(f"the sheets {', '.join(matches)} all hold such a table; name the right one {table}")
    ((cells, (row, header, layout, fields)),) = matches.values()
    body = cells[row:]
    columns = {
        name: pa.array([cell_text(line[index]) if index < len(line) else "" for line in body], pa.string())
        for name, index in fields.items()
    }
    rows = pa.array(range(row + 1, len(cells) + 1), pa.int64())
    chunk = pa.table(columns | {"row": rows, "defect": pa.repeat("", len(body))})
    return Source(file, layout, header, fields, "", lambda: iter([chunk]))


def open_source(file: File, layouts: Sequence[Layout], table: str, limit_bytes: int = limits.TABLE_BYTES) -> Source:
    with reading(file):
        if file.path.stat().st_size > limit_bytes:
            raise UnreadableError(f"it is larger than the limit of {limit_bytes // limits.MB:,} MB; split it")
        if is_workbook(file.path):
            return _open_workbook(file, _Search(layouts), table)
        return _open_text(file, _Search(layouts))


def collect(source: Source, chunks: Iterable[pa.Table]) -> pd.DataFrame:
    """The rows as one frame of trimmed text, without empty rows and repeats of the header."""
    kept, count = [], 0
    for chunk in chunks:
        cells = {name: pc.utf8_trim(chunk[name], PADDING) for name in source.fields}
        first, second = list(source.fields)[:2]
        wanted = pc.or_(*(pc.not_equal(cells[n], source.header[source.fields[n]].strip()) for n in (first, second)))
        filled = pc.equal(chunk["defect"], text.EXTRA_CELLS)
        for column in cells.values():
            filled = pc.or_(filled, pc.not_equal(column, ""))
        kept.append(pa.table(cells | {"row": chunk["row"], "defect": chunk["defect"]}).filter(pc.and_(wanted, filled)))
        count += len(kept[-1]) * max(len(source.years), 1)
        if count > limits.TABLE_ROWS:
            raise Refusal(Fault(source.file.name, f"it has more than the limit of {limits.TABLE_ROWS:,} rows"))
    schema = pa.schema([*((name, pa.string()) for name in source.fields), ("row", pa.int64()), ("defect", pa.string())])
    return (pa.concat_tables(kept) if kept else schema.empty_table()).to_pandas()


def unpivot(source: Source, cells: pd.DataFrame, into: str = "amount") -> pd.DataFrame:
    """A row for each year's column."""
    if not source.years:
        return cells
    others = [name for name in cells.columns if name not in source.years]
    return cells.melt(others, source.years, "year", into).astype({"year": "str", into: "str"})
