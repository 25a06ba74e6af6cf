"""What the calculation took without being told."""

from dataclasses import dataclass
from typing import Annotated

from nfr_metals.schemas.kinds import Nfr, PollutantOrCo2, Share, Year
from nfr_metals.schemas.records import PUBLIC, Public, PublicUnless, Rule, stored_table


@dataclass(frozen=True)
class AssumptionKind:
    taken: str
    """What was assumed, as a sentence without its full stop."""
    remedy: str
    """The input that would replace it, in words that follow "give"."""
    is_weighty: bool = False
    """It is the warning `assumed` where much of a figure rests on it."""


KINDS = {
    "filled": AssumptionKind(
        "National production is taken from other years, from a surrogate or from a split of the total",
        "the year's production of each process in the table activity",
    ),
    "plant-production": AssumptionKind(
        "A plant's production is taken from other years, from its capacity, or as what the other plants leave",
        "the plant's production in the table facility_production",
    ),
    "shared": AssumptionKind(
        "A plant's report is divided among its processes, or between process and combustion",
        "a combustion pollutant's shares in the table allocation, or each process as a plant with its own releases",
    ),
    "derived": AssumptionKind(
        "A dust fraction or a PAH is derived from another one, by the ratios of their factors",
        "that pollutant's own row in the table releases or factors",
    ),
    "implied": AssumptionKind(
        "Production without a report takes the factor that other plants' reports imply",
        "the other plants' releases, or a factor for the process in the table factors",
        is_weighty=True,
    ),
    "spliced": AssumptionKind(
        "A year without reports takes the level of the reports of other years",
        'that year\'s releases, or its factor in the table factors with splice = "none"',
        is_weighty=True,
    ),
    "capped": AssumptionKind(
        "A plant that did not report is taken to be at the register's threshold, though its estimate is above it",
        "the plant's release in the table releases, or its own factor in the table factors",
        is_weighty=True,
    ),
    "carried": AssumptionKind(
        "A carbon balance, a stack test or a mix of routes is taken from another year",
        "that year's rows in the table reductants or stack_tests, or its routes in the table activity",
        is_weighty=True,
    ),
}
Kind = Annotated[str, Rule(allowed=tuple(KINDS))]


@stored_table("assumptions", key=("nfr", "kind", "year"), published=True)
class Assumption:
    """One row per kind of assumption, category and run of years, with the largest share of a figure resting on it."""

    kind: Annotated[Kind, PUBLIC, "Kind of assumption."]
    nfr: Public[Nfr]
    year: Annotated[Year, PUBLIC, "First year."]
    last_year: Annotated[Year, PUBLIC, "Last year."]
    pollutants: Annotated[str, PUBLIC, "Pollutants that rest on it."]
    share: Annotated[Share | None, PublicUnless("assumption"), "Largest share of a figure that rests on it (0 to 1)."]
    message: Annotated[str, "What was assumed, and which input would replace it."]
    is_confidential: Annotated[bool, PUBLIC, "It rests on a confidential amount."]


@stored_table("assumed_shares", asset="assumptions", key=("year", "nfr", "pollutant", "kind"))
class AssumedShare:
    """One row per figure and kind of assumption that it rests on, with the share of the figure that does."""

    year: Year
    nfr: Nfr
    pollutant: PollutantOrCo2
    kind: Kind
    share: Share
    """For a cap, what it took away, over the figure before it."""
    is_confidential: bool
