"""The emissions with a column for each year."""

import pyarrow as pa

from nfr_metals.compute.engine import step
from nfr_metals.schemas.records import group_by, to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import TimeSeries
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.storage.formats import number_text


def change_pct(old: Emission, new: Emission) -> float | None:
    return 100 * (new.value - old.value) / old.value if old.value and new.value is not None else None


def _summary(series: list[Emission]) -> TimeSeries:
    first, last = series[0], series[-1]
    since_year_before = change_pct(series[-2], last) if len(series) > 1 else None
    return TimeSeries(last.nfr, last.pollutant, last.unit, change_pct(first, last), since_year_before)


def _cell(figure: Emission) -> str:
    return figure.notation if figure.value is None else number_text(figure.value)


@step("emissions")
def time_series(tables: Tables) -> pa.Table:
    all_series = group_by(tables.records(Emission), lambda row: (row.nfr, row.pollutant))
    cells = {(row.year, row.nfr, row.pollutant): _cell(row) for row in tables.records(Emission)}
    table = to_table(TimeSeries, map(_summary, all_series.values()))
    for year in tables.settings.years:
        column = pa.array([cells.get((year, nfr, pollutant)) for nfr, pollutant in all_series], pa.string())
        table = table.add_column(table.column_names.index("change_since_first_year_pct"), str(year), column)
    return table
