"""Every stored table, declared once as the record of its rows. Importing a module declares its tables."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
