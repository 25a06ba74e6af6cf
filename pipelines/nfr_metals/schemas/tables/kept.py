"""What a rerun of chosen years keeps."""

from nfr_metals.schemas.kinds import Year
from nfr_metals.schemas.records import stored_table


@stored_table("stale_years", asset="emissions", key=("year", "nfr"))
class StaleYear:
    """One row per kept year and category that today's inputs would change."""

    year: Year
    nfr: str
    items: str
    """The figures that would change, joined by ", "."""
