"""Technologies, devices, and the compiler's own factors, efficiencies and keys."""

from random import Random

from tests.laws.generator.activity import Processes
from tests.laws.inventory import Estimate, Inventory, NotationKey, OwnEfficiency, OwnFactor, TechnologyShare
from tests.laws.model.factors import SHARE_OF_PM25

USUAL_G_PER_T = {
    "SOx": 3000, "NOx": 200, "CO": 2000, "PM2.5": 300, "PM10": 600, "TSP": 900, "BC": 5, "Pb": 8, "Cd": 0.3, "Hg": 0.2, "Cr": 1,
    "PCB": 0.002, "BaP": 0.4, "IP": 0.2, "PAH4": 1.5,
}  # fmt: skip
"""The pollutants that get own factors and reports: one of each kind that the rules tell apart."""
OWN_DEVICE = "own-filter"


def add_efficiencies(chance: Random, inventory: Inventory, nfr: str) -> None:
    if chance.random() < 0.4:
        return
    targets = [
        *chance.choice([["dust"], ["fine", "coarse"], ["medium"]]),
        *chance.sample(["SOx", "Pb", "Hg", "BaP"], 2),
    ]
    pairs = [(OWN_DEVICE, target) for target in targets]
    if library := inventory.edition(nfr).efficiencies:
        pairs += [(row.device, row.target) for row in chance.sample(library, 2)]
    for device, target in pairs:
        efficiency = chance.randint(30, 95) / 100
        bounds = (round(efficiency - 0.1, 2), round(efficiency + 0.04, 2)) if chance.random() < 0.5 else ()
        inventory.efficiencies.append(OwnEfficiency(nfr, device, target, efficiency, *bounds))


def some_technology(chance: Random, inventory: Inventory, nfr: str, process: str) -> tuple[str, str]:
    """A technology with devices that it may take; blank where the process has no technologies."""
    edition = inventory.edition(nfr)
    tables = [table for table in edition.tables_of(process) if table.technology]
    if not tables:
        return "", ""
    table = chance.choice(tables)
    devices = []
    if table.takes_abatement:
        library = sorted({row.device for row in edition.efficiencies})
        devices += chance.sample(library, min(len(library), chance.randint(0, 2)))
    if any(row.nfr == nfr for row in inventory.efficiencies) and chance.random() < 0.4:
        devices.append(OWN_DEVICE)
    return table.technology, "+".join(sorted(devices))


def add_technologies(chance: Random, inventory: Inventory, nfr: str, processes: Processes) -> None:
    for process in processes:
        choices = sorted({some_technology(chance, inventory, nfr, process) for _ in range(3)})
        if choices == [("", "")] or chance.random() < 0.35:
            continue
        for year in chance.sample(inventory.years, chance.randint(1, 3)):
            chosen = chance.sample(choices, chance.randint(1, len(choices)))
            weights = [chance.randint(1, 9) for _ in chosen]
            for (technology, abatement), weight in zip(chosen, weights, strict=True):
                share = round(weight / sum(weights), 4)
                inventory.technologies.append(TechnologyShare(year, nfr, process, technology, abatement, share))


def add_own_factors(chance: Random, inventory: Inventory, nfr: str, processes: Processes) -> None:
    """A factor that is abated comes for all three sizes of dust, since abatement needs them in order."""
    edition = inventory.edition(nfr)
    groups = [["PM2.5", "PM10", "TSP"], *([name] for name in USUAL_G_PER_T if name not in ("PM2.5", "PM10", "TSP"))]
    for group in groups:
        if chance.random() < 0.6:
            continue
        scopes = set()
        for _ in range(chance.randint(1, 3)):
            process = chance.choice([*processes, *processes, *(["total"] if edition.has_total else [])])
            technology = some_technology(chance, inventory, nfr, process)[0] if chance.random() < 0.5 else ""
            scopes.add((process if chance.random() < 0.7 else "", technology))
        for process, technology in sorted(scopes):
            is_share = group == ["BC"] and chance.random() < 0.6
            is_single = len(group) > 1 and not technology and chance.random() < 0.3
            chosen = [chance.choice(group)] if is_single else group
            for year in chance.sample(inventory.years, 2) if chance.random() < 0.3 else [None]:
                scale, has_bounds = chance.uniform(0.3, 3), chance.random() < 0.5
                for pollutant in chosen:
                    value = float(f"{USUAL_G_PER_T[pollutant] * scale:.4g}")
                    lower, upper = (value / 2, value * 4) if has_bounds else (None, None)
                    unit, source = SHARE_OF_PM25 if is_share else "g/t", chance.choice(["Study A", "Study B"])
                    inventory.factors.append(
                        OwnFactor(year, nfr, process, technology, pollutant, value, unit, lower, upper, source)
                    )


def add_plant_factors(chance: Random, inventory: Inventory, nfr: str) -> None:
    for name, process in sorted({(row.facility_id, row.process) for row in inventory.facilities if row.nfr == nfr}):
        if chance.random() < 0.15:
            pollutant = chance.choice(["Pb", "SOx", "Hg", "BaP", "PAH4"])
            value = float(f"{USUAL_G_PER_T[pollutant] * chance.uniform(0.3, 3):.4g}")
            inventory.factors.append(OwnFactor(None, nfr, process, "", pollutant, value, facility_id=name))


def add_estimates(chance: Random, inventory: Inventory, nfr: str) -> None:
    """Of metals, from which no other pollutant follows."""
    for year in chance.sample(inventory.years, chance.choice([0, 0, 3])):
        pollutant = chance.choice(["Pb", "Pb", "Cd", "Se"])
        for covers in chance.choice([["all"], ["rest"], ["extra"], ["rest", "extra", "extra"]]):
            kilograms, tier = float(chance.randint(1, 900)), chance.choice([None, 1, 2, 3])
            inventory.estimates.append(Estimate(year, nfr, pollutant, kilograms, covers, tier))


def add_notation_keys(chance: Random, inventory: Inventory, nfr: str) -> None:
    for pollutant in chance.sample(["SOx", "Cd", "Zn", "NH3"], chance.randint(0, 2)):
        first = chance.choice(inventory.years)
        notation = chance.choice(["NE", "NA", "IE"])
        inventory.notation_keys.append(NotationKey(nfr, pollutant, notation, first_year=first, last_year=first + 1))
