"""A published statistic, as the rows of one of our tables."""

from collections import Counter
from collections.abc import Collection, Iterator

import pandas as pd
import pyarrow as pa

from nfr_metals.faults import Fault
from nfr_metals.ingest.downloads import sums
from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.downloads.selection import Selection
from nfr_metals.ingest.downloads.translation import in_our_words
from nfr_metals.ingest.downloads.unread import warn_of_unread_columns
from nfr_metals.ingest.downloads.words import LEFT_OUT
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.tables.cells import flag, reads_as
from nfr_metals.ingest.tables.countries import of_own_country
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.number_warnings import warn_of_marks
from nfr_metals.ingest.tables.reader import collect
from nfr_metals.ingest.tables.source import Source
from nfr_metals.schemas.downloads import fields_of


def _chosen_rows(source: Source, mapping: FileMapping) -> pd.DataFrame:
    """The numbers of the other rows help to decide the decimal mark."""
    selection, evidence = Selection(source, mapping), Counter[str]()

    def blocks() -> Iterator[pa.Table]:
        for rows in source.chunks():
            evidence.update(numbers.evidence(rows[name] for name in source.figures))
            yield selection.chosen(rows)

    rows = collect(source, blocks())
    selection.close()
    source.decide_mark(evidence)
    return rows


def _without_left_out(source: Source, cells: pd.DataFrame) -> pd.DataFrame:
    is_left_out = (cells.filter(["nfr", "pollutant"]) == LEFT_OUT).any(axis=1)
    source.account.skip(cells["row"][is_left_out & ~cells["row"].isin(cells["row"][~is_left_out])], LEFT_OUT)
    return cells[~is_left_out]


def _of_listed_plants(source: Source, cells: pd.DataFrame, listed: Collection[str]) -> pd.DataFrame:
    """A blank id is kept, to be refused. So is one that differs from a listed id only by leading zeros."""
    ids = cells["facility_id"].map(shown).astype("str")
    is_kept = (ids == "") | ids.str.lower().str.lstrip("0").isin([name.lstrip("0") for name in listed])
    source.account.skip(cells["row"][~is_kept], "the plant is not in facilities")
    if len(cells) and (ids[is_kept] == "").all():
        source.file.ledger.warn(
            f'{source.account.name}: no id of facilities stands under "{source.heading("facility_id")}", which has '
            f"such as {ids.max()}. If the plants have other ids in this file, add those to their aliases."
        )
    return cells[is_kept]


def _with_rows_added(source: Source, mapping: FileMapping, cells: pd.DataFrame) -> pd.DataFrame:
    """Rows that agree in all our columns but the amount, the source and `confidential` become the first of them."""
    amount, cells = mapping.amount, cells.assign(added_rows="", has_blank_part=cells.get("has_blank_part", False))
    warn_of_marks(source, [cells[amount]], cells.get("unit"))
    values = pd.Series(numbers.Numbers(cells[amount], source.mark, "number").values, cells.index)
    names = [name for name in fields_of(mapping.settings.table) if name not in (amount, "source", "confidential")]
    key = [cells[name].map(shown) for name in [*names, "defect"] if name in cells]
    added: list[int] = []
    for indices in [list(one) for one in cells.groupby(key).groups.values() if len(one) > 1]:
        parts = cells.loc[indices]
        text, place = sums.total(parts[amount].tolist(), values[indices].tolist())
        kept = indices[place]
        cells.loc[kept, [amount, "added_rows"]] = [text, "+".join(map(str, sorted(set(parts["row"]))))]
        cells.at[kept, "has_blank_part"] = (parts["has_blank_part"] | (parts[amount] == "")).any()
        if "source" in cells:
            cells.at[kept, "source"] = "; ".join(sorted(set(filter(None, parts["source"]))))
        if "confidential" in cells:
            marks = [one for one in map(shown, parts["confidential"]) if one and (not reads_as(flag, one) or flag(one))]
            cells.at[kept, "confidential"] = next(iter(marks), "")
        added += [index for index in indices if index != kept]
        _warn_of_parts(source, parts, values[indices])
    source.account.use(cells["row"][added])
    return cells.drop(added)


def _warn_of_parts(source: Source, parts: pd.DataFrame, values: pd.Series) -> None:
    start = f"{source.account.name}: add_rows added up rows of {shown(parts['year'].iloc[0])}"
    if sums.has_a_total(values):
        source.file.ledger.warn(f"{start} of which one is the sum of others. Leave the total out with only.")
    elif parts[values > 0].filter(["line", "heading"]).duplicated().any():
        source.file.ledger.warn(f"{start} that are alike in every column. If one is a copy, remove it.")


def statistic(source: Source, mapping: FileMapping, faults: list[Fault], listed: Collection[str]) -> pd.DataFrame:
    """The country's figures, as the cells of the mapping's table. `listed` has the plants' ids, in lower case."""
    cells = in_our_words(source, mapping, _chosen_rows(source, mapping))
    cells = _without_left_out(source, of_own_country(source, cells, faults).drop(columns="country", errors="ignore"))
    if "facility_id" in source.fields:
        cells = _of_listed_plants(source, cells, listed)
    warn_of_unread_columns(source, mapping, cells, cells["line"])
    if mapping.settings.add_rows:
        cells = _with_rows_added(source, mapping, cells)
    if "has_blank_part" in cells and (cells["has_blank_part"] & (cells[mapping.amount] != "")).any():
        # In a register a blank is no release. In a statistic it is missing, never zero.
        source.file.ledger.warn(
            f"{source.account.name}: a part of some sums is blank, and the other parts were taken for the whole. "
            "If that part is missing, and not 0, give the figure in a table of your own."
        )
    return cells
