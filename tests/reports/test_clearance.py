"""The gate between the tables and the reports. Each year of the inventory is one case."""

import pyarrow as pa
import pytest

from nfr_metals.checks.secrets import Secrets
from nfr_metals.reports.clearance import NotClearedError, cleared
from nfr_metals.schemas.records import DECLARED
from nfr_metals.schemas.table_source import Tables
from tests.support import Result, near, write

INVENTORY = {
    "activity": """
        year, nfr, process,   amount, unit, confidential
        2014, 2C5, primary,   1000,   t,
        2014, 2C5, secondary, 1000,   t,
        2015, 2C5, primary,   1000,   t,
        2015, 2C5, secondary, 9000,   t,
        2016, 2C5, primary,   1000,   t,
        2016, 2C5, secondary, 200000, t,
        2017, 2C5, primary,   1000,   t,
        2017, 2C5, secondary, 9000,   t,
        2019, 2C5, primary,   4321,   t,    yes
        2019, 2C5, secondary, 98765,  t,    yes
    """,
    "facilities": """
        facility_id, name, nfr, process,   first_year, last_year, confidential
        A,           a,    2C5, secondary, 2016,       2016,      yes
        B,           b,    2C5, secondary, 2016,       2016,
    """,
    "facility_production": """
        year, facility_id, amount, unit
        2016, A,           123457, t
        2016, B,           76543,  t
    """,
    "releases": """
        year, facility_id, pollutant, amount, unit
        2016, B,           Pb,        400,    kg
    """,
    "previous": """
        year, nfr, pollutant, value, unit
        2019, 2C5, activity,  50000, t
        2019, 2C5, Pb,        0.01,  t
        2019, 2C5, CO2,       10000, t
    """,
}


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    with Result(write(tmp_path_factory.mktemp("inventory"), (2014, 2019), "[ghg]", **INVENTORY)) as result:
        assert result.found("confidential-derivable")
        yield result


def public(result, name, **wanted):
    rows = cleared(result.calculation).table(name).to_pylist()
    found = [row for row in rows if all(row[column] == value for column, value in wanted.items())]
    assert found
    return found


def test_every_clearance_names_a_test_for_secrets_that_exists():
    named = {column.clearance.secret for table in DECLARED.values() for column in table.columns if column.clearance}
    assert "production" in named
    assert [name for name in named - {""} if not callable(getattr(Secrets, name, None))] == []


def test_a_declared_column_that_does_not_say_that_it_may_pass_is_blank(result):
    assert {row["amount_t"] for row in public(result, "activity")} == {None}


def test_a_table_without_a_public_column_is_refused(result):
    with pytest.raises(NotClearedError, match="facility_production"):
        cleared(result.calculation).table("facility_production")


def test_a_column_that_is_not_declared_is_blank(result):
    class WithNewColumns(Tables):
        def table(self, name):
            table = result.calculation.table(name)
            table = table.append_column("new_t", pa.repeat(1.0, len(table)))
            return table.append_column("new_text", pa.repeat("1 t", len(table)))

    rows = cleared(WithNewColumns(result.calculation.settings)).table("emissions").to_pylist()
    assert {(row["new_t"], row["new_text"]) for row in rows} == {(None, "")}


def test_a_confidential_amount_and_a_year_filled_from_it_are_blank_and_flagged(result):
    rows = public(result, "production", process="secondary")
    assert [row["amount_t"] for row in rows] == [1000, 9000, 200000, 9000, None, None]
    assert [row["is_confidential"] for row in rows] == [False] * 4 + [True] * 2


def test_beside_a_confidential_plant_the_other_plants_production_is_withheld_too(result):
    assert {row["production_t"] for row in public(result, "plant_years")} == {None}
    assert {row["activity_t"] for row in public(result, "contributions", year=2016, process="secondary")} == {None}
    assert public(result, "facility_coverage", pollutant="Pb")[0]["coverage"] is None


def test_air_pollutants_reports_and_the_guidebooks_factors_stay(result):
    assert cleared(result.calculation).table("emissions").equals(result.calculation.table("emissions"))
    assert public(result, "contributions", kind="report")[0]["value"] == near(0.4)
    assert public(result, "contributions", year=2019, pollutant="Pb", process="secondary")[0]["factor_g_per_t"] == 1.1


def test_co2_from_confidential_production_is_withheld(result):
    assert public(result, "ghg", year=2015)[0]["value_t"] == near(1000 * 0.25 + 9000 * 0.2)
    assert [row["value_t"] for row in public(result, "ghg", year=2019)] == [None]
    (row,) = public(result, "recalculations", pollutant="CO2")
    assert (row["previous"], row["current"], row["difference_pct"], row["reason"]) == (None, None, None, "")


def test_a_recalculation_keeps_its_difference_but_not_its_causes(result):
    (row,) = public(result, "recalculations", pollutant="Pb")
    assert row["difference"] == near((4321 * 4.1 + 98765 * 1.1) / 1e6 - 0.01)
    assert (row["by_activity"], row["by_factor"]) == (None, None)
    assert row["reason"] == "The figure is revised; the details are confidential."


def test_an_interval_is_withheld_where_it_tells_the_mix_of_secret_terms(result):
    assert {row["upper"] for row in public(result, "uncertainty", year=2019, pollutant="Pb")} == {None}
    # Only primary lead has a factor for Hg, so its interval is the figure times a known ratio.
    assert all(row["upper"] > row["value"] for row in public(result, "uncertainty", year=2019, pollutant="Hg"))


def test_findings_lose_their_messages_and_those_that_rest_on_a_secret_are_left_out(result):
    assert {row["message"] for row in public(result, "findings", nfr="2C5")} == {""}
    assert {row["year"] for row in result.found("series-jump")} >= {2015, 2016, 2017, 2018}
    assert {row["year"] for row in public(result, "findings", check="series-jump")} == {2015}
    assert "confidential-derivable" not in {row["check"] for row in public(result, "findings")}
