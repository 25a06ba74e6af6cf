"""Plants and their production: retrofits, closures, second processes and second metals."""

from dataclasses import replace
from random import Random

from tests.laws.generator.activity import Processes
from tests.laws.generator.factors import some_technology
from tests.laws.inventory import Facility, FacilityProduction, Inventory
from tests.laws.model.factors import Factors
from tests.laws.model.plants import Plants
from tests.laws.model.production import Production
from tests.laws.model.series import numbers


def add_plants(chance: Random, inventory: Inventory, nfr: str, processes: Processes) -> None:
    # An integrated works, or a smelter that also remelts, has most of the processes under one id.
    works = f"{nfr}-works" if nfr in ("2C1", "2C3") and chance.random() < 0.8 else ""
    for process, usual_t in processes.items():
        count = chance.choice([0, 1, 2, 2, 3])
        coverage = chance.choice([0.3, 0.7, 0.95, 1.0, 1.003])
        for number in range(count):
            is_of_works = works and number == 0 and chance.random() < 0.8
            name = works if is_of_works else _some_id(chance, inventory, nfr, process)
            capacity_t = float(round(usual_t * chance.uniform(0.2, 0.8))) if chance.random() < 0.7 else None
            plant = Facility(name, f"Works {name}", nfr, process, capacity_t)
            inventory.facilities += _spans(chance, inventory, plant)
            if chance.random() < 0.8:
                _add_production(chance, inventory, plant, usual_t, coverage / count)
    if inventory.edition(nfr).has_total and chance.random() < 0.15:
        plant = Facility(f"{nfr}-any", "Works of unknown process", nfr, "total", 5000.0)
        inventory.facilities.append(plant)
        _add_production(chance, inventory, plant, min(processes.values()), 0.1)


def _some_id(chance: Random, inventory: Inventory, nfr: str, process: str) -> str:
    """Mostly a new plant; else a further process or metal of one of the last few."""
    names = list(dict.fromkeys(row.facility_id for row in inventory.facilities))
    taken = {row.facility_id for row in inventory.facilities if (row.nfr, row.process) == (nfr, process)}
    others = [name for name in names[-4:] if name not in taken and not name.endswith("-works")]
    return chance.choice(others) if others and chance.random() < 0.15 else f"P{len(names) + 1}"


def _spans(chance: Random, inventory: Inventory, plant: Facility) -> list[Facility]:
    def equipped(**span: int) -> Facility:
        if chance.random() < 0.5:
            return replace(plant, **span)
        technology, abatement = some_technology(chance, inventory, plant.nfr, plant.process)
        shares = [row for row in inventory.technologies if (row.nfr, row.process) == (plant.nfr, plant.process)]
        if shares and chance.random() < 0.6:
            share = chance.choice(shares)
            technology, abatement = share.technology, share.abatement
        return replace(plant, technology=technology, abatement=abatement, **span)

    year = chance.choice(inventory.years[1:-1])
    history = chance.choices(["always", "retrofit", "closes", "opens"], [6, 2, 1, 1])[0]
    if history == "always":
        return [equipped()]
    early, late = equipped(last_year=year), equipped(first_year=year + 1)
    return {"retrofit": [early, late], "closes": [early], "opens": [late]}[history]


def _add_production(chance: Random, inventory: Inventory, plant: Facility, usual_t: float, part: float) -> None:
    production = Production(inventory, plant.nfr)
    for year in _operating_years(inventory, plant):
        if chance.random() < 0.2:
            continue
        national_t = numbers(production.of(year)).get(plant.process, usual_t * 0.6)
        amount = chance.choices([float(int(national_t * part)), 0.0, "NO", "NE"], [94, 2, 2, 2])[0]
        inventory.facility_production.append(
            FacilityProduction(year, plant.facility_id, plant.nfr, plant.process, amount)
        )


def _line(row: Facility | FacilityProduction) -> tuple[str, str, str]:
    return row.facility_id, row.nfr, row.process


def _operating_years(inventory: Inventory, plant: Facility) -> list[int]:
    rows = [row for row in inventory.facilities if _line(row) == _line(plant)]
    return [year for year in inventory.years if any(row.holds(year) for row in rows)]


def fit_plants_into_the_nation(inventory: Inventory, nfr: str) -> None:
    """Gives smaller figures to the plants of any year in which they would be refused for making too much."""
    production, factors = Production(inventory, nfr), Factors(inventory, nfr)
    while smaller := _smaller_figures(inventory, Plants(inventory, nfr, production, factors)):
        replaced = {(row.year, _line(row)) for row in smaller}
        kept = [row for row in inventory.facility_production if (row.year, _line(row)) not in replaced]
        inventory.facility_production = kept + smaller


def _smaller_figures(inventory: Inventory, plants: Plants) -> list[FacilityProduction]:
    for year in inventory.years:
        national = numbers(plants.production.of(year))
        for process, national_t in national.items():
            made = {
                row: plants.own_figure(row, year)
                for row in plants.facilities
                if row.holds(year) and plants.own_figure(row, year) and plants.pool(row, national) == process
            }
            if sum(made.values()) > national_t * 1.004:
                scale = national_t / sum(made.values())
                return [FacilityProduction(year, *_line(row), float(int(made[row] * scale))) for row in made]
    return []
