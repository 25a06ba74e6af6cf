"""The greenhouse gas inventory's codes for the parts of a category, such as 2.C.1.b for pig iron.

They are those of the UNFCCC's common reporting tables, Table 2(I).A-H.
"""

import re
from functools import cache

import pandas as pd

from nfr_metals.library import editions
from nfr_metals.library.files import library_file, read_rows
from nfr_metals.library.vocabulary import slug, squeeze


@cache
def _parts() -> dict[str, dict[str, str]]:
    return {squeeze(row["code"]): row for row in read_rows(library_file("crt_codes.csv"))}


def _part_named(cell: str) -> dict[str, str] | None:
    """The code may have a name behind it, unless that is another part's."""
    found = re.fullmatch(r"(\d\W?[A-Za-z]\W?\d\W?[A-Za-z])\.?(?:[\s:–-]+([^\W\d]{3}\D*))?", cell)
    if not found or not (part := _parts().get(squeeze(found[1]))):
        return None
    others = [other["process"].removesuffix("s") for other in _parts().values() if other is not part]
    return None if any(process in slug(found[2] or "") for process in others) else part


def as_category_and_process(cells: pd.DataFrame) -> dict[int, str]:
    """Rewrites `nfr` and `process` in place. It returns the remedy for each row whose process contradicts its code."""
    remedies: dict[int, str] = {}
    for cell in cells["nfr"].unique():
        if part := _part_named(cell):
            aliases = editions.newest(part["nfr"]).process_aliases
            fitting = ["", part["process"], *part["also"].split("|")]
            written = cells["process"][cells["nfr"] == cell]
            wrong = [name for name in written.unique() if aliases.get(slug(name), slug(name)) not in fitting]
            remedy = f"the code {cell} stands for the process {part['process']}; leave it blank, or write {part['nfr']}"
            remedies |= dict.fromkeys(written.index[written.isin(wrong)], remedy)
            cells.loc[written.index, "process"] = written.replace("", part["process"])
            cells.loc[written.index, "nfr"] = part["nfr"]
    return remedies
