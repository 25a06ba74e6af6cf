"""The search for a file's header, which stands in one row or in two."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal, nearest
from nfr_metals.ingest.files.text import UnreadableError
from nfr_metals.ingest.tables.layouts import Layout, is_figure, is_year_heading, shown

IN_TWO_ROWS = "If the header runs over two rows, write it in one, with a heading for each column"


@dataclass(frozen=True)
class Header:
    row: int
    """The lower one, where it has two."""
    cells: list[str]
    layout: Layout
    fields: dict[str, int]
    """The column of each field, from 0."""
    above: list[list[str]]


@dataclass(frozen=True)
class NearestRow:
    """The row that came nearest to being the header."""

    score: tuple[int, int] = (0, 0)
    """How many of a layout's required headings it has, and how many of its cells could be headings."""
    row: int = 1
    lacking: list[str] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    """The columns of the required headings that it has."""
    all_rows: list[list[str]] = field(default_factory=lambda: [[]])
    """The first rows of the file, itself among them."""

    @property
    def cells(self) -> list[str]:
        return [shown(cell[:200]) for cell in self.all_rows[self.row - 1]]

    @property
    def headings(self) -> list[str]:
        return list(filter(None, self.cells))

    @property
    def rows_below(self) -> list[list[str]]:
        return [[shown(cell[:200]) for cell in row] for row in self.all_rows[self.row :]]

    @property
    def may_have_a_second_row(self) -> bool:
        """A neighbouring row fills a column that has no heading, or is blank where a row of data would not be."""
        for row in self.all_rows[max(self.row - 2, 0) : self.row - 1] + self.all_rows[self.row : self.row + 1]:
            filled = {column for column, cell in enumerate(row) if shown(cell)}
            headed = {column for column, cell in enumerate(self.cells) if cell}
            if self.places and filled - {0} and (filled - headed or not filled.issuperset(self.places)):
                return True
        return False


def its_columns(headings: Sequence[str]) -> str:
    return f"The file's columns are: {', '.join(filter(None, map(shown, headings)))[:3000]}"


class NoHeader(Refusal):
    """No row fits a layout."""

    nearest = NearestRow()


def _joined(layout: Layout, upper: list[str], lower: list[str]) -> tuple[list[str], list[str]] | None:
    """The one header that two rows make, and the rest of their text. None where the lower row may be data."""
    pairs = [(shown(top), shown(bottom)) for top, bottom in zip_longest(upper, lower, fillvalue="")]
    both = [" ".join(filter(None, pair)) for pair in pairs]
    in_both, in_upper, in_lower = (
        {column for places in layout.match(cells).values() for column in places}
        for cells in (both, [top for top, _ in pairs], [bottom for _, bottom in pairs])
    )
    is_under_a_heading = any(
        bottom and top and column in in_upper - in_both for column, (top, bottom) in enumerate(pairs)
    )
    if is_under_a_heading or any(is_figure(bottom) and not is_year_heading(bottom) for _, bottom in pairs):
        return None
    from_lower = in_lower - in_both
    cells = [pairs[column][1] if column in from_lower else cell for column, cell in enumerate(both)]
    return cells, [top if column in from_lower else "" for column, (top, _) in enumerate(pairs)]


class HeaderSearch:
    """Remembers the nearest miss, for the refusal."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.layouts = layouts
        self.nearest = NearestRow()
        self.met_limit = False

    def find(self, rows: Iterable[list[str]], in_two_rows: bool = False) -> Header | None:
        seen: list[list[str]] = []
        for number, cells in enumerate(islice(rows, limits.HEADER_ROWS), 1):
            if len(cells) > limits.COLUMNS:
                raise UnreadableError(f"row {number} has more than the limit of {limits.COLUMNS:,} columns")
            seen.append(cells)
            for layout, headings, above in self._readings(seen, in_two_rows):
                found = layout.match(headings)
                if not layout.missing(found):
                    _refuse_repeated_headings(number, headings, found, above)
                    return Header(number, headings, layout, {name: places[0] for name, places in found.items()}, above)
                if not in_two_rows:
                    self._remember(layout, found, seen)
        self.met_limit |= len(seen) == limits.HEADER_ROWS
        return None

    def _readings(
        self, seen: list[list[str]], in_two_rows: bool
    ) -> Iterator[tuple[Layout, list[str], list[list[str]]]]:
        """The last row as the header of each layout, with the rows above it."""
        for layout in self.layouts if any(map(shown, seen[-1])) else ():
            if not in_two_rows:
                yield layout, seen[-1], seen[:-1]
            elif len(seen) > 1 and layout.kind != "published" and (joined := _joined(layout, *seen[-2:])):
                yield layout, joined[0], [*seen[:-2], joined[1]]

    def _remember(self, layout: Layout, found: dict[str, list[int]], seen: list[list[str]]) -> None:
        places = [found[name][0] for name in layout.required if name in found]
        # One or two headings in common do not make a file a built-in export.
        has_own_layout = any(other.kind != "published" for other in self.layouts)
        if has_own_layout and layout.kind == "published" and 2 * len(places) < len(layout.required):
            return
        words = [cell for cell in seen[-1] if shown(cell) and (is_year_heading(cell) or not is_figure(cell))]
        if (score := (len(places), max(len(words), 1))) > self.nearest.score:
            lacking = [layout.heading(name) for name in layout.missing(found)]
            self.nearest = NearestRow(score, len(seen), lacking, places, seen)

    def refusal(self, file: str) -> NoHeader:
        known = "; or ".join(
            f"{layout.name} ({', '.join(map(layout.heading, layout.required))})" for layout in self.layouts
        )
        if not (headings := self.nearest.headings):
            return NoHeader(Fault(file, f"it is empty; give it a header or remove it. Known layouts: {known}"))
        lacks = ", ".join(
            name + (f' (is "{guess}" meant?)' if (guess := nearest(name, headings, 0.7)) else "")
            for name in self.nearest.lacking
        )
        sentences = [f"the header lacks {lacks}", *[IN_TWO_ROWS] * self.nearest.may_have_a_second_row]
        sentences += [f"Columns found: {', '.join(headings)[:1500]}", f"Known: {known}"]
        if self.met_limit and not self.nearest.places:
            sentences.append(f"The header must be in the first {limits.HEADER_ROWS} rows")
        refusal = NoHeader(Fault(file, ". ".join(sentences), self.nearest.row))
        refusal.nearest = self.nearest
        return refusal


def _refuse_repeated_headings(row: int, cells: list[str], found: dict[str, list[int]], above: list[list[str]]) -> None:
    if twice := [shown(cells[places[0]]) for places in found.values() if len(places) > 1]:
        has_upper_row = bool(above) and sum(bool(shown(cell)) for cell in above[-1]) > 1
        hint = f". {IN_TWO_ROWS}, and make what the upper row says a column of its own" * has_upper_row
        raise UnreadableError(f"row {row} has the column {twice[0]} twice; remove or rename one{hint}")
