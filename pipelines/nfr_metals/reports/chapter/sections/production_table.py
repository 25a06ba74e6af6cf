"""The table of production, year by year."""

import math

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    amount,
    capitalised,
    spaced,
)
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.production import FILLED, Production

_FILLED_MARK = "†"
_LONG_TABLE, _MOST_COLUMNS = 15, 8


def is_filled_sum(rows: list[Production]) -> bool:
    """The parts of a given total may be filled while their sum is not."""
    return any(
        row.year not in row.given_years if row.basis == "split" else row.basis in FILLED and row.basis != "difference"
        for row in rows
    )


def _cell(rows: list[Production]) -> Md:
    """The sum of these rows, or the key that stands for it."""
    if any(row.is_confidential for row in rows):
        return Md("C")
    amounts = [row.amount_t for row in rows if row.amount_t is not None]
    if not amounts:
        return Md(min((row.notation for row in rows if row.notation), default="–"))
    is_filled = rows[0].basis in FILLED if len(rows) == 1 else is_filled_sum(rows)
    return Md(amount(sum(amounts)) + _FILLED_MARK * is_filled)


def _folded(header: list[str], lines: list[list[object]]) -> Table:
    """A long and narrow table is cut into parts that stand side by side."""
    parts = max(_MOST_COLUMNS // len(header), 1) if len(lines) > _LONG_TABLE else 1
    height = math.ceil(len(lines) / parts)
    blank: list[object] = [""] * len(header)
    padded = lines + [blank] * (parts * height - len(lines))
    rows = [[cell for line in padded[place::height] for cell in line] for place in range(height)]
    return Table(header * parts, rows, f"{'l' if parts == 1 else 'c'}{'r' * (len(header) - 1)}" * parts)


def production_table(category: Category) -> Table:
    """A year that has no amount at all is left out, since the text says what stands for it."""
    with_amounts = {row.year for row in category.production_rows if row.amount_t or row.is_confidential}
    known = [row for row in category.production_rows if row.basis != "missing" and row.year in with_amounts]
    processes = sorted(
        {row.process for row in known} - {"total"}, key=lambda name: (category.product_of(name) != "total", name)
    )
    summed = [process for process in processes if category.product_of(process) == "total"]
    has_total = len(summed) > 1 or any(row.process == "total" for row in known)
    columns = [*summed, *["total"] * has_total, *processes[len(summed) :]]
    lines: list[list[object]] = []
    for year, rows in group_by(known, lambda row: row.year).items():
        cells = {row.process: [row] for row in rows}
        cells["total"] = [row for row in rows if category.product_of(row.process) == "total"]
        lines.append([year, *(_cell(cells.get(column, [])) for column in columns)])
    return _folded(["Year", *(capitalised(escape(spaced(column))) for column in columns)], lines)
