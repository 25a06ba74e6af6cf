"""A mapping to start from, for a file that has no known layout. A column is proposed for what its cells hold."""

import json
import re
from collections.abc import Callable, Container, Iterable, Iterator

from nfr_metals.ingest.registers.substances import pollutant_in, pollutant_of_heading
from nfr_metals.ingest.tables import cells
from nfr_metals.ingest.tables.cells import reads_as
from nfr_metals.ingest.tables.header import NearestRow
from nfr_metals.ingest.tables.layouts import is_figure, is_year_heading, layouts_of, unheaded
from nfr_metals.library.editions import find_category
from nfr_metals.library.vocabulary import find_country, squeeze, unit_g
from nfr_metals.schemas.downloads import TO_FILL_IN, amount_field, fields_of
from nfr_metals.schemas.inputs import TABLES

_INITIALS = re.compile(r"\w(\W+\w)+")
"""Such as "C,R", which is no chromium."""
_NAMES_AN_ID = re.compile(r"(?i:(?<![a-z])id(?![a-z])|^identif)|[a-z]Id$")


def _quoted(text: str) -> str:
    return json.dumps(" ".join(text.split()), ensure_ascii=False)


def _inline(key: str, values: dict[str, str]) -> str:
    return f"{key} = {{ {', '.join(f'{name} = {_quoted(value)}' for name, value in values.items())} }}"


def _share(words: list[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(word)) for word in words) / max(len(words), 1)


def _found(table: str, columns: dict[str, list[str]], listed: Container[str]) -> dict[str, str]:
    """The heading that each of our columns is likely to have."""
    tests: dict[str, tuple[Callable[[str], object], float]] = {
        "facility_id": (lambda cell: cell.lower() in listed, 0),
        "year": (is_year_heading, 0.8),
        "nfr": (find_category, 0.3),
        "medium": (lambda cell: reads_as(cells.medium, cell), 0.1),
        "unit": (lambda cell: reads_as(unit_g, cell.partition("/")[0]), 0.5),
        "pollutant": (lambda cell: not _INITIALS.fullmatch(cell) and pollutant_in(cell), 0.2),
        "country": (find_country, 0.5),
    }
    if table == "releases":
        # A national register's column of provinces may hold the name of a country.
        del tests["country"]
    found = {name: heading for name in fields_of(table) for heading in columns if squeeze(heading) == squeeze(name)}
    for name, (test, least_share) in tests.items():
        shares = {heading: _share(words, test) for heading, words in columns.items() if heading not in found.values()}
        if name in fields_of(table) and name not in found and max(shares.values(), default=0) > least_share:
            found[name] = max(shares, key=shares.__getitem__)
    ids = [one for one in columns if one not in found.values() and _NAMES_AN_ID.search(one)]
    if table == "releases" and len(ids) == 1:
        found.setdefault("facility_id", ids[0])
    figures = [one for one, words in columns.items() if one not in found.values() and _share(words, is_figure) > 0.5]
    return found | ({amount_field(table): figures[0]} if len(figures) == 1 else {})


def _amounts(headings: Iterable[str]) -> dict[str, dict[str, str]]:
    """The entries of `amounts`, for a file with a column for each pollutant."""
    amounts = {}
    for heading in headings:
        if pollutant := pollutant_of_heading(heading):
            units = [one for one in re.findall(r"\(([^()]+)\)", heading) if reads_as(unit_g, one)]
            amounts[heading] = {"pollutant": pollutant, "unit": units[-1] if units else TO_FILL_IN}
    return amounts if len(amounts) > 1 else {}


def proposal(name: str, table: str, header: NearestRow, listed: Container[str]) -> Iterator[str]:
    """The lines for inventory.toml. `listed` has the plants' ids, in lower case."""
    columns = {
        heading or unheaded(column): [row[column] for row in header.rows_below if column < len(row) and row[column]]
        for column, heading in enumerate(header.cells)
        if not is_year_heading(heading)
    }
    found, amount = _found(table, columns, listed), amount_field(table)
    lacking = [one for one in layouts_of(TABLES[table])[0].required if one not in found]
    if any(map(is_year_heading, header.cells)) and "year" not in found:
        found.pop(amount, None)
        lacking = [one for one in lacking if one not in ("year", amount)]
    amounts = _amounts(columns) if "pollutant" in lacking else {}
    if amounts:
        found.pop(amount, None)
        lacking = [one for one in lacking if one not in ("pollutant", "unit", amount)]
    in_columns = [one for one in lacking if one in ("facility_id", amount)]
    yield "[[download]]"
    yield f"files = {json.dumps(name, ensure_ascii=False)}"
    if found or in_columns:
        yield _inline("columns", found | dict.fromkeys(in_columns, TO_FILL_IN))
    if in_values := [one for one in lacking if one not in in_columns]:
        # A statistic that is left without a process is taken for the category's total.
        in_values += ["process"] * ("nfr" in in_values and "process" in fields_of(table) and "process" not in found)
        remark = "move one to columns if the file has a column for it"
        yield f"{_inline('values', dict.fromkeys(in_values, TO_FILL_IN))}  # {remark}"
    if amounts:
        yield "[download.amounts]"
        yield from (_inline(_quoted(heading), values) for heading, values in amounts.items())
