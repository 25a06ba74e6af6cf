"""Decoding, and splitting delimited text into cells in blocks, so that a continent's export fits in memory."""

import codecs
import csv
import io
import itertools
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from nfr_metals import limits
from nfr_metals.ingest.files import code_pages

_BLOCK_CHARACTERS = 16 * limits.MB
_LINES_IN_A_CELL = 200
csv.field_size_limit(4 * limits.LINE_BYTES)

EXTRA_CELLS = "the row has more cells than the header; put quotes around a value that holds the separator"
OPEN_QUOTE = "a quotation mark is not closed; close or remove it"
SHORT_ROW = "the row ends early; the file may be cut off, so download it again"
LONG_LINE = f"a line is longer than the limit of {limits.LINE_BYTES // limits.MB} MB; expected a table"
BINARY = "it holds binary data; save it as CSV or xlsx"


class UnreadableError(Exception):
    """The file as a whole cannot be read."""


@cache
def _fallback(code_page: str) -> str:
    """An error handler that reads what is not UTF-8 in the code page."""

    def handler(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeDecodeError)
        return error.object[error.start : error.end].decode(code_page, "replace"), error.end

    codecs.register_error(f"nfr-metals-{code_page}", handler)
    return f"nfr-metals-{code_page}"


def open_text(path: Path, code_page: str | None = None) -> io.TextIOWrapper:
    """`code_page` holds for the whole of a file that is not Unicode."""
    with path.open("rb") as file:
        start = file.read(400)
    for encoding, marks in (
        ("utf-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
        ("utf-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
    ):
        if start.startswith(marks):
            return path.open(encoding=encoding, errors="replace")
    if start.count(0) > len(start) / 4:
        order = "le" if start[1::2].count(0) > start[::2].count(0) else "be"
        return path.open(encoding=f"utf-16-{order}", errors="replace")
    if code_page and not code_pages.is_utf8(path):
        return path.open(encoding=code_page, errors="replace")
    return path.open(encoding="utf-8-sig", errors=_fallback(code_page or code_pages.WESTERN))


def read_line(file: io.TextIOWrapper) -> str:
    """The rest of the current line."""
    line = file.readline(limits.LINE_BYTES + 1)
    if len(line) > limits.LINE_BYTES:
        raise UnreadableError(LONG_LINE)
    return line


def split(line: str, delimiter: str, strict: bool = False) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=strict), [])


def _closes(line: str, delimiter: str) -> bool:
    """Whether every quoted cell of the line ends in it."""
    return "\n" not in "".join(split(line + "\n", delimiter)[-1:])[-1:]


def _lines(block: bytes, lengths: np.ndarray) -> pa.Array:
    """The block's lines as an Arrow array, made without a copy of the bytes."""
    offsets = np.concatenate(([0], np.cumsum(lengths))).astype(np.int32)
    return pa.StringArray.from_buffers(len(lengths), pa.py_buffer(offsets), pa.py_buffer(block))


class Splitter:
    """Arrow splits the regular lines. Ragged and oddly quoted ones are split singly, so none swallows another."""

    def __init__(self, delimiter: str, width: int, header_width: int, wanted: dict[str, int], needed: int) -> None:
        self.delimiter, self.width, self.header_width = delimiter, width, header_width
        self.wanted, self.needed = wanted, needed

    def chunks(self, file: io.TextIOWrapper, first_row: int) -> Iterator[pa.Table]:
        rest = b""
        while True:
            text = file.read(_BLOCK_CHARACTERS)
            if text and not text.endswith("\n"):
                tail = read_line(file)
                text += tail if tail.endswith("\n") else tail + "\n"
            block = rest + text.encode()
            if not block:
                return
            if b"\0" in block:
                raise UnreadableError(BINARY)
            table, count, rest = self._block(block, first_row, last=not text)
            first_row += count
            if first_row > limits.EXPORT_ROWS:
                raise UnreadableError(f"it has more than the limit of {limits.EXPORT_ROWS:,} rows; split it")
            yield table

    def _block(self, block: bytes, first_row: int, last: bool) -> tuple[pa.Table, int, bytes]:
        data = np.frombuffer(block, np.uint8)
        ends = np.flatnonzero(data == ord("\n")) + 1
        starts = np.concatenate(([0], ends[:-1]))
        if (ends - starts).max() > limits.LINE_BYTES + 1:
            raise UnreadableError(LONG_LINE)
        quotes = np.flatnonzero(data == ord('"'))
        odd = np.diff(np.searchsorted(quotes, ends), prepend=0) % 2 == 1
        padded = np.searchsorted(ends, quotes[data[quotes - 1] == ord(" ")], side="right")
        odd_lines = np.flatnonzero(odd).tolist()
        following = dict(itertools.pairwise(odd_lines))

        def lines(first: int, final: int) -> str:
            return block[starts[first] : ends[final] - 1].decode()

        count = len(ends)
        singly: dict[int, str] = {}
        continued = np.zeros(count, bool)
        for line in sorted({*odd_lines, *padded.tolist()}):
            if continued[line]:
                continue
            final = line
            if odd[line] and not _closes(lines(line, line), self.delimiter):
                if line not in following and not last and count - line < _LINES_IN_A_CELL:
                    count = line
                    break
                closing = following.get(line, line)
                if closing - line < _LINES_IN_A_CELL and self._is_one_row(lines(line, closing)):
                    final = closing
            singly[line] = lines(line, final)
            continued[line + 1 : final + 1] = True

        rows = first_row + np.cumsum(~continued[:count]) - 1
        regular = ~continued[:count] & (ends - starts > 1)[:count]
        regular[list(singly)] = False
        cuts = np.flatnonzero(np.diff(regular, prepend=False, append=False)).reshape(-1, 2)
        joined = b"".join(block[starts[first] : ends[after - 1]] for first, after in cuts)
        table, ragged = self._regular(joined)
        numbers = np.flatnonzero(regular)
        if table is None or len(table) + len(ragged) != len(numbers):
            table, ragged = self._by_line({}), list(range(len(numbers)))
        else:
            table = table.append_column("row", pa.array(rows[np.delete(numbers, ragged)], pa.int64()))
            table = table.append_column("defect", pa.repeat("", len(table)))
            whole = _lines(joined, (ends - starts)[numbers])
            table = table.append_column(
                "line", whole.take(np.delete(np.arange(len(whole)), ragged)) if ragged else whole
            )
        singly |= {line: lines(line, line) for line in numbers[ragged].tolist()}
        if singly:
            table = pa.concat_tables([table, self._by_line({int(rows[line]): singly[line] for line in singly})])
            table = table.sort_by("row")
        return table, int((~continued[:count]).sum()), block[starts[count] :] if count < len(ends) else b""

    def _is_one_row(self, text: str) -> bool:
        if all(line.count(self.delimiter) == self.width - 1 for line in text.split("\n")):
            return False
        try:
            return len(split(text, self.delimiter, strict=True)) <= self.header_width
        except csv.Error:
            return False

    def _regular(self, block: bytes) -> tuple[pa.Table | None, list[int]]:
        ragged: list[int] = []

        def note(row: pyarrow.csv.InvalidRow) -> str:
            ragged.append(row.number - 1)
            return "skip"

        columns = sorted({str(index) for index in self.wanted.values()})
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(block),
                pyarrow.csv.ReadOptions(
                    column_names=[str(index) for index in range(self.width)],
                    use_threads=False,
                    block_size=len(block) + 1,
                ),
                pyarrow.csv.ParseOptions(delimiter=self.delimiter, invalid_row_handler=note),
                pyarrow.csv.ConvertOptions(
                    include_columns=columns, column_types=dict.fromkeys(columns, pa.string()), check_utf8=False
                ),
            )
        except pa.ArrowException:
            return None, []
        return pa.table({name: table[str(index)] for name, index in self.wanted.items()}), ragged

    def _by_line(self, lines: dict[int, str]) -> pa.Table:
        cells = [split(line, self.delimiter) for line in lines.values()]
        columns = {
            name: pa.array([row[index] if index < len(row) else "" for row in cells], pa.string())
            for name, index in self.wanted.items()
        }
        defects = [self._defect(line, row) for line, row in zip(lines.values(), cells, strict=True)]
        columns["row"] = pa.array(lines, pa.int64())
        columns["defect"] = pa.array(defects, pa.string())
        columns["line"] = pa.array(lines.values(), pa.string())
        return pa.table(columns)

    def _defect(self, line: str, cells: list[str]) -> str:
        if '"' in line and not _closes(line, self.delimiter):
            return OPEN_QUOTE
        if len(cells) > self.header_width:
            # An unquoted 1,5 pushes every later cell one place to the right, also where the last one is empty.
            torn = self.delimiter == "," and any(
                cells[index].isdigit() and cells[index + 1][:1].isdigit() and cells[index + 1].strip(" %").isdigit()
                for name, index in self.wanted.items()
                if not name.isdigit() and self.wanted.get("year") not in (index, index + 1)
            )
            if torn or "".join(cells[self.header_width :]).strip():
                return EXTRA_CELLS
        return SHORT_ROW if len(cells) < self.needed else ""
