"""The findings that a report may show. That a check fired can tell as much as its message does."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from nfr_metals import wording
from nfr_metals.checks.secrets import Secrets
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.tables.findings import FindingRow

# These fire on published emissions, on the register, or on which inputs there are: never on the size of an amount.
_BLIND_TO_AMOUNTS = frozenset(
    {
        "double-counting",
        "dust-order",
        "facilities-exceed-total",
        "facility-outlier",
        "facility-renumbered",
        "facility-unusable",
        "factor-scope",
        "gap-filled",
        "implausible",
        "included-elsewhere",
        "incomplete",
        "key-category-tier-1",
        "metals-exceed-dust",
        "outdated-guidebook",
        "recalculation",
        "unallocated",
        "unlisted-facility",
    }
)
_KINDS_ON_AMOUNTS = ("production-above-capacity", "production-without-plant")
"""These rules of such checks do compare amounts."""
_COMPARE_WITH_YEAR_BEFORE = ("series-jump", "method-break", "ghg-plausibility")


def _in_public_years(row: FindingRow, secret_years: set[int]) -> Iterator[FindingRow]:
    if row.year is None:
        return
    if row.check in _COMPARE_WITH_YEAR_BEFORE:
        secret_years = secret_years | {year + 1 for year in secret_years}
    for first, last in wording.ranges(set(range(row.year, (row.last_year or row.year) + 1)) - secret_years):
        yield replace(
            row, year=first, last_year=last if last > first else None, national_share=None, is_significant=False
        )


def _cleared(row: FindingRow, secrets: Secrets) -> Iterator[FindingRow]:
    if row.check == "confidential-derivable":
        # It would tell the reader how to do it.
        return
    if row.nfr and row.nfr not in secrets.categories:
        yield row
        return
    if row.check == "assumed":
        # One row stands for all years, and a share in any of them decides. The chapter states the assumptions anyway.
        return
    # A message may quote any year's amounts, and whether a finding is inherited can turn on an implied factor.
    row = replace(row, message="", status="new", is_open=row.severity == "warning" and not row.explanation)
    on_co2 = row.pollutant == "CO2" and row.check in ("recalculation", "implausible")
    if row.check in _BLIND_TO_AMOUNTS and row.kind not in _KINDS_ON_AMOUNTS and not on_co2:
        yield row
    elif row.nfr:
        years = secrets.years | (secrets.recalculated_years if on_co2 else set())
        yield from _in_public_years(row, {year for year, nfr in years if nfr == row.nfr})


def _rank(row: FindingRow) -> tuple[object, ...]:
    weight = (row.severity != "warning", row.status != "new", bool(row.explanation), -(row.national_share or 0))
    return (*weight, list(CHECKS).index(row.check), row.nfr, row.pollutant, row.facility_id, row.year or 0, row.message)


def cleared_findings(findings: Iterable[FindingRow], secrets: Secrets) -> list[FindingRow]:
    """They are sorted anew, since their order came from what is now left out."""
    rows = (public for row in findings for public in _cleared(row, secrets))
    return sorted(dict.fromkeys(rows), key=_rank)
