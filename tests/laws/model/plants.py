"""One category's plants: what each made in a year, how that divides national production, and what each reported."""

from collections import defaultdict
from dataclasses import dataclass, replace

from tests.laws.inventory import Allocation, Facility, Inventory
from tests.laws.model.factors import Factors, Mix, Technology
from tests.laws.model.production import Production
from tests.laws.model.series import as_amount, filled, numbers


@dataclass(frozen=True)
class Parcel:
    """A plant's part in one process, or the rest of that process."""

    process: str
    """The process of national production, or the plant's own where the nation has no amount for it."""
    tonnes: float | None
    facility_id: str = ""
    plant_process: str = ""
    technology: Technology | None = None
    capacity_t: float | None = None


@dataclass(frozen=True)
class Report:
    grams: float
    is_elsewhere: bool


class Plants:
    def __init__(self, inventory: Inventory, nfr: str, production: Production, factors: Factors) -> None:
        self.nfr, self.production, self.factors = nfr, production, factors
        self.edition, self.options = inventory.edition(nfr), inventory.options[nfr]
        self.facilities = [row for row in inventory.facilities if row.nfr == nfr]
        self.allocation = inventory.allocation
        self.made = defaultdict(dict)
        for row in inventory.facility_production:
            if row.nfr == nfr and row.amount != "":
                self.made[row.facility_id, row.process][row.year] = as_amount(row.amount)
        self.register_years = {row.year for row in inventory.releases}
        self.air_kg = {
            (row.year, row.facility_id, row.pollutant): row.amount for row in inventory.releases if row.medium == "air"
        }

    def lists(self, facility_id: str) -> bool:
        return any(row.facility_id == facility_id for row in self.facilities)

    def own_figure(self, facility: Facility, year: int) -> float | None:
        amount = filled(self.made[facility.facility_id, facility.process], year, self.options)
        return None if isinstance(amount, str) else amount

    def operating(self, year: int) -> list[Parcel]:
        national = numbers(self.production.of(year))
        plants = [self._parcel(row, year, national) for row in self.facilities if row.holds(year)]
        if self.production.is_whole_works(year):
            plants = [plant for plant in plants if self.production.is_in_total(plant.process)]
        if self.options.facilities_complete:
            plants = [self._with_share_by_capacity(plant, plants, national) for plant in plants]
        if self.options.tier == 1:
            added_up = [process for process in national if self.edition.adds_up(process)]
            plants = [replace(plant, process="total") if plant.process in added_up else plant for plant in plants]
        return plants

    def _parcel(self, facility: Facility, year: int, national: dict[str, float]) -> Parcel:
        process = facility.process
        producing = [name for name in national if national[name] > 0 and self.production.is_in_total(name)]
        if "total" in national and self.production.is_in_total(process):
            process = "total"
        elif process == "total" and len(producing) == 1:
            process = producing[0]
        technology = Technology(facility.process, facility.technology, facility.abatement)
        return Parcel(
            process,
            self.own_figure(facility, year),
            facility.facility_id,
            facility.process,
            technology if facility.technology and self.options.tier > 1 else None,
            facility.capacity_t,
        )

    @staticmethod
    def _with_share_by_capacity(plant: Parcel, plants: list[Parcel], national: dict[str, float]) -> Parcel:
        if plant.tonnes is not None or plant.process not in national:
            return plant
        fellows = [other for other in plants if other.process == plant.process]
        left = max(national[plant.process] - sum(other.tonnes or 0 for other in fellows), 0.0)
        capacities = [other.capacity_t for other in fellows if other.tonnes is None]
        if len(capacities) == 1:
            return replace(plant, tonnes=left)
        return plant if None in capacities else replace(plant, tonnes=left * plant.capacity_t / sum(capacities))

    def mix_left(self, process: str, year: int, national_t: float, plants: list[Parcel]) -> Mix:
        """The nation's shares, once the plants with a technology are taken out of theirs."""
        shares = self.factors.national_mix(process, year)
        if not national_t:
            return shares
        left = {}
        for technology, share in shares.items():
            taken = sum(
                plant.tonnes or 0 for plant in plants if (plant.process, plant.technology) == (process, technology)
            )
            if share * national_t - taken > 1e-9 * national_t:
                left[technology] = share * national_t - taken
        return {technology: tonnes / sum(left.values()) for technology, tonnes in left.items()} or shares

    def report(self, facility_id: str, year: int, pollutant: str) -> Report | None:
        """This category's part of a release."""
        kilograms = self.air_kg.get((year, facility_id, pollutant))
        if kilograms is None or self.options.tier < 3:
            return None
        is_combustion = pollutant in self.edition.combustion_pollutants
        rows = self._allocation(facility_id, year, pollutant)
        if not rows and is_combustion:
            return None
        rows = rows or self._allocation(facility_id, year, "")
        share = sum(row.share for row in rows if row.nfr == self.nfr) if rows else 1.0
        return Report(kilograms * 1000 * share, is_elsewhere=share == 0)

    def _allocation(self, facility_id: str, year: int, pollutant: str) -> list[Allocation]:
        rows = [row for row in self.allocation if (row.facility_id, row.pollutant) == (facility_id, pollutant)]
        return [row for row in rows if row.holds(year)]

    def is_silent(self, facility_id: str, year: int, pollutant: str) -> bool:
        return year in self.register_years and (year, facility_id, pollutant) not in self.air_kg
