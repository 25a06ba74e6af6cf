"""The code location, which Dagster's own commands load with `-m nfr_metals.definitions`."""

from nfr_metals.defs.build import from_environment

defs = from_environment()
