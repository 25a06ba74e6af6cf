"""What each table must hold beyond its cells' types: names of the edition, listed plants, and rules across rows.

A table's rule resolves its names, validates it, and returns its valid rows in base units. It is marked with `rule_of`,
in any module of this package.
"""

import importlib
import pkgutil

import pandas as pd

from nfr_metals.ingest.tables.records import Records
from nfr_metals.ingest.tables.rules.common import RULES, Context

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")


def apply_rules(records: Records, context: Context) -> pd.DataFrame:
    """A table without a rule of its own is held to its declaration alone."""
    if rule := RULES.get(records.table.name):
        return rule(records, context)
    records.validate()
    return records.valid_rows()
