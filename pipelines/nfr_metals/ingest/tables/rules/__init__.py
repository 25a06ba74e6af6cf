"""What each table must hold beyond its cells' types: names of the edition, listed plants, and rules across rows.

A table's rule resolves its names, validates it, and returns its valid rows in base units.
"""

from collections.abc import Callable

import pandas as pd

from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules import facilities, factors, ghg, production, reporting
from nfr_metals.ingest.tables.rules.common import Context

RULES: dict[str, Callable[[Records, Context], pd.DataFrame]] = {
    "activity": production.activity,
    "surrogates": production.surrogates,
    "efficiencies": factors.efficiencies,
    "technologies": factors.technologies,
    "factors": factors.factors,
    "notation_keys": reporting.notation_keys,
    "facilities": facilities.facilities,
    "facility_production": production.facility_production,
    "corrections": facilities.corrections,
    "allocation": facilities.allocation,
    "notes": reporting.notes,
    "recommendations": reporting.recommendations,
    "reductants": ghg.reductants,
    "stack_tests": ghg.stack_tests,
    "cems": ghg.cems,
    "combustion_units": ghg.combustion_units,
}
