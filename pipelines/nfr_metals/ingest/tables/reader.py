"""The one reader: finds the header of a CSV file or workbook, and gives the cells under it as text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files import text
from nfr_metals.ingest.files.text import UnreadableError
from nfr_metals.ingest.files.workbook import NUMBER, Grid, is_workbook, open_workbook
from nfr_metals.ingest.tables import file_warnings
from nfr_metals.ingest.tables.header import Header, HeaderSearch
from nfr_metals.ingest.tables.layouts import PADDING, Layout, shown
from nfr_metals.ingest.tables.ledger import place
from nfr_metals.ingest.tables.scales import Label
from nfr_metals.ingest.tables.source import CELL_BREAK, File, Source, reading
from nfr_metals.library.vocabulary import squeeze

_BESIDE_THE_FIELDS = pa.schema([("row", pa.int64()), ("defect", pa.string()), ("line", pa.string())])


def _open_text(file: File, search: HeaderSearch) -> tuple[Source, Header]:
    with text.open_text(file.path, file.code_page) as opened:
        sample = opened.read(limits.LINE_BYTES // 4) + text.read_line(opened)
    if "\0" in sample:
        raise UnreadableError(text.BINARY)
    lines = sample.split("\n")
    for by_line, in_two_rows in ((False, False), (True, False), (False, True)):
        # Line by line is the second try: a quotation mark in a title would swallow the header.
        for delimiter in ",;\t|":
            records = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
            rows = (text.split(line, delimiter) for line in lines) if by_line else records
            if header := search.find(rows, in_two_rows):
                return _text_source(file, delimiter, header, lines, header.row if by_line else records.line_num), header
    raise search.refusal(file.name)


def _text_source(file: File, delimiter: str, header: Header, lines: list[str], header_lines: int) -> Source:
    widths = Counter(len(text.split(line, delimiter)) for line in lines[header_lines : header_lines + 50] if line)
    usual = widths.most_common(1)[0][0] if widths else len(header.cells)
    splitter = text.Splitter(
        delimiter,
        width=max(min(usual, len(header.cells)), max(header.fields.values()) + 1),
        header_width=len(header.cells),
        wanted=header.fields,
        needed=max((header.fields[name] for name in header.layout.required), default=0) + 1,
    )

    def blocks() -> Iterator[pa.Table]:
        with reading(file), text.open_text(file.path, file.code_page) as opened:
            for _ in range(header_lines):
                opened.readline()
            yield from splitter.chunks(opened, header.row + 1)

    source = Source(file, header.layout, header.cells, header.row, header.fields, delimiter, file.account(), blocks)
    file_warnings.warn_of_code_page(source)
    return source


def _spread_merged_cells(file: File, grid: Grid, header: Header) -> None:
    """A merged cell holds for each row and column that it covers. An amount would then count several times."""
    names = {column: name for name, column in header.fields.items()}
    faults = []
    for merge in grid.merges:
        value = grid.rows[merge.top][merge.left]
        name = names.get(merge.left, "")
        if merge.top < header.row or not shown(value):
            continue
        # Across, only a number or a year's value can hold for the next column. Anything else is a remark or layout.
        is_number = bool(re.match(r"[+.,]?\d", shown(value))) and not re.search(r"[A-DF-Za-df-z]", value)
        across = range(merge.left, merge.right + 1) if name.isdigit() or is_number else [merge.left]
        rows = range(merge.top, min(merge.bottom + 1, len(grid.rows)))
        covered = [(row, column) for row in rows for column in across if column < len(grid.rows[row])]
        is_amount = name.isdigit() or name in header.layout.amounts
        if is_amount and sum(column in names for _, column in covered) > 1 and re.match(r"[+.,0]*[1-9]", shown(value)):
            remedy = "this amount is merged over several cells; unmerge them, and give each its own amount or none"
            faults.append(Fault(file.name, remedy, merge.top + 1, shown(header.cells[merge.left]), shown(value)))
        for row, column in covered:
            grid.rows[row][column] = value
    if faults:
        raise Refusal(*faults)


def _with_merged_headings(grid: Grid) -> Iterator[list[str]]:
    """The rows, with a heading that is merged down repeated in each row that it covers."""
    for index, row in enumerate(grid.rows):
        cells = list(row)
        for merge in grid.merges:
            if merge.top < index <= merge.bottom and merge.left < len(cells):
                cells[merge.left] = grid.rows[merge.top][merge.left]
        yield cells


def _open_workbook(file: File, search: HeaderSearch, table: str) -> tuple[Source, Header]:
    with open_workbook(file.path) as book:
        if asked := search.layouts[0].sheet:
            if squeeze(asked) not in map(squeeze, book.parts):
                section = search.layouts[0].section
                raise UnreadableError(f'{section} has sheet = "{asked}", and its sheets are {", ".join(book.parts)}')
            table = asked
        named = [name for name in book.parts if squeeze(name) == squeeze(table) and not name.startswith("_")]
        others = [name for name in book.parts if not name.startswith("_")]
        matches = {}
        for in_two_rows in (False, True):
            for name in [file.sheet] if file.sheet else named or others:
                grid = book.grid(name)
                if header := search.find(_with_merged_headings(grid), in_two_rows):
                    matches[name] = (grid, header)
            if matches:
                break
    if not matches:
        raise search.refusal(file.name if file.sheet or not named else place(file.name, named[0]))
    if len(matches) > 1:
        is_download = all(header.layout.kind == "mapped" for _, header in matches.values())
        remedy = f"name the right one {table}" + ", or give it as sheet under [[download]]" * is_download
        raise UnreadableError(f"the sheets {', '.join(matches)} all hold such a table; {remedy}")
    ((sheet, (grid, header)),) = matches.items()
    _spread_merged_cells(file, grid, header)
    file_warnings.warn_of_formats(file, sheet, grid, header)
    body = grid.rows[header.row :]
    columns = {name: pa.array([row[index] for row in body], pa.string()) for name, index in header.fields.items()}
    columns["row"] = pa.array(range(header.row + 1, len(grid.rows) + 1), pa.int64())
    columns["defect"] = pa.repeat("", len(body))
    columns["line"] = pa.array([CELL_BREAK.join(row).replace(NUMBER, "") for row in body], pa.string())
    blocks = [pa.table(columns)]
    account = file.account(sheet)
    source = Source(file, header.layout, header.cells, header.row, header.fields, "", account, blocks.__iter__)
    source.labels += [Label("name of the sheet", sheet), *file_warnings.format_labels(source, grid)]
    return source, header


def open_source(file: File, layouts: Sequence[Layout], table: str, limit_bytes: int = limits.TABLE_BYTES) -> Source:
    with reading(file):
        if file.path.stat().st_size > limit_bytes:
            raise UnreadableError(f"it is larger than the limit of {limit_bytes // limits.MB:,} MB; split it")
        if is_workbook(file.path):
            source, header = _open_workbook(file, HeaderSearch(layouts), file.table or table)
        else:
            source, header = _open_text(file, HeaderSearch(layouts))
    source.account.table = file.table or table
    source.other_columns.enter(source.account, file.ledger)
    file_warnings.account_for_titles(source, header.above)
    return source


def _count_copies(source: Source, rows: pa.Table, so_far: int) -> int:
    """Refuses a flood of rows that are alike, before each of them is validated."""
    copies = so_far + len(rows) - pc.count_distinct(rows["line"]).as_py()
    if copies > limits.COPIED_ROWS:
        repeated = rows.filter(rows["line"].to_pandas().duplicated().to_numpy()).slice(0, 1).to_pylist()[0]
        remedy = (
            f"this row repeats an earlier one, and so do more than the limit of {limits.COPIED_ROWS:,} rows; "
            "delete the copies, and any cells that were filled down below the table"
        )
        written = ", ".join(filter(None, source.cells_of(repeated["line"])))
        raise Refusal(Fault(source.file.name, remedy, repeated["row"], value=written))
    return copies


def collect(source: Source, chunks: Iterable[pa.Table], others: str = "") -> pd.DataFrame:
    """The rows as one frame of trimmed text. `others` is the reason for the rows that `chunks` dropped without one."""
    schema = pa.schema([*((name, pa.string()) for name in source.fields), *_BESIDE_THE_FIELDS])
    kept, count, copies = [schema.empty_table()], 0, 0
    for chunk in chunks:
        cells = {name: pc.utf8_trim(chunk[name], PADDING) for name in source.fields}
        kept.append(pa.table(cells | {name: chunk[name] for name in _BESIDE_THE_FIELDS.names}, schema))
        count += len(chunk) * max(len(source.across), 1)
        if count > limits.TABLE_ROWS:
            raise Refusal(Fault(source.file.name, f"it has more than the limit of {limits.TABLE_ROWS:,} rows"))
        copies = _count_copies(source, chunk, copies)
    rows = pa.concat_tables(kept)
    if others:
        source.account.skip_others(rows["row"], others)
    return rows.to_pandas()


def unpivot(source: Source, cells: pd.DataFrame, into: str = "amount") -> pd.DataFrame:
    """A row for each figure, where a row of the file has several. `heading` is that of the figure's column."""
    if not source.across:
        return cells
    others = [name for name in cells.columns if name not in source.across]
    figures = cells.melt(others, list(source.across), "heading", into).astype({"heading": "str", into: "str"})
    for name in sorted({name for values in source.across.values() for name in values}):
        by_field = {field: values[name] for field, values in source.across.items() if name in values}
        figures[name] = figures["heading"].map(by_field).astype("str").fillna(figures.get(name, ""))
    headings = {field: source.heading(field) for field in source.across}
    return figures.assign(heading=figures["heading"].map(headings).astype("str"))
