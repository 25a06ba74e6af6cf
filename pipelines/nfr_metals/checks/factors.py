"""Whether the factors, given or implied, are believable."""

import itertools
import math
from collections.abc import Iterator

from nfr_metals import wording
from nfr_metals.checks.registry import about, above, check
from nfr_metals.compute.engine import Calculation
from nfr_metals.library import editions
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.wording import factor, figure


def slipped_power(ratio: float, tolerance: float) -> int | None:
    powers = (3, 6, 9, -3, -6, -9) if ratio > 0 else ()
    return next((n for n in powers if not above(abs(math.log10(ratio) - n), math.log10(tolerance))), None)


@check
def implied_factor(calculation: Calculation) -> Iterator[Finding]:
    """A slip is outside the interval too, but one cause is one finding."""
    limits = calculation.settings.checks
    margin = 1 + limits.interval_margin_pct / 100
    for row in calculation.rows("implied_factors"):
        if row.compared_g_per_t is None or not row.default_g_per_t:
            continue
        implied, ratio = row.compared_g_per_t, row.compared_g_per_t / row.default_g_per_t
        found = f"The implied factor is {factor(implied)} in {row.year}, {figure(ratio)} times the default"
        size = abs(math.log10(ratio)) if ratio > 0 else math.inf
        # The Guidebook's own unabated factors are a thousand times its defaults, and no slip.
        if (power := slipped_power(ratio, limits.slip_factor)) and not row.is_guidebook_only:
            message = (
                f"{found} of {factor(row.default_g_per_t)} ({row.default_source}): about "
                f"{wording.power_of_ten(abs(power))} (10^{abs(power)}) times too {'high' if power > 0 else 'low'}. "
                "Check the units of factor, production and reports."
            )
            yield about(row, "unit-slip", message, cause=str(power), size=size)
        elif above(implied, row.upper_g_per_t * margin) or above(row.lower_g_per_t / margin, implied):
            message = (
                f"{found}, whose 95 % interval is {factor(row.lower_g_per_t)} to {factor(row.upper_g_per_t)} "
                f"({row.default_source}). Check the factor, or explain it in notes."
            )
            yield about(row, "factor-outside-interval", message, cause=str(ratio > 1), size=size)


@check
def factor_scope(calculation: Calculation) -> Iterator[Finding]:
    for row in calculation.where("contributions", "process = 'total' and factor_type = 'D'"):
        if scope := calculation.settings.edition(row.nfr).total_scope:
            message = f"The default factors hold for {scope} only, but are applied to a total. Split it by process."
            yield about(row, "factor-scope", message, pollutant="")


def _in_tonnes(figures: list[Row]) -> dict[str, float]:
    return {row.pollutant: row.value * unit_g(row.unit) / 1e6 for row in figures if row.value is not None}


@check
def dust(calculation: Calculation) -> Iterator[Finding]:
    margin = 1 + calculation.settings.checks.dust_margin_pct / 100
    for (year, nfr), figures in grouped(calculation.rows("emissions"), "year", "nfr").items():
        tonnes = _in_tonnes(figures)
        fractions = [name for name in ("PM2.5", "PM10", "TSP") if name in tonnes]
        for fine, coarse in itertools.pairwise(fractions):
            if above(tonnes[fine], tonnes[coarse] * margin):
                first, second = wording.apart(tonnes[fine], tonnes[coarse])
                message = (
                    f"{fine} ({first} t in {year}) exceeds {coarse} ({second} t), of which it is a part. "
                    "Take the three dust figures from one source."
                )
                yield Finding("dust-order", message, year, nfr, fine, size=tonnes[fine] - tonnes[coarse])
        metals = {name: amount for name, amount in tonnes.items() if pollutants()[name].kind == "metal"}
        if "TSP" in tonnes and above(total := sum(metals.values()), tonnes["TSP"] * margin):
            message = (
                f"The metals but Hg add up to {figure(total)} t in {year}, most of it "
                f"{max(metals, key=lambda name: metals[name])}, but all dust is {figure(tonnes['TSP'])} t. "
                "Check the factors and the abatement of both."
            )
            yield Finding("metals-exceed-dust", message, year, nfr, "TSP", size=total - tonnes["TSP"])


def _tier_1(edition: editions.Edition) -> dict[str, float]:
    tables = {table["table"] for table in edition.tables if table["process"] == "total"}
    return {row["pollutant"]: row["factor_g_per_t"] for row in edition.factors if row["table"] in tables}


@check
def outdated_guidebook(calculation: Calculation) -> Iterator[Finding]:
    for row in calculation.rows("categories"):
        used, newest = calculation.settings.edition(row.nfr), editions.newest(row.nfr)
        if used is not newest:
            old, new = _tier_1(used), _tier_1(newest)
            far = [
                f" Its Tier 1 factor for {name} is {factor(old[name])}, against {factor(new[name])}."
                for name in old
                if new.get(name) and not 1e-3 < old[name] / new[name] < 1e3
            ]
            message = f"Guidebook {used.guidebook} is in use.{''.join(far)} Set guidebook = {newest.guidebook}."
            yield about(row, "outdated-guidebook", message)
