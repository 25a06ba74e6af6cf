"""The stages up to the findings, in memory: nothing is stored, and each table is made when it is first needed."""

import tempfile
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Self

import pyarrow as pa

from nfr_metals.compute.engine import Calculation
from nfr_metals.ingest.what_if import AS_IT_STANDS, WhatIf
from nfr_metals.schemas.enforcement import as_declared
from nfr_metals.schemas.records import DECLARED
from nfr_metals.stages import documents, graph, inputs
from nfr_metals.stages.stored import Assets
from nfr_metals.storage.store import Content


class InMemoryRun(Assets):
    """Use it in a `with` statement. It raises the refusal of invalid inputs when it is created."""

    def __init__(self, folder: Path, what_if: WhatIf = AS_IT_STANDS) -> None:
        inventory, previous = inputs.read_with_previous(folder, what_if)
        super().__init__(inventory.settings)
        with ExitStack() as stack:
            # One calculation serves all stages, so no table is made twice.
            self.calculation = stack.enter_context(closing(Calculation(inventory.settings, inventory.tables)))
            inputs.refuse_faults(inventory, self.calculation)
            self._made: dict[str, Content] = inputs.as_assets(inventory, previous, {})
            self._to_close = stack.pop_all()
        self._tables: dict[str, pa.Table] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._to_close.close()

    def _make(self, name: str) -> pa.Table:
        asset = DECLARED[name].asset
        if asset not in self._made:
            if asset in graph.stages()["workbooks"]:
                self._made |= documents.workbooks(self, [asset], only_findings=True)
            elif asset in graph.stages()["review"]:
                self._made |= documents.review(self)
            else:
                return self.calculation.table(name)
        return self._made[asset].tables[name]

    def table(self, name: str) -> pa.Table:
        if name not in self._tables:
            self._tables[name] = as_declared(name, self._make(name))
        return self._tables[name]

    def files(self, asset: str) -> dict[str, bytes]:
        if asset in graph.stages()["workbooks"] and not self._made.get(asset, Content()).files:
            self._made |= documents.workbooks(self, [asset])
        return self._made[asset].files

    def path(self, asset: str, file: str) -> Path:
        path = Path(self._to_close.enter_context(tempfile.TemporaryDirectory())) / Path(file).name
        path.write_bytes(self.files(asset)[file])
        return path
