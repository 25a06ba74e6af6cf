"""Which rows of a register are the listed plants'."""

import re

import numpy as np
import pandas as pd

from nfr_metals.ingest.files import text
from nfr_metals.ingest.registers.register import NON_FERROUS
from nfr_metals.ingest.registers.scan import Block, Scan, bare_id
from nfr_metals.ingest.registers.substances import is_withheld
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.plants import Plants

_NULLS = ("nan", "null", "none")
_TELLING_ID_LENGTH = 5
"""A shorter id may be any number in a line of an export."""


def worth_parsing(plants: Plants, block: Block) -> np.ndarray:
    """The listed plants' rows, those that may be theirs, and the lead of other non-ferrous plants."""
    bare_ids = {bare_id(name) for name in plants.ids}
    kind = block.register.layout.kind
    kept = block.where_id("facility_id", bare_ids if kind == "published" else bare_ids | {""})
    kept |= block.where_id("other_id", bare_ids - {""})
    # A published export's ids are unique across countries, and the rule for our own tables judges theirs.
    if kind == "mapped":
        kept &= ~block.is_foreign
    is_non_ferrous = block.where("activity", lambda word: block.register.industry(word) == NON_FERROUS)
    if is_non_ferrous.any():
        kept |= is_non_ferrous & block.where_pollutant(lambda name: name == "Pb") & ~block.is_foreign
    return kept | block.where("defect", bool)


def plant_of_each_row(found: Scan, plants: Plants) -> pd.Series:
    """Blank where it is not listed."""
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
    """What a register withholds is no report, and no silence either. Such a row has its reason in `unusable`."""
    amount = cells["amount"]
    if found.source.layout.kind != "native":
        amount = amount.mask(amount.str.lower().isin(_NULLS), "")
    is_marked = ~cells["withheld"].str.lower().isin(["", *_NULLS])
    is_marked |= cells["pollutant"].isin([word for word in cells["pollutant"].unique() if is_withheld(word)])
    if found.source.years:
        # With years across, a row that is marked holds for the years that it fills, or else for all.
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
    return cells[(cells["amount"] != "") | is_secret] if found.source.years else cells


def listed_rows(found: Scan, plant: pd.Series) -> pd.DataFrame:
    """The rows to be validated, under their plants' ids. The ledger gets the reason for every other row."""
    cells, account, kind = found.cells, found.source.account, found.source.layout.kind
    if found.register.lists_plants_only:
        account.skip_others([], "a list of plants, which has no releases")
        return cells[:0]
    is_nameless = (cells["facility_id"] == "") & (plant == "")
    has_amount = cells["amount"] != ""
    # In our own table, an amount without a plant is a fault. A download cannot be mended.
    is_own = (plant != "") | (is_nameless & has_amount & (kind == "native"))
    account.skip(cells["row"][is_nameless & ~is_own], "no plant is named")
    account.skip_others(cells["row"][is_own], "the plant is not in facilities")
    listed = without_withheld_amounts(found, cells.assign(facility_id=plant)[is_own])
    account.skip_others(listed["row"], "no amount")
    return listed
