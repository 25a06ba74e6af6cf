"""Which rows of a register are the listed plants'."""

import heapq
import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.ingest.files import text
from nfr_metals.ingest.registers.register import NON_FERROUS
from nfr_metals.ingest.registers.scan import Block, Scan, bare_id
from nfr_metals.ingest.registers.substances import is_null, is_withheld
from nfr_metals.ingest.tables.cells import is_error
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.plants import Plants

_TELLING_ID_LENGTH = 5
"""A shorter id may be any number in a line of an export."""


class RowsToKeep:
    """Chooses, block by block, the listed plants' rows, those that may be theirs, and those that a finding names."""

    def __init__(self, plants: Plants) -> None:
        self._bare_ids = {bare_id(name) for name in plants.ids}
        self._first_ids: list[str] = []

    def _of_first_ids(self, block: Block, chosen: np.ndarray) -> np.ndarray:
        """Findings name only so many unlisted plants, the first by id, so that the others' rows need no memory."""
        ids = pc.unique(block.rows["facility_id"].filter(chosen)).to_pylist()
        self._first_ids = heapq.nsmallest(limits.NAMED_PLANTS + 1, {*self._first_ids, *ids})
        return chosen & np.asarray(pc.is_in(block.rows["facility_id"], pa.array(self._first_ids, pa.string())), bool)

    def __call__(self, block: Block) -> np.ndarray:
        kind = block.register.layout.kind
        kept = block.where_id("facility_id", self._bare_ids if kind == "published" else self._bare_ids | {""})
        kept |= block.where_id("other_id", self._bare_ids - {""})
        # A mapped file may use one id in two countries. Our own table is filtered by country later, with warnings.
        if kind == "mapped":
            kept &= ~block.is_foreign
        if kind == "native":
            kept |= self._of_first_ids(block, ~kept & ~block.is_foreign) | block.where("facility_id", is_error)
        is_non_ferrous = block.where("activity", lambda word: block.register.industry(word) == NON_FERROUS)
        if is_non_ferrous.any():
            is_lead = block.where_pollutant(lambda name: name == "Pb")
            kept |= self._of_first_ids(block, ~kept & is_non_ferrous & is_lead & ~block.is_foreign)
        return kept | block.where("defect", bool)


def plant_of_each_row(found: Scan, plants: Plants) -> pd.Series:
    """The id in facilities of each row's plant, or a blank where it is not listed."""
    cells = found.cells
    ids = zip(cells["facility_id"], cells["other_id"], strict=True)
    known = [plants.ids.get(shown(one).lower()) or plants.ids.get(shown(other).lower(), "") for one, other in ids]
    plant = pd.Series(known, cells.index, "str")
    # A broken row may have its id in any cell.
    telling = [name for name in plants.ids if len(name) >= _TELLING_ID_LENGTH or found.source.layout.kind == "native"]
    for index in cells.index[cells["defect"].isin([text.EXTRA_CELLS, text.OPEN_QUOTE]) & (plant == "")]:
        line = cells.at[index, "line"].lower()
        named = (name for name in telling if name in line and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", line))
        plant[index] = plants.ids.get(next(named, ""), "")
    return plant


def without_withheld_amounts(found: Scan, cells: pd.DataFrame) -> pd.DataFrame:
    """A withheld amount is no report, but it shows that the plant did report. Its row is kept, marked `unusable`."""
    amount = cells["amount"]
    if found.source.layout.kind != "native":
        amount = amount.mask(amount.isin(list(filter(is_null, amount.unique()))), "")
    is_marked = ~cells["withheld"].isin(["", *filter(is_null, cells["withheld"].unique())])
    is_marked |= cells["pollutant"].isin([word for word in cells["pollutant"].unique() if is_withheld(word)])
    if found.source.across:
        # In a row of several figures, a mark holds for those that the row fills, or else for all of them.
        is_filled = amount != ""
        is_marked &= is_filled | ~cells["row"].isin(cells["row"][is_filled])
    is_secret = is_marked | amount.isin([word for word in amount.unique() if word.lower() == "c" or is_withheld(word)])
    has_no_medium = is_secret & cells["medium"].isin([word for word in cells["medium"].unique() if is_withheld(word)])
    cells = cells.assign(
        amount=amount.mask(is_secret, ""),
        accidental=cells["accidental"].mask(is_secret, ""),
        medium=cells["medium"].mask(has_no_medium, ""),
        unusable=cells["unusable"].mask(is_secret, "the amount is confidential"),
        withheld=cells["withheld"].mask(~is_marked, ""),
    )
    return cells[(cells["amount"] != "") | is_secret] if found.source.across else cells


def listed_rows(found: Scan, plant: pd.Series) -> pd.DataFrame:
    """The rows to be validated, under their plants' ids. The ledger gets the reason for every other row."""
    cells, account, kind = found.cells, found.source.account, found.source.layout.kind
    if found.register.lists_plants_only:
        account.skip_others([], "a list of plants, which has no releases")
        return cells[:0]
    is_nameless = (cells["facility_id"] == "") & (plant == "")
    has_amount = cells["amount"] != ""
    # A download cannot be mended. In our own table, an amount without an id is a fault, and so is an error cell.
    is_faulty = (is_nameless & has_amount) | cells["facility_id"].map(is_error).astype(bool)
    is_own = (plant != "") | (is_faulty & (kind == "native"))
    account.skip(cells["row"][is_nameless & ~is_own], "no plant is named")
    account.skip_others(cells["row"][is_own], "the plant is not in facilities")
    listed = without_withheld_amounts(
        found, cells.assign(facility_id=plant.mask(is_faulty, cells["facility_id"]))[is_own]
    )
    account.skip_others(listed["row"], "no amount")
    return listed
