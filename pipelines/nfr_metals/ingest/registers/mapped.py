"""Any other register, by the mapping that the settings give."""

from functools import partial

import pandas as pd

from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.registers.register import EPRTR_INDUSTRIES, NACE_INDUSTRIES, NAICS_INDUSTRIES, Register
from nfr_metals.ingest.registers.substances import pollutant_in
from nfr_metals.ingest.tables.cells import flag, reads_as
from nfr_metals.ingest.tables.layouts import Layout, shown

_INDUSTRIES = {
    name: "|".join(codes[name] for codes in (EPRTR_INDUSTRIES, NACE_INDUSTRIES, NAICS_INDUSTRIES))
    for name in EPRTR_INDUSTRIES
}


def _is_secret(cell: str) -> bool:
    """Any word but a no is taken for the reason."""
    return bool(cell) and (not reads_as(flag, cell) or flag(cell))


def _convert(mapping: FileMapping, cells: pd.DataFrame) -> pd.DataFrame:
    if "confidential" in cells:
        secret = [cell for cell in cells["confidential"].unique() if _is_secret(shown(cell))]
        cells["withheld"] = cells["withheld"].mask(cells.pop("confidential").isin(secret), "confidential")
    if mapping.settings.add_rows:
        # Every figure is a part of its own.
        cells["part"] = cells.index.astype("str")
    return cells


def register(layout: Layout, mapping: FileMapping) -> Register:
    return Register(
        layout,
        partial(_convert, mapping),
        _INDUSTRIES,
        lists_plants_only=mapping.lists_plants,
        mapping=mapping,
        find_pollutant=pollutant_in,
    )
