"""The setting `names`: a download's words for ours."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.tables import cells
from nfr_metals.ingest.tables.cells import reads_as
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.library.editions import find_category
from nfr_metals.library.vocabulary import find_pollutant, unit_g

LEFT_OUT = "left out by names in the settings"
"""Stands for a substance or category that `names` turns into a blank."""
FIGURES = ("amount", "value", "accidental", "lower", "upper")
_ZERO = re.compile(r"0*[.,]?0+([eE][+-]?\d+)?")
_FLAGGED = re.compile(r"(.*\d)\s*([^\W\d_]{1,3}|\([^\W\d_]{1,3}\)|\*+)")


def _folded(word: str) -> str:
    """Letter case is free, but for Mg and mg. The settings' reader straightens apostrophes."""
    plain = " ".join(unicodedata.normalize("NFKC", word).replace("’", "'").split())
    return plain if re.match(r"(?i)mg\b", plain) else plain.casefold()


def _suits(field: str, ours: str) -> bool:
    """With "1" = "air", an amount or an id of 1 stays as it is. A blank medium would be air, so none is made."""
    kinds = {"medium": reads_as(cells.medium, ours), "unit": reads_as(unit_g, ours), "nfr": bool(find_category(ours))}
    if field in kinds:
        is_subcode = field == "nfr" and bool(re.match(r"2\W?[Cc]", ours))
        return kinds[field] or is_subcode or (not ours and field != "medium")
    return not any(kinds.values()) and (field in ("pollutant", "country") or not find_pollutant(ours))


class Words:
    def __init__(self, names: Mapping[str, str], fields: Iterable[str]) -> None:
        self._by_field = {
            field: {_folded(theirs): ours for theirs, ours in names.items() if _suits(field, ours)} for field in fields
        }

    def meaning(self, field: str, cell: str) -> str:
        if not (names := self._by_field.get(field)):
            return cell
        if field in FIGURES:
            return _figure(names, cell)
        ours = names.get(_folded(shown(cell)))
        if field == "pollutant" and ours is None:
            in_brackets = (names.get(_folded(symbol)) for symbol in re.findall(r"\(([^()]+)\)", cell))
            return next(filter(None, in_brackets), cell)
        if ours is None:
            return cell
        return LEFT_OUT if field in ("pollutant", "nfr") and not ours else ours


def _figure(names: Mapping[str, str], cell: str) -> str:
    """The word 0 stands for 0.00 too. A word that means nothing may be a flag behind a number, as in `1200 e`."""
    word = _folded(shown(cell))
    ours = names.get(word, names.get("0") if _ZERO.fullmatch(word) else None)
    if ours is None:
        flagged = _FLAGGED.fullmatch(cell[:100])
        return flagged[1] if flagged and names.get(_folded(flagged[2])) == "" else cell
    # The settings have a decimal point, whatever the file has.
    return NUMBER + ours if re.fullmatch(r"\d+\.\d+", ours) else ours
