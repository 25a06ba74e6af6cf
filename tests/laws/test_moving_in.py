"""Law 10, on generated submissions: an inventory that is started from a submission gives that submission."""

from random import Random

import pytest

from nfr_metals.library import editions
from nfr_metals.library.vocabulary import NOTATION_KEYS, pollutants
from nfr_metals.review import guidebook
from nfr_metals.tasks.moving_in import move_in
from tests.laws.product import seeds
from tests.support import Result, near

YEARS = range(2011, 2021)
KEYS = list(NOTATION_KEYS)


def production_t(chance):
    """A number, 0, a key, or None for a gap."""
    odd = chance.choice([0, 0.2, 0.4, 1])
    return {
        year: chance.choice([0.0, None, *KEYS]) if chance.random() < odd else chance.uniform(1e3, 1e6) for year in YEARS
    }


def guidebook_g_per_t(nfr, chance):
    """By year and pollutant: one table, or a mix of two, which may change from one year to the next."""
    tables, found = guidebook.all_tables(nfr), {}
    for year in YEARS if tables else ():
        if not found or chance.random() < 0.2:
            pair, share = chance.choices(tables, k=2), chance.choice([1, 1, 0.3])
        found[year] = {
            name: sum(
                w * t.factors[name].g_per_t for t, w in zip(pair, (share, 1 - share), strict=True) if name in t.factors
            )
            for name in pollutants()
        }
    return found


def own_g_per_t(chance):
    """A factor that is level for some years, runs in a line for others, and now and then jumps or is 0."""
    value, slope, found = 10 ** chance.uniform(-7, 4), 0, {}
    for year in YEARS:
        if chance.random() < 0.3:
            value, slope = value * chance.uniform(0.2, 3), value * chance.choice([0, 0.1])
        value += slope
        found[year] = value * (chance.random() > 0.05)
    return found


def generated(chance):
    """Grams or a key, by year, category and pollutant. A gap has no entry."""
    cells = {}
    for nfr in editions.editions():
        amounts_t, defaults = production_t(chance), guidebook_g_per_t(nfr, chance)
        cells |= {(year, nfr, "activity"): t * 1e6 if isinstance(t, float) else t for year, t in amounts_t.items()}
        own_share = chance.choice([0, 0.15, 1]) if defaults else 1
        for name in pollutants():
            own = own_g_per_t(chance) if chance.random() < own_share else None
            odd, key = chance.choice([0, 0, 0, 0, 0.3, 1 if own else 0]), chance.choice([None, *KEYS])
            for year, amount_t in amounts_t.items():
                factor = own[year] if own else defaults[year][name] * chance.uniform(0.9997, 1.0003)
                grams = factor * (amount_t if isinstance(amount_t, float) and amount_t else 5e4)
                cells[year, nfr, name] = key if chance.random() < odd or not (own or factor) else grams
    return {place: cell for place, cell in cells.items() if cell is not None}


@pytest.mark.parametrize("seed", seeds(2))
def test_an_inventory_that_is_started_from_a_submission_gives_that_submission(seed, tmp_path):
    cells = generated(Random(seed))
    lines = [
        f"{year},{nfr},{name},{cell if isinstance(cell, str) else cell / 1e6},t"
        for (year, nfr, name), cell in cells.items()
    ]
    (tmp_path / "old.csv").write_text("\n".join(["year,nfr,pollutant,value,unit", *lines]), "utf-8")
    moved = move_in(tmp_path / "new", tmp_path / "old.csv", "AT", excel=bool(seed % 2))
    on_defaults = {(taken.nfr, name) for taken in moved.categories for name in taken.on_defaults}
    grams_in = {"kt": 1e9, "t": 1e6, "kg": 1e3, "g I-TEQ": 1}
    with Result(tmp_path / "new") as result:
        figures = result.rows("emissions")
        assert len(figures) == len(YEARS) * len(editions.editions()) * 26
        for row in figures:
            place = (row["year"], row["nfr"], row["pollutant"])
            submitted = cells.get(place, "NE")
            if isinstance(submitted, str):
                assert row["notation"] == submitted, place
            else:
                tolerance = 1e-3 if place[1:] in on_defaults else 1e-9
                assert row["value"] * grams_in[row["unit"]] == near(submitted, tolerance), place
        produced_t = {}
        for row in result.rows("production"):
            if row["amount_t"]:
                produced_t[row["year"], row["nfr"]] = produced_t.get((row["year"], row["nfr"]), 0) + row["amount_t"]
    given = {(year, nfr): cell for (year, nfr, name), cell in cells.items() if name == "activity"}
    assert produced_t == {place: near(cell / 1e6) for place, cell in given.items() if cell and cell not in KEYS}
