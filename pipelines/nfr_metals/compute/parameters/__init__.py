"""The settings and the factor library as tables, so that no value is ever written into a query."""

from nfr_metals.compute.parameters import ghg, library, projections, settings

__all__ = ["ghg", "library", "projections", "settings"]
