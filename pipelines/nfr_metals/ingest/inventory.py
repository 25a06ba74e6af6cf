"""An inventory folder, read whole."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd
import pyarrow as pa

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest import sheets
from nfr_metals.ingest.downloads.mapping import without_files
from nfr_metals.ingest.folder import Listing, list_inputs, unread_files
from nfr_metals.ingest.registers.releases import read_releases
from nfr_metals.ingest.settings import read_settings
from nfr_metals.ingest.submissions.annex_iv import open_annex_iv
from nfr_metals.ingest.submissions.figures import Submission, read_submission
from nfr_metals.ingest.tables.ledger import Ledger
from nfr_metals.ingest.tables.native import Log, read_table
from nfr_metals.ingest.tables.rules import apply_rules
from nfr_metals.ingest.tables.rules.common import Context
from nfr_metals.ingest.tables.rules.estimates import with_keys_of_estimates
from nfr_metals.ingest.tables.source import File
from nfr_metals.ingest.what_if import AS_IT_STANDS, WhatIf
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import to_arrow
from nfr_metals.schemas.inputs import COVERING_TABLES, NATIONAL_PROJECTIONS, SUBMISSIONS, TABLES
from nfr_metals.schemas.records import DECLARED, to_table
from nfr_metals.schemas.settings import Settings, stand_in_settings
from nfr_metals.schemas.tables.ingested import InputFile, RegisterYear

_GHG_TABLES = ("reductants", "stack_tests", "cems", "combustion_units")
_NEED_THE_SETTINGS = ("technology", "abatement", "process")


@dataclass
class Inventory:
    settings: Settings
    tables: dict[str, pa.Table] = field(default_factory=dict)
    """The valid rows of every input table, present or not, and the ledger as `inputs`."""
    files: dict[str, list[File]] = field(default_factory=dict)
    submissions: dict[str, Submission] = field(default_factory=dict)
    faults: dict[str, list[Fault]] = field(default_factory=dict)
    """By table, or under "settings"."""
    findings: list[Finding] = field(default_factory=list)
    ledger: Ledger = field(default_factory=Ledger)

    @property
    def warnings(self) -> list[str]:
        return sorted({finding.message for finding in self.findings if finding.severity == "warning"})

    def leave_unused(self, table: str, reason: str) -> None:
        """Enter in the ledger that a table was read, and is not needed."""
        for account in self.ledger.accounts.values():
            if account.table == table:
                account.skip_used(reason)
        self.tables["inputs"] = _ledger_table(self.ledger)


def _ledger_table(ledger: Ledger) -> pa.Table:
    return to_table(InputFile, [account.entry() for account in ledger.in_order()])


def _in_content_order(name: str, table: pa.Table) -> pa.Table:
    """Sums then run in the same order however the user's rows are sorted. Notes keep the compiler's order."""
    if name in ("notes", "cems"):
        return table
    columns = [column for column in table.column_names if column not in ("file", "row", "origin")]
    return table.sort_by([(column, "ascending") for column in [*columns, "file"]])


def _as_declared(name: str, frame: pd.DataFrame) -> pa.Table:
    schema = DECLARED[name].schema
    return to_arrow(frame[schema.names]).cast(schema)


def _read_own_table(name: str, files: list[File], context: Context, log: Log) -> pa.Table:
    if not files:
        return DECLARED[name].schema.empty_table()
    records = read_table(TABLES[name], files, log, context.plants.ids, context.settings.download)
    if name == "facilities":
        context.plants.readable = not log.faults
    elif "facility_id" in records.frame:
        context.plants.identify(records)
    frame = apply_rules(records, context)
    log.faults += records.faults()
    return _in_content_order(name, _as_declared(name, frame))


def _faults_of_annex_iv(files: list[File]) -> list[Fault]:
    """It is filled in and handed back, so it must be one whole workbook."""
    remedy = f"expected one Annex IV workbook, saved as {NATIONAL_PROJECTIONS}.xlsx"
    if wrong := [file for file in files if len(files) > 1 or file.sheet or file.path.suffix.lower() != ".xlsx"]:
        return [Fault(file.name, remedy) for file in wrong]
    try:
        for file in files:
            open_annex_iv(file)
    except Refusal as refusal:
        return refusal.faults
    return []


def read_tables(settings: Settings, files: dict[str, list[File]]) -> Inventory:
    """In the order of their declaration, in which a table comes after those that it refers to."""
    inventory, context = Inventory(settings, files=files), Context(settings)
    for name in (*TABLES, *SUBMISSIONS):
        log, own_files = Log(), files.get(name, [])
        if name in SUBMISSIONS:
            inventory.submissions[name] = read_submission(own_files, settings.country, log)
            inventory.tables[name] = inventory.submissions[name].figures
        elif name == "releases":
            releases, years = read_releases(own_files, context.plants, settings, log, inventory.tables)
            inventory.tables[name] = _in_content_order(name, releases)
            inventory.tables["register_years"] = to_table(RegisterYear, map(RegisterYear, sorted(years)))
        else:
            inventory.tables[name] = _read_own_table(name, own_files, context, log)
        inventory.faults[name] = log.faults
        noted = [finding for file in own_files for finding in file.ledger.findings]
        inventory.findings = list(dict.fromkeys([*inventory.findings, *log.findings, *noted]))
    inventory.tables["notation_keys"] = with_keys_of_estimates(inventory.tables["notation_keys"], context)
    inventory.faults[NATIONAL_PROJECTIONS] = _faults_of_annex_iv(files.get(NATIONAL_PROJECTIONS, []))
    return inventory


def _find_files(folder: Path, listing: Listing, blank: File) -> tuple[dict[str, list[File]], dict[str, list[Fault]]]:
    """The files and sheets of each table, and the faults of finding them. `blank` has what all files share."""

    def file_at(path: Path, table: str) -> File:
        return replace(blank, path=path, name=path.relative_to(folder).as_posix(), table=table)

    files = {table: [file_at(path, table) for path in paths] for table, paths in listing.tables.items()}
    faults = {table: list(found) for table, found in listing.faults.items()}
    if listing.workbook:
        workbook = file_at(listing.workbook, "")
        for table, found in sheets.add_sheets(workbook, files).items():
            faults.setdefault(table, []).extend(found)
        sheets.account_for_other_sheets(workbook)
    return files, faults


def _close_ledger(inventory: Inventory, folder: Path, listing: Listing) -> None:
    ledger, is_refused = inventory.ledger, any(inventory.faults.values())
    opened = {file for file, _ in ledger.accounts}
    for file in (file for files in inventory.files.values() for file in files if not file.sheet):
        # A file that was refused as a whole needs no warning for each of its sheets.
        if file.name in opened or not is_refused:
            sheets.account_for_other_sheets(file)
    covered = {nfr for name in COVERING_TABLES for nfr in inventory.tables[name]["nfr"].unique().to_pylist()}
    for name in inventory.files.keys() & SUBMISSIONS:
        inventory.submissions[name].explain_unused(name, inventory.settings.years, covered)
    for unread in unread_files(folder, listing):
        ledger.account(unread.name).set_aside(unread.reason)
        if unread.finding:
            ledger.note(unread.finding)
    for finding in without_files(
        inventory.settings.download, [path.relative_to(folder).as_posix() for path in listing.paths]
    ):
        ledger.note(finding)
    ledger.close(is_refused)
    inventory.tables["inputs"] = _ledger_table(ledger)
    inventory.findings = list(dict.fromkeys([*inventory.findings, *ledger.findings]))


def _needs_the_settings(table: str, fault: Fault) -> bool:
    """Such a fault may be there only because the settings were refused, as when a download has lost its mapping."""
    return fault.column in _NEED_THE_SETTINGS or table == "projections" or bool(fault.example)


def read_inventory(folder: Path, what_if: WhatIf = AS_IT_STANDS) -> Inventory:
    try:
        settings, faults = read_settings(folder, what_if.settings), []
    except Refusal as refusal:
        settings, faults = stand_in_settings(), refusal.faults
    listing, ledger = list_inputs(folder), Ledger()
    country = None if faults else settings.country
    blank = File(folder, "", settings.decimal, settings.encoding, country, ledger=ledger)
    files, listing_faults = _find_files(folder, listing, blank)
    faults += what_if.faults_of_tables(files)
    for name in files.keys() & what_if.without:
        listing_faults.pop(name, None)
        for file in files.pop(name):
            file.account().set_aside("left out with --without")
    # Without a country, a submission's rows cannot be chosen.
    inventory = read_tables(settings, {name: files[name] for name in files if country or name not in SUBMISSIONS})
    inventory.ledger = ledger
    for name, found in inventory.faults.items():
        found += listing_faults.get(name, [])
        inventory.faults[name] = [fault for fault in found if not (faults and _needs_the_settings(name, fault))]
    inventory.faults["settings"] = faults
    if not any(inventory.faults.values()):
        _require_data(inventory, folder)
    _close_ledger(inventory, folder, listing)
    return inventory


def read_one_table(folder: Path, name: str) -> pa.Table:
    """The valid rows of a table that refers to no other, such as the notes. Its faults and findings are dropped."""
    try:
        settings = read_settings(folder)
        blank = File(folder, "", settings.decimal, settings.encoding, settings.country)
    except Refusal:
        settings, blank = stand_in_settings(), File(folder, "")
    files, _ = _find_files(folder, list_inputs(folder), blank)
    return _read_own_table(name, files.get(name, []), Context(settings), Log())


def _require_data(inventory: Inventory, folder: Path) -> None:
    tables = inventory.tables
    has_reports = len(tables["facilities"]) and "releases" in inventory.files
    if not has_reports and not any(len(tables[name]) for name in ("activity", "estimates", "notation_keys")):
        remedy = (
            "there is nothing to compute; add rows to the table activity or estimates, or else facilities and releases"
        )
        inventory.faults["activity"].append(Fault(folder.name or str(folder), remedy))
    for name in _GHG_TABLES if inventory.settings.ghg is None else ():
        if len(tables[name]):
            message = f"{name} was not used. Add [ghg] to inventory.toml to compute greenhouse gases."
            inventory.findings.append(Finding("ignored-input", message, severity="info"))
            inventory.leave_unused(name, "the settings have no [ghg]")
