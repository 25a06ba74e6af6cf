"""A large table is first tried on a sample, so that one that is full of faults is refused before the work is done."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from nfr_metals import limits
from nfr_metals.faults import Fault
from nfr_metals.ingest.tables.ledger import Account, Ledger
from nfr_metals.ingest.tables.records import Part, Records
from nfr_metals.schemas.input_table import Table

_LARGE_ROWS = 50_000
_SAMPLE_ROWS = 3 * limits.FAULTS_PER_COLUMN


def _is_in_sample(table: Table, parts: Sequence[Part]) -> np.ndarray:
    """The first rows, rows that are evenly spread, and the first of those that repeat a key, with what they repeat."""
    chosen = np.zeros(sum(len(part.cells) for part in parts), bool)
    chosen[:_SAMPLE_ROWS] = chosen[:: len(chosen) // _SAMPLE_ROWS] = True
    keys = pd.concat([part.cells.filter([*table.unique, "country"]) for part in parts], ignore_index=True)
    if table.unique:
        groups = keys.groupby(list(keys.columns), dropna=False, sort=False).ngroup()
        is_repeat = groups.duplicated()
        repeats = groups[is_repeat].head(_SAMPLE_ROWS)
        chosen[repeats.index] = True
        chosen |= (groups.isin(repeats) & ~is_repeat).to_numpy()
    return chosen


def _sample_of(part: Part, chosen: np.ndarray) -> Part:
    """With a ledger of its own, as what is said of a sample need not hold for its file."""
    source, account = part.source, part.source.account
    own = replace(
        source, file=replace(source.file, ledger=Ledger()), account=Account(account.file, account.sheet, account.table)
    )
    own.account.see(part.cells["row"])
    return Part(own, part.cells[chosen])


def faults_of_a_sample(table: Table, parts: Sequence[Part], listed: Container[str]) -> list[Fault]:
    """Empty unless the sample alone has more faults than a refusal lists."""
    sizes = [len(part.cells) for part in parts]
    if sum(sizes) <= _LARGE_ROWS:
        return []
    chosen = np.split(_is_in_sample(table, parts), np.cumsum(sizes)[:-1])
    records = Records(table, *map(_sample_of, parts, chosen), listed=listed)
    records.validate()
    if len(faults := list(records.faults())) < limits.FAULTS_PER_COLUMN:
        return []
    remedy = f"a sample of its rows has {limits.FAULTS_PER_COLUMN:,} faults or more, so the others were not checked"
    return [*faults, *(Fault(file, remedy) for file in sorted({fault.file for fault in faults}))]
