"""The years that are projected and gridded, as tables. They are empty where the inventory asks for neither."""

from collections.abc import Iterable

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS


def _years(years: Iterable[int]) -> pa.Table:
    return pa.table({"year": pa.array(sorted(set(years)), pa.int64())})


@step()
def scenarios(_: Calculation) -> pa.Table:
    return pa.table({"scenario": list(SCENARIOS)})


@step("settings")
def projected_years(calculation: Calculation) -> pa.Table:
    return _years(calculation.settings.projected_years)


@step("settings", "projections")
def projection_base(calculation: Calculation) -> pa.Table:
    """The base year, where there is something to project."""
    is_asked = len(calculation.table("projections")) and calculation.settings.projected_years
    return _years([calculation.settings.base_year] if is_asked else [])


@step("settings")
def grid_years(calculation: Calculation) -> pa.Table:
    return _years(calculation.settings.grid.years)


@step("settings")
def divided_years(calculation: Calculation) -> pa.Table:
    """Their figures are kept by process and plant. The base year always is, so new ratios outdate no figure."""
    return _years([calculation.settings.base_year, *calculation.settings.grid.years])
