"""The code location: `dagster dev -m nfr_metals.definitions`."""

from nfr_metals.defs.build import from_environment

defs = from_environment()
