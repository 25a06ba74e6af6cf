"""Which findings are new, which share a row, and what a note goes on explaining.

Secondary lead's Pb is 1.1 g/t, within 0.5 to 2.5, and its Cd 0.05 g/t (Guidebook 2023, 2.C.5, Table 3-5).
"""

import shutil

import pytest

from nfr_metals.checks.findings_table import open_warnings
from nfr_metals.checks.notes import Notes
from nfr_metals.schemas.readers import Supplier
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.submit import submit
from tests.support import Result, publish, write


def table(header, *rows):
    return "\n".join([header, *rows])


def activity(*kilotonnes):
    rows = [f"{year}, 2C5, secondary, {amount}, kt" for year, amount in enumerate(kilotonnes, 2018)]
    return table("year, nfr, process, amount, unit", *rows)


def factors(**g_per_t):
    rows = [f"{year}, 2C5, {name}, {x}, g/t" for name, values in g_per_t.items() for year, x in enumerate(values, 2018)]
    return table("year, nfr, pollutant, value, unit", *rows)


def previous(**tonnes):
    rows = [f"{year}, 2C5, {name}, {x}, t" for name, values in tonnes.items() for year, x in enumerate(values, 2018)]
    return table("year, nfr, pollutant, value, unit", *rows)


def notes(*rows):
    return table("nfr, topic, pollutant, text, by, date", *(f"2C5, {row}" for row in rows))


def seen(result, check, *columns):
    return sorted(tuple(row[column] for column in columns) for row in result.found(check))


def test_a_run_is_inherited_where_its_figures_are_as_submitted_until_its_factor_doubles(compute):
    """Pb was submitted 0.08 % apart, and Cd 0.2 % apart in one year. As was not submitted."""
    result = compute(
        years=(2018, 2021),
        activity=activity(100, 100, 100, 100),
        factors=factors(Pb=[5, 5, 9, 10], Cd=[1], As=[3]),
        previous=previous(Pb=[0.5004, 0.5], Cd=[0.1, 0.1002]),
        options="[checks]\nonly_new = true",
    )
    assert seen(result, "factor-outside-interval", "pollutant", "year", "last_year", "status", "is_open") == [
        ("As", 2018, 2021, "new", True),
        ("Cd", 2018, 2021, "new", True),
        ("Pb", 2018, 2020, "inherited", False),
        ("Pb", 2021, None, "new", True),
    ]
    statuses = [row["status"] for row in result.rows("findings", severity="warning")]
    assert statuses == ["new", "new", "new", "inherited"]
    assert len(open_warnings(result.table("findings"))) == 3


def test_pollutants_that_jump_together_share_a_row_unless_status_or_note_parts_them(compute):
    result = compute(
        years=(2018, 2020),
        activity=activity(100, 300, 900),
        previous=previous(Pb=[0.11, 0.33], Cd=[0.005, 0.015]),
        notes=notes("series-jump, SOx, A second furnace., QC desk, 2026-01-15"),
    )
    rest = "PM2.5+PM10+TSP+{}As+Zn+PCDD/F+PCB"
    assert seen(result, "series-jump", "year", "status", "pollutant", "pollutants", "by", "date") == [
        (2019, "inherited", "", "Pb+Cd", "", ""),
        (2019, "new", "", rest.format(""), "", ""),
        (2019, "new", "SOx", "", "QC desk", "2026-01-15"),
        (2020, "new", "", rest.format("Pb+Cd+"), "", ""),
        (2020, "new", "SOx", "", "QC desk", "2026-01-15"),
    ]
    assert result.row("findings", pollutants="Pb+Cd")["message"].startswith(
        "Production goes from 100,000 t in 2018 to 300,000 t in 2019. Pb (0.11 t to 0.33 t) and Cd ("
    )
    # Without only_new, an inherited warning needs its note too.
    assert result.row("findings", pollutants="Pb+Cd")["is_open"]


def test_a_part_above_its_whole_is_new_where_the_whole_has_changed(compute):
    submitted = {"PM10": [3], "TSP": [4]}
    result = compute(
        years=(2018, 2018), activity=activity(100), factors=factors(PM10=[30], TSP=[25]), previous=previous(**submitted)
    )
    assert result.row("findings", check="dust-order", kind="part-above-whole")["status"] == "new"


NOTES = [
    "factor-outside-interval, , Measured at the stacks., , ",
    "recalculation, , The statistics were revised., , ",
    "facility-unusable, , The plant gives no production., , ",
]
PLANT = {
    "facilities": table("facility_id, name, nfr, process", "A, Works A, 2C5, secondary"),
    "releases": table("year, facility_id, pollutant, amount, unit", "2018, A, Zn, 1, kg"),
}


@pytest.fixture(scope="module")
def frozen(tmp_path_factory):
    """The submission of 2025, with Pb outside its interval in 2018 and 2019, and a report that cannot be used."""
    folder, out = tmp_path_factory.mktemp("frozen"), tmp_path_factory.mktemp("out")
    tables = {"activity": activity(100, 100), "factors": factors(Pb=[5]), "notes": notes(*NOTES), **PLANT}
    publish(write(folder, (2018, 2019), submission=2025, **tables), out)
    submit(folder, Outputs(out, folder), None)
    return folder


@pytest.fixture
def next_year(frozen, folder):
    shutil.copytree(frozen, folder)
    with Result(folder) as result:
        yield lambda **tables: write(folder, (2018, 2020), activity=activity(100, 100, 100), **tables) and result


def test_an_old_note_explains_its_finding_as_it_runs_on_and_nothing_else(next_year):
    result = next_year(factors=factors(Pb=[5], Cd=[1]))
    assert seen(result, "factor-outside-interval", "pollutant", "last_year", "status", "explanation") == [
        ("Cd", 2020, "new", ""),
        ("Pb", 2020, "inherited", "Measured at the stacks."),
    ]
    assert "give it today's date" in result.row("findings", check="factor-outside-interval", pollutant="Cd")["message"]
    # Figures alone could not show this one, but the frozen submission had it.
    assert seen(result, "facility-unusable", "status", "facility_name") == [("inherited", "Works A")]


def test_an_old_note_on_recalculation_explains_nothing_and_is_not_in_force(next_year):
    result = next_year(factors=factors(Pb=[6]))
    assert seen(result, "recalculation", "pollutant", "explanation") == [("Pb", "")]
    assert "The statistics were revised." in result.row("findings", check="unmatched-note")["message"]
    assert "recalculation" not in {note.topic for note in Supplier(result.calculation).call(Notes).in_force}
    # The factor moved by a fifth, so the finding is new, but it is still the one that the note was written for.
    assert seen(result, "factor-outside-interval", "status", "explanation") == [("new", "Measured at the stacks.")]


@pytest.mark.parametrize(("pb", "unexplained"), [([5, 5, 10], [(2020, None)]), ([10], [(2018, 2020)])])
def test_an_old_note_ends_where_the_factor_doubles(next_year, pb, unexplained):
    found = next_year(factors=factors(Pb=pb)).found("factor-outside-interval", explanation="")
    assert [(row["year"], row["last_year"]) for row in found] == unexplained


def test_a_new_date_renews_a_note(next_year):
    result = next_year(factors=factors(Pb=[6], Cd=[1]), notes=notes(*(f"{note}2026-01-15" for note in NOTES)))
    checks = ("factor-outside-interval", "recalculation", "unmatched-note")
    assert {(row["check"], row["date"]) for check in checks for row in result.found(check)} == {
        ("factor-outside-interval", "2026-01-15"),
        ("recalculation", "2026-01-15"),
    }


def test_a_finding_that_figures_cannot_show_is_new_where_the_submission_lacked_it(next_year):
    result = next_year(releases=PLANT["releases"] + "\n2018, A, As, 1, kg")
    assert seen(result, "facility-unusable", "pollutant", "status", "explanation") == [
        ("As", "new", ""),
        ("Zn", "inherited", "The plant gives no production."),
    ]


def test_a_gap_in_the_grid_is_new_although_the_figures_are_as_submitted(compute):
    result = compute(
        years=(2018, 2018), activity=activity(100), previous=previous(Pb=[0.11]), options="[grid]\nyears = [2018]"
    )
    assert result.row("findings", kind="emission-without-place")["status"] == "new"


@pytest.mark.slow
def test_an_old_note_lapses_only_in_the_year_whose_figure_has_halved_and_stays_lapsed(frozen, folder, out):
    shutil.copytree(frozen, folder)
    expected = [(2018, None, ""), (2019, 2020, "Measured at the stacks.")]
    run = publish(write(folder, (2018, 2020), "[uncertainty]\ndraws = 100", activity=activity(40, 100, 100)), out)
    rows = [row for row in run.table("findings").to_pylist() if row["check"] == "factor-outside-interval"]
    assert sorted((row["year"], row["last_year"], row["explanation"]) for row in rows) == expected
    submit(folder, Outputs(out, folder), None)
    with Result(write(folder, (2018, 2020), submission=2027)) as result:
        assert seen(result, "factor-outside-interval", "year", "last_year", "explanation") == expected


def test_a_share_of_the_national_total_is_that_of_the_figure_and_a_stray_note_has_none(compute):
    result = compute(
        years=(2018, 2018),
        activity=activity(100),
        national="year, nfr, pollutant, value, unit\n2018, 1A1a, Pb, 0.11, t",
        previous=previous(Pb=[1]),
        notes=notes("series-jump, Pb, A second furnace., , "),
    )
    assert seen(result, "unmatched-note", "national_share", "is_significant") == [(None, False)]
    # 0.11 t of 0.11 + 0.11 t.
    assert "The new figure is significant: 50 %" in result.row("findings", check="recalculation")["message"]
