"""The checks. Each is a function that yields findings; importing a module registers its checks."""

from nfr_metals.checks import (  # noqa: F401
    completeness,
    confidentiality,
    dust,
    facilities,
    factors,
    ghg,
    ghg_gaps,
    implausible,
    national,
    series,
    unused_inputs,
)
