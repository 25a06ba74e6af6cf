"""The rows of `factors` that stand behind a country-specific factor in one year."""

from collections.abc import Iterable

from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import OwnFactor


def own_factor_id(row: OwnFactor) -> str:
    """The `factor_id` of the terms that the row enters."""
    return f"{row.nfr}:country:{row.process}:{row.technology}:{row.pollutant}"


def anchors_by_id(rows: Iterable[OwnFactor]) -> dict[str, list[OwnFactor]]:
    return group_by(sorted(rows, key=lambda row: row.year or 0), own_factor_id)


def weighted_anchors(anchors: list[OwnFactor], year: int) -> list[tuple[float, OwnFactor]]:
    """The two anchors around a year with their weights, or the one that it has or is held at."""
    earlier = next((row for row in reversed(anchors) if (row.year or 0) <= year), anchors[0])
    later = next((row for row in anchors if (row.year or 0) >= year), anchors[-1])
    if earlier is later or earlier.year is None or later.year is None:
        return [(1.0, earlier)]
    weight = (year - earlier.year) / (later.year - earlier.year)
    return [(1 - weight, earlier), (weight, later)]
