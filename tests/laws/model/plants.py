"""One category's plants: what each made in a year, how that divides national production, and what each reported."""

from collections import defaultdict
from dataclasses import dataclass, replace
from operator import attrgetter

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
    is_given: bool = True


@dataclass(frozen=True)
class Report:
    grams: float
    is_elsewhere: bool


class Plants:
    def __init__(self, inventory: Inventory, nfr: str, production: Production, factors: Factors) -> None:
        self.nfr, self.production, self.factors = nfr, production, factors
        self.edition, self.options = inventory.edition(nfr), inventory.options[nfr]
        self.facilities = [row for row in inventory.facilities if row.nfr == nfr]
        self.inventory, self.allocation = inventory, inventory.allocation
        self.made = defaultdict(dict)
        for row in inventory.facility_production:
            if row.nfr == nfr and row.amount != "":
                self.made[row.facility_id, row.process][row.year] = as_amount(row.amount)
        self.register_years = {row.year for row in inventory.releases}
        self.air_kg = inventory.air_kg()

    def lists(self, facility_id: str) -> bool:
        return any(row.facility_id == facility_id for row in self.facilities)

    def own_figure(self, facility: Facility, year: int) -> float | None:
        amount = filled(self.made[facility.facility_id, facility.process], year, self.options)
        return None if isinstance(amount, str) else amount

    def operating(self, year: int) -> list[Parcel]:
        national = numbers(self.production.of(year))
        plants = [self._parcel(row, year, national) for row in self.facilities if row.holds(year)]
        if self.production.is_whole_works(year):
            plants = [plant for plant in plants if not self.production.is_in_whole_works(plant.process)]
        if self.options.facilities_complete:
            plants = [self._with_what_is_left(plant, plants, national) for plant in plants]
        return [placed for plant in plants for placed in self._placed(plant, year, national)]

    def _placed(self, plant: Parcel, year: int, national: dict[str, float]) -> list[Parcel]:
        """A plant of unknown process cannot be taken out of split production: it may be a part of any process."""
        if plant.process == "total" and national and "total" not in national:
            names = [name for name in numbers(self.production.counted(year)) if name not in self.options.own_processes]
            return [replace(plant, process=name, tonnes=None) for name in names]
        is_added_up = self.options.tier == 1 and plant.process in national and self.edition.adds_up(plant.process)
        return [replace(plant, process="total") if is_added_up else plant]

    def pool(self, facility: Facility, national: dict[str, float]) -> str:
        """The process of national production that the plant is a part of."""
        if "total" in national and self.production.is_in_total(facility.process):
            return "total"
        producing = [name for name in national if national[name] > 0 and name not in self.options.own_processes]
        return producing[0] if facility.process == "total" and len(producing) == 1 else facility.process

    def _parcel(self, facility: Facility, year: int, national: dict[str, float]) -> Parcel:
        technology = Technology(facility.process, facility.technology, facility.abatement)
        return Parcel(
            self.pool(facility, national),
            self.own_figure(facility, year),
            facility.facility_id,
            facility.process,
            technology if facility.technology and self.options.tier > 1 else None,
            facility.capacity_t,
            year in numbers(self.made[facility.facility_id, facility.process]),
        )

    @staticmethod
    def _with_what_is_left(plant: Parcel, plants: list[Parcel], national: dict[str, float]) -> Parcel:
        """What the given figures leave goes to the other plants: by their filled amounts, or else by capacity."""
        if plant.is_given or plant.process not in national:
            return plant
        fellows = [other for other in plants if other.process == plant.process]
        left = max(national[plant.process] - sum(other.tonnes for other in fellows if other.is_given), 0.0)
        others = [other for other in fellows if not other.is_given]
        if len(others) == 1:
            return replace(plant, tonnes=left)
        for weight in (attrgetter("tonnes"), attrgetter("capacity_t")):
            weights = [weight(other) for other in others]
            if None not in weights and sum(weights):
                return replace(plant, tonnes=left * weight(plant) / sum(weights))
        return plant

    def mix_left(self, process: str, year: int, national_t: float, plants: list[Parcel]) -> Mix:
        """The nation's shares, once the plants with a technology are taken out of theirs."""
        shares = self.factors.national_mix(process, year)
        if not national_t:
            return shares
        left = {}
        for technology, share in shares.items():
            own = [plant for plant in plants if plant.process == process and plant.technology]
            taken = sum(plant.tonnes or 0 for plant in own if replace(plant.technology, process=process) == technology)
            if share * national_t - taken > 1e-9 * national_t:
                left[technology] = share * national_t - taken
        return {technology: tonnes / sum(left.values()) for technology, tonnes in left.items()} or shares

    def report(self, facility_id: str, year: int, pollutant: str) -> Report | None:
        return self.release(facility_id, year, pollutant) if self.options.tier == 3 else None

    def release(self, facility_id: str, year: int, pollutant: str) -> Report | None:
        """This category's part of it."""
        kilograms = self.air_kg.get((year, facility_id, pollutant))
        if not isinstance(kilograms, float):
            return None
        is_combustion = pollutant in self.edition.combustion_pollutants
        rows = self._allocation(facility_id, year, pollutant)
        if not rows and is_combustion:
            return None
        rows = rows or self._allocation(facility_id, year, "")
        share = sum(row.share for row in rows if row.nfr == self.nfr) if rows else 1.0
        return Report(kilograms * 1000 * share, is_elsewhere=share == 0)

    def burnt_g(self, facility_id: str, year: int, pollutant: str) -> float | None:
        """A report of a combustion pollutant for which no row of the allocation says otherwise."""
        kilograms = self.air_kg.get((year, facility_id, pollutant))
        if not isinstance(kilograms, float) or self.options.tier < 3 or self._allocation(facility_id, year, pollutant):
            return None
        if pollutant not in self.edition.combustion_pollutants:
            return None
        if self.is_all_combustion(facility_id, year, pollutant):
            return kilograms * 1000
        return (
            kilograms * 1000 * sum(row.share for row in self._allocation(facility_id, year, "") if row.nfr == self.nfr)
        )

    def is_all_combustion(self, facility_id: str, year: int, pollutant: str) -> bool:
        """Otherwise the site also makes a metal such as aluminium, and the allocation divides the report first."""
        homes = {row.nfr for row in self.inventory.facilities if row.facility_id == facility_id and row.holds(year)}
        return all(pollutant in self.inventory.edition(nfr).combustion_pollutants for nfr in homes)

    def _allocation(self, facility_id: str, year: int, pollutant: str) -> list[Allocation]:
        rows = [row for row in self.allocation if (row.facility_id, row.pollutant) == (facility_id, pollutant)]
        return [row for row in rows if row.holds(year)]

    def is_silent(self, facility_id: str, year: int, pollutant: str) -> bool:
        return year in self.register_years and (year, facility_id, pollutant) not in self.air_kg
