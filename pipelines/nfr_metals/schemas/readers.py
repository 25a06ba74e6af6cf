"""A reader names what it reads: a function takes its tables as typed parameters, and its lineage follows from them.

    def unit_slip(factors: Sequence[ImpliedFactor], limits: Checks) -> Iterator[Finding]: ...

A parameter may be:

- `Sequence[Record]`, the rows of the table that the record declares;
- `Rows[Record]`, the same rows, for a reader that filters a long table or wants it as Arrow;
- `Settings`, or one of its sections, such as `Checks`;
- a `View`, which is itself made from such parameters;
- anything else, which the caller gives by name.
"""

import inspect
import typing
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, TypeVar, overload

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.schemas.records import Record, declaration
from nfr_metals.schemas.settings import Section, Settings
from nfr_metals.schemas.table_source import Tables

Result = TypeVar("Result")

_SECTIONS = {
    field.annotation: name for name, field in Settings.model_fields.items() if isinstance(field.default, Section)
}


class View:
    """What several readers work out from the same tables. A subclass names them in its constructor, or as fields."""


class Rows(Sequence[Record]):
    """The records of one table. They are made when they are first asked for, so naming a table costs nothing."""

    def __init__(self, tables: Tables, record: type[Record]) -> None:
        self._tables, self._record = tables, record

    @property
    def name(self) -> str:
        return declaration(self._record).name

    @property
    def arrow(self) -> pa.Table:
        return self._tables.table(self.name)

    def where(self, condition: pc.Expression) -> list[Record]:
        """This spares making the unwanted records of a long table."""
        return self._tables.records(self._record, condition)

    def __iter__(self) -> Iterator[Record]:
        return iter(self._tables.records(self._record))

    def __len__(self) -> int:
        return len(self.arrow)

    @overload
    def __getitem__(self, place: int) -> Record: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Record]: ...
    def __getitem__(self, place: int | slice) -> Record | Sequence[Record]:
        return self._tables.records(self._record)[place]


@cache
def _parameters(reader: Callable[..., object]) -> dict[str, Any]:
    hints = typing.get_type_hints(reader.__init__ if inspect.isclass(reader) else reader)
    return {name: hints[name] for name in inspect.signature(reader).parameters}


def _record_of(hint: Any) -> type | None:
    if typing.get_origin(hint) in (Sequence, Rows):
        try:
            return declaration(typing.get_args(hint)[0]).record
        except KeyError:
            return None
    return None


def _is_view(hint: Any) -> bool:
    return inspect.isclass(hint) and issubclass(hint, View)


def tables_read(*readers: Callable[..., object]) -> frozenset[str]:
    """The names of the tables that these functions or views can reach."""
    names: set[str] = set()
    for hint in (hint for reader in readers for hint in _parameters(reader).values()):
        if record := _record_of(hint):
            names.add(declaration(record).name)
        elif _is_view(hint):
            names |= tables_read(hint)
    return frozenset(names)


class Supplier:
    """Calls readers with the tables that they name. It makes each view once."""

    def __init__(self, tables: Tables, **given: object) -> None:
        """`given` holds the other parameters by name, for the readers and for their views."""
        self._tables, self._given = tables, given
        self._views: dict[type, object] = {}

    def call(self, reader: Callable[..., Result]) -> Result:
        """`reader` is a function or a view."""
        if inspect.isclass(reader) and _is_view(reader):
            if reader not in self._views:
                self._views[reader] = reader(**self._arguments(reader))
            return typing.cast(Result, self._views[reader])
        return reader(**self._arguments(reader))

    def _arguments(self, reader: Callable[..., object]) -> dict[str, object]:
        return {name: self._argument(reader, name, hint) for name, hint in _parameters(reader).items()}

    def _argument(self, reader: Callable[..., object], name: str, hint: Any) -> object:
        if record := _record_of(hint):
            return Rows(self._tables, record)
        if _is_view(hint):
            return self.call(hint)
        if name in self._given:
            return self._given[name]
        if hint is Settings:
            return self._tables.settings
        if hint in _SECTIONS:
            return getattr(self._tables.settings, _SECTIONS[hint])
        raise TypeError(f"{reader.__name__} takes {name}, which is no table, no setting and no view, and is not given.")
