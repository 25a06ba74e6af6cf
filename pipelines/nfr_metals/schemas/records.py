"""How a stored table is declared: one dataclass gives its rows' type, its Arrow schema, its rules and its clearance.

Beside its type, a field's annotation may hold a `Rule`, its clearance, a sentence that says what it means, and the
`Column` of an input table that it is read from. A column without a clearance is withheld from reports/.
"""

import dataclasses
import typing
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Annotated, TypeAlias, TypeVar, dataclass_transform

import pyarrow as pa

from nfr_metals.schemas.input_table import Column

Record = TypeVar("Record")
Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

ORIGIN_COLUMNS = ("file", "row", "origin")

_ARROW_TYPES = {int: pa.int64(), float: pa.float64(), str: pa.string(), bool: pa.bool_()}


@dataclass(frozen=True)
class Rule:
    """What a column's values must meet, given as `Annotated[float, Rule(low=0)]`."""

    low: float | None = None
    high: float | None = None
    allowed: tuple[str, ...] = ()
    internal: bool = False
    """Stored, but left out of the published table."""


@dataclass(frozen=True)
class PublicUnless:
    """Reports may read the column, but it is blank in the rows that are secret."""

    secret: str
    """The method of `checks.secrets.Secrets` that tells whether a row is. Blank where none ever is."""


PUBLIC = PublicUnless("")
Public: TypeAlias = Annotated[Value, PUBLIC]
"""Reports may read the column in every row."""


@dataclass(frozen=True)
class StoredColumn:
    name: str
    type: pa.DataType
    nullable: bool
    """Text is never null: blank text is "", so that it joins."""
    rule: Rule
    clearance: PublicUnless | None
    description: str
    read_from: tuple[Column, ...]
    """In an input table: the compiler's column, and perhaps that of its unit."""


@dataclass(frozen=True)
class StoredTable:
    name: str
    record: type
    description: str
    columns: tuple[StoredColumn, ...]
    asset: str
    """The asset that it is stored with; its own name where it is one."""
    key: tuple[str, ...]
    """No two rows agree in these columns."""
    order: tuple[str, ...]
    """The columns that sort the rows; empty where its step sorts them."""
    published: bool
    by_year: bool
    """A rerun of chosen years keeps the other years' rows."""
    published_as: str = ""
    """Its name in the output folder, where an input table has taken that name in the store."""
    is_optional: bool = False
    """It is published only where the inventory asks for it, so that it has rows."""

    @property
    def schema(self) -> pa.Schema:
        return pa.schema([(column.name, column.type) for column in self.columns])

    @property
    def is_cleared(self) -> bool:
        """Whether reports may read more of it than where its rows stand."""
        return any(column.clearance for column in self.columns if column.name not in ORIGIN_COLUMNS)

    @property
    def column_descriptions(self) -> dict[str, str]:
        return {column.name: column.description for column in self.columns if column.description}

    @property
    def published_columns(self) -> list[str]:
        return [column.name for column in self.columns if not column.rule.internal]


DECLARED: dict[str, StoredTable] = {}
"""By name. Importing `schemas.tables` fills it."""
_BY_RECORD: dict[type, StoredTable] = {}


def _last(kind: type[Value], marks: list[object]) -> Value | None:
    return next((mark for mark in reversed(marks) if isinstance(mark, kind)), None)


def _column(name: str, hint: object) -> StoredColumn:
    """`hint` is a plain type, perhaps annotated, perhaps joined with None. An outer annotation outranks an inner."""
    marks: list[object] = []
    nullable = False
    while parts := typing.get_args(hint):
        if typing.get_origin(hint) is Annotated:
            marks = [*parts[1:], *marks]
        nullable = nullable or type(None) in parts
        hint = parts[0]
    read_from = tuple(replace(mark, name=mark.name or name) for mark in marks if isinstance(mark, Column))
    rule, description = Rule(), ""
    if read_from:
        written = read_from[0]
        rule = Rule(written.low, written.high, ("", *written.allowed) if written.allowed else ())
        description = written.description
        if written.name != name:
            description += f" It is the column {written.name}, converted to the unit that ends this name."
    return StoredColumn(
        name,
        _ARROW_TYPES[typing.cast(type, hint)],
        nullable,
        _last(Rule, marks) or rule,
        _last(PublicUnless, marks),
        _last(str, marks) or description,
        read_from,
    )


@dataclass_transform(frozen_default=True)
def stored_table(
    name: str,
    *,
    asset: str = "",
    key: tuple[str, ...] = (),
    sorted_by: tuple[str, ...] | None = None,
    published: bool = False,
    by_year: bool = False,
    published_as: str = "",
    is_optional: bool = False,
) -> Callable[[type[Record]], type[Record]]:
    """Make a class the frozen record of a table. Its docstring describes the table; `key` sorts it by default."""

    def declare(plain: type[Record]) -> type[Record]:
        record = dataclass(frozen=True)(plain)
        hints = typing.get_type_hints(record, include_extras=True)
        columns = tuple(_column(column, hint) for column, hint in hints.items())
        description = " ".join((plain.__doc__ or "").split())
        order = key if sorted_by is None else sorted_by
        table = StoredTable(
            name, record, description, columns, asset or name, key, order, published, by_year, published_as, is_optional
        )
        DECLARED[name] = _BY_RECORD[record] = table
        return record

    return declare


def declaration(record: type) -> StoredTable:
    return _BY_RECORD[record]


def to_records(record: type[Record], table: pa.Table) -> list[Record]:
    """`record` is any dataclass. A column that the table lacks takes the field's default."""
    fields = dataclasses.fields(record)  # type: ignore[arg-type]
    present = [field.name for field in fields if field.name in table.column_names]
    columns = [table[name].to_pylist() for name in present]
    return [record(**dict(zip(present, row, strict=True))) for row in zip(*columns, strict=True)]


def to_table(record: type[Record], rows: Iterable[Record] = ()) -> pa.Table:
    """`record` is any dataclass of plain fields. An empty table still has its columns."""
    hints = typing.get_type_hints(record, include_extras=True)
    schema = pa.schema([(name, _column(name, hint).type) for name, hint in hints.items()])
    return pa.Table.from_pylist([vars(row) for row in rows], schema)


def group_by(rows: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups: dict[Key, list[Record]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups
