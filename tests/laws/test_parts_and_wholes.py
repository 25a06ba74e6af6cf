"""Law 8: nothing that the product derives puts a part above its whole."""

from dataclasses import replace
from itertools import pairwise

import pytest

from tests.laws.generator import generate
from tests.laws.inventory import Inventory
from tests.laws.model.term import FRACTIONS, PAHS
from tests.laws.product import figures, seeds

ORDER = [*pairwise(("BC", *FRACTIONS)), *((pah, "PAH4") for pah in PAHS)]
RELATED = {name for pair in ORDER for name in pair}


def _disorders(result) -> set[tuple[int, str, str, str]]:
    grams = {key: figure.grams for key, figure in figures(result).items() if not figure.notation}
    return {
        (year, nfr, part, whole)
        for year, nfr in {key[:2] for key in grams}
        for part, whole in ORDER
        if grams.get((year, nfr, part), 0) > grams.get((year, nfr, whole), float("inf")) * (1 + 1e-9)
    }


def _with_inputs_in_order(inventory: Inventory) -> Inventory:
    """Each plant reports one dust fraction and one of the PAHs or their sum in a year, and no own factor is of these.

    So no two numbers of the compiler's are compared with each other, and all that stands beside them is ours.
    """
    kept = {}
    for row in inventory.releases:
        family = "dust" if row.pollutant in FRACTIONS else "pah" if row.pollutant in (*PAHS, "PAH4") else row.pollutant
        kept.setdefault((row.year, row.facility_id, row.medium, family), row)
    return replace(
        inventory,
        releases=[row for row in kept.values() if row.pollutant != "BC"],
        corrections=[],
        factors=[row for row in inventory.factors if row.pollutant not in RELATED],
    )


@pytest.mark.parametrize("seed", seeds(2))
def test_what_is_derived_from_one_report_stays_in_order_with_it(calculate, seed):
    result = calculate(_with_inputs_in_order(generate(800 + seed)))
    # A whole that leaves out production, for want of a factor, is a gap and no disorder of ours.
    gaps = {(row["year"], row["nfr"], row["pollutant"]) for row in result.rows("left_out_production")}
    assert sum("derived" in row["assumptions"] for row in result.rows("contributions")) > 100
    assert {key for key in _disorders(result) if (*key[:2], key[3]) not in gaps} == set()


@pytest.mark.parametrize("seed", seeds(1))
def test_any_other_disorder_is_a_finding(calculate, seed):
    result = calculate(generate(850 + seed))
    warned = {
        (year, row["nfr"])
        for row in result.found("dust-order")
        if row["year"]
        for year in range(row["year"], (row["last_year"] or row["year"]) + 1)
    }
    disordered = {key[:2] for key in _disorders(result)}
    assert disordered and disordered - warned == set()
