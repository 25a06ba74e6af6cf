"""The two submissions of a recalculation, each as tables of one shape, wherever it was made."""

from collections.abc import Mapping
from dataclasses import dataclass

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, Make, step
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.previous import COMPARED_OUTPUTS, COMPARED_RECORDS, method_settings_table

Side = Mapping[str, pa.Table]
"""The tables of one submission that are compared, by name. One made elsewhere has only the table `elsewhere`."""


@dataclass(frozen=True)
class _FigureMadeElsewhere:
    year: int
    nfr: str
    pollutant: str
    value_g: float | None
    notation: str


_RECORDS: dict[str, type] = COMPARED_RECORDS | {"elsewhere": _FigureMadeElsewhere}


def side_of(run: Tables) -> Side:
    published = {name: run.table(name) for name in COMPARED_OUTPUTS}
    return published | {"method_settings": method_settings_table(run.settings.model_dump(mode="json"))}


def as_side(side: str, tables: Side) -> dict[str, pa.Table]:
    """`side` is previous or current."""
    return {f"{side}_{name}": tables[name] if name in tables else to_table(_RECORDS[name]) for name in _RECORDS}


@step("settings")
def method_settings(calculation: Calculation) -> pa.Table:
    return method_settings_table(calculation.settings.model_dump(mode="json"))


def _this_run(name: str) -> Make:
    """Unless another is given, the current submission is this run."""
    return lambda _: f"select * from {name}" if name in COMPARED_RECORDS else to_table(_FigureMadeElsewhere)


def _both_sides(name: str) -> Make:
    columns = ", ".join(to_table(_RECORDS[name]).column_names)
    selects = [f"select '{side}' as side, {columns} from {side}_{name}" for side in ("previous", "current")]
    return lambda _: " union all ".join(selects)


@step("previous")
def previous_elsewhere(_: Calculation) -> str:
    """A run is given an empty one where a frozen submission is the previous one."""
    return "select * from previous"


for _name in _RECORDS:
    step(_name, name=f"current_{_name}")(_this_run(_name))
    step(f"previous_{_name}", f"current_{_name}", name=f"both_{_name}")(_both_sides(_name))
