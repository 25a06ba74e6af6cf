"""Any other register, by the columns and words that `[register]` gives."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from nfr_metals.ingest.files.workbook import NUMBER
from nfr_metals.ingest.registers.register import EPRTR_INDUSTRIES, IRON_AND_STEEL, NON_FERROUS, Register
from nfr_metals.ingest.registers.substances import pollutant_in
from nfr_metals.ingest.tables import cells as cell_readers
from nfr_metals.ingest.tables.layouts import Layout, shown
from nfr_metals.library.vocabulary import find_pollutant, squeeze, unit_g
from nfr_metals.schemas.downloads import RegisterMapping, fields_of

REGISTER_FIELDS = fields_of("releases")
LEFT_OUT = "left out by names in [register]"
"""Stands for a substance that `names` turns into a blank."""
_NACE = {NON_FERROUS: r"C?\s?24\.?(4|5[34])", IRON_AND_STEEL: r"C?\s?24\.?([123]|5[12])"}
_INDUSTRIES = {name: f"{codes}|{_NACE[name]}" for name, codes in EPRTR_INDUSTRIES.items()}


def reads_as(read: Callable[[str], object], word: str) -> bool:
    try:
        read(word)
    except ValueError:
        return False
    return True


def _folded(word: str) -> str:
    """Letter case is free, but for Mg and mg. The settings' reader straightens apostrophes."""
    plain = " ".join(unicodedata.normalize("NFKC", word).replace("’", "'").split())
    return plain if re.match(r"(?i)mg\b", plain) else plain.casefold()


def _suits(field: str, ours: str) -> bool:
    """With "1" = "air", an amount or an id of 1 stays as it is. A blank medium would be air, so none is made."""
    is_medium, is_unit = reads_as(cell_readers.medium, ours), reads_as(unit_g, ours)
    if field == "medium":
        return is_medium
    if field == "unit":
        return is_unit or not ours
    return not (is_medium or is_unit) and (field in ("pollutant", "country") or not find_pollutant(ours))


class _Words:
    def __init__(self, names: Mapping[str, str]) -> None:
        self._by_field = {
            field: {_folded(theirs): ours for theirs, ours in names.items() if _suits(field, ours)}
            for field in REGISTER_FIELDS
        }

    def meaning(self, field: str, cell: str) -> str:
        names = self._by_field.get(field)
        if not names:
            return cell
        ours = names.get(_folded(shown(cell)))
        if field == "pollutant" and ours is None:
            in_brackets = (names.get(_folded(symbol)) for symbol in re.findall(r"\(([^()]+)\)", cell))
            return next(filter(None, in_brackets), cell)
        if ours is None:
            return cell
        if field in ("amount", "accidental") and re.fullmatch(r"\d+\.\d+", ours):
            # The settings have a decimal point, whatever the file has.
            return NUMBER + ours
        return LEFT_OUT if field == "pollutant" and not ours else ours


def _is_secret(cell: str) -> bool:
    """Any word but a no is taken for the reason."""
    return bool(cell) and (not reads_as(cell_readers.flag, cell) or cell_readers.flag(cell))


def _convert(mapping: RegisterMapping, words: _Words, cells: pd.DataFrame) -> pd.DataFrame:
    for field in REGISTER_FIELDS:
        if field in cells:
            cells[field] = cells[field].map({cell: words.meaning(field, cell) for cell in cells[field].unique()})
            cells[field] = cells[field].astype("str")
    if "confidential" in cells:
        secret = [cell for cell in cells["confidential"].unique() if _is_secret(shown(cell))]
        cells["withheld"] = cells["withheld"].mask(cells.pop("confidential").isin(secret), "confidential")
    if mapping.add_rows:
        cells["part"] = cells["row"].astype("str")
    return cells.assign(unit=cells["unit"].replace("", mapping.unit or ""))


def _layouts(mapping: RegisterMapping) -> list[Layout]:
    """Every mapped column must be there. One that is not mapped goes by our own name."""
    # The reader drops the number from a heading such as "7. Amount".
    given = {name: heading.replace("|", " ") for name, heading in mapping.columns.items()}
    given = {name: "|".join([heading, re.sub(r"^\d+\.\s", "", heading)]) for name, heading in given.items()}
    taken = {squeeze(heading) for heading in mapping.columns.values()}
    needed = ("year", "facility_id", "pollutant", "amount", *(() if mapping.unit else ("unit",)))
    required = {name: name for name in needed} | given
    optional = {name: name for name in REGISTER_FIELDS if name not in required and squeeze(name) not in taken}
    layouts = [Layout("[register]", required, optional, kind="mapped")]
    if not given.keys() & {"year", "amount"}:
        others = {name: words for name, words in required.items() if name not in ("year", "amount")}
        layouts.append(Layout("[register] with a column for each year", others, optional, True, kind="mapped"))
    return layouts


def registers(mapping: RegisterMapping | None) -> list[Register]:
    """None where the settings give only thresholds, which hold for any layout."""
    if mapping is None or not (mapping.columns or mapping.names or mapping.unit or mapping.add_rows):
        return []
    words = _Words(mapping.names)
    convert = partial(_convert, mapping, words)
    return [
        Register(
            layout,
            convert,
            _INDUSTRIES,
            meaning=words.meaning,
            translated=tuple(mapping.names),
            find_pollutant=pollutant_in,
        )
        for layout in _layouts(mapping)
    ]
