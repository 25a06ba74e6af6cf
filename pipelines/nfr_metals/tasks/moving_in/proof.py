"""Computing a new inventory before it is handed over, to see that it gives the submission."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from nfr_metals.compute.engine import Calculation
from nfr_metals.faults import Refusal
from nfr_metals.ingest.inventory import read_inventory
from nfr_metals.library.vocabulary import unit_g
from nfr_metals.review.reproduction import TOLERANCE
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.tasks.moving_in.category import TakenOver
from nfr_metals.tasks.moving_in.methods import agrees
from nfr_metals.tasks.new_inventory import write_new

_NINE_DIGITS = 1e-9


def _computed(files: Mapping[str, str | bytes]) -> list[Emission]:
    with TemporaryDirectory() as name:
        write_new(Path(name), files)
        inventory = read_inventory(Path(name))
    if faults := [fault for own in inventory.faults.values() for fault in own]:
        raise Refusal(*faults)
    with closing(Calculation(inventory.settings, inventory.tables)) as calculation:
        return calculation.records(Emission)


def differing_figures(files: Mapping[str, str | bytes], categories: Mapping[str, TakenOver]) -> Iterator[Emission]:
    """Those that these files do not give as they were submitted."""
    for figure in _computed(files):
        taken = categories[figure.nfr]
        submitted = taken.submitted.figures_g[figure.pollutant][figure.year]
        if isinstance(submitted, str) or figure.value is None:
            is_same = figure.notation == submitted
        else:
            tolerance = TOLERANCE if figure.pollutant in taken.on_defaults else _NINE_DIGITS
            is_same = agrees(figure.value * unit_g(figure.unit), submitted, tolerance)
        if not is_same:
            yield figure
