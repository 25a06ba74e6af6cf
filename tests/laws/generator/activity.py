"""National production, with gaps, keys, totals and surrogates."""

from dataclasses import replace
from random import Random

from nfr_metals.library.editions import Edition
from tests.laws.inventory import Activity, Amount, Inventory, Surrogate

Processes = dict[str, float]
"""The usual tonnes a year of each process."""


def add_activity(chance: Random, inventory: Inventory, nfr: str) -> Processes:
    edition = inventory.edition(nfr)
    processes = {name: chance.choice([20_000.0, 100_000.0, 500_000.0]) for name in _names(chance, edition)}
    first, last = inventory.years[0] + chance.randint(-2, 2), inventory.years[-1] + chance.randint(-3, 1)
    early_totals = first + chance.choice([0, 0, 1, 3])
    ends = {name: last - chance.choice([0, 0, 0, 2]) for name in processes}
    for year in range(first, last + 1):
        if first < year < last and chance.random() < 0.15:
            continue
        amounts = {name: _amount(chance, usual) for name, usual in processes.items() if year <= ends[name]}
        if edition.has_total:
            amounts = _with_total(chance, edition, amounts, processes, only_total=year < early_totals)
        for name, amount in amounts.items():
            uncertainty_pct = chance.choice([None, None, 5, 25])
            row = Activity(year, nfr, name, amount, uncertainty_pct=uncertainty_pct)
            has_routes = (nfr, name) == ("2C5", "primary") and isinstance(amount, float) and chance.random() < 0.7
            inventory.activity += _by_route(chance, row, may_lack_one="total" not in amounts) if has_routes else [row]
    return processes


def _by_route(chance: Random, row: Activity, may_lack_one: bool) -> list[Activity]:
    imperial_t = float(round(row.amount * chance.uniform(0.2, 0.6)))
    routes = [
        replace(row, route="imperial-smelting", amount=imperial_t),
        replace(row, route="direct-smelting", amount=row.amount - imperial_t),
    ]
    return [chance.choice(routes)] if may_lack_one and chance.random() < 0.25 else routes


def _names(chance: Random, edition: Edition) -> list[str]:
    names = list(edition.processes)
    if edition.own_processes:
        names += ["north", "south", "west"][: 1 if names else 3]
    chosen = chance.sample(names, min(len(names), chance.choice([1, 2, 2, 3, 3])))
    if edition.total_covers_all:
        chosen += chance.sample(edition.summed_processes, 2)
        # The mills have a factor for TSP alone, and sinter lacks some that the furnaces have.
        chosen += chance.sample(["sinter", "hot-rolling", "cold-rolling"], chance.randint(1, 2))
    if edition.nfr == "2C3":
        # Remelters have factors for few of a smelter's pollutants.
        chosen += ["primary", "secondary"][: chance.choice([1, 2, 2])]
    return sorted({*chosen, *edition.declared_processes})


def _amount(chance: Random, usual_t: float) -> Amount:
    odd = chance.choices(["", 0.0, "NO", "NE", "IE", "C", None], [8, 2, 3, 2, 1, 1, 83])[0]
    return float(round(usual_t * chance.uniform(0.7, 1.3))) if odd is None else odd


def _with_total(
    chance: Random, edition: Edition, amounts: dict[str, Amount], processes: Processes, only_total: bool
) -> dict[str, Amount]:
    """A total alone, beside all its processes, or beside one of two."""
    parts = [name for name in processes if edition.adds_up(name) or not edition.processes_add_up]
    parts = [name for name in parts if name not in edition.declared_processes]
    if only_total or chance.random() < 0.08:
        total = float(round(sum(processes[name] for name in parts) * chance.uniform(0.7, 1.3)))
        return {name: amount for name, amount in amounts.items() if name not in parts} | {"total": total}
    if chance.random() < 0.2 and all(isinstance(amounts.get(name), float) for name in parts):
        amounts = amounts | {"total": sum(amounts[name] for name in parts)}
        if len(parts) == len(edition.summed_processes) == 2 and chance.random() < 0.6:
            del amounts[chance.choice(parts)]
    return amounts


def add_surrogates(chance: Random, inventory: Inventory, nfr: str, processes: Processes) -> None:
    for process in ("", chance.choice(list(processes))):
        if chance.random() < 0.25:
            years = [year for year in inventory.years if chance.random() < 0.7]
            inventory.surrogates += [Surrogate(year, nfr, process, chance.randint(80, 120)) for year in years]
