"""`explain`, for each kind of term, on one inventory that has them all."""

import shutil

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.tasks.explain import explain
from tests.support import publish, write

INVENTORY = {
    "years": (2018, 2020),
    "options": """
        [category.2C5]
        splice = "overlap"
        cap_at_threshold = true

        [ghg]
    """,
    "activity": """
        year, nfr,  process,     amount, unit, source
        2018, 2C5,  primary,     100,    kt,   Yearbook
        2018, 2C5,  secondary,   200,    kt,   Yearbook
        2020, 2C5,  primary,     120,    kt,   Yearbook
        2020, 2C5,  secondary,   220,    kt,   Yearbook
        2018, 2C3,  primary,     100,    kt,
        2020, 2C7c, galvanising, 1,      kt,
    """,
    "surrogates": """
        year, nfr, value, source
        2018, 2C3, 10,    Power used
        2020, 2C3, 12,    Power used
    """,
    "technologies": """
        year, nfr, process, technology, abatement,   share
        2020, 2C5, primary, unabated,   dry-esp+bag, 0.5
        2020, 2C5, primary, eu-average, ,            0.5
    """,
    "efficiencies": """
        nfr, device, pollutant, efficiency, source
        2C5, bag,    dust,      0.99,       Vendor
    """,
    "factors": """
        nfr, process,   pollutant, value, unit, source
        2C5, secondary, Ni,        0.1,   g/t,  Study A
        2C5, secondary, CO2,       0.3,   t/t,  Study B
    """,
    "facilities": """
        facility_id, name, nfr,  process,     technology
        A,           a,    2C5,  secondary,
        B,           b,    2C5,  secondary,   unabated
        C,           c,    2C3,  primary,
        G,           g,    2C7c, galvanising,
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2018, A,           50,     kt
        2020, A,           60,     kt
        2020, B,           10,     kt
        2020, C,           50,     kt
    """,
    "releases": """
        year, facility_id, pollutant, amount, unit
        2020, A,           Pb,        300,    kg
        2020, A,           PM10,      2000,   kg
        2020, A,           Hg,        15000,  kg
        2020, A,           NOx,       200,    t
        2020, C,           BaP,       100,    kg
        2020, G,           Zn,        250,    kg
    """,
    "corrections": """
        year, facility_id, pollutant, reported, corrected, unit, reason
        2020, A,           Hg,        15000,    15,        kg,   Given in grams
    """,
    "allocation": """
        facility_id, pollutant, nfr,  share
        A,           Pb,        2C5,  0.8
        A,           Pb,        1A2b, 0.2
    """,
    "notation_keys": """
        nfr, pollutant, notation, explanation
        2C5, CO,        IE,       It comes from fuel.
    """,
    "reductants": """
        year, facility_id, material, amount, unit
        2018, A,           coke,     3000,   t
    """,
    "combustion_units": """
        facility_id, name,   rating_mmbtu_per_h
        A,           Kettle, 10
    """,
}
SAYS = {
    "a default": ("2C5 As 2018", "50,000 t × 0.1 g/t = 0.005 t", "activity.csv row 2", "Guidebook 2023, Table 3-3"),
    "an own factor": ("2C5 Ni 2018", "200,000 t × 0.1 g/t = 0.02 t", "row 2; country-specific; Study A"),
    "production without a factor": ("2C5 Ni 2018", "50,000 t, not estimated"),
    # 150 g/t × (1 − 0.847)
    "a device": ("2C5 Pb 2018", "50,000 t × 22.95 g/t", "dry-esp 84.7 % (Table 3-8)", "0.5; technologies.csv row 2"),
    "an own device": ("2C5 TSP 2018", "50,000 t × 5.6 g/t", "bag 99 %", "Vendor", "efficiencies.csv row 2"),
    "an interpolated year": ("2C5 As 2019", "(primary) of 110,000 t is interpolated, from 2018, 2020", "Yearbook"),
    "a surrogate": ("2C3 TSP 2020", "120,000 t is scaled by its surrogate", "surrogates.csv row 3", "Power used"),
    "an allocated report": ("2C5 Pb 2020", "0.3 t × share 0.8 = 0.24 t", "releases.csv row 2", "60 kg, goes to 1A2b"),
    "a corrected report": ("2C5 Hg 2020", "of a (A), secondary: 0.015 t", "corrections.csv row 2", "Given in grams"),
    "a remainder": ("2C5 Pb 2020", "150,000 t × 1.1 g/t", "activity.csv row 5; less the plants' production"),
    "a process without plants": ("2C5 Pb 2020", "activity.csv row 4\n"),
    "an implied factor": ("2C5 Hg 2020", "Remainder (implied), secondary: 150,000 t × 0.25 g/t"),
    "a cap": ("2C5 Pb 2020", "10,000 t × 20 g/t = 0.2 t", "5800 g/Mg lead", "capped at the threshold of 200 kg"),
    "derived dust": ("2C5 TSP 2020", "0.0025 kt", "its PM10 × 1.25"),
    "a splice": ("2C5 Pb 2018", "the mean ratio of Tier 3 to this tier", "spliced to 2020"),
    "a splice without a factor": ("2C5 Hg 2018", "200,000 t × 0.25 g/t", "the mean factor of the Tier 3 years"),
    "a share of PM2.5": ("2C3 BC 2018", "100,000 t × 9.2 g/t", "0.4 kg/Mg", "2.3 % of the PM2.5"),
    "a sum of PAHs": ("2C3 PAH4 2020", "BaP: Report of c (C), primary: 0.1", "BbF: primary, prebaked: 120,000 t"),
    "factors from the database": ("2C3 TSP 2018", "not checked against print"),
    "a key of the compiler's": ("2C5 CO 2020", "IE", "It comes from fuel. Included in 1A2b. notation_keys.csv row 2"),
    "a report of combustion": ("2C5 NOx 2020", "NE", "The report of a (A), 200,000 kg, goes to 1A2b"),
    "an unusable report": ("2C7c Zn 2020", "g (G), 250 kg, is not used: the production of the plant is not known"),
    "an interval": ("2C5 As 2018", "95 % interval", "published ranges"),
    "a carbon balance": ("2C5 CO2 2018", "0.83 × 44/12: 3,000 t × 3.043333333 t/t = 9,130 t", "reductants.csv row 2"),
    "a carried balance": ("2C5 CO2 2020", "a (A), carbon-balance, carried forward from 2018: 60,000 t × 0.1826 t/t"),
    "an assumption": ("2C5 Hg 2020", "that other plants' reports imply (implied)"),
    "an assumption of CO2": ("2C5 CO2 2020", "is taken from another year (carried)"),
    "the rest of CO2": ("2C5 CO2 2020", "150,000 t × 0.3 t/t", "less the plants' production", "row 3; Study B"),
    "combustion": ("2C5 CH4 2020", "Kettle: 78840 MMBtu × 1 kg/TJ", "combustion_units.csv row 2"),
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return publish(write(tmp_path_factory.mktemp("inventory"), **INVENTORY), tmp_path_factory.mktemp("run") / "out")


def explained(run, figure, folder=None):
    nfr, pollutant, year = figure.split()
    return "\n".join(explain(folder or run.folder, run.outputs, nfr, pollutant, int(year)))


@pytest.mark.parametrize("kind", SAYS)
def test_each_kind_of_term_gives_its_arithmetic_and_its_origin(run, kind):
    figure, *phrases = SAYS[kind]
    text = explained(run, figure)
    assert [phrase for phrase in phrases if phrase not in text] == [], text


def test_another_categorys_reports_are_not_named(run):
    assert "report of" not in explained(run, "2C3 Pb 2020") + explained(run, "2C5 Zn 2020")


@pytest.mark.parametrize("figure", ["2C5 Pb 2017", "2C6 Pb 2020", "2C3 CO2 2020"])
def test_a_figure_that_the_run_lacks_is_refused_with_the_runs_years(run, figure):
    with pytest.raises(Refusal, match="the run of 2018 to 2020 has no"):
        explained(run, figure)


def test_inputs_that_changed_since_the_run_are_named(run, folder):
    shutil.copytree(run.folder, folder)
    (folder / "allocation.csv").unlink()
    assert "Changed" not in explained(run, "2C5 Pb 2020")
    assert explained(run, "2C5 Pb 2020", folder).endswith("Changed since that run: allocation.csv.")
