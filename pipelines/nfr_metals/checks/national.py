"""How the figures fit into the national inventory."""

from collections.abc import Iterator

from nfr_metals import wording
from nfr_metals.checks.registry import about, above, check
from nfr_metals.compute.engine import Calculation
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.wording import figure


def _national(calculation: Calculation, codes: set[str]) -> dict[tuple[int, str, str], Row]:
    rows = calculation.where("national", "list_contains(?, nfr)", [*sorted(codes), ""])
    return {(row.year, row.nfr, row.pollutant): row for row in rows}


@check
def key_category_tier_1(calculation: Calculation) -> Iterator[Finding]:
    tiers = {(row.year, row.nfr, row.pollutant): row.tier for row in calculation.rows("emissions")}
    for row in calculation.where("key_categories", "level_key or trend_key"):
        if tiers.get((row.year, row.nfr, row.pollutant)) == 1:
            by = wording.listed(["level"] * row.level_key + ["trend"] * row.trend_key)
            message = (
                f"It is a key category by {by} ({wording.percent(row.level_share)} of the national total), but is "
                "estimated at Tier 1. Split production by process, or use facility reports."
            )
            yield about(row, "key-category-tier-1", message)


@check
def included_elsewhere(calculation: Calculation) -> Iterator[Finding]:
    emissions = calculation.rows("emissions")
    moved = [row for row in emissions if row.notation == "IE"]
    own = {(row.year, row.nfr, row.pollutant): row.value for row in emissions}
    national = _national(calculation, {row.included_in for row in moved})
    for row in moved:
        key = (row.year, row.included_in, row.pollutant)
        if key in own or len(calculation.given["national"]):
            held = own[key] if key in own else national[key].value_g if key in national else None
            if held is None:
                message = f"It is IE, but {row.included_in} has no number for it. Estimate it in one of the two."
                yield about(row, "included-elsewhere", message, cause=row.included_in)


@check
def double_counting(calculation: Calculation) -> Iterator[Finding]:
    allocation = grouped(calculation.rows("allocation"), "facility_id", "pollutant")
    homes = grouped(calculation.rows("facilities"), "facility_id")
    for (plant, pollutant), rows in allocation.items():
        for year in calculation.settings.years:
            total = sum(row.share for row in rows if (row.first_year or year) <= year <= (row.last_year or year))
            if above(total, 1):
                message = f"The plant's shares in allocation sum to {total:g}. Make them sum to 1."
                yield Finding("double-counting", message, year, homes[plant,][0].nfr, pollutant, plant, cause=message)
    national = _national(calculation, {"1A2b", *(row.nfr for row in calculation.rows("categories"))})
    for row in calculation.where("contributions", "kind = 'report' and pollutant = 'SOx' and share >= 1 and value > 0"):
        if (burnt := national.get((row.year, "1A2b", "SOx"))) and burnt.value_g:
            message = (
                f"Its whole SOx report ({figure(row.value)} kt in {row.year}) is counted here, and 1A2b has "
                f"{figure(burnt.value_g / 1e9)} kt too. Allocate the part from fuel to 1A2b."
            )
            yield about(row, "double-counting", message, cause="SOx", size=row.value)
    for row in calculation.rows("emissions"):
        theirs = national.get((row.year, row.nfr, row.pollutant))
        if row.value and theirs and theirs.notation == "IE":
            message = (
                f"{figure(row.value)} {row.unit} in {row.year} replaces IE in national. "
                "Take it out of the category that held it."
            )
            yield about(row, "double-counting", message, cause="IE", size=row.value)
