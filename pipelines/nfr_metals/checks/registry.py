"""Finding and running the checks."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

import pyarrow as pa

from nfr_metals import checks
from nfr_metals.checks.findings_table import FindingsTable
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Supplier
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.findings import FindingRow

Check = Callable[..., Iterable[Finding]]
SomeCheck = TypeVar("SomeCheck", bound=Check)
_REGISTERED: list[Check] = []


def check(function: SomeCheck) -> SomeCheck:
    """Register a function that yields findings. `schemas/readers.py` says which parameters it may have.

    Its name is published as the `kind` of its findings, by which the next submission knows them again.
    """
    _REGISTERED.append(function)
    return function


def registered() -> list[Check]:
    for module in pkgutil.iter_modules(checks.__path__):
        importlib.import_module(f"{checks.__name__}.{module.name}")
    return sorted(_REGISTERED, key=lambda function: (function.__module__, function.__name__))


def all_findings(tables: Tables, earlier: Iterable[Finding] = ()) -> pa.Table:
    """The table `findings`: those of every check, and those that reading the inputs and the workbooks gave."""
    supplier = Supplier(tables)
    found = [
        replace(finding, kind=finding.kind or function.__name__.replace("_", "-"))
        for function in registered()
        for finding in supplier.call(function)
    ]
    return to_table(FindingRow, supplier.call(FindingsTable).rows([*found, *earlier]))
