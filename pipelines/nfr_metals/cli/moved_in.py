"""What `init --from` prints: how each category was taken over, and what to do next."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from nfr_metals import wording
from nfr_metals.faults import printable
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.tasks.moving_in import MovedIn
from nfr_metals.tasks.moving_in.category import TakenOver

_WIDTH = 100


def _print(lead: str, text: str) -> None:
    indent = " " * len(lead)
    print(
        textwrap.fill(
            printable(text),
            _WIDTH,
            initial_indent=lead,
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
    )


def _tables(taken: TakenOver) -> str:
    numbers = list(dict.fromkeys(part.table.number for parts in taken.parts.values() for part in parts))
    return f"Table{'s' * (len(numbers) > 1)} {wording.listed(numbers)}"


def _sentences(taken: TakenOver) -> Iterator[str]:
    submitted = taken.submitted
    if submitted.produced_t:
        yield f"Production in {wording.spans(submitted.produced_t)}, as {wording.listed(taken.processes_t())}."
    elif any(map(submitted.numbers_g, pollutants())):
        yield "No production is given."
    if on_defaults := [name for name in pollutants() if name in taken.on_defaults]:
        yield f"The Guidebook's {_tables(taken)} for {', '.join(on_defaults)}."
    if with_factors := [name for name in pollutants() if taken.factors_g_per_t(name)]:
        yield f"Factors of unknown type for {', '.join(with_factors)}."
    if estimated := [name for name in pollutants() if taken.estimates_g(name)]:
        years = wording.spans(year for name in estimated for year in taken.estimates_g(name))
        yield f"Estimates in {years} for {', '.join(estimated)}."
    keys = Counter(cell for cells in submitted.figures_g.values() for cell in cells.values() if isinstance(cell, str))
    if keys:
        named = ", ".join(key for key, _ in keys.most_common())
        yield f"Keys for the rest: {named}." if on_defaults or with_factors or estimated else f"Only keys: {named}."


def _steps(moved: MovedIn, folder: Path, excel: bool) -> Iterator[str]:
    new_year = moved.old.years[-1] + 1
    yield f"Run it, and see that it gives your submission: nfr-metals run {folder}"
    places = [name if excel else f"{name}.csv" for name in ("activity", "estimates") if moved.rows[name]]
    where = f"the sheet{'s' * (len(places) > 1)} {wording.listed(places)}" if excel else wording.listed(places)
    filling = f", and fill the column {new_year} in {where}" if places else ""
    yield f"Add the new year: set last_year = {new_year} in inventory.toml{filling}. Factors and open keys carry on."
    if places:
        yield f"The chapter cites each row's source, so amend it, or give {new_year} rows of its own."
    if any(row["notation"] == "IE" for row in moved.rows["notation_keys"]):
        yield "For each IE in notation_keys, enter under included_in where it is reported. The file does not say."
    yield "Replace what you know better, piece by piece. tables/recalculations.csv shows what each step moves."
    yield f"Freeze the result: nfr-metals submit {folder}"


def show_moved_in(moved: MovedIn, folder: Path, excel: bool) -> None:
    old = moved.old
    scope = f"{old.country}, {wording.spans(old.years)}, for the submission of {moved.settings.submission}"
    _print("", f"Started {folder} from {old.path.name}: {scope}.")
    print()
    for taken in moved.categories:
        _print(f"{taken.nfr:<6}", " ".join(_sentences(taken)))
    print()
    counts = ", ".join(f"{len(rows)} in {name}" for name, rows in moved.rows.items() if rows)
    _print(
        "",
        f"Rows written: {counts}. They were computed, and give every key as it was, and every number to nine digits, "
        "or to 0.1 % where it takes the Guidebook's factor. "
        f"The file is kept as previous{old.suffix} and national{old.suffix}.",
    )
    for warning in old.warnings:
        _print("Note: ", warning)
    print("\nWhat to do next:")
    for number, step in enumerate(_steps(moved, folder, excel), 1):
        _print(f"{number}. ", step)
