"""Rows that gave the last submission, and no longer fit once the compiler has entered better data."""

from collections.abc import Iterator, Sequence

import pyarrow.compute as pc

from nfr_metals.checks.one_cause import POLLUTANTS, SharedFinding
from nfr_metals.checks.registry import check
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.ingested import OwnFactor
from nfr_metals.schemas.tables.production import NationalProduction

_WITHOUT_FACTOR = ("no-factor", "not-applicable")


@check
def factor_left_with_total(
    factors: Sequence[OwnFactor],
    production: Sequence[NationalProduction],
    emissions: Sequence[Emission],
    terms: Rows[Contribution],
) -> Iterator[Finding]:
    """Moving in names the total in each factor, so a later split goes back to the defaults without being asked to."""
    of_total = {(row.nfr, row.pollutant): row for row in factors if row.process == TOTAL and row.type == "unknown"}
    parts = {
        (row.year, row.nfr, row.process)
        for row in production
        if row.amount_t and row.is_in_total and row.process != TOTAL
    }
    if not (of_total and parts):
        return
    is_default = (pc.field("factor_type") == "D") & ~pc.field("is_own_factor") & ~pc.field("is_spliced")
    on_defaults = {
        (term.year, term.nfr, term.pollutant)
        for term in terms.where(is_default & (pc.field("activity_t") > 0))
        if (term.year, term.nfr, term.process) in parts
    }
    split = {(year, nfr) for year, nfr, _ in parts}
    for figure in emissions:
        factor = of_total.get((figure.nfr, figure.pollutant))
        if factor is None or (figure.year, figure.nfr) not in split:
            continue
        if (figure.year, figure.nfr, figure.pollutant) in on_defaults or figure.decided_by in _WITHOUT_FACTOR:
            words = (
                f"For {POLLUTANTS}, your factor of the total does not follow production that is split by process. "
                "The Guidebook's takes its place, or a key where it has none."
            )
            remedy = f"To keep yours, clear its process in {factor.file}. Or give each process a factor."
            yield SharedFinding.of("factor-scope", figure.year, figure.nfr, figure.pollutant, words, remedy)


@check
def key_outlasts_idle_years(emissions: Sequence[Emission]) -> Iterator[Finding]:
    """A category that did not occur has NO for every pollutant, and each of these keys runs on when it starts.

    A key that hides a number is another check's.
    """
    of_idle_years: set[str] = set()
    for _, figures in sorted(group_by(emissions, lambda row: (row.year, row.nfr)).items()):
        keyed = [row for row in figures if row.decided_by == "key" and row.notation == "NO"]
        if all(row.notation == "NO" for row in figures):
            of_idle_years.update(row.key_origin for row in keyed)
        elif any(row.value for row in figures):
            for row in keyed:
                if row.key_origin in of_idle_years and not row.displaced_value:
                    words = (
                        f"The category now has emissions, but the key NO of its idle years runs on for {POLLUTANTS}."
                    )
                    remedy = "End that run of years in notation_keys, and give a new row where NO still holds."
                    yield SharedFinding.of("incomplete", row.year, row.nfr, row.pollutant, words, remedy)
