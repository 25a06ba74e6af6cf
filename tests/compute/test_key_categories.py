"""Key categories by level and trend (IPCC 2006, volume 1, equations 4.1 to 4.3)."""

import math
import shutil

import pytest

from nfr_metals.library.editions import editions
from nfr_metals.library.vocabulary import unit_g
from tests.support import Result, near, sample, write


def test_level_and_trend_with_this_inventorys_figure_in_place(compute):
    """Ours is 0.9 t in both years. The totals are 10 t and 5 t, so the trend terms are 0.3, 0.045, 0.145 and 0.11."""
    result = compute(
        years=(2009, 2020),
        activity="""
            year, nfr, amount, unit
            2009, 2C5, 500,    kt
            2020, 2C5, 500,    kt
        """,
        national="""
            year, nfr,            pollutant, value, unit
            2009, 1A1a,           Pb,        NE,    t
            2010, 1A1a,           Pb,        8,     t
            2010, 2C1,            Pb,        1.1,   t
            2020, 1A1a,           Pb,        1,     t
            2020, 2C1,            Pb,        2,     t
            2020, 5C1a,           Pb,        1.1,   t
            2020, 2C5,            Pb,        50,    t
            2020, 11B,            Pb,        9,     t
            2020, 1A3bi(fu),      Pb,        9,     t
            2020, 1A3di(i),       Pb,        9,     t
            2020, 1A,             Pb,        9,     t
            2020, NATIONAL TOTAL, Pb,        9,     t
        """,
    )
    names = ("level_share", "level_key", "trend_share", "trend_key", "base_year")
    assert {row["nfr"]: [row[name] for name in names] for row in result.rows("key_categories")} == {
        "2C1": [near(0.4), True, near(0.145 / 0.6), True, 2010],
        "5C1a": [near(0.22), True, near(0.11 / 0.6), True, 2010],
        "1A1a": [near(0.2), True, near(0.3 / 0.6), True, 2010],
        "2C5": [near(0.18), False, near(0.045 / 0.6), False, 2010],
    }


def test_all_ten_categories_take_the_place_of_their_old_codes(compute):
    """Steel is 4.6 t of Pb (4.6 g/t on 1,000 kt), and the nine others do not occur. 6B is waste water in NFR09."""
    amounts = dict.fromkeys(editions(), "NO") | {"2C1": 1000}
    result = compute(
        activity="\n".join(["year, nfr, amount, unit", *(f"2020, {nfr}, {kt}, kt" for nfr, kt in amounts.items())]),
        national="""
            year, nfr,   pollutant, value, unit
            2020, 1A2fi, Pb,        4,     t
            2020, 2C1,   Pb,        50,    t
            2020, 2C5a,  Pb,        50,    t
            2020, 2C5d,  Pb,        50,    t
            2020, 6B,    Pb,        1.4,   t
        """,
    )
    shares = {row["nfr"]: row["level_share"] for row in result.rows("key_categories")}
    assert shares == near(dict.fromkeys(editions(), 0) | {"2C1": 0.46, "1A2fi": 0.4, "6B": 0.14})


def test_a_trend_follows_a_category_from_its_old_code_to_its_new_one(compute):
    """Ours is 1.8 t in both years, and the total halves. 1A2fii of NFR09 is 1A2gvii, which halves with it."""
    result = compute(
        years=(2010, 2020),
        activity="""
            year, nfr, amount, unit
            2010, 2C5, 1000,   kt
            2020, 2C5, 1000,   kt
        """,
        national="""
            year, nfr,     pollutant, value, unit
            2010, 1A2fii,  Pb,        6.4,   t
            2010, 1A3bi,   Pb,        1.8,   t
            2010, 2C5b,    Pb,        50,    t
            2020, 1A2gvii, Pb,        3.2,   t
            2020, 1A3bi,   Pb,        NO,    t
        """,
    )
    assert {row["nfr"]: (row["trend_share"], row["trend_key"]) for row in result.rows("key_categories")} == {
        "1A2gvii": (0, False),
        "1A3bi": (near(0.5), True),
        "2C5": (near(0.5), True),
    }


@pytest.mark.parametrize(("last_year", "is_provisional"), [(2020, False), (2021, True)])
def test_key_categories_are_provisional_where_national_ends_before_the_inventory(compute, last_year, is_provisional):
    """Ours is 1.8 t in 2020 and 18 t in 2021. A year that has only keys for the other categories does not count."""
    result = compute(
        years=(2020, last_year),
        activity="year, nfr, amount, unit\n2020, 2C5, 1000, kt\n2021, 2C5, 10000, kt",
        national="year, nfr, pollutant, value, unit\n2020, 1A1a, Pb, 8.2, t\n2021, 1A1a, Pb, NE, t",
    )
    row = result.row("key_categories", nfr="2C5")
    assert (row["year"], row["level_share"], row["level_key"]) == (2020, near(1.8 / 10), False)
    assert row["is_provisional"] is is_provisional


@pytest.mark.slow
def test_the_swiss_categories_add_up_to_its_national_total(folder, out):
    write(folder, years=(2021, 2021), country="CH", activity="year, nfr, amount, unit\n2021, 2C5, NO, t")
    shutil.copy(sample("submissions/annex-i-switzerland-2023.xlsx"), folder / "national.xlsx")
    with Result(folder, out) as result:
        national = result.inventory.tables["national"].to_pylist()
        totals = [row for row in national if (row["year"], row["nfr"]) == (2021, "NATIONAL TOTAL") and row["value_g"]]
        assert len(totals) == 20
        for total in totals:
            ranked = result.rows("key_categories", pollutant=total["pollutant"])
            assert math.fsum(row["value"] * unit_g(row["unit"]) for row in ranked) == near(total["value_g"])
        assert not result.inventory.warnings
