"""Every stored table, declared once as the record of its rows."""

from nfr_metals.schemas.tables import (
    analysis,
    emissions,
    factors,
    findings,
    ghg,
    ingested,
    plants,
    previous,
    production,
)

__all__ = ["analysis", "emissions", "factors", "findings", "ghg", "ingested", "plants", "previous", "production"]
