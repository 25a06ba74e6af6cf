"""One run of one inventory. Dagster's assets ask it for their tables; it makes each of them once."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pyarrow as pa

from nfr_metals import wording
from nfr_metals.checks.registry import findings_table, run_checks
from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.kept_years import with_kept_years
from nfr_metals.compute.recalculations import as_side
from nfr_metals.compute.refusals import joined_faults
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksums, stamps
from nfr_metals.ingest.inventory import Inventory, read_inventory
from nfr_metals.library.files import library_checksum
from nfr_metals.reports.chapter import figures
from nfr_metals.reports.painter import Orders, Pictures, start_painter
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Data, typed
from nfr_metals.schemas.outputs import BY_YEAR, OUTPUTS
from nfr_metals.storage import formats, frozen
from nfr_metals.storage.outputs import Content, Outputs, default_out, parquet_bytes
from nfr_metals.version import __version__


class Run(ExitStack):
    """`years` are the years to recompute; None is all of them."""

    def __init__(self, folder: Path, out: Path | None = None, years: frozenset[int] | None = None) -> None:
        super().__init__()
        self.folder, self.out, self.years = folder, out or default_out(folder), years
        self.previous: frozen.Frozen | None = None
        self.manifest: dict[str, Any] = {}
        self.error: Exception | None = None

    @cached_property
    def outputs(self) -> Outputs:
        return Outputs(self.out, self.folder)

    @cached_property
    def inventory(self) -> Inventory:
        self._stamps = stamps(self.folder)
        self._checksums = self.enter_context(ThreadPoolExecutor(1)).submit(checksums, self.folder)
        inventory = read_inventory(self.folder)
        if not inventory.faults["settings"]:
            try:
                self.previous = frozen.find_previous(self.folder, inventory.settings)
            except Refusal as refusal:
                inventory.faults["previous"] += refusal.faults
            if outside := set(self.years or ()) - set(inventory.settings.years):
                remedy = f"expected years of the inventory, {wording.spans(inventory.settings.years)}"
                inventory.faults["settings"] = [Fault("--years", remedy, value=wording.spans(outside))]
        if self.previous and "previous" in inventory.files:
            message = f"previous was not used: the frozen submission {self.previous.label} is the previous one."
            inventory.findings.append(Finding("ignored-input", message, severity="info"))
        return inventory

    @cached_property
    def _calculation(self) -> Calculation:
        tables = self.inventory.tables
        before = self.previous.tables() if self.previous else {"elsewhere": tables["previous"]}
        calculation = Calculation(self.inventory.settings, {**tables, **as_side("previous", before)})
        self.callback(calculation.close)
        return calculation

    @cached_property
    def faults(self) -> dict[str, list[Fault]]:
        """Every fault of the inputs, by table."""
        faults = self.inventory.faults
        joined = joined_faults(self._calculation, {name for name in faults if faults[name]})
        return {name: [*found, *joined.get(name, [])] for name, found in faults.items()}

    def validate(self) -> None:
        if found := [fault for faults in self.faults.values() for fault in faults]:
            raise Refusal(*found)

    @cached_property
    def _lock(self) -> None:
        self.enter_context(self.outputs.locked())

    @cached_property
    def calculation(self) -> Calculation:
        self.validate()
        if self.years is not None:
            # Held until the run ends, so that no other run publishes between reading the kept years and writing them.
            _ = self._lock
            if stored := self._stored(self.years | self.outputs.pending_years()):
                fresh = self._calculation
                fresh.given |= stored
                kept = Calculation(fresh.settings, fresh.given | with_kept_years(fresh))
                self.callback(kept.close)
                return kept
        return self._calculation

    def _stored(self, years: frozenset[int]) -> dict[str, Data]:
        manifest = self.outputs.manifest()
        stored = {f"stored_{name}": self.outputs.stored(name, manifest) for name in BY_YEAR}
        same_country = manifest.get("settings", {}).get("country") == self.inventory.settings.country
        if not same_country or any(table is None for table in stored.values()):
            return {}
        return stored | {"recomputed_years": typed("year:int", [{"year": year} for year in sorted(years)])}

    def defer(self) -> None:
        """Leave this run's years for a later run to publish."""
        _ = self._lock
        self.outputs.set_pending(self.outputs.pending_years() | frozenset(self.years or self.inventory.settings.years))

    @cached_property
    def annex_i(self) -> tuple[bytes, list[Finding]]:
        from nfr_metals.reports.annex_i_fill import fill_annex_i
        from nfr_metals.reports.annex_i_new import new_annex_i

        workbooks = self.inventory.submissions["national"].workbooks
        if len(workbooks) == 1:
            return fill_annex_i(self.calculation, *workbooks[0])
        message = "national holds several workbooks, so none was filled and annex_i.xlsx is new. Join them into one."
        return new_annex_i(self.calculation), [Finding("annex-i", message)] if workbooks else []

    @cached_property
    def annex_vi(self) -> tuple[bytes | None, list[Finding]]:
        from nfr_metals.reports.annex_vi import annex_vi

        return annex_vi(self.calculation)

    @cached_property
    def findings(self) -> pa.Table:
        found = [*run_checks(self.calculation), *self.inventory.findings, *self.annex_i[1], *self.annex_vi[1]]
        self.calculation.given["findings"] = findings_table(found, self.calculation.rows("notes"))
        return self.calculation.published("findings")

    @cached_property
    def painter(self) -> Callable[[Orders], Callable[[], Pictures]]:
        return start_painter(self)

    @cached_property
    def pictures(self) -> Callable[[], Pictures]:
        return self.painter(figures.orders(self.calculation))

    @cached_property
    def chapters(self) -> dict[str, bytes]:
        from nfr_metals.reports.chapter.files import chapters

        _ = self.findings
        elsewhere = "" if "previous" in self.inventory.files else None
        previous = self.previous.label if self.previous else elsewhere
        return chapters(self.calculation, self.folder, previous, self.pictures())

    def table(self, name: str) -> pa.Table:
        return self.findings if name == "findings" else self.calculation.published(name)

    @cached_property
    def tables(self) -> dict[str, pa.Table]:
        return {name: self.table(name) for name in OUTPUTS}

    def _files(self) -> dict[str, Content]:
        files: dict[str, Content] = {f"tables/{name}.csv": formats.csv_bytes(t) for name, t in self.tables.items()}
        terms = self.tables["contributions"]
        origins = [
            "year",
            "nfr",
            "pollutant",
            "term",
            *(name for name in terms.column_names if name.endswith("_origin")),
        ]
        files["origins.csv"] = formats.csv_bytes(terms.select(origins), keep_rows=True)
        files["inventory.duckdb"] = partial(formats.write_database, tables=self.tables)
        files |= {f"stored/{name}.parquet": parquet_bytes(self.calculation.table(name)) for name in BY_YEAR}
        files["reports/annex_i.xlsx"] = self.annex_i[0]
        if self.annex_vi[0]:
            files["reports/annex_vi.xlsx"] = self.annex_vi[0]
        return files | {f"reports/iir/{name}": content for name, content in self.chapters.items()}

    def publish(self) -> None:
        files = self._files()
        manifest = {
            "version": __version__,
            "settings": self.inventory.settings.model_dump(mode="json"),
            "inputs": self._checksums.result(),
            "factor_library": library_checksum(),
            "previous_submission": self.previous and {"name": self.previous.label, "sha256": self.previous.fingerprint},
            "stale_years": sorted({row.year for row in self.calculation.rows("stale_years")}),
        }
        _ = self._lock
        if stamps(self.folder) != self._stamps:
            raise Refusal(Fault(str(self.folder), "an input was saved during the run; run again"))
        self.outputs.publish(files, manifest)
        self.outputs.set_pending(frozenset())
        self.manifest = self.outputs.manifest()
