"""What the reader passes over on its way to the rows: titles, formats, and perhaps the code page."""

import re
from collections.abc import Iterator

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files import code_pages
from nfr_metals.ingest.files.workbook import Grid
from nfr_metals.ingest.tables.cells import is_known_name
from nfr_metals.ingest.tables.header import Header
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.scales import Label
from nfr_metals.ingest.tables.source import FULL_ROW, File, Source
from nfr_metals.library.editions import find_category
from nfr_metals.schemas.findings import Finding


def account_for_titles(source: Source, above: list[list[str]]) -> None:
    """A row of data may have been sorted above the header, or stand under a first header that is misspelt."""
    faults = []
    for row, line in enumerate(above, 1):
        cells = [shown(cell) for cell in line]
        if any(cells):
            source.account.skip([row], "above the header")
            source.labels.append(Label("title", ", ".join(dict.fromkeys(filter(None, cells)))))
        if sum(map(bool, cells)) < FULL_ROW or source.layout.kind == "published":
            continue
        named = {name: cells[column] for name, column in source.fields.items() if column < len(cells)}
        has_year = bool(re.fullmatch(r"(19|20)\d\d", named.pop("year", "")))
        has_code = bool(find_category(named.pop("nfr", "")))
        figures = [cell for name, cell in named.items() if name in source.layout.numbers or name.isdigit()]
        has_number = any(re.fullmatch(r"\d[\d.,' ]*%?", cell) for cell in figures)
        written = ", ".join(filter(None, cells))
        if has_year + has_code + has_number > 1:
            remedy = f"this row of data stands above the header in row {source.header_row}; move it under the header"
            faults.append(Fault(source.file.name, remedy, row, value=written))
        elif has_year or has_code or has_number:
            message = f'{source.account.name}: "{written[:120]}" was taken for a title. If it is data, move it down.'
            source.file.ledger.warn(message)
    if faults:
        raise Refusal(*faults)
    if above and source.layout.kind != "published":
        _warn_of_upper_headings(source, [shown(cell) for cell in above[-1]])


def _warn_of_upper_headings(source: Source, cells: list[str]) -> None:
    """Words that stand over the years' columns may tell them apart, as `primary` and `secondary` do."""
    over = {
        column: cells[column] for column in map(source.fields.get, source.years) if column and any(cells[column:][:1])
    }
    words = sorted(set(over.values()))
    names_a_process = "process" not in (*source.fields, *source.supplied) and any(
        is_known_name("process", word) for word in words
    )
    # A title that its own commas have cut up fills every cell from the first on.
    if over and not all(cells[: min(over)]) and (len(words) > 1 or names_a_process):
        source.file.ledger.warn(
            f"{source.account.name}: the words above the years ({', '.join(words)[:120]}) were not read. If they "
            "say what the figures are, give that in a column, or in the mapping. Else remove them."
        )


def warn_of_formats(file: File, sheet: str, grid: Grid, header: Header) -> None:
    """Cells that tell their reader something else than they hold."""

    def headings(cells: list[tuple[int, int]]) -> str:
        columns = {column for row, column in cells if row >= header.row} & set(header.fields.values())
        return ", ".join(shown(header.cells[column]) for column in sorted(columns))

    name = file.account(sheet).name
    if struck := headings(grid.struck):
        file.ledger.warn(f"{name}: cells that are struck through were read like any other ({struck}). Delete them.")
    if scaled := headings(grid.scaled):
        message = (
            f"{name}: the format of some numbers shows them in thousands or millions ({scaled}). They were read as "
            "stored: 104900, not 104.9. Check their unit, and give them a plain format."
        )
        file.ledger.note(Finding("ambiguous-number", message))


def format_labels(source: Source, grid: Grid) -> Iterator[Label]:
    """The texts that the formats of the figures show behind them, such as "kt"."""
    for text, cells in grid.format_texts.items():
        for name, column in source.fields.items():
            rows = frozenset(row + 1 for row, other in cells if other == column)
            if rows and (name in source.across or name in source.layout.numbers):
                yield Label("number format", text, source.heading(name) if name in source.across else "", rows)


def warn_of_code_page(source: Source) -> None:
    file = source.file
    if source.layout.kind == "published" or file.code_page:
        return
    if reason := code_pages.why_not_western(file.path, file.country):
        file.ledger.warn(f"{file.name}: {reason}.")
