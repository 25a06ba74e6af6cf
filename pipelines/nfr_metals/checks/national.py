"""How the figures fit into the national inventory."""

from collections.abc import Collection, Iterator

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.registry import above, check
from nfr_metals.checks.remedies import can_split_total, setting
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import KeyCategory, NationalShare
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.factors import CoveredCategory
from nfr_metals.schemas.tables.ingested import Allocation, Facility, NationalFigure
from nfr_metals.wording import figure


def _national(tables: Tables, codes: Collection[str]) -> dict[tuple[int, str, str], NationalFigure]:
    rows = tables.records(NationalFigure, pc.field("nfr").isin(sorted(codes))) if codes else []
    return {(row.year, row.nfr, row.pollutant): row for row in rows}


def _way_above_tier_1(tables: Tables, nfr: str) -> str:
    if tables.settings.of(nfr).tier == 1:
        return f"Set {setting('tier = 3', nfr)}, and give production by process or facility reports."
    if tables.settings.edition(nfr).process_tier == 1:
        return "The Guidebook has no Tier 2 for it: give your own factor for a named process, or facility reports."
    if can_split_total(tables, nfr):
        return "Split production by process, or set " + setting('split_total = "shares"', nfr) + "."
    return "Split production by process, or use facility reports."


@check
def key_categories_not_assessed(tables: Tables) -> Iterator[Finding]:
    """Last year's workbook, taken as `national`, ends a year too early."""
    last_year = tables.settings.last_year
    years = {share.year for share in tables.records(NationalShare)}
    if years and last_year not in years:
        message = (
            f"national has other categories' numbers up to {max(years)}, but none for {last_year}, so no key "
            "categories are assessed. Add that year."
        )
        yield Finding("ignored-input", message, last_year, severity="info")


@check
def key_category_tier_1(tables: Tables) -> Iterator[Finding]:
    tiers = {(row.year, row.nfr, row.pollutant): row.tier for row in tables.records(Emission)}
    for row in tables.records(KeyCategory, pc.field("level_key") | pc.field("trend_key")):
        if tiers.get((row.year, row.nfr, row.pollutant)) == 1:
            by = wording.listed(["level"] * row.level_key + ["trend"] * row.trend_key)
            message = f"It is a key category by {by}, but is estimated at Tier 1. {_way_above_tier_1(tables, row.nfr)}"
            yield Finding.about(row, "key-category-tier-1", message)


@check
def included_elsewhere(tables: Tables) -> Iterator[Finding]:
    moved = [row for row in tables.records(Emission) if row.notation == "IE" and row.included_in]
    national = _national(tables, {row.included_in for row in moved})
    held = {key: row.value_g for key, row in national.items()}
    held |= {(row.year, row.nfr, row.pollutant): row.value for row in tables.records(Emission)}
    has_national = len(tables.table("national")) > 0
    for row in moved:
        holder = (row.year, row.included_in, row.pollutant)
        if (has_national or holder in held) and held.get(holder) is None:
            message = f"It is IE, but {row.included_in} has no number for it. Estimate it in one of the two."
            yield Finding.about(row, "included-elsewhere", message, cause=row.included_in)


@check
def allocated_twice(tables: Tables) -> Iterator[Finding]:
    listed = group_by(tables.records(Facility), lambda plant: plant.facility_id)
    by_release = group_by(tables.records(Allocation), lambda row: (row.facility_id, row.pollutant))
    for (facility_id, pollutant), rows in by_release.items():
        for year in tables.settings.years:
            total = sum(row.share for row in rows if (row.first_year or year) <= year <= (row.last_year or year))
            if above(total, 1):
                message = f"The plant's shares in allocation sum to {total:g}. Make them sum to 1."
                nfr = min(plant.nfr for plant in listed[facility_id])
                yield Finding("double-counting", message, year, nfr, pollutant, facility_id, cause=message)


@check
def fuel_sulphur_counted_twice(tables: Tables) -> Iterator[Finding]:
    is_whole_report = (pc.field("kind") == "report") & (pc.field("share") >= 1) & (pc.field("value") > 0)
    reports = tables.records(Contribution, is_whole_report & (pc.field("pollutant") == "SOx"))
    fuel_categories = {report.nfr: tables.settings.edition(report.nfr).combustion_category for report in reports}
    national = _national(tables, set(fuel_categories.values()))
    for report in reports:
        burnt = national.get((report.year, fuel_categories[report.nfr], "SOx"))
        if burnt and burnt.value_g:
            message = (
                f"Its whole SOx report ({figure(report.value)} kt in {report.year}) is counted here, and {burnt.nfr} "
                f"has {figure(burnt.value_g / 1e9)} kt too. Allocate the part from fuel to {burnt.nfr}."
            )
            yield Finding.about(
                report, "double-counting", message, facility_id=report.facility_id, cause="SOx", size=report.value
            )


@check
def number_replaces_ie(tables: Tables) -> Iterator[Finding]:
    national = _national(tables, [category.nfr for category in tables.records(CoveredCategory)])
    for row in tables.records(Emission):
        theirs = national.get((row.year, row.nfr, row.pollutant))
        if row.value and theirs and theirs.notation == "IE":
            message = (
                f"{figure(row.value)} {row.unit} in {row.year} replaces IE in national. "
                "Take it out of the category that held it."
            )
            yield Finding.about(row, "double-counting", message, cause="IE", size=row.value)
