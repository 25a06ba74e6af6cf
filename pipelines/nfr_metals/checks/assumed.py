"""The assumptions on which much of a figure rests."""

from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.checks.one_cause import in_annex_order
from nfr_metals.checks.registry import check
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.assumptions import KINDS, AssumedShare


@check
def assumed(shares: Sequence[AssumedShare], limits: Checks) -> Iterator[Finding]:
    """One for each kind and category, however many pollutants and years it has, so that one note accepts it."""
    weighty = (row for row in shares if KINDS[row.kind].is_weighty and above(100 * row.share, limits.assumed_pct))
    for (nfr, kind), rows in group_by(weighty, lambda row: (row.nfr, row.kind)).items():
        names, years = in_annex_order(row.pollutant for row in rows), {row.year for row in rows}
        largest = max(rows, key=lambda row: (round(row.share, 9), row.year))
        extent = f"{wording.percent(largest.share)} of {largest.pollutant} in {largest.year}"
        if len(rows) > 1:
            extent += f", and over {limits.assumed_pct:g} % of {wording.listed(names)} in {wording.spans(years)}"
        message = (
            f"{KINDS[kind].taken}. That {'takes away' if kind == 'capped' else 'makes up'} {extent}. "
            f"Give {KINDS[kind].remedy}; or accept it with a note."
        )
        yield Finding("assumed", message, min(years), nfr, kind=kind, pollutants="+".join(names), last_year=max(years))
