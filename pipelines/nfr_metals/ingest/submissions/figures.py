"""Submissions made elsewhere: from files of any layout to one table of figures for a Party."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.submissions import annex_i, codes
from nfr_metals.ingest.submissions.annex_i import AnnexI
from nfr_metals.ingest.submissions.annex_sheet import Sheet
from nfr_metals.ingest.submissions.long_table import LongTable
from nfr_metals.ingest.tables.ledger import REFUSED, Account
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.source import File
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.ingested import SubmittedFigure

SubmissionFile = AnnexI | LongTable
_KEY = ["year", "nfr", "pollutant"]
_OTHER_YEAR = "outside the inventory's years"
_NOT_COVERED = "a category that the inventory does not cover"


@dataclass
class Submission:
    figures: pa.Table
    """One `SubmittedFigure` per year, code and pollutant."""
    workbooks: list[tuple[File, list[Sheet]]] = field(default_factory=list)
    long_tables: dict[str, Account] = field(default_factory=dict)
    """By the file's name."""

    def _skip(self, figures: pd.DataFrame, reason: str) -> None:
        for name, rows in figures.groupby("file")["row"]:
            if name in self.long_tables:
                self.long_tables[name].skip(rows, reason)

    def explain_unused(self, table: str, years: Collection[int], covered: Collection[str]) -> None:
        """Enter in the ledger which rows of `national` or `previous` an inventory has no use for."""
        figures = self.figures.select([*_KEY, "kind", "file", "row"]).to_pandas()
        if table == "national":
            self._skip(figures[~figures["pollutant"].isin(list(pollutants()))], "no pollutant of Annex I")
            self._skip(figures[figures["kind"] != "category"], "a total, a memo item or no category")
        else:
            self._skip(figures[~figures["nfr"].isin(list(covered))], _NOT_COVERED)
        self._skip(figures[~figures["year"].isin(list(years))], _OTHER_YEAR)
        for file, sheets in self.workbooks:
            for sheet in sheets:
                account = file.account(sheet.name)
                if sheet.year not in years:
                    account.skip_used(_OTHER_YEAR)
                elif table != "national":
                    account.skip([row + 1 for code, row in sheet.rows.items() if code not in covered], _NOT_COVERED)

    def keep_once(self, figures: pd.DataFrame, faults: list[Fault]) -> pd.DataFrame:
        """The same figure twice counts once. Of two different ones, neither is kept."""
        repeated = figures[figures.duplicated(_KEY, keep=False)]
        is_copy = repeated.duplicated([*_KEY, "value_g", "notation"])
        self._skip(repeated[is_copy], "the same as another row")
        clashing = repeated[~is_copy].loc[lambda rows: rows.duplicated(_KEY, keep=False)]
        self._skip(clashing, REFUSED)
        first = clashing.drop_duplicates(_KEY).head(limits.FAULTS_PER_COLUMN)
        for pair in first.merge(clashing.drop(first.index), on=_KEY, suffixes=("", "_again")).itertuples():
            remedy = f"{pair.file} row {pair.row} has another {pair.pollutant} for {pair.nfr} in {pair.year}"
            faults.append(Fault(pair.file_again, f"{remedy}; keep one of the two", pair.row_again))
        return figures.drop(repeated.index[is_copy].union(clashing.index))


def as_table(figures: pd.DataFrame) -> pa.Table:
    schema = to_table(SubmittedFigure).schema
    table = pa.Table.from_pandas(figures[schema.names], preserve_index=False).cast(schema)
    return table.sort_by([(column, "ascending") for column in _KEY])


def open_submission(file: File, country: str | None, advance: Callable[[int], None] = lambda _: None) -> SubmissionFile:
    """`advance` is told the bytes of a long table as they are read."""
    return annex_i.open_annex_i(file) or LongTable(file, country, advance)


def parties_of(opened: Iterable[SubmissionFile]) -> set[str]:
    return {party for one in opened for party in one.parties} - {""}


def lacking(opened: Sequence[SubmissionFile], country: str) -> list[Fault]:
    """The faults where files name countries, and none of them this one."""
    names = {one.file.name: sorted((one.parties | one.other_names) - {""}) for one in opened}
    if country in parties_of(opened) or not all(names.values()):
        return []
    return [
        Fault(file, f"it has no rows of {country}, only of {', '.join(held)[:300]}") for file, held in names.items()
    ]


def party_submission(opened: Sequence[SubmissionFile], parties: Iterable[str], faults: list[Fault]) -> Submission:
    """The figures of one Party, which the files have under any of these names."""
    submission = Submission(
        to_table(SubmittedFigure),
        [(one.file, one.sheets) for one in opened if isinstance(one, AnnexI)],
        {one.file.name: one.source.account for one in opened if isinstance(one, LongTable)},
    )
    found = (one.figures(party, faults) for party in sorted(parties) for one in opened)
    if parts := [part.astype({"year": "int64"}) for part in found if part is not None and len(part)]:
        webdab_files = [one.file.name for one in opened if isinstance(one, LongTable) and one.is_webdab]
        figures = codes.with_meanings(pd.concat(parts, ignore_index=True), webdab_files, opened[0].file.ledger)
        submission.figures = as_table(submission.keep_once(figures, faults))
    return submission


def read_submission(files: list[File], country: str, log: Log) -> Submission:
    """An inventory's `national` or `previous`."""
    opened = []
    for file in files:
        try:
            opened.append(open_submission(file, country))
        except Refusal as refusal:
            log.faults += refusal.faults
    parties = {"", country}
    for workbook in [one for one in opened if isinstance(one, AnnexI) and one.parties - {"", country}]:
        message = f"{workbook.file.name} is the workbook of {workbook.country}, not of {country}. Replace it."
        log.findings.append(Finding("annex-i", message))
        parties.add(workbook.country)
    if parties == {"", country}:
        log.faults += lacking(opened, country)
    return party_submission(opened, parties, log.faults)
