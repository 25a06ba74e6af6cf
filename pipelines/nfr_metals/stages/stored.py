"""What a stage may read: the stored assets that its own are made from."""

from abc import abstractmethod
from collections.abc import Collection
from pathlib import Path

import pyarrow as pa

from nfr_metals.schemas.records import DECLARED
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.table_source import Tables
from nfr_metals.storage.store import Store

SETTINGS = "settings.json"


class UndeclaredReadError(LookupError):
    """The lineage would be untrue. Add the asset to the reader's parents in stages/graph.py."""


class Assets(Tables):
    """The tables and files that a stage reads, from the store or from memory."""

    @abstractmethod
    def files(self, asset: str) -> dict[str, bytes]: ...

    @abstractmethod
    def path(self, asset: str, file: str) -> Path:
        """For a reader that takes no bytes."""


class StoredTables(Assets):
    def __init__(self, store: Store, assets: Collection[str]) -> None:
        super().__init__(Settings.model_validate_json(store.files("settings")[SETTINGS]))
        self.store, self.assets = store, assets

    def _allowed(self, asset: str) -> str:
        if asset not in self.assets:
            raise UndeclaredReadError(f"{asset} is not among the stored assets that this stage is made from")
        return asset

    def table(self, name: str) -> pa.Table:
        return self.store.table(self._allowed(DECLARED[name].asset if name in DECLARED else name), name)

    def files(self, asset: str) -> dict[str, bytes]:
        return self.store.files(self._allowed(asset))

    def path(self, asset: str, file: str) -> Path:
        return self.store.path(self._allowed(asset), file)

    def by_name(self) -> dict[str, pa.Table]:
        return {name: self.table(name) for name, declared in DECLARED.items() if declared.asset in self.assets}
