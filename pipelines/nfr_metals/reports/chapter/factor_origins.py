"""Whose factor a term has. For BC as a share of PM2.5, that is said of the share and not of the dust."""

from collections.abc import Iterable, Sequence

from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, origins
from nfr_metals.schemas.tables.ingested import OwnFactor

OWN_TYPES = {
    "CS": "country-specific",
    "PS": "plant-specific",
    "D": "defaults from another source",
    "unknown": "of unknown type",
}
"""Each type of the compiler's factors, in words that follow "the factors are"."""


def factor_type(term: Contribution) -> str:
    return term.factor_type if term.pm25_share is None else term.pm25_share_type


def is_own(term: Contribution) -> bool:
    return term.is_own_factor if term.pm25_share is None else term.is_own_share


def is_guidebooks(term: Contribution) -> bool:
    return factor_type(term) == "D" and not is_own(term)


def applied(terms: Iterable[Contribution]) -> list[Contribution]:
    """The terms that are production × a given factor. Implied factors and caps are told with the plants."""
    return [
        term
        for term in terms
        if term.component == term.pollutant
        and (term.pm25_share is not None or term.kind in ("estimate", "remainder"))
        and (is_own(term) or is_guidebooks(term))
    ]


class OwnFactors(View):
    """The rows of the compiler's table `factors`."""

    def __init__(self, rows: Sequence[OwnFactor]) -> None:
        self.rows = list(rows)
        self._by_origin = group_by(rows, lambda row: row.origin)

    def named_in(self, cells: Iterable[str]) -> list[OwnFactor]:
        """The rows that these cells of an origin column name."""
        return [row for origin in sorted(origins(*set(cells))) for row in self._by_origin.get(origin, [])]

    def behind(self, terms: Iterable[Contribution]) -> list[OwnFactor]:
        return self.named_in(
            term.factor_origin if term.pm25_share is None else term.pm25_share_origin for term in terms
        )
