import math
import shutil

from hypothesis import given
from hypothesis import strategies as st

from nfr_metals.library.editions import editions
from nfr_metals.schemas.outputs import OUTPUTS
from nfr_metals.storage.formats import csv_bytes
from tests.support import near

tonnes = st.integers(1000, 900_000)
kilograms = st.integers(0, 5000)
trains = st.lists(
    st.sampled_from(sorted({row["device"] for row in editions()["2C5"][2023].abatement})), min_size=1, max_size=3
)


def inventory(primary, secondary, report, train):
    return {
        "years": (2019, 2020),
        "options": "[uncertainty]\ndraws = 200\n[ghg]",
        "activity": f"2018,2C5,primary,{primary},t / 2020,2C5,primary,{primary}.7,t / 2019,2C5,secondary,{secondary},t / "
        f"2020,2C5,secondary,{secondary},t / 2020,2C7c,precious-metals,{report},t",
        "technologies": f"2019,2C5,primary,unabated,{'+'.join(train)},0.3 / 2019,2C5,primary,eu-average,,0.7",
        "factors": "2C5,,BaP,0.3,g/t / 2C5,primary,IP,0.7,g/t",
        "facilities": "A,a,2C5,secondary / B,b,2C5,secondary / C,c,2C5,primary",
        "facility_production": "2020,A,333.3,t / 2020,B,444.4,t / 2020,C,111.1,t",
        "releases": f"2020,A,Pb,{report},kg / 2020,B,Pb,0.1,kg / 2020,C,Hg,0.7,kg / 2020,B,PM10,{report},kg",
    }


@given(tonnes, tonnes, kilograms, trains)
def test_contributions_sum_to_the_figure(compute, primary, secondary, report, train):
    result = compute(**inventory(primary, secondary, report, train))
    terms = result.rows("contributions")
    for row in result.rows("emissions", notation=""):
        own = [term["value"] for term in terms if all(term[key] == row[key] for key in ("year", "nfr", "pollutant"))]
        assert math.fsum(own) == near(row["value"], 1e-12)


@given(tonnes, tonnes, kilograms, trains, st.randoms())
def test_row_order_changes_no_byte(compute, primary, secondary, report, train, random):
    tables = inventory(primary, secondary, report, train)
    shuffled = {
        name: " / ".join(random.sample(text.split(" / "), text.count(" / ") + 1)[::-1])
        for name, text in tables.items()
        if " / " in text
    }
    first, second = compute(**tables), compute(**tables | shuffled)
    for name in OUTPUTS:
        assert csv_bytes(first.table(name)) == csv_bytes(second.table(name)), name


@given(tonnes, st.integers(2, 50))
def test_emissions_scale_with_activity(compute, amount, scale):
    rows = [
        f"{year},2C5,{p},{amount * n},t" for year, n in ((2019, 1), (2020, scale)) for p in ("primary", "secondary")
    ]
    result = compute(years=(2019, 2020), activity=" / ".join(rows))
    for row in result.rows("emissions", year=2019, notation=""):
        assert result.figure(row["pollutant"]) == near(row["value"] * scale)


@given(st.lists(trains, min_size=12, max_size=12), st.sampled_from(["primary", "secondary"]))
def test_abatement_never_raises_a_factor_or_disorders_dust(compute, several, process):
    rows = [f"{2000 + n},2C5,{process},unabated,{'+'.join(train)},1" for n, train in enumerate([[], *several])]
    activity = f"2000,2C5,{process},1,kt / 2012,2C5,{process},1,kt"
    result = compute(years=(2000, 2012), activity=activity, technologies=" / ".join(rows))
    unabated = {row["pollutant"]: row["value"] for row in result.rows("emissions", year=2000, notation="")}
    for year in range(2001, 2013):
        abated = {row["pollutant"]: row["value"] for row in result.rows("emissions", year=year, notation="")}
        assert all(0 < abated[name] <= value * (1 + 1e-12) for name, value in unabated.items())
        assert abated["PM2.5"] <= abated["PM10"] <= abated["TSP"]


@given(tonnes, tonnes, kilograms, kilograms, st.sampled_from(["auto", "implied", "tier1"]))
def test_tier_3_lies_between_its_limits(compute, made, rest, first, second, remainder):
    """2018 has full coverage and 2019 no report; 2021 is 2020 with its plant split in two."""
    result = compute(
        years=(2018, 2021),
        options=f'[category.2C5]\nremainder = "{remainder}"',
        activity=f"2018,2C5,secondary,{made},t / 2019,2C5,secondary,{made + rest},t / 2021,2C5,secondary,{made + rest},t",
        facilities="+first_year,last_year / A,a,2C5,secondary,,2020 / B,b,2C5,secondary,2021, / C,c,2C5,secondary,2021,",
        facility_production=f"2018,A,{made},t / 2020,A,{made},t / 2021,B,{made - 400},t / 2021,C,400,t",
        releases=f"2018,A,Pb,{first},kg / 2020,A,Pb,{first + second},kg / 2021,B,Pb,{first},kg / 2021,C,Pb,{second},kg",
    )
    assert result.figure("Pb", 2018) == near(first / 1e3)
    assert (result.figure("Pb", 2019), result.tier("Pb", 2019)) == (near((made + rest) * 1.1e-6), 2)
    assert result.figure("Pb", 2021) == near(result.figure("Pb", 2020))


@given(kilograms)
def test_a_duplicated_file_of_releases_changes_nothing(compute, report):
    once, twice = (compute(**inventory(5000, 5000, report, ["wet-esp"])) for _ in range(2))
    (twice.folder / "releases").mkdir()
    shutil.copy(twice.folder / "releases.csv", twice.folder / "releases" / "copy.csv")
    (twice.folder / "releases.csv").rename(twice.folder / "releases" / "first.csv")
    assert twice.rows("emissions") == once.rows("emissions")
