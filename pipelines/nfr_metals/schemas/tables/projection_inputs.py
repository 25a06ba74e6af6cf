"""The input tables of the projections and of the grid."""

from typing import Annotated

from nfr_metals.schemas.input_columns import (
    EVERY_PROCESS,
    NFR,
    SOURCE,
    InputRow,
    a_year,
    coded,
    input_table,
    number,
    optional,
    summed,
)
from nfr_metals.schemas.records import PUBLIC

SCENARIOS = {"WM": "with measures", "WaM": "with additional measures"}


@input_table("projections", unique=("scenario", "year", "nfr", "process", "pollutant"), across="ratio")
class Projection(InputRow):
    """Production, or a pollutant's emission per tonne, over that of the base year."""

    scenario: Annotated[
        str, PUBLIC, coded("scenario", "WM (with measures) or WaM (with additional measures).", tuple(SCENARIOS))
    ]
    year: Annotated[int, PUBLIC, a_year("Anchor year, after the base year.")]
    nfr: Annotated[str, PUBLIC, NFR]
    process: Annotated[str, PUBLIC, EVERY_PROCESS]
    pollutant: Annotated[
        str,
        PUBLIC,
        optional(coded("pollutant_or_dust", "A pollutant, or dust for all its fractions; blank is production.")),
    ]
    ratio: Annotated[float, PUBLIC, number("1 is as in the base year, and 1.2 a fifth more.", kind="share")]
    source: Annotated[str, PUBLIC, SOURCE]


@input_table("proxies")
class Proxy(InputRow):
    """A place on the grid that takes a share of what no plant holds."""

    nfr: Annotated[str, NFR]
    process: Annotated[str, EVERY_PROCESS]
    longitude: Annotated[float, number("Degrees east.", -180, 180)]
    latitude: Annotated[float, number("Degrees north.", -90, 90)]
    weight: Annotated[float, summed(number("Its size beside the other places, in any unit."))]
