"""Signs that a mapping does not say all that there is to say about a register's file."""

from collections.abc import Iterator, Sequence

import pandas as pd

from nfr_metals import wording
from nfr_metals.faults import Fault
from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.downloads.unread import warn_of_unread_columns
from nfr_metals.ingest.registers.scan import Scan
from nfr_metals.ingest.tables.header import its_columns
from nfr_metals.ingest.tables.native import Log
from nfr_metals.library.vocabulary import find_country
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Settings


def _warn(found: Scan, message: str, log: Log) -> None:
    log.findings.append(Finding("ignored-input", f"{found.source.account.name}: {message}"))


def _warn_of_empty_amounts(found: Scan, mapping: FileMapping, listed: pd.DataFrame, log: Log) -> None:
    source = found.source
    if "amount" not in source.fields or listed.empty or (listed["unusable"] != "").any():
        return
    # As written, since `names` may have made them blank.
    columns = [source.fields[name] for name in mapping.summands or ["amount"]]
    if not any(any(source.cells_of(line)[column : column + 1]) for line in listed["line"] for column in columns):
        message = f'the listed plants have nothing under "{source.heading("amount")}".'
        _warn(found, f"{message} Check amount under {mapping.section}. {its_columns(source.header)}.", log)


def warn_of_file(found: Scan, mapping: FileMapping, listed: pd.DataFrame, all_lines: pd.Series, log: Log) -> None:
    """`listed` are the listed plants' figures, and `all_lines` their rows, whether these have a figure or not."""
    source, cells = found.source, found.cells
    warn_of_unread_columns(source, mapping, listed, all_lines)
    _warn_of_empty_amounts(found, mapping, listed, log)
    if ((cells["facility_id"] == "") & (cells["amount"] != "")).any():
        message = f'rows with an amount and nothing under "{source.heading("facility_id")}" were left out.'
        _warn(found, f"{message} `nfr-metals check` lists them; add those of your plants in a file of your own.", log)
    if "country" in listed:
        first = listed.drop_duplicates("country")
        for name, row in zip(first["country"], first["row"].tolist(), strict=True):
            if name and not find_country(name):
                remedy = f'expected a code or an English name; under {mapping.section}, add "{name[:60]}" to names'
                log.faults.append(Fault(source.file.name, remedy, row, source.heading("country"), name))


def capped_without_cause(scans: Sequence[Scan], settings: Settings) -> Iterator[Finding]:
    """A file of a few pollutants says nothing of the others, but `cap_at_threshold` takes them to be small."""
    held: dict[int, set[str | None]] = {}
    for found in scans if any(category.cap_at_threshold for category in settings.category.values()) else ():
        register, layout = found.register, found.source.layout
        words = [one["pollutant"] for one in (layout.given, *layout.amount_columns.values()) if "pollutant" in one]
        names = {register.find_pollutant(register.meaning("pollutant", word)) or word for word in words}
        for year in found.sightings.years if register.has_thresholds and not register.lists_plants_only else ():
            # None stands for a file that could hold any pollutant.
            held.setdefault(year, set()).update(names if "pollutant" in found.source.supplied else [None])
    if years := [year for year, pollutants in held.items() if None not in pollutants and year in settings.years]:
        known = wording.listed(sorted({name for year in years for name in held[year] if name}))
        message = (
            f"For {wording.spans(years)} the register's files hold only {known}. With cap_at_threshold, a plant's "
            "other pollutants are taken to be below the threshold. Add their files, or switch it off."
        )
        yield Finding("ignored-input", message)
