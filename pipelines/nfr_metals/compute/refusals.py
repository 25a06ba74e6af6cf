"""Faults that show only once tables are joined and gaps are filled. Each is a SELECT of sql/refusals/."""

from collections.abc import Iterator

from nfr_metals.compute.engine import Calculation
from nfr_metals.faults import Fault
from nfr_metals.schemas.frames import grouped
from nfr_metals.wording import spans


def _activity(calculation: Calculation) -> Iterator[Fault]:
    for row in calculation.rows("totals_apart"):
        remedy = (
            f"the total of {row.nfr} in {row.year} is {row.amount_t:.12g} t, but its processes add up to "
            f"{row.parts_t:.12g} t; expected them within 0.5 %, so mend one or remove the total"
        )
        yield Fault(row.file, remedy, row.file_row, "amount")


def _facility_production(calculation: Calculation) -> Iterator[Fault]:
    for row in calculation.rows("plants_above_nation"):
        remedy = (
            f"the plants make {row.plants_t:.12g} t of {row.nfr} {row.pool} in {row.year}, more than the nation's "
            f"{row.amount_t:.12g} t ({row.national_origin}); check amounts and units"
        )
        yield Fault(row.origin, remedy, column="amount")


def _releases(calculation: Calculation) -> Iterator[Fault]:
    for row in calculation.rows("conflicting_releases"):
        remedy = (
            f"{row.low_origin} has {row.low} for the same release ({row.pollutant} of {row.facility_id} in "
            f"{row.year}); keep one of the two"
        )
        yield Fault(row.file, remedy, row.file_row, "amount", row.high)


def _corrections(calculation: Calculation) -> Iterator[Fault]:
    for row in calculation.rows("outdated_corrections"):
        now = f"{row.now_origin} has {row.now_written}" if row.now_origin else "releases has no such release to air"
        remedy = f"{now} ({row.pollutant} of {row.facility_id} in {row.year}); check the correction or remove it"
        yield Fault(row.file, remedy, row.row, "reported", row.written)


def _allocation(calculation: Calculation) -> Iterator[Fault]:
    unallocated = calculation.where("routed_releases", "needs_allocation order by year")
    for (plant, pollutant), rows in grouped(unallocated, "facility_id", "pollutant").items():
        remedy = (
            f"facilities lists {plant} in several categories, so its {pollutant} of "
            f"{spans(row.year for row in rows)} needs rows in allocation; add them"
        )
        yield Fault(rows[0].file, remedy, rows[0].file_row, "facility_id", plant)


def _reductants(calculation: Calculation) -> Iterator[Fault]:
    for row in calculation.rows("negative_balances"):
        remedy = f"{row.facility_id or 'the nation'} recovers more carbon in {row.year} than goes in; check the amounts"
        yield Fault(row.file, remedy, row.file_row, "amount")


# For each table, its rule, and the tables in which a dropped row would make that rule fire falsely.
_RULES = {
    "activity": (_activity, ()),
    "facility_production": (_facility_production, ("activity", "facilities")),
    "releases": (_releases, ()),
    "corrections": (_corrections, ("facilities", "releases")),
    "allocation": (_allocation, ("facilities", "allocation")),
    "reductants": (_reductants, ("facilities", "reductants")),
}


def joined_faults(calculation: Calculation, faulty: set[str]) -> dict[str, list[Fault]]:
    return {
        name: list(rule(calculation))
        for name, (rule, needs) in _RULES.items()
        if not faulty & {"settings", *needs} and len(calculation.given["releases" if name == "allocation" else name])
    }
