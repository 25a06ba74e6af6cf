"""The factor of one technology, after abatement, and the nation's mix of technologies."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from nfr_metals.library.edition import FactorTable
from tests.laws.inventory import Inventory, OwnFactor
from tests.laws.model.series import anchored

SHARE_OF_PM25 = "% of PM2.5"
SIZE_CLASSES = {"PM2.5": "fine", "PM10": "medium", "TSP": "coarse"}


@dataclass(frozen=True)
class Technology:
    process: str
    name: str
    abatement: str = ""

    @property
    def devices(self) -> list[str]:
        return self.abatement.split("+") if self.abatement else []


@dataclass(frozen=True)
class Factor:
    value: float
    """Grams per tonne, or per gram of PM2.5 where it is a share."""
    is_own: bool
    is_share: bool
    names_process: bool = False
    is_of_plant: bool = False


Mix = dict[Technology, float]


class Factors:
    def __init__(self, inventory: Inventory, nfr: str) -> None:
        self.edition = inventory.edition(nfr)
        self.shares = [row for row in inventory.technologies if row.nfr == nfr]
        self.own: dict[tuple[str, str, str], list[OwnFactor]] = defaultdict(list)
        self.of_plants: dict[tuple[str, str, str], list[OwnFactor]] = defaultdict(list)
        for row in inventory.factors:
            if row.nfr == nfr and row.facility_id:
                self.of_plants[row.facility_id, row.process, row.pollutant].append(row)
            elif row.nfr == nfr:
                self.own[row.process, row.technology, row.pollutant].append(row)
        self.defaults = {(row.table, row.pollutant): row for row in self.edition.default_factors}
        self.library_passing = {(row.device, row.target): row.passing for row in self.edition.efficiencies}
        self.own_passing = {
            (row.device, target): 1 - row.efficiency
            for row in sorted(inventory.efficiencies, key=lambda row: row.pollutant != "dust")
            if row.nfr == nfr
            for target in (SIZE_CLASSES.values() if row.pollutant == "dust" else [row.pollutant])
        }

    def default_technology(self, process: str) -> Technology:
        return Technology(process, self.edition.default_technology(process))

    def table(self, technology: Technology) -> FactorTable | None:
        tables = self.edition.tables_of(technology.process)
        return next((table for table in tables if table.technology == technology.name), None)

    def excludes(self, technology: Technology, pollutant: str) -> bool:
        table = self.table(technology)
        return bool(table and pollutant in table.not_applicable)

    def takes_tier_1(self, product: str) -> bool:
        """The default of 2C7c is for precious metals: it reaches no process that has another table, or none."""
        of_total = self.table(self.default_technology("total"))
        return product == "total" or (of_total and of_total.table in [t.table for t in self.edition.tables_of(product)])

    def national_mix(self, process: str, year: int) -> Mix:
        rows = [row for row in self.shares if row.process == process]
        if not rows:
            return {self.default_technology(process): 1.0}
        anchors = defaultdict(lambda: dict.fromkeys({row.year for row in rows}, 0.0))
        for row in rows:
            whole = sum(other.share for other in rows if other.year == row.year)
            anchors[Technology(process, row.technology, row.abatement)][row.year] = row.share / whole
        mix = {technology: anchored(shares, year) for technology, shares in anchors.items()}
        return {technology: share for technology, share in mix.items() if share > 0}

    def _scopes(self, process: str) -> list[str]:
        """A factor without a process is per tonne of the product, and reaches nothing that stands outside it."""
        is_product = process == "total" or self.edition.adds_up(process) or not self.edition.processes_add_up
        return [process, ""] if is_product and process not in self.edition.declared_processes else [process]

    def of_plant(self, facility_id: str, process: str, year: int, pollutant: str) -> Factor | None:
        factor = self._anchored(self.of_plants.get((facility_id, process, pollutant)), year)
        return factor and replace(factor, is_of_plant=True)

    def of(self, technology: Technology, year: int, pollutant: str) -> Factor | None:
        for process in self._scopes(technology.process):
            if technology.name and (process, technology.name, pollutant) in self.own:
                break
            if final := self._own(process, "", year, pollutant):
                return final
        factor = self._unabated(technology, year, pollutant)
        if factor is None or factor.is_share or not technology.devices:
            return factor
        if pollutant not in SIZE_CLASSES:
            target = "fine" if pollutant == "BC" else pollutant
            return replace(factor, value=factor.value * self._passing(technology, target, factor))
        return replace(factor, value=self._abated_dust(technology, year, pollutant, factor))

    def _abated_dust(self, technology: Technology, year: int, pollutant: str, factor: Factor) -> float:
        """Where a finer class has no factor, the dust counts as the finest that it may be."""
        sizes = list(SIZE_CLASSES)[: list(SIZE_CLASSES).index(pollutant) + 1]
        unabated = [self._unabated(technology, year, size) for size in sizes]
        abated = finer = 0.0
        for place, size in enumerate(sizes):
            up_to_here = next(known.value for known in unabated[place:] if known)
            abated += (up_to_here - finer) * self._passing(technology, SIZE_CLASSES[size], factor)
            finer = up_to_here
        return abated

    def _own(self, process: str, technology: str, year: int, pollutant: str) -> Factor | None:
        return self._anchored(self.own.get((process, technology, pollutant)), year)

    @staticmethod
    def _anchored(rows: list[OwnFactor] | None, year: int) -> Factor | None:
        if not rows:
            return None
        value = anchored({row.year or year: row.value for row in rows}, year)
        is_share = rows[0].unit == SHARE_OF_PM25
        return Factor(
            value / 100 if is_share else value, is_own=True, is_share=is_share, names_process=bool(rows[0].process)
        )

    def _unabated(self, technology: Technology, year: int, pollutant: str) -> Factor | None:
        for process in self._scopes(technology.process):
            if technology.name and (own := self._own(process, technology.name, year, pollutant)):
                return own
        table = self.table(technology)
        default = table and self.defaults.get((table.table, pollutant))
        return Factor(default.factor_g_per_t, is_own=False, is_share=default.is_share_of_pm25) if default else None

    def _passing(self, technology: Technology, target: str, factor: Factor) -> float:
        """The library's devices leave the defaults of aluminium and copper alone: those hold their abatement."""
        library_acts = factor.is_own or not self.edition.devices_act_on_own_factors
        library_devices = {device for device, _ in self.library_passing}
        passing = self.library_passing | self.own_passing
        acting = [device for device in technology.devices if library_acts or device not in library_devices]
        return math.prod(passing.get((device, target), 1.0) for device in acting)
