"""The calculation: the SELECTs of sql/ in DuckDB, and Python steps for what SQL does badly."""

from nfr_metals.compute import kept_years, parameters, recalculations, resubmission, time_series, uncertainty  # noqa: F401
