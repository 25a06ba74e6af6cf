import pytest
import xlsxwriter

from nfr_metals.faults import Refusal
from nfr_metals.library.vocabulary import annex_rows
from nfr_metals.schemas.settings import this_year
from tests.review.submissions import (
    LEAD_PRIMARY,
    LEAD_SECONDARY,
    LEAD_TIER_1,
    Reviewed,
    long_table,
    on,
    rows,
    text_file,
)
from tests.support import near, sample


@pytest.fixture
def reviewed(tmp_path):
    return lambda *groups, **options: Reviewed(long_table(tmp_path / "submission.csv", *groups), **options)


def test_a_slip_is_found_on_the_implied_production_and_the_message_says_so(reviewed):
    result = reviewed(rows(2020, on(10_000, LEAD_PRIMARY, Cd=1000)))
    (slip,) = result.warnings("unit-slip")
    assert slip["pollutant"] == "Cd"
    assert "an implied production of 10,000 t" in slip["message"]
    assert result.row("implied_factors", pollutant="Cd")["implied_g_per_t"] == near(100)


def test_given_activity_outranks_the_implied(reviewed, tmp_path):
    """Against 10,000 kt, all but the slipped Cd are a thousand times too low."""
    activity = text_file(tmp_path / "activity.csv", "year,nfr,process,amount,unit\n2020,2C5,primary,10000,kt")
    result = reviewed(rows(2020, on(10_000, LEAD_PRIMARY, Cd=1000)), activity=activity)
    assert {row["pollutant"] for row in result.warnings("unit-slip")} == set(LEAD_PRIMARY) - {"Cd"}
    with pytest.raises(Refusal, match="--activity"):
        reviewed(rows(2020, {"Pb": 1}), rows(2020, {"Pb": 1}, country="RO"), activity=activity, country="all")


def test_a_factor_outside_its_interval_warns_only_on_a_firm_production(reviewed):
    scattered = on(1000, LEAD_SECONDARY, SOx=1.1, PM10=0.9, TSP=1.2, Cd=0.8, Zn=1.3, Pb=20)
    result = reviewed(rows(2018, on(1000, LEAD_SECONDARY, Pb=20)), rows(2020, scattered))
    found = result.rows("findings", check="factor-outside-interval", pollutant="Pb")
    assert [(row["year"], row["severity"]) for row in found] == [(2018, "warning"), (2020, "info")]


def test_black_carbon_taken_as_a_share_is_a_slip_without_any_production(reviewed):
    """Copper's BC is 0.1 % of PM2.5."""
    result = reviewed(rows(2019, {"PM2.5": 1e6, "BC": 1e3}, "2C7a"), rows(2020, {"PM2.5": 1e6, "BC": 1e5}, "2C7a"))
    (slip,) = result.warnings("unit-slip")
    assert (slip["year"], slip["pollutant"]) == (2020, "BC")
    assert "10²" in slip["message"]


def test_dust_out_of_order_warns_but_the_guidebooks_own_excess_of_metals_does_not(reviewed):
    result = reviewed(rows(2018, {"PM10": 5, "TSP": 4}), rows(2020, on(1000, LEAD_PRIMARY)))
    assert [row["year"] for row in result.warnings("dust-order")] == [2018]
    assert result.row("findings", check="metals-exceed-dust")["severity"] == "info"


def test_not_estimated_is_asked_where_there_is_a_default_and_the_category_occurs(reviewed):
    result = reviewed(
        rows(2018, on(1000, LEAD_TIER_1, SOx="NE", NH3="NE")),
        rows(2019, {"Pb": "NE"}),
        rows(2020, {"Pb": 1800}),
        rows(2020, {"Pb": "NE"}, "2C6"),
        rows(1995, {"Pb": 5, "PM10": "NE"}, "2C7a"),
        rows(2018, {"SOx": 9 * 2.05e6}, "NATIONAL TOTAL"),
    )
    sulphur, lead = result.warnings("incomplete")
    # 1,000 t at 2,050 g/t would be a tenth of the total that holds it.
    assert (sulphur["pollutant"], sulphur["national_share"]) == ("SOx", near(0.1))
    assert (lead["nfr"], lead["pollutant"], lead["year"]) == ("2C5", "Pb", 2019)
    assert result.row("findings", check="incomplete", pollutant="PM10")["severity"] == "info"


def test_included_elsewhere_warns_where_no_likely_category_has_a_number(reviewed):
    result = reviewed(
        rows(2020, {"SOx": "IE", "Pb": "IE", "Cd": "IE"}),
        rows(2020, {"SOx": 5, "Pb": "NE"}, "1A2b"),
        rows(2020, {"Cd": 5}, "2C7c"),
    )
    found = result.rows("findings", check="included-elsewhere")
    assert [(row["pollutant"], row["severity"]) for row in found] == [("Pb", "warning"), ("Cd", "info")]


def test_a_key_category_that_tier_1_reproduces_warns(reviewed):
    """Lead is 30 % of Pb behind 60 %, and so key. Its Cd is 0.1 %, and its Hg is not the table's."""
    result = reviewed(
        rows(2020, on(1000, LEAD_TIER_1, Hg=1.5)),
        rows(2020, {"Pb": 3600, "Cd": 99_900, "Hg": 1}, "1A1a"),
        rows(2020, {"Pb": 600}, "1A4bi"),
    )
    assert [(row["pollutant"], row["national_share"]) for row in result.warnings("key-category-tier-1")] == [
        ("Pb", near(0.3))
    ]


def test_an_extract_is_ranked_against_the_national_total_and_not_against_itself(reviewed):
    """At 25 % of Pb, lead is key whatever the rest is. At 5 % of Cd it may be. Zn has no total."""
    result = reviewed(rows(2020, on(1000, LEAD_TIER_1)), rows(2020, {"Pb": 7200, "Cd": 2000}, "NATIONAL TOTAL"))
    ranks = [(row["pollutant"], row["level_share"], row["level_key"]) for row in result.rows("key_categories")]
    assert ranks == [("Pb", near(0.25), True), ("Cd", near(0.05), False)]
    assert [row["message"][:9] for row in result.warnings("key-category-tier-1")] == ["It is a k", "It may be"]


def test_a_total_of_the_metal_industry_alone_is_no_national_total(reviewed):
    grams = on(1000, LEAD_TIER_1)
    result = reviewed(rows(2020, grams), rows(2020, grams, "NATIONAL TOTAL"))
    assert not result.rows("key_categories")
    assert not result.rows("findings", severity="warning")


def test_a_figure_above_the_national_total_is_implausible(reviewed):
    result = reviewed(
        *(
            rows(year, {"Pb": 120}) + rows(year, {"Pb": total}, "NATIONAL TOTAL")
            for year, total in [(2016, 100), (2018, 200), (2020, 200)]
        )
    )
    assert [row["year"] for row in result.warnings("implausible")] == [2016, 2020]


def test_a_step_of_production_is_one_finding_and_is_called_implied(reviewed):
    (step,) = reviewed(rows(2019, on(8000, LEAD_TIER_1)), rows(2020, on(3000, LEAD_TIER_1))).warnings("series-jump")
    assert step["message"].startswith("The implied production goes from 8,000 t in 2019 to 3,000 t in 2020")


def test_a_step_names_all_its_pollutants_and_does_not_ask_about_a_change_of_table_that_it_has_seen(reviewed):
    result = reviewed(rows(2019, on(1000, LEAD_PRIMARY)), rows(2020, on(1000, LEAD_SECONDARY)))
    for step in (steps := result.rows("findings", check="series-jump")):
        assert "from Table 3-3 to Table 3-5. Ask whether the plants changed too." in step["message"]
    assert steps
    names = ["Pb", "Cd", "Hg", "As", "Cr", "Cu", "Ni"]
    result = reviewed(rows(2019, dict.fromkeys(names, 90)), rows(2020, dict.fromkeys(names, 1)))
    (step,) = result.warnings("series-jump")
    assert [name for name in names if name not in step["message"]] == []


def test_a_restless_series_warns_once_at_its_weightiest_step(reviewed):
    grams = {2014: 10, 2015: 30, 2016: 10, 2017: 30, 2018: 900, 2019: 890}
    (step,) = reviewed(*(rows(year, {"Pb": amount}) for year, amount in grams.items())).warnings("series-jump")
    assert step["year"] == 2018
    assert "further steps in 2015-2017" in step["message"]


def test_the_fall_in_a_categorys_last_year_is_no_warning(reviewed):
    result = reviewed(rows(2018, {"Pb": 90}), rows(2019, {"Pb": 10}), rows(2020, {"Pb": "NO"}))
    assert result.row("findings", check="series-jump")["severity"] == "info"


def test_a_small_restless_series_is_no_warning(reviewed):
    """At most 30 of 3,000 g, so 1 %."""
    grams = {2014: 10, 2015: 30, 2016: 10, 2017: 30, 2018: 10}
    groups = [rows(year, {"Pb": grams[year]}) + rows(year, {"Pb": 3000}, "NATIONAL TOTAL") for year in grams]
    assert {row["severity"] for row in reviewed(*groups).rows("findings", check="series-jump")} == {"info"}


def test_an_insignificant_step_warns_only_from_tenfold(reviewed):
    groups = [rows(2019, {"Pb": 30, "Cd": 3}), rows(2020, {"Pb": 10, "Cd": 30})]
    totals = [rows(year, {"Pb": 3000, "Cd": 3000}, "NATIONAL TOTAL") for year in (2019, 2020)]
    steps = reviewed(*groups, *totals).rows("findings", check="series-jump")
    assert [(row["pollutant"], row["severity"]) for row in steps] == [("Cd", "warning"), ("Pb", "info")]


def test_without_totals_a_collapse_comes_before_a_bare_halving_of_more(reviewed):
    tonnes = {"2C5": (100, 49), "2C6": (20, 1)}
    groups = [rows(2019 + later, {"Pb": 1e6 * tonnes[nfr][later]}, nfr) for nfr in tonnes for later in (0, 1)]
    assert [row["nfr"] for row in reviewed(*groups).warnings("series-jump")] == ["2C6", "2C5"]


def test_one_factor_in_two_runs_of_years_is_one_warning(reviewed):
    result = reviewed(rows(2010, on(1000, LEAD_SECONDARY, Pb=20)), rows(2020, on(1500, LEAD_SECONDARY, Pb=20)))
    (asked,) = result.warnings("factor-outside-interval")
    assert (asked["year"], asked["message"].endswith("The same holds in 2010.")) == (2020, True)


def test_black_carbon_that_is_not_estimated_is_no_warning(reviewed):
    result = reviewed(rows(2020, {"Pb": 5, "PM10": "NE", "BC": "NE"}, "2C7a"))
    assert [row["pollutant"] for row in result.warnings("incomplete")] == ["PM10"]
    assert result.row("findings", check="incomplete", pollutant="BC")["severity"] == "info"


def test_a_change_of_tier_that_moves_the_factors_warns_where_production_is_given(reviewed):
    """SOx goes from 2,050 to 5,000 g/t."""
    figures = [rows(2019, on(1000, LEAD_TIER_1)), rows(2020, on(1000, LEAD_SECONDARY))]
    assert not reviewed(*figures).warnings("method-break")
    production = [f"AT,{year},2C5,activity,1000,t" for year in (2019, 2020)]
    (change,) = reviewed(*figures, production).warnings("method-break")
    assert change["message"].startswith("The factor of SOx rises by 144 % in 2020")


def test_the_warnings_of_all_parties_come_by_national_share(reviewed):
    """The slipped Cd is 100 kg in both."""
    parties = {"AT": 10e6, "RO": 0.4e6}
    groups = [
        rows(2020, on(1000, LEAD_TIER_1, Cd=1000), country=party) + rows(2020, {"Cd": total}, "NATIONAL TOTAL", party)
        for party, total in parties.items()
    ]
    slips = reviewed(*groups, country="all").warnings("unit-slip")
    assert [(row["country"], row["national_share"]) for row in slips] == [("RO", near(0.25)), ("AT", near(0.01))]


def test_greeces_pcb_is_a_million_times_too_high():
    (slip,) = Reviewed(sample("submissions/eea-clrtap-greece-2021.tsv"), country="GR").warnings("unit-slip")
    assert (slip["pollutant"], slip["year"], slip["last_year"]) == ("PCB", 2003, 2019)
    assert "10⁶" in slip["message"]


def test_romanias_copper_is_two_tables_and_estonia_has_no_production_to_speak_of():
    result = Reviewed(sample("submissions/eea-clrtap-metals-2021.tsv"), country="all")
    copper = result.row("methods", country="RO", year=2003, nfr="2C7a")
    assert (copper["tables"], copper["primary_t"], copper["secondary_t"]) == ("3-2+3-3", near(4473), near(16_739))
    assert result.row("methods", country="AT", year=2010, nfr="2C1")["tables"] == ""
    steps = result.rows("findings", country="EE", check="series-jump")
    assert steps
    assert not [row for row in steps if "production" in row["message"].lower()]


def test_a_zero_is_asked_about_like_not_estimated(reviewed):
    """Secondary lead has a default for Pb, and none for NH3. Zinc has nothing but zeros, so it may not occur."""
    result = reviewed(rows(2020, on(1000, LEAD_SECONDARY) | {"Pb": 0, "NH3": 0}), rows(2020, {"Pb": 0}, "2C6"))
    (asked,) = result.warnings("incomplete")
    assert (asked["nfr"], asked["pollutant"], asked["message"][:8]) == ("2C5", "Pb", "It is 0,")


def test_a_negative_figure_is_implausible(reviewed):
    (asked,) = reviewed(rows(2020, {"Pb": -5, "Cd": 1}, "2C1")).warnings("implausible")
    assert (asked["nfr"], asked["pollutant"]) == ("2C1", "Pb")


def test_a_total_must_be_within_1_per_cent_of_its_categories_where_the_file_has_them_all(reviewed):
    codes = [row["nfr"] for row in annex_rows() if row["kind"] == "category"]
    total = 100 * len(codes)
    years = {2018: (codes, 1.009), 2019: (codes, 1.011), 2020: (codes[1:], 2)}
    groups = [rows(year, {"Se": 100}, nfr) for year, (present, _) in years.items() for nfr in present]
    groups += [rows(year, {"Se": total * ratio}, "NATIONAL TOTAL") for year, (_, ratio) in years.items()]
    assert [(row["year"], row["last_year"]) for row in reviewed(*groups).warnings("implausible")] == [(2019, None)]


def test_projections_are_refused_as_such(reviewed, tmp_path):
    with pytest.raises(Refusal, match="projections"):
        reviewed(rows(2020, {"Pb": 1}), rows(this_year() + 4, {"Pb": 1}))
    with xlsxwriter.Workbook(tmp_path / "projections.xlsx") as book:
        for name in ("2005", "PROJ_BASE_YEAR", "2030_WM"):
            book.add_worksheet(name)
    with pytest.raises(Refusal, match="Annex IV"):
        Reviewed(tmp_path / "projections.xlsx")


def test_black_carbon_has_the_interval_that_a_run_gives_it(reviewed, compute):
    """Table 3-1 of 2.C.1: 0.18 to 0.72 % of PM2.5, which is 40 to 500 g/t."""
    reviewer = reviewed(rows(2020, {"BC": 500}, "2C1"), ["AT,2020,2C1,activity,1000,t"])
    compiler = compute(activity="year, nfr, amount, unit\n2020, 2C1, 1000, t")
    for result in (reviewer, compiler):
        row = result.row("implied_factors", pollutant="BC")
        assert (row["lower_g_per_t"], row["upper_g_per_t"]) == (near(0.0018 * 40), near(0.0072 * 500))
