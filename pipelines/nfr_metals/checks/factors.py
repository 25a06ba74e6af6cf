"""Whether the factors, given or implied, are believable and are applied to what they were made for."""

import math
from collections.abc import Iterator, Sequence

import pyarrow.compute as pc

from nfr_metals.checks.judgements import above, slip_in_words, slipped_power
from nfr_metals.checks.own_factors import FactorSlips, slip_findings
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import Remedies, setting
from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL, Edition
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks, Settings
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.factors import CoveredCategory
from nfr_metals.schemas.tables.ingested import OwnFactor
from nfr_metals.schemas.tables.production import NationalProduction
from nfr_metals.wording import apart, factor, figure, listed


def against_default(row: ImpliedFactor, limits: Checks) -> Finding | None:
    """A slip is outside the interval too, but one cause is one finding. A default may have no published interval."""
    implied, default, lower, upper = row.compared_g_per_t, row.default_g_per_t, row.lower_g_per_t, row.upper_g_per_t
    if implied is None or not default or row.follows_pm25:
        return None
    ratio, margin = implied / default, 1 + limits.interval_margin_pct / 100
    size = abs(math.log10(ratio)) if ratio > 0 else math.inf
    # The Guidebook's own unabated factors are a thousand times its defaults, and no slip.
    if not row.is_guidebook_only and (power := slipped_power(ratio, limits)):
        message = (
            f"The implied factor is {factor(implied)} in {row.year}, {figure(ratio)} times the default of "
            f"{factor(default)} ({row.default_source}): {slip_in_words(power)}."
        )
        remedy = "Check the units of factor, production and reports."
        return Finding.about(row, "unit-slip", message, cause=str(power), size=size, remedy=remedy)
    if lower is None or upper is None or not (above(implied, upper * margin) or above(lower / margin, implied)):
        return None
    found, bound = apart(implied, upper if ratio > 1 else lower, 3, factor)
    interval = f"{factor(lower)} to {bound}" if ratio > 1 else f"{bound} to {factor(upper)}"
    message = (
        f"The implied factor is {found} in {row.year}, {figure(ratio)} times the default, whose 95 % interval is "
        f"{interval} ({row.default_source})."
    )
    remedy = "Check the factor, or explain it in notes."
    return Finding.about(row, "factor-outside-interval", message, cause=str(ratio > 1), size=size, remedy=remedy)


@check
def factor_against_default(factors: Sequence[ImpliedFactor], slips: FactorSlips, limits: Checks) -> Iterator[Finding]:
    """A slip that is traced to a row of `factors` is not repeated for the implied factor."""
    traced = {(year, slip.row.nfr, slip.row.pollutant) for slip in slips.found for year in slip.years}
    for slip in slips.found:
        yield from slip_findings(slip)
    for row in factors:
        finding = against_default(row, limits)
        if finding and not (finding.check == "unit-slip" and (row.year, row.nfr, row.pollutant) in traced):
            yield finding


def _how_to_split(remedies: Remedies, nfr: str) -> str:
    if remedies.settings.of(nfr).tier == 1 and remedies.settings.edition(nfr).processes_add_up:
        return f"Give production by process, and set {setting('tier = 2', nfr)}."
    if remedies.can_split_total(nfr):
        return "Split it by process, or set " + setting('split_total = "shares"', nfr) + "."
    return "Split it by process."


@check
def default_on_total(
    categories: Sequence[CoveredCategory], terms: Rows[Contribution], remedies: Remedies, settings: Settings
) -> Iterator[Finding]:
    for category in categories:
        if scope := settings.edition(category.nfr).total_scope:
            remedy = _how_to_split(remedies, category.nfr)
            message = f"The default factors hold for {scope} only, but are applied to a total. {remedy}"
            on_total = (pc.field("nfr") == category.nfr) & (pc.field("process") == TOTAL)
            # A plant with a technology of its own takes the table of its process.
            is_default = (
                (pc.field("factor_type") == "D") & ~pc.field("is_own_factor") & (pc.field("technology_origin") == "")
            )
            for year in sorted({term.year for term in terms.where(on_total & is_default)}):
                yield Finding("factor-scope", message, year, category.nfr)


@check
def factor_for_total_only(
    factors: Sequence[OwnFactor], production: Sequence[NationalProduction], settings: Settings
) -> Iterator[Finding]:
    """A factor with a blank process stands for the processes of the total, and for no process beside them."""
    national = [row for row in factors if not row.facility_id and row.pollutant != "CO2"]
    named = {(row.nfr, row.process, row.pollutant) for row in national}
    beside = [row for row in production if row.amount_t and not row.is_in_total and row.year in settings.years]
    for (year, nfr), rows in group_by(beside, lambda row: (row.year, row.nfr)).items():
        for row in {each.pollutant: each for each in national if each.nfr == nfr and not each.process}.values():
            if names := listed(
                sorted(each.process for each in rows if (nfr, each.process, row.pollutant) not in named)
            ):
                message = (
                    f"{row.file}: the factor with a blank process is per tonne of the total, and does not reach "
                    f"{names}, for which the Guidebook's factor holds, or none. Give a row for each, with 0 if your "
                    "factor includes it."
                )
                yield Finding("factor-scope", message, year, nfr, row.pollutant, cause=names)


def _tier_1_factors(edition: Edition) -> dict[str, float]:
    return {
        default.pollutant: default.factor_g_per_t
        for table in edition.tables_of(TOTAL)
        for default in edition.factors_of(table)
        if not default.is_share_of_pm25
    }


@check
def outdated_guidebook(categories: Sequence[CoveredCategory], settings: Settings) -> Iterator[Finding]:
    for category in categories:
        used, newest = settings.edition(category.nfr), editions.newest(category.nfr)
        if used.guidebook != newest.guidebook:
            old, new = _tier_1_factors(used), _tier_1_factors(newest)
            far = [
                f" Its Tier 1 factor for {name} is {factor(old[name])}, against {factor(new[name])}."
                for name in old
                if new.get(name) and not 1e-3 < old[name] / new[name] < 1e3
            ]
            message = f"Guidebook {used.guidebook} is in use.{''.join(far)} Set guidebook = {newest.guidebook}."
            yield Finding("outdated-guidebook", message, nfr=category.nfr)
