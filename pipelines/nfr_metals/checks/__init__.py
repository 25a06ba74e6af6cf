"""The checks. Each is a function that yields findings; importing a module registers its checks."""

from nfr_metals.checks import completeness, confidentiality, facilities, factors, ghg, national, series, unused_inputs  # noqa: F401
