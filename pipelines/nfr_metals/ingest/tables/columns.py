"""Reading a whole column of text as the values of its kind."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from nfr_metals.ingest.files.marks import without_mark
from nfr_metals.ingest.files.numbers import Numbers
from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables import cells
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.schemas.input_table import Column

_NAMES = ("process", "technology", "abatement", "device", "stack", "nfr", "pollutant", "unit", "notation")


@dataclass
class ReadColumn:
    values: pd.Series
    """Null where a cell is blank or at fault."""
    remedies: dict[int, str] = field(default_factory=dict)
    """By the place of each faulty cell."""


def notation_keys(written: pd.Series) -> pd.Series:
    keys = written.str.upper().str.replace(r"^([A-Z])\.([A-Z])\.?$", r"\1\2", regex=True)
    return keys.where(keys.isin(NOTATION_KEYS))


def read_numbers(column: Column, written: pd.Series, marks: pd.Series) -> ReadColumn:
    """`marks` has the decimal mark of each cell's file."""
    values = np.full(len(written), np.nan)
    remedies: dict[int, str] = {}
    for mark in marks.unique():
        places = np.flatnonzero((marks == mark) & (written != ""))
        if len(places):
            numbers = Numbers(written if len(places) == len(written) else written[places], mark or None, column.kind)
            values[places] = numbers.values
            remedies |= {int(places[place]): remedy for place, remedy in numbers.faults()}
    return ReadColumn(pd.Series(values), remedies)


def read_words(column: Column, written: pd.Series) -> ReadColumn:
    """Each spelling is read once."""
    codes, spellings = pd.factorize(written)
    words = [spelling.removeprefix(NUMBER) for spelling in spellings.tolist()]
    # Free text keeps its raised letters.
    if column.name in _NAMES or column.kind != "text":
        words = [without_mark(word) for word in words]
    read = cells.hour_reader(words) if column.kind == "hour" else cells.READERS[column.kind]
    meanings: list[str | float | None] = []
    remedies = {}
    for code, word in enumerate(words):
        try:
            meanings.append(read(word) if word else None)
        except ValueError as error:
            meanings.append(None)
            remedies[code] = str(error)
    if column.kind == "flag":
        meanings = [bool(meaning) for meaning in meanings]
    known = pd.array([None if meaning == "" else meaning for meaning in meanings], column.dtype)
    faulty = np.flatnonzero(np.isin(codes, list(remedies))).tolist()
    return ReadColumn(
        pd.Series(known.take(codes), dtype=column.dtype), {place: remedies[codes[place]] for place in faulty}
    )
