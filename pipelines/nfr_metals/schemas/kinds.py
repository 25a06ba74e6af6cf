"""The kinds of column that many stored tables share."""

from typing import Annotated

from nfr_metals import limits
from nfr_metals.library.vocabulary import NOTATION_KEYS, annex_rows, pollutants
from nfr_metals.schemas.records import Rule

Year = Annotated[int, Rule(low=limits.FIRST_YEAR, high=limits.LAST_YEAR), "Year."]
Amount = Annotated[float, Rule(low=0)]
Share = Annotated[float, Rule(low=0, high=1 + 1e-9)]
"""The margin is for the rounding of a sum of shares."""
Nfr = Annotated[
    str, Rule(allowed=tuple(row["nfr"] for row in annex_rows() if row["kind"] == "category")), "NFR category."
]
Pollutant = Annotated[str, Rule(allowed=tuple(pollutants())), "Pollutant."]
PollutantOrCo2 = Annotated[str, Rule(allowed=(*pollutants(), "CO2")), "Pollutant."]
Unit = Annotated[str, Rule(allowed=tuple(sorted({pollutant.unit for pollutant in pollutants().values()}))), "Unit."]
Tier = Annotated[int, Rule(low=1, high=3), "Tier."]
Notation = Annotated[str, Rule(allowed=("", *NOTATION_KEYS)), "Notation key."]
IntervalBasis = Annotated[str, Rule(allowed=("", "published", "own", "default"))]
INTERNAL = Rule(internal=True)
