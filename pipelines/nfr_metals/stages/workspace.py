"""Running a stage: it is handed its parents from the store, and what it makes is validated and stored."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from nfr_metals.faults import Refusal
from nfr_metals.schemas.enforcement import checked
from nfr_metals.stages import calculation, documents, graph, inputs, publish
from nfr_metals.stages.stored import StoredTables
from nfr_metals.stages.versions import code_version, refuse_mixed, why_outdated
from nfr_metals.storage.freezing import clear_killed_submits
from nfr_metals.storage.outputs import Outputs
from nfr_metals.storage.store import Content, Entry, Store, as_files, sha256

_WHOLE = ("inputs", "emissions")
"""These stages make all their assets or none: the inputs are validated against each other, and a year is kept whole."""


@dataclass(frozen=True)
class Workspace:
    folder: Path
    outputs: Outputs
    store: Store
    years: frozenset[int] | None
    """The years to recompute. None is all of them; an empty set is all but those that are being kept."""
    made_on_demand: frozenset[str] = frozenset()
    """Assets that no run selects. Each is made when another one needs it."""

    def parents_of(self, assets: Collection[str]) -> StoredTables:
        needed = {ancestor for asset in assets for ancestor in graph.ancestors(asset)} - set(assets)
        for stage, own in graph.stages().items():
            for asset in own:
                if asset in needed & self.made_on_demand and why_outdated(self.store, asset):
                    self.run_stage(stage, [asset])
        refuse_mixed(self.store, needed)
        return StoredTables(self.store, needed)

    def run_stage(self, stage: str, selected: Collection[str]) -> None:
        assets = [asset for asset in graph.stages()[stage] if asset in selected or stage in _WHOLE]
        self.put(inputs.inputs(self.folder) if stage == "inputs" else self._make(stage, assets))

    def _make(self, stage: str, assets: list[str]) -> dict[str, Content]:
        stored = self.parents_of(assets)
        match stage:
            case "emissions":
                return self._emissions(stored)
            case "workbooks":
                return documents.workbooks(stored, assets)
            case "review":
                return documents.review(stored)
            case "chapter":
                return documents.chapter(stored)
            case _:
                return calculation.compute(stored, assets)

    def _emissions(self, stored: StoredTables) -> dict[str, Content]:
        if self.years is None:
            return calculation.emissions(stored, stored.settings.years, {})
        years = self.years or set(stored.settings.years) - self.kept_years()
        earlier = calculation.earlier_results(self.store, self.outputs, stored.settings.country)
        return calculation.emissions(stored, years, earlier)

    def kept_years(self) -> set[int]:
        with suppress(KeyError, Refusal):
            return set(self.store.table("emissions", "stale_years")["year"].to_pylist())
        return set(self.outputs.manifest().get("stale_years", []))

    def put(self, made: Mapping[str, Content]) -> None:
        """`made` has parents before their children."""
        versions = {asset: entry.data_version for asset, entry in self.store.entries.items()}
        ready = {}
        for asset, content in made.items():
            tables = {name: checked(name, table) for name, table in content.tables.items()}
            files = as_files(Content(tables, content.files), by_year=asset if asset in graph.PARTITIONED else "")
            made_from = {parent: versions[parent] for parent in graph.parents(asset)}
            entry = Entry(code_version(), made_from, {name: sha256(data) for name, data in files.items()})
            ready[asset], versions[asset] = (entry, files), entry.data_version
        self.store.put(ready)

    def publish(self) -> publish.Published:
        return publish.publish(self.parents_of(["published"]), self.outputs)


@contextmanager
def open_workspace(
    folder: Path, out: Path, years: frozenset[int] | None = None, on_waiting: Callable[[], None] = lambda: None
) -> Iterator[Workspace]:
    """It holds the output folder's lock, so that a second run waits for the whole of the first."""
    outputs = Outputs(out, folder)
    with outputs.locked(on_waiting):
        clear_killed_submits(folder)
        yield Workspace(folder, outputs, Store(outputs), years)
