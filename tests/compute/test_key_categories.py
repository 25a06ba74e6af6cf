import math
import shutil

from tests.support import Result, near, sample, write


def test_level_and_trend_with_this_inventorys_figure_in_place(compute):
    """Ours is 0.9 t in both years. The totals are 10 t and 5 t, so the trend terms are 0.3, 0.045, 0.145 and 0.11."""
    rows = ["2010,1A1a,8", "2020,1A1a,1", "2010,2C1,1.1", "2020,2C1,2", "2020,5C1a,1.1", "2020,2C5,50", "2020,11B,9"]
    rows += ["2020,1A3bi(fu),9", "2020,1A3di(i),9", "2020,1A,9", "2020,NATIONAL TOTAL,9", "2009,1A1a,NE"]
    national = " / ".join("{},{},Pb,{},t".format(*row.split(",")) for row in rows)
    result = compute(years=(2009, 2020), activity="2009,2C5,,500,kt / 2020,2C5,,500,kt", national=national)
    names = ("level_share", "level_key", "trend_share", "trend_key", "base_year")
    assert {row["nfr"]: [row[name] for name in names] for row in result.rows("key_categories")} == {
        "2C1": [near(0.4), True, near(0.145 / 0.6), True, 2010],
        "5C1a": [near(0.22), True, near(0.11 / 0.6), True, 2010],
        "1A1a": [near(0.2), True, near(0.3 / 0.6), True, 2010],
        "2C5": [near(0.18), False, near(0.045 / 0.6), False, 2010],
    }


def test_the_swiss_categories_add_up_to_its_national_total(folder, out):
    write(folder, years=(1990, 2021), country="CH", activity="1990,2C5,,NO,t / 2021,2C5,,NO,t")
    shutil.copy(sample("submissions/annex-i-switzerland-2023.xlsx"), folder / "national.xlsx")
    with Result(folder, out) as result:
        totals = result.calculation.where("national", "year = 2021 and nfr = 'NATIONAL TOTAL' and value_g > 0")
        units = {row.pollutant: row.unit_g for row in result.calculation.rows("pollutants")}
        assert len(totals) == 20
        for total in totals:
            ranked = math.fsum(row["value"] for row in result.rows("key_categories", pollutant=total.pollutant))
            assert ranked * units[total.pollutant] == near(total.value_g)
