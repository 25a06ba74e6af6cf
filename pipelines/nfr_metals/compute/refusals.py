"""Faults that show only once tables are joined and gaps are filled. Each is a SELECT of sql/refusals/."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from nfr_metals.compute.engine import Calculation
from nfr_metals.faults import Fault
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.tables.production import FILLED
from nfr_metals.wording import spans


@dataclass(frozen=True)
class _AtRow:
    year: int
    file: str
    file_row: int


@dataclass(frozen=True)
class _TotalApart(_AtRow):
    nfr: str
    amount_t: float
    parts_t: float


def _totals_apart(calculation: Calculation) -> Iterator[Fault]:
    for row in to_records(_TotalApart, calculation.table("totals_apart")):
        remedy = (
            f"the total of {row.nfr} in {row.year} is {row.amount_t:.12g} t, but its processes add up to "
            f"{row.parts_t:.12g} t; expected them within 0.5 %, so mend one or remove the total"
        )
        yield Fault(row.file, remedy, row.file_row, "amount")


@dataclass(frozen=True)
class _ZeroSurrogate(_AtRow):
    nfr: str
    processes: str


def _zero_surrogates(calculation: Calculation) -> Iterator[Fault]:
    for row in to_records(_ZeroSurrogate, calculation.table("zero_surrogates")):
        remedy = (
            f"{row.nfr} {row.processes} produced something in {row.year}, so its surrogate cannot be 0; "
            "give the value, or leave it blank"
        )
        yield Fault(row.file, remedy, row.file_row, "value", "0")


@dataclass(frozen=True)
class _PlantsAboveNation:
    year: int
    nfr: str
    counted_in: str
    plants_t: float
    origin: str
    is_filled: bool
    amount_t: float
    national_basis: str
    national_origin: str


def _plants_above_nation(calculation: Calculation) -> Iterator[Fault]:
    for row in to_records(_PlantsAboveNation, calculation.table("plants_above_nation")):
        filled = f", which is {FILLED[row.national_basis]}" if row.national_basis in FILLED else ""
        own = ", with their gaps filled from other years" if row.is_filled else ""
        remedy = (
            f"the plants make {row.plants_t:.12g} t of {row.nfr} {row.counted_in} in {row.year}{own}, more than "
            f"the nation's {row.amount_t:.12g} t{filled} ({row.national_origin}); "
            "check amounts and units, or give that year's"
        )
        yield Fault(row.origin, remedy, column="amount")


@dataclass(frozen=True)
class _Release(_AtRow):
    facility_id: str
    pollutant: str


@dataclass(frozen=True)
class _OutdatedCorrection(_Release):
    written: str
    now_written: str
    now_origin: str


def _outdated_corrections(calculation: Calculation) -> Iterator[Fault]:
    for row in to_records(_OutdatedCorrection, calculation.table("outdated_corrections")):
        now = f"{row.now_origin} has {row.now_written}" if row.now_origin else "releases has no such release to air"
        remedy = f"{now} ({row.pollutant} of {row.facility_id} in {row.year}); check the correction or remove it"
        yield Fault(row.file, remedy, row.file_row, "reported", row.written)


def _releases_without_allocation(calculation: Calculation) -> Iterator[Fault]:
    releases = to_records(_Release, calculation.table("releases_without_allocation").sort_by("year"))
    for (plant, pollutant), rows in group_by(releases, lambda row: (row.facility_id, row.pollutant)).items():
        remedy = (
            f"facilities lists {plant} in several categories, so its {pollutant} of "
            f"{spans(row.year for row in rows)} needs rows in allocation; add them"
        )
        yield Fault(rows[0].file, remedy, rows[0].file_row)


@dataclass(frozen=True)
class _NegativeBalance(_AtRow):
    facility_id: str


def _negative_balances(calculation: Calculation) -> Iterator[Fault]:
    for row in to_records(_NegativeBalance, calculation.table("negative_balances")):
        remedy = f"{row.facility_id or 'the nation'} recovers more carbon in {row.year} than goes in; check the amounts"
        yield Fault(row.file, remedy, row.file_row, "amount")


@dataclass(frozen=True)
class _JoinedRule:
    table: str
    """The table that its faults count against."""
    find: Callable[[Calculation], Iterator[Fault]]
    tested: str
    """It has nothing to find where this table is empty."""
    needs_whole: tuple[str, ...] = ()
    """A row dropped from one of these would make it fire falsely."""


_RULES = (
    _JoinedRule("activity", _totals_apart, "activity"),
    _JoinedRule("surrogates", _zero_surrogates, "surrogates"),
    _JoinedRule(
        "facility_production", _plants_above_nation, "facility_production", ("activity", "surrogates", "facilities")
    ),
    _JoinedRule("corrections", _outdated_corrections, "corrections", ("facilities", "releases")),
    _JoinedRule("allocation", _releases_without_allocation, "releases", ("facilities", "allocation")),
    _JoinedRule("reductants", _negative_balances, "reductants", ("facilities", "reductants")),
)


def joined_faults(calculation: Calculation, faulty: set[str]) -> dict[str, list[Fault]]:
    """By table. `faulty` names the tables that have faults already."""
    return {
        rule.table: list(rule.find(calculation))
        for rule in _RULES
        if not faulty & {"settings", *rule.needs_whole} and len(calculation.table(rule.tested))
    }
