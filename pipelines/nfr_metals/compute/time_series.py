"""The emissions with a column for each year."""

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.schemas.frames import Row, grouped, typed
from nfr_metals.storage.formats import number_text


def change_pct(old: Row, new: Row) -> float | None:
    return 100 * (new.value - old.value) / old.value if old.value and new.value is not None else None


@step("emissions")
def time_series(calculation: Calculation) -> pa.Table:
    years = " ".join(map(str, calculation.settings.years))
    return typed(
        f"nfr pollutant unit {years} change_since_first_year_pct:float change_since_year_before_pct:float",
        [
            vars(series[0])
            | {str(row.year): row.notation or number_text(row.value) for row in series}
            | {
                "change_since_first_year_pct": change_pct(series[0], series[-1]),
                "change_since_year_before_pct": change_pct(*series[-2:]) if len(series) > 1 else None,
            }
            for series in grouped(calculation.rows("emissions"), "nfr", "pollutant").values()
        ],
    )
