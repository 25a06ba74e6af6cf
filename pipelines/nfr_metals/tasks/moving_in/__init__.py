"""`init --from`: the inventory that gives an existing submission, in as few rows as it can."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.library import editions
from nfr_metals.schemas.input_table import Row
from nfr_metals.schemas.inputs import SUBMISSIONS
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.tasks.moving_in.category import TakenOver, input_rows, take_over
from nfr_metals.tasks.moving_in.proof import differing_figures
from nfr_metals.tasks.moving_in.submission import OldSubmission, read_old
from nfr_metals.tasks.new_inventory import NewSettings, inventory_files, refuse_inventory, write_new

_YEARS_TO_NEXT_SUBMISSION = 3
"""A submission ends two years before it is made, and the next is made a year later."""


@dataclass(frozen=True)
class MovedIn:
    old: OldSubmission
    settings: NewSettings
    categories: list[TakenOver]
    rows: dict[str, list[Row]]
    """By the name of the table."""


def _settings(old: OldSubmission, decimal: str | None) -> NewSettings:
    names = {
        category.nfr: category.activity_name
        for category in old.categories
        if category.activity_name not in ("", editions.newest(category.nfr).activity)
    }
    first, last = old.years[0], old.years[-1]
    return NewSettings(old.country, last + _YEARS_TO_NEXT_SUBMISSION, first, last, True, names, decimal)


def _not_given(old: OldSubmission, differing: list[Emission]) -> Iterator[Fault]:
    for nfr, figures in group_by(differing, lambda figure: figure.nfr).items():
        names = wording.listed(dict.fromkeys(figure.pollutant for figure in figures))
        years = wording.spans(figure.year for figure in figures)
        remedy = f"{names} of {nfr} would not come out as submitted in {years}; leave the category out with --nfr"
        yield Fault(old.path.name, remedy)


def _proven(old: OldSubmission, settings: NewSettings, excel: bool) -> tuple[MovedIn, dict[str, str | bytes]]:
    """A default can be bent by an own factor beside it, as BC is by PM2.5. It then gets an own factor too."""
    categories = {category.nfr: take_over(category) for category in old.categories}
    while True:
        rows = input_rows(list(categories.values()), old.source)
        files = inventory_files(settings, rows, excel)
        differing = list(differing_figures(files, categories))
        if not differing:
            return MovedIn(old, settings, list(categories.values()), rows), files
        bent = [figure for figure in differing if figure.pollutant in categories[figure.nfr].on_defaults]
        if not bent:
            raise Refusal(*_not_given(old, differing))
        for figure in bent:
            categories[figure.nfr].on_defaults.discard(figure.pollutant)


def move_in(
    folder: Path,
    path: Path,
    country: str | None = None,
    chosen: Collection[str] = (),
    excel: bool = False,
    decimal: str | None = None,
) -> MovedIn:
    """Nothing is written until the new inventory has been computed, and has given the submission."""
    refuse_inventory(folder, but_for=path)
    old = read_old(path, country, chosen, decimal)
    moved, files = _proven(old, _settings(old, decimal), excel)
    copies = [name + old.suffix for name in SUBMISSIONS]
    content = path.read_bytes()
    write_new(folder, files | {name: content for name in copies if (folder / name).resolve() != path.resolve()})
    return moved
