"""Air pollutant inventories for the metal industry, NFR 2.C.

The public Python surface is `run`, `Refusal` and `__version__`. Every submodule is internal.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from nfr_metals.faults import Refusal
from nfr_metals.version import __version__

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Refusal", "__version__", "run"]


def run(
    folder: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    years: Iterable[int] | None = None,
) -> dict[str, pd.DataFrame]:
    """Run an inventory through Dagster, publish it in `out`, and return its tables by name.

    `years` recomputes those years only. Raises `Refusal` on bad input, with the earlier outputs intact.
    """
    from nfr_metals.defs.launch import launch
    from nfr_metals.schemas.frames import to_frame
    from nfr_metals.storage.formats import with_nulls

    chosen = None if years is None else frozenset(years)
    tables = launch(Path(folder), None if out is None else Path(out), chosen).tables
    return {name: to_frame(with_nulls(table)) for name, table in tables.items()}
