"""Law 5: a report or a factor reaches only its own pollutant and process."""

from dataclasses import replace
from random import Random

import pytest

from tests.laws.generator import generate
from tests.laws.inventory import Inventory, OwnFactor, Release
from tests.laws.model.figures import Model
from tests.laws.product import differences, seeds, sums

DERIVED = {
    "Pb": (),
    "Hg": (),
    "Cr": (),
    "PM10": ("TSP", "PM2.5", "BC"),
    "PM2.5": ("TSP", "PM10", "BC"),
    "BaP": ("BbF", "BkF", "IP", "PAH4"),
    "PAH4": ("BaP", "BbF", "BkF", "IP"),
}


def _disturb(chance: Random, inventory: Inventory, nfr: str, process: str, pollutant: str) -> None:
    """New reports of the plants that have no other process, and a new factor."""
    places = {row.facility_id: set() for row in inventory.facilities}
    for row in inventory.facilities:
        places[row.facility_id].add((row.nfr, row.process))
    names = [name for name in places if places[name] == {(nfr, process)}]
    inventory.releases = [
        row for row in inventory.releases if row.facility_id not in names or row.pollutant != pollutant
    ]
    inventory.corrections = [
        row for row in inventory.corrections if row.facility_id not in names or row.pollutant != pollutant
    ]
    for name in names:
        years = chance.sample(inventory.years, len(inventory.years) // 2)
        inventory.releases += [Release(year, name, pollutant, float(chance.randint(1, 5000))) for year in years]
    if not pollutant.startswith("PM"):
        scope = (nfr, process, pollutant)
        inventory.factors = [row for row in inventory.factors if (row.nfr, row.process, row.pollutant) != scope]
        inventory.factors.append(OwnFactor(None, nfr, process, "", pollutant, 77.0))


def _processes_in_reach(inventory: Inventory, nfr: str, process: str) -> set[str]:
    """Itself, a total that may stand for it, and the processes that share a plant's report with it.

    The rest of its product is in reach only where the compiler has chosen a factor for the whole product.
    """
    edition = inventory.edition(nfr)
    plants = [row for row in inventory.facilities if row.nfr == nfr]
    named = {row.process for row in [*inventory.activity, *plants] if row.nfr == nfr}
    sites = {row.facility_id for row in plants if row.process == process}
    direct = {process, *(row.process for row in plants if row.facility_id in sites)}
    product = {name for name in named if edition.adds_up(name)}
    is_chosen = inventory.options[nfr].remainder in ("implied", "tier1")
    return {"total", *direct, *(product if is_chosen and direct & product else ())}


@pytest.mark.parametrize("seed", seeds(2))
def test_a_report_or_factor_changes_only_its_own_pollutant_and_process(calculate, seed):
    chance, inventory = Random(seed), generate(400 + seed)
    inventory.options = {nfr: replace(options, cap_at_threshold=False) for nfr, options in inventory.options.items()}
    disturbed, in_reach = replace(inventory), set()
    for nfr in inventory.options:
        processes = sorted({row.process for row in inventory.activity if row.nfr == nfr} - {"total"})
        for pollutant in chance.sample(list(DERIVED), 2):
            process = chance.choice(processes)
            _disturb(chance, disturbed, nfr, process, pollutant)
            reached = _processes_in_reach(inventory, nfr, process)
            in_reach |= {(nfr, name, other) for name in (pollutant, *DERIVED[pollutant]) for other in reached}

    def grams(result):
        terms = [row for row in result.rows("contributions") if row["value"]]
        return sums(terms, "value", "year", "nfr", "pollutant", "process")

    changed = differences(grams(calculate(inventory)), grams(calculate(disturbed)))
    assert len(changed) > 50
    # The four PAHs of PAH4 give way to different plants where these exceed the nation.
    years = {nfr: category.years for nfr, category in Model(inventory).categories.items()}
    assert {
        (year, nfr, pollutant, processes): pair
        for (year, nfr, pollutant, processes), pair in changed.items()
        if not any((nfr, pollutant, process) in in_reach for process in processes.split("+"))
        and not (pollutant == "PAH4" and years[nfr][year].is_overfull())
    } == {}
