"""What the reader passes over on its way to the rows: titles, other columns, and perhaps the code page."""

import re

from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.files import code_pages
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.source import FULL_ROW, Source
from nfr_metals.library.editions import find_category
from nfr_metals.library.vocabulary import squeeze


def account_for_titles(source: Source, above: list[list[str]]) -> None:
    """A row of data may have been sorted above the header, or stand under a first header that is misspelt."""
    faults = []
    for row, line in enumerate(above, 1):
        cells = [shown(cell) for cell in line]
        if any(cells):
            source.account.skip([row], "above the header")
        if sum(map(bool, cells)) < FULL_ROW or source.layout.kind == "published":
            continue
        named = {name: cells[column] for name, column in source.fields.items() if column < len(cells)}
        has_year = bool(re.fullmatch(r"(19|20)\d\d", named.pop("year", "")))
        has_code = bool(find_category(named.pop("nfr", "")))
        has_number = any(re.fullmatch(r"\d[\d.,' ]*%?", cell) for cell in named.values())
        written = ", ".join(filter(None, cells))
        if has_year + has_code + has_number > 1:
            remedy = f"this row of data stands above the header in row {source.header_row}; move it under the header"
            faults.append(Fault(source.file.name, remedy, row, value=written))
        elif has_year or has_code:
            message = f'{source.account.name}: "{written[:120]}" was taken for a title. If it is data, move it down.'
            source.file.ledger.warn(message)
    if faults:
        raise Refusal(*faults)


def _meant(heading: str, source: Source) -> str | None:
    """The field that an ignored heading may stand for."""
    if source.layout.kind == "native" and (year := re.search(r"(?<!\d)(19|20)\d\d(?!\d\d)", heading)):
        return year[0] if source.years else None
    absent = [source.layout.heading(name) for name in source.layout.optional if name not in source.fields]
    word = squeeze(heading)
    begun = (name for name in absent if len(word) > 3 and (squeeze(name) in word or squeeze(name).startswith(word)))
    return nearest(heading, absent, 0.75) or next(begun, None)


def account_for_columns(source: Source) -> None:
    headings = [shown(cell[:200]) for index, cell in enumerate(source.header) if index not in source.fields.values()]
    source.account.ignored_columns = sorted(set(filter(None, headings)))
    for heading in source.account.ignored_columns if source.layout.kind != "published" else ():
        if guess := _meant(heading, source):
            message = (
                f'{source.account.name}: the column "{heading}" was not read. If it is {guess}, give it that name.'
            )
            source.file.ledger.warn(message)


def doubt_code_page(source: Source) -> None:
    file = source.file
    if source.layout.kind == "published" or file.code_page:
        return
    if doubt := code_pages.doubt(file.path, file.country):
        file.ledger.warn(f"{file.name}: {doubt}.")
