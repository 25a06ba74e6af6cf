import random

import pytest

from nfr_metals.library.editions import editions
from nfr_metals.review.guidebook import all_tables
from nfr_metals.review.reproduction import Part, by_median, expected_g, reproducing
from tests.review.submissions import LEAD_PRIMARY, LEAD_SECONDARY, LEAD_TIER_1, Reviewed, long_table, on, rows
from tests.support import near

LEAD = all_tables("2C5")


def mixed(primary_t, secondary_t, **changes):
    primary, secondary = on(primary_t, LEAD_PRIMARY), on(secondary_t, LEAD_SECONDARY)
    return on(1, {name: grams + secondary.get(name, 0) for name, grams in primary.items()}, **changes)


def test_a_table_names_its_production_and_the_pollutants_that_differ():
    (fit,) = reproducing(on(10_000, LEAD_PRIMARY, Cd=1000, Zn=0.5), LEAD)
    assert (fit.tables, fit.activity_t) == ("3-3", near(10_000))
    assert fit.differing == {"Cd": near(1000), "Zn": near(0.5)}


def test_a_pair_gives_both_amounts():
    (fit,) = reproducing(mixed(4000, 7000, Cd=3), LEAD)
    assert [(part.table.number, part.activity_t) for part in fit.parts] == [("3-3", near(4000)), ("3-5", near(7000))]
    assert fit.differing == {"Cd": near(3)}


@pytest.mark.parametrize(
    ("grams", "is_reproduced"),
    [
        pytest.param(on(1000, LEAD_TIER_1, SOx=2, Pb=3, Cd=5), True, id="five of eight"),
        pytest.param(on(1000, LEAD_TIER_1, SOx=2, Pb=3, Cd=5, Hg=7), False, id="half is not over half"),
        pytest.param({"Pb": 1800, "SOx": 2_050_000}, False, id="two are too few"),
        pytest.param({"Pb": 1800 * 1.0009, "SOx": 2_050_000 * 0.9991, "Zn": 600 * 1.0009}, True, id="within 0.1 %"),
        pytest.param({"Pb": 1800 * 1.0011, "SOx": 2_050_000 * 0.9989, "Zn": 600}, False, id="past 0.1 %"),
        pytest.param(mixed(4000, 7000, Cd=3, Zn=5), True, id="a pair with six of eight"),
        pytest.param(mixed(4000, 7000, Cd=3, Zn=5, Hg=7), False, id="a pair with five of eight"),
    ],
)
def test_how_many_pollutants_must_agree(grams, is_reproduced):
    assert bool(reproducing(grams, LEAD)) == is_reproduced


def test_every_table_and_pair_is_found_again_from_rounded_figures():
    """Four digits are off by at most 0.05 %."""
    chance = random.Random(0)
    for nfr in editions():
        tables = [table for table in all_tables(nfr) if len(table.factors) >= 3]
        pairs = [(a, b) for a in tables if a.process == "primary" for b in tables if b.process == "secondary"]
        for used in [*((table,) for table in tables), *pairs]:
            parts = [Part(table, chance.uniform(1e4, 1e5)) for table in used]
            grams = {name: float(f"{expected_g(parts, name):.4g}") for table in used for name in table.factors}
            found = {fit.tables: fit for fit in reproducing(grams, all_tables(nfr))}
            fit = found["+".join(table.number for table in used)]
            assert [part.activity_t for part in fit.parts] == [near(part.activity_t, 0.01) for part in parts]
            assert not fit.differing


def test_each_year_takes_its_production_from_the_firmest_source(tmp_path):
    # In 2003 the pollutants imply 7, 8, 9, 10, 11, 12 and 13 kt of secondary lead.
    implied_t = dict(zip(LEAD_SECONDARY, range(7000, 14_000, 1000), strict=True))
    path = long_table(
        tmp_path / "submission.csv",
        rows(2001, on(5000, LEAD_SECONDARY)),
        ["AT,2001,2C5,activity,5.1,kt"],
        rows(2002, on(6000, LEAD_SECONDARY)),
        rows(2003, {name: implied_t[name] * factor for name, factor in LEAD_SECONDARY.items()}),
        rows(2004, {"PM2.5": 8000, "PM10": 16_000, "TSP": 20_000, "Pb": 5}),
        rows(2005, {"Pb": 5}),
        rows(2006, {"Pb": "NO"}),
    )
    columns = ("method", "tables", "activity_t", "activity_basis", "compared_with")
    assert [tuple(row[name] for name in columns) for row in Reviewed(path).rows("methods")] == [
        ("Tier 2", "3-5", near(5100), "given", "3-5"),
        ("Tier 2", "3-5", near(6000), "reproduced", "3-5"),
        ("not reproduced", "", near(10_000), "median", "3-5"),
        ("dust only", "3-5", None, "", ""),
        ("too few pollutants", "", None, "", ""),
        ("no emissions", "", None, "", ""),
    ]


@pytest.mark.parametrize(
    ("implied_kt", "is_implied"),
    [
        pytest.param([1, 2, 7, 10, 14, 40, 90], False, id="three of seven are under half"),
        pytest.param([1, 2, 7, 10, 12, 14, 90], True, id="four of seven lie between 10 / 1.5 and 10 × 1.5"),
        pytest.param([1, 2, 6.6, 10, 12, 14, 90], False, id="6.6 is under 10 / 1.5"),
        pytest.param([2, 9, 11, 40], False, id="two are half, but under three"),
    ],
)
def test_a_median_implies_no_production_where_the_pollutants_disagree(implied_kt, is_implied):
    grams = {name: 1000 * kt * LEAD_SECONDARY[name] for name, kt in zip(LEAD_SECONDARY, implied_kt, strict=False)}
    fit = by_median(grams, next(table for table in LEAD if table.number == "3-5"))
    assert (fit.activity_t, fit.implies_production) == (near(10_000), is_implied)


def test_steel_whose_pollutants_disagree_has_no_production(tmp_path):
    # Germany's steel of 2019, rounded, from its submission of 2021.
    grams = {"NOx": 21.1e9, "NMVOC": 4.9e9, "SOx": 29.3e9, "CO": 698e9}
    reviewed = Reviewed(long_table(tmp_path / "submission.csv", rows(2019, grams, "2C1")))
    assert reviewed.row("methods")["activity_t"] is None
