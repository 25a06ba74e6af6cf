"""The calculation: the SELECTs of sql/ in DuckDB, and Python steps for what SQL does badly."""

from nfr_metals.compute import (  # noqa: F401
    assumptions,
    kept_years,
    parameters,
    recalculations,
    resubmission,
    time_series,
    uncertainty,
)
