"""Giving a Party's codes their meaning, by the nomenclature that the codes around them show."""

from collections.abc import Collection, Iterable

import pandas as pd
import pyarrow as pa

from nfr_metals.ingest.tables.ledger import Ledger
from nfr_metals.library import nomenclature
from nfr_metals.library.nomenclature import CURRENT, OLD

_PLACE = ["file", "year", "code"]
_NAMED = 20


def named(codes: Iterable[str]) -> str:
    """For a message."""
    ordered = sorted({code[:40] for code in codes})
    more = f" and {len(ordered) - _NAMED} more" if len(ordered) > _NAMED else ""
    return ", ".join(ordered[:_NAMED]) + more


def _told(codes: Iterable[str]) -> str | None:
    return nomenclature.told_by(map(nomenclature.spelling, codes))


def _meanings(places: pd.DataFrame, webdab_files: Collection[str]) -> pd.DataFrame:
    """For each file, year and code. A code's own prefix decides, then its year, its file, and the other files."""
    of_party = _told(places["code"].unique())
    rows = []
    for file, in_file in places.groupby("file"):
        of_file = _told(in_file["code"].unique()) or of_party
        for year, in_year in in_file.groupby("year")["code"]:
            codes = in_year.tolist()
            of_year = _told(codes) or of_file
            for code in codes:
                # WebDab puts spaces into the old codes, and a prefix in front of the later ones.
                looks = OLD if file in webdab_files and " " in code else CURRENT
                spelling = nomenclature.spelling(code)
                found = nomenclature.meaning(spelling, nomenclature.declared(code) or of_year or looks)
                rows.append((file, year, code, spelling, found.nfr, found.kind, found.nomenclature, found.is_listed))
    return pd.DataFrame(rows, columns=[*_PLACE, "spelling", "nfr", "kind", "nomenclature", "is_listed"])


def _is_subtotal(figures: pd.DataFrame) -> pd.Series:
    """A code that groups others is their sum wherever one of them has a row for the same pollutant."""
    found = pd.Series(False, figures.index)
    spellings = figures["spelling"].unique().tolist()
    could_group = ~figures["is_listed"] & (figures["kind"] == "category")
    for group in figures["spelling"][could_group].unique():
        if parts := [code for code in spellings if nomenclature.is_part(code, group)]:
            divided = figures["pollutant"][figures["spelling"].isin(parts)].unique()
            found |= could_group & (figures["spelling"] == group) & figures["pollutant"].isin(divided)
    return found


def _warn_of_codes(figures: pd.DataFrame, ledger: Ledger) -> None:
    unlisted = figures.loc[~figures["is_listed"], ["file", "code", "spelling", "kind"]].drop_duplicates()
    for (file, kind), rows in unlisted.groupby(["file", "kind"]):
        pairs = list(zip(rows["code"], rows["spelling"], strict=True))
        if unknown := [code for code, spelling in pairs if not nomenclature.is_understood(spelling)]:
            fate = "count as categories of their own" if kind == "category" else "count towards no total"
            ledger.warn(f"{file}: no NFR template has the code {named(unknown)}. Those rows {fate}; mend the code.")
        groups = [
            code
            for code, spelling in pairs
            if nomenclature.is_understood(spelling) and nomenclature.in_metal_industry(spelling)
        ]
        if groups and kind == "category":
            ledger.warn(
                f"{file}: {named(groups)} stands for several categories of the metal industry there. It counts as "
                "one, and is not set against any of them. Split it."
            )


def is_old(figures: pa.Table) -> bool:
    return OLD in figures["nomenclature"].unique().to_pylist()


def in_current_codes(figures: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The figures, fit to be set against those in later codes, and the old categories that have no successor."""
    is_open = (figures["nomenclature"] == OLD) & ~figures["nfr"].map(nomenclature.in_metal_industry).astype(bool)
    codes = figures["nfr"][is_open]
    renamed = codes.map({code: nomenclature.in_current_codes(code) for code in codes.unique()})
    categories = codes[figures["kind"][is_open] == "category"].unique()
    without_successor = [code for code in categories if not nomenclature.has_successor(code)]
    return figures.assign(nfr=figures["nfr"].mask(is_open, renamed), nomenclature=CURRENT), without_successor


def with_meanings(figures: pd.DataFrame, webdab_files: Collection[str], ledger: Ledger) -> pd.DataFrame:
    """Adds `nfr`, `kind` and `nomenclature` to figures that have `file`, `year`, `code` and `pollutant`."""
    figures = figures.merge(_meanings(figures[_PLACE].drop_duplicates(), webdab_files), on=_PLACE)
    figures["kind"] = figures["kind"].mask(_is_subtotal(figures), "subtotal")
    _warn_of_codes(figures, ledger)
    if figures["nomenclature"][figures["kind"] == "category"].nunique() > 1:
        figures, without_successor = in_current_codes(figures)
        if without_successor:
            ledger.warn(
                f"The figures mix NFR09 with later codes. No later code has the same sources as "
                f"{named(without_successor)}, so their trends end where the codes change. Use one nomenclature."
            )
    return figures
