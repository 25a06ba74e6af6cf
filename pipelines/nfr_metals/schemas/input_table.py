"""How an input table and its columns are declared."""

from collections.abc import Sequence
from dataclasses import dataclass

Row = dict[str, str | float]
"""The cells of a row that we write for the compiler, by their headings. A year may be a heading."""

NUMBER_KINDS = ("number", "amount", "share", "percent", "whole")
UNIT_KINDS = ("mass_unit", "production_unit", "factor_unit")


@dataclass(frozen=True)
class Column:
    """A column as the compiler writes it."""

    name: str
    """In a record it may be blank, and is then that of the field."""
    kind: str
    description: str
    optional: bool = False
    """The header may lack it."""
    blank: bool = False
    """A cell may be empty, though the header must be there."""
    low: float | None = None
    high: float | None = None
    above: float | None = None
    aliases: tuple[str, ...] = ()
    allowed: tuple[str, ...] = ()
    """The only values, as they are after reading."""
    adds_up: bool = False
    """The rows' values are summed, so that one merged cell cannot stand for several."""

    @property
    def dtype(self) -> str:
        """Of the values in pandas. A unit is read as its size, and a year as a float so that it can be blank."""
        if self.kind == "flag":
            return "bool"
        return "float64" if self.kind in (*NUMBER_KINDS, *UNIT_KINDS, "year") else "str"


@dataclass(frozen=True)
class Table:
    name: str
    description: str
    columns: tuple[Column, ...]
    unique: tuple[str, ...] = ()
    ordered: tuple[tuple[str, str], ...] = ()
    """Pairs of columns in which the first may not exceed the second."""
    across: str = ""
    """The column whose values may instead stand under a heading for each year."""

    def headings(self, rows: Sequence[Row], years: Sequence[int]) -> list[str]:
        """The header over these rows. Where their years run across, it has only the columns that they fill."""
        filled = {heading for row in rows for heading in row}
        if not any(heading.isdigit() for heading in filled):
            return [column.name for column in self.columns]
        return [*(column.name for column in self.columns if column.name in filled), *map(str, years)]

    def find(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)
