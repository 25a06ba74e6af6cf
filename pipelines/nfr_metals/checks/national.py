"""How the figures fit into the national inventory."""

from collections.abc import Collection, Iterator, Sequence

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.checks.plants import Plants
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import Remedies, setting
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import KeyCategory
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.factors import CoveredCategory
from nfr_metals.schemas.tables.ingested import Allocation, NationalFigure, NotationKey
from nfr_metals.wording import figure


def _figures(national: Rows[NationalFigure], codes: Collection[str]) -> dict[tuple[int, str, str], NationalFigure]:
    rows = national.where(pc.field("nfr").isin(sorted(codes))) if codes else []
    return {(row.year, row.nfr, row.pollutant): row for row in rows}


def _way_above_tier_1(remedies: Remedies, nfr: str) -> str:
    if remedies.settings.of(nfr).tier == 1:
        return f"Set {setting('tier = 3', nfr)}, and give production by process or facility reports."
    if remedies.settings.edition(nfr).process_tier == 1:
        return "The Guidebook has no Tier 2 for it: give your own factor for a named process, or facility reports."
    if remedies.can_split_total(nfr):
        return "Split production by process, or set " + setting('split_total = "shares"', nfr) + "."
    return "Split production by process, or use facility reports."


@check
def key_categories_provisional(ranks: Rows[KeyCategory], settings: Settings) -> Iterator[Finding]:
    """Last year's workbook, taken as `national`, ends a year too early."""
    for year in {row.year for row in ranks.where(pc.field("is_provisional"))}:
        message = (
            f"national has no other categories for {settings.last_year}, so the key categories are those of {year}, "
            f"and provisional. Add {settings.last_year} to national when it is known."
        )
        yield Finding("ignored-input", message, settings.last_year, severity="info")


@check
def key_category_tier_1(
    remedies: Remedies, emissions: Sequence[Emission], ranks: Rows[KeyCategory]
) -> Iterator[Finding]:
    tiers = {(row.year, row.nfr, row.pollutant): row.tier for row in emissions}
    for row in ranks.where(pc.field("level_key") | pc.field("trend_key")):
        if tiers.get((row.year, row.nfr, row.pollutant)) == 1:
            by = wording.listed(["level"] * row.level_key + ["trend"] * row.trend_key)
            message = (
                f"It is a key category by {by}, but is estimated at Tier 1. {_way_above_tier_1(remedies, row.nfr)}"
            )
            yield Finding.about(row, "key-category-tier-1", message)


@check
def included_elsewhere(
    national: Rows[NationalFigure], emissions: Sequence[Emission], keys: Sequence[NotationKey]
) -> Iterator[Finding]:
    unnamed = {key.origin for key in keys if not key.included_in}
    moved = [row for row in emissions if row.notation == "IE" and row.included_in]
    held = {key: row.value_g for key, row in _figures(national, {row.included_in for row in moved}).items()}
    held |= {(row.year, row.nfr, row.pollutant): row.value for row in emissions}
    national_years = set(pc.unique(national.arrow["year"]).to_pylist())
    for row in moved:
        holder = (row.year, row.included_in, row.pollutant)
        if (row.year in national_years or holder in held) and held.get(holder) is None:
            message = f"It is IE, but {row.included_in} has no number for it. Estimate it in one of the two."
            if row.key_origin in unnamed:
                message = (
                    f"It is IE, and its key names no category. {row.included_in}, where it was looked for, has no "
                    "number for it. Enter the category that holds it under included_in in notation_keys."
                )
            yield Finding.about(row, "included-elsewhere", message, cause=row.included_in)


@check
def allocated_twice(plants: Plants, allocation: Sequence[Allocation], settings: Settings) -> Iterator[Finding]:
    by_release = group_by(allocation, lambda row: (row.facility_id, row.pollutant))
    for (facility_id, pollutant), rows in by_release.items():
        for year in settings.years:
            total = sum(row.share for row in rows if (row.first_year or year) <= year <= (row.last_year or year))
            if above(total, 1):
                message = f"Its shares in allocation sum to {wording.apart(total, 1, 6)[0]}. Make them sum to 1."
                nfr = plants.homes[facility_id]
                yield Finding("double-counting", message, year, nfr, pollutant, facility_id, cause=message)


@check
def fuel_sulphur_counted_twice(
    national: Rows[NationalFigure], terms: Rows[Contribution], settings: Settings
) -> Iterator[Finding]:
    is_whole_report = (pc.field("kind") == "report") & (pc.field("share") >= 1) & (pc.field("value") > 0)
    reports = terms.where(is_whole_report & (pc.field("pollutant") == "SOx"))
    fuel_categories = {report.nfr: settings.edition(report.nfr).combustion_category for report in reports}
    figures = _figures(national, set(fuel_categories.values()))
    for report in reports:
        burnt = figures.get((report.year, fuel_categories[report.nfr], "SOx"))
        if burnt and burnt.value_g:
            message = (
                f"Its whole SOx report ({figure(report.value)} kt in {report.year}) is counted here, and {burnt.nfr} "
                f"has {figure(burnt.value_g / 1e9)} kt too. Allocate the part from fuel to {burnt.nfr}."
            )
            yield Finding.about(
                report, "double-counting", message, facility_id=report.facility_id, cause="SOx", size=report.value
            )


@check
def number_replaces_ie(
    national: Rows[NationalFigure], categories: Sequence[CoveredCategory], emissions: Sequence[Emission]
) -> Iterator[Finding]:
    figures = _figures(national, [category.nfr for category in categories])
    for row in emissions:
        theirs = figures.get((row.year, row.nfr, row.pollutant))
        if row.value and theirs and theirs.notation == "IE":
            message = (
                f"{figure(row.value)} {row.unit} in {row.year} replaces IE in national. "
                "Take it out of the category that held it."
            )
            yield Finding.about(row, "double-counting", message, cause="IE", size=row.value)
