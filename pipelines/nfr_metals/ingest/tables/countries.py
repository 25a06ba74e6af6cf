"""The column `country`, which any of the compiler's tables and any mapped file may have."""

import pandas as pd

from nfr_metals import wording
from nfr_metals.faults import Fault, nearest
from nfr_metals.ingest.files.marks import without_mark
from nfr_metals.ingest.tables import footnotes
from nfr_metals.ingest.tables.layouts import is_figure, shown
from nfr_metals.ingest.tables.source import Source
from nfr_metals.library.vocabulary import country_name, find_country


def unnamed_rows(source: Source, home: str) -> str:
    """People write a country once, beside the first of its rows."""
    return (
        f"{source.account.name} has rows of other countries, and rows that name none, which were taken for {home}. "
        "Write the country in every row."
    )


def of_own_country(source: Source, cells: pd.DataFrame, faults: list[Fault]) -> pd.DataFrame:
    """The rows of the inventory's country, and those that name none."""
    home = source.file.country
    if not (home and source.layout.kind != "published" and "country" in cells):
        return cells
    is_mapped = source.layout.kind == "mapped"
    in_names = f"under {source.layout.section}, give its code in names, or choose your rows with only"
    codes = {name: find_country(without_mark(shown(name))) for name in cells["country"].unique() if name}
    is_foreign = cells["country"].isin([name for name, code in codes.items() if code not in (None, home)])
    source.account.skip(cells["row"][is_foreign], "another country")

    unknown = cells[cells["country"].isin([name for name, code in codes.items() if code is None])]
    # A short row is left for the rule on footnotes. A download may have no more than a country and its figure.
    is_data = [
        source.is_full(line) or (any(map(is_figure, source.cells_of(line))) and is_mapped) for line in unknown["line"]
    ]
    unknown = unknown.loc[is_data]
    left_out = []
    for name, rows in unknown.groupby("country")["row"]:
        if footnotes.is_marked(name):
            source.account.skip(rows, footnotes.REASON)
        elif home not in codes.values() or nearest(name, [country_name(home)], 0.75):
            remedy = f"expected a code or an English name, such as {home} or {country_name(home)}"
            remedy += f"; or, {in_names}" * is_mapped
            faults.append(Fault(source.file.name, remedy, int(rows.min()), source.heading("country"), shown(name)))
        else:
            source.account.skip(rows, "an unknown country")
            left_out.append(f'"{shown(name)[:60]}"')
    if left_out:
        verb = "is no known country, and its" if len(left_out) == 1 else "are no known countries, and their"
        source.file.ledger.warn(
            f"{source.account.name}: {wording.listed(left_out)[:2000]} {verb} rows were left out. "
            f"If they belong to this inventory, {in_names if is_mapped else f'write {home}'}."
        )
    if is_foreign.any() and home not in codes.values():
        source.file.ledger.warn(f"{source.account.name} has rows of other countries, and none that names {home}.")
    if is_foreign.any() and any(map(source.is_full, cells["line"][cells["country"] == ""])):
        source.file.ledger.warn(unnamed_rows(source, home))
    return cells[~is_foreign & ~cells["row"].isin(unknown["row"])]
