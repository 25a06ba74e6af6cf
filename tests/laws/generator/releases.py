"""What the plants report, and where it is allocated."""

from random import Random

from tests.laws.generator.factors import USUAL_G_PER_T
from tests.laws.inventory import Allocation, Correction, Facility, Inventory, Release


def _sites(inventory: Inventory) -> dict[str, list[Facility]]:
    sites: dict[str, list[Facility]] = {}
    for row in inventory.facilities:
        sites.setdefault(row.facility_id, []).append(row)
    return sites


def add_releases(chance: Random, inventory: Inventory) -> None:
    """The register starts late and lacks a year, and some plants never report."""
    years = list(inventory.years[chance.randint(1, 3) :])
    years.remove(chance.choice(years))
    usual = list(USUAL_G_PER_T)
    dust = ["PM10", "PM10", "TSP", "PM2.5"]
    reported = {nfr: ["Pb", chance.choice(dust), *chance.sample(usual, 5)] for nfr in inventory.options}
    for name, rows in _sites(inventory).items():
        if chance.random() < 0.25:
            continue
        for year in years:
            if chance.random() < 0.25 or not any(row.holds(year) for row in rows):
                continue
            for pollutant in dict.fromkeys(reported[rows[0].nfr]):
                kilograms = float(f"{USUAL_G_PER_T[pollutant] * chance.uniform(5, 100):.4g}")
                if chance.random() < 0.65:
                    amount = chance.choices([kilograms, 0.0, "C"], [95, 3, 2])[0]
                    inventory.releases.append(Release(year, name, pollutant, amount))
                    if amount == kilograms and chance.random() < 0.04:
                        corrected = chance.choice([kilograms / 10, ""])
                        inventory.corrections.append(Correction(year, name, pollutant, kilograms, corrected))
                if chance.random() < 0.03:
                    inventory.releases.append(Release(year, name, pollutant, kilograms * 3, medium="water"))
    inventory.releases.append(Release(years[0], "unlisted", "Pb", 999.0))


def add_allocation(chance: Random, inventory: Inventory) -> None:
    for name, rows in _sites(inventory).items():
        categories = sorted({row.nfr for row in rows})
        if len(categories) > 1:
            weights = [chance.randint(1, 4) for _ in categories]
            for nfr, weight in zip(categories, weights, strict=True):
                inventory.allocation.append(Allocation(name, "", nfr, weight / sum(weights)))
        elif chance.random() < 0.1:
            inventory.allocation += [Allocation(name, "", categories[0], 0.75), Allocation(name, "", "2A1", 0.25)]
        if chance.random() < 0.3:
            pollutant = chance.choice(["SOx", "NOx", "Pb", "PM10"])
            here, elsewhere = chance.choice([(0.0, 1.0), (0.0, 1.0), (0.6, 0.4), (0.5, 0.2)])
            first_year = chance.choice([None, None, chance.choice(inventory.years)])
            for nfr, share in ((categories[0], here), ("1A2b", elsewhere)):
                if share:
                    inventory.allocation.append(Allocation(name, pollutant, nfr, share, first_year=first_year))
