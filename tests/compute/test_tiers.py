from nfr_metals.library.vocabulary import pollutants
from tests.support import ROOT, Result, lead, near, refusal, write

UNABATED = """
    year, nfr, process, technology, abatement, share
    2020, 2C5, primary, unabated,   {},        1
"""


def test_a_total_is_tier_1_with_all_26_pollutants_in_their_units(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, ,        40,     kt
        """
    )
    assert [row["pollutant"] for row in result.rows("emissions")] == list(pollutants())
    assert (result.figure("SOx"), result.tier("SOx")) == (near(40_000 * 2050 / 1e9), 1)
    assert result.figure("PCDD/F") == near(40_000 * 4.5e-6)
    assert result.figure("PCB") == near(40_000 * 2e-6 / 1e3)
    assert (result.figure("NOx"), result.tier("NOx")) == ("NE", None)


def test_the_setting_tier_1_adds_the_processes_up(compute):
    activity = """
            year, nfr, process,   amount, unit
            2020, 2C5, primary,   300,    t
            2020, 2C5, secondary, 700,    t
        """
    assert compute(activity=activity).figure("Pb") == near((300 * 4.1 + 700 * 1.1) / 1e6)
    result = compute(activity=activity, options=lead("tier = 1"))
    assert (result.figure("Pb"), result.tier("Pb")) == (near(1000 * 1.8 / 1e6), 1)


def test_devices_act_in_series_and_on_dust_by_size_class(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, primary, 1000,   t
        """,
        technologies=UNABATED.format("Dry ESP+multicyclone+wet-esp"),
    )
    fine, medium, coarse = 225 * 0.25 * 0.056, 225 * 0.242 * 0.036, 110 * 0.213 * 0.018
    assert result.figure("PM2.5") == near(fine * 1e-6)
    assert result.figure("TSP") == near((fine + medium + coarse) * 1e-6)
    assert result.figure("Pb") == near(150 * 0.153 * 1e-3)
    assert result.figure("Zn") == near(75 * 1e-3)


def test_shares_are_interpolated_and_a_missing_factor_is_named(compute):
    technologies = """
            year, nfr, process, technology, abatement, share
            2018, 2C5, primary, unabated,   ,          100 %
            2022, 2C5, primary, eu-average, ,          1
        """
    result = compute(
        years=(2017, 2019),
        activity="""
            year, nfr, process, amount, unit
            2017, 2C5, primary, 1,      kt
            2019, 2C5, primary, 1,      kt
        """,
        technologies=technologies,
    )
    assert result.figure("Pb", 2019) == near((750 * 150 + 250 * 4.1) / 1e6)
    assert (result.figure("SOx", 2017), result.figure("SOx", 2019)) == ("NE", near(250 * 1450 / 1e9))
    (finding,) = result.found("incomplete", pollutant="SOx", severity="warning")
    assert "75 %" in finding["message"]


def test_a_factor_with_a_technology_is_abated_and_one_without_is_final(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, primary,   1000,   t
            2020, 2C5, secondary, 2000,   t
        """,
        technologies=UNABATED.format("dry-esp+single-contact-acid-plant"),
        factors="""
            nfr, process,   pollutant, value, unit, technology
            2C5, primary,   SO2,       300,   kg/t, unabated
            2C5, ,          Pb,        7,     g/t,
            2C5, secondary, Pb,        2,     g/t,
        """,
    )
    assert result.figure("SOx") == near((1000 * 300 * 0.024 + 2000 * 5) / 1e6)
    assert result.figure("Pb") == near((1000 * 7 + 2000 * 2) / 1e6)


def test_anchor_years_of_a_factor_are_interpolated_and_held(compute):
    factors = """
            nfr, process, pollutant, value, unit, year
            2C5, ,        Pb,        10,    g/t,  2016
            2C5, ,        Pb,        2000,  mg/t, 2020
        """
    result = compute(
        years=(2015, 2021),
        activity="""
            year, nfr, process, amount, unit
            2015, 2C5, ,        1,      kt
            2021, 2C5, ,        1,      kt
        """,
        factors=factors,
    )
    assert [result.figure("Pb", year) for year in (2015, 2017, 2021)] == [near(0.01), near(0.008), near(0.002)]


def test_the_2009_edition_has_its_own_units_and_keys(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, primary, 1000,   t
        """,
        technologies="""
            year, nfr, process, technology, abatement, share
            2020, 2C5, primary, eecca-esp,  ,          0.5
            2020, 2C5, primary, typical,    bat-plant, 0.5
        """,
        options=lead("guidebook = 2009"),
    )
    assert result.figure("TSP") == near((500 * 500 + 500 * (100 * 0.012 + 200 * 0.038 + 200 * 0.1)) / 1e9)
    assert (result.figure("PCB"), result.figure("SOx")) == ("NA", "NE")


def test_the_default_for_precious_metals_reaches_no_other_process(compute):
    result = compute(
        years=(2020, 2021),
        activity="""
            year, nfr,  process,         amount, unit
            2020, 2C7c, precious-metals, 10,     t
            2020, 2C7c, galvanizing,     500,    kt
            2021, 2C7c, total,           5,      t
        """,
        factors="""
            nfr,  process,     pollutant, value, unit
            2C7c, galvanising, TSP,       20,    g/t
        """,
    )
    assert (result.figure("TSP", nfr="2C7c"), result.tier("TSP", nfr="2C7c")) == (near(0.00016 + 0.01), 2)
    assert (result.figure("SOx", nfr="2C7c"), result.tier("SOx", nfr="2C7c")) == (near(0.00026), 1)
    assert [row["year"] for row in result.found("factor-scope")] == [2021]
    assert result.found("incomplete", pollutant="SOx", severity="info")


def test_the_compilers_key_outranks_a_number_and_pah4_sums_the_numbers(compute):
    factors = """
            nfr, process, pollutant, value, unit
            2C5, ,        BaP,       1,     g/t
            2C5, ,        BbF,       2,     g/t
            2C5, ,        IP,        4,     g/t
        """
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, ,        1,      kt
        """,
        factors=factors,
        notation_keys="""
            nfr, pollutant, notation
            2C5, IP,        IE
        """,
    )
    assert (result.figure("IP"), result.figure("PAH4")) == ("IE", near(0.003))
    assert compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, ,        1,      kt
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C5, ,        PAH4,      100,   g/t
        """,
    ).figure("PAH4") == near(0.1)


def test_every_fault_is_named_at_once(folder):
    write(
        folder,
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, primary, -4,     t
            2019, 2C5, primary, 1,      barrels
            2018, 2C5, ,        1,      mg
            2017, 2C5, ,        1,      t
            2017, 2C5, total,   1,      t
        """,
        technologies="""
            year, nfr, process,   technology, abatement, share
            2020, 2C5, primary,   eu-average, dry-esp,   0.9
            2020, 2C5, secondary, unabatd,    ,          1
        """,
        factors="""
            nfr, process, pollutant, value, unit, lower
            2C5, ,        Pb,        1,     g/t,  2
            2C5, ,        Lead-ish,  1,     g/t,
        """,
    )
    message = refusal(folder)
    for phrase in (
        'activity.csv, row 2, column amount: found "-4"',
        'row 3, column unit: found "barrels"',
        'row 4, column unit: found "mg"',
        "row 6: it repeats activity.csv row 5",
        "include abatement already",
        "sum to 0.9",
        "did you mean unabated",
        "factors.csv, row 2, column lower",
        "factors.csv, row 3, column pollutant",
    ):
        assert phrase in message


def test_the_german_example_gives_the_official_figures_of_2009(out):
    with Result(ROOT / "inputs" / "germany", out) as result:
        assert result.figure("PM10", 2009) == near(0.00830025)
        assert result.figure("PM10", 2009, "2C7c") == near(0.0156456)
        assert result.row("ghg", year=2009)["value_t"] == near(83_365)
        assert not result.rows("findings", severity="warning", explanation="")


def test_shares_that_miss_1_by_the_tolerance_lose_no_production(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, primary, 999,    t
        """,
        technologies="""
            year, nfr, process, technology, share
            2020, 2C5, primary, unabated,   0.333
            2020, 2C5, primary, eu-average, 0.666
        """,
    )
    assert result.figure("Pb") == near((333 * 150 + 666 * 4.1) / 1e6)


def test_the_compilers_devices_go_on_any_technology_and_replace_one_value_of_the_library(compute):
    result = compute(
        activity="""
            year, nfr, process,   amount, unit
            2020, 2C5, secondary, 1000,   t
        """,
        efficiencies="""
            nfr, device,  pollutant, efficiency
            2C5, paste,   SOx,       90 %
            2C5, paste,   dust,      0.5
            2C5, dry-esp, Pb,        0.99
            2C5, spare,   Hg,        0.2
        """,
        technologies="""
            year, nfr, process,   technology, abatement, share
            2020, 2C5, secondary, eu-average, paste,     0.5
            2020, 2C5, secondary, unabated,   dry-esp,   0.5
        """,
        factors="""
            nfr, technology, pollutant, value, unit
            2C5, eu-average, BC,        2,     g/t
        """,
    )
    assert result.figure("SOx") == near(500 * 5000 * 0.1 / 1e9)
    assert result.figure("Pb") == near(500 * (1.1 + 5800 * 0.01) / 1e6)
    assert result.figure("Cd") == near(500 * (0.05 + 15 * 0.153) / 1e6)
    assert result.figure("TSP") == near(500 * (20 * 0.5 + 14_800) / 1e9)
    assert result.figure("BC") == near(500 * 2 * 0.5 / 1e9)
    assert ["spare" in row["message"] for row in result.found("ignored-input")] == [True]


def test_a_factor_share_or_device_that_enters_no_figure_is_named(compute):
    result = compute(
        activity="""
            year, nfr, process, amount, unit
            2020, 2C5, primary, 1000,   t
        """,
        technologies="""
            year, nfr, process,   technology, abatement,                 share
            2020, 2C5, primary,   unabated,   single-contact-acid-plant, 1
            2020, 2C5, secondary, unabated,   ,                          1
        """,
        factors="""
            nfr, process, pollutant, value, unit
            2C5, primary, Pb,        100,   g/t
            2C5, ,        Pb,        90,    g/t
        """,
    )
    messages = sorted(row["message"].partition(". ")[0] for row in result.found("ignored-input", severity="warning"))
    assert messages == [
        "The device single-contact-acid-plant abates nothing of primary",
        "factors.csv: the factor for all processes enters no figure",
        "technologies.csv: the shares of secondary enter no figure",
    ]
