"""The warning `ambiguous-number`: figures that may be a thousand times larger or smaller than they were read."""

from collections.abc import Sequence

import pandas as pd

from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.tables import scales
from nfr_metals.ingest.tables.cells import reads_as
from nfr_metals.ingest.tables.source import Source
from nfr_metals.library.vocabulary import unit_g

_KT_G = 1e9


def warn_of_marks(source: Source, columns: Sequence[pd.Series], units: pd.Series | None) -> None:
    """`columns` has the figures as they are written, and `units` the unit of each row."""
    file = source.file
    finding = numbers.ambiguity(file.name, columns, source.mark, source.delimiter, file.decimal)
    if source.delimiter == "," and not (source.is_mark_certain or file.decimal) and units is not None:
        # 104,900 t is a usual amount, and 104,900 kt is not.
        in_kt = units.isin([unit for unit in units.unique() if reads_as(unit_g, unit) and unit_g(unit) == _KT_G])
        why = 'the unit is kt, and neither another number nor decimal = "." says that a comma marks thousands'
        finding = numbers.two_readings(file.name, [column[in_kt] for column in columns], ".", ",", why)
    if finding:
        file.ledger.note(finding)


def warn_of_labels(source: Source, figures: pd.DataFrame) -> None:
    """`figures` has the `row`, `heading` and `unit` of each."""
    # The headings and titles of a published layout are known, and it states its units where it has a column for them.
    if source.layout.kind == "published" and "unit" in source.fields:
        return
    headings = [
        scales.Label("heading", source.heading(name), source.heading(name) if name in source.across else "")
        for name in ((*source.layout.numbers, "unit") if source.layout.kind == "mapped" else ())
        if name in source.fields
    ]
    for finding in scales.warnings(source.account.name, [*source.labels, *headings], figures):
        source.file.ledger.note(finding)
