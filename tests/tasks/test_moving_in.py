"""`init --from`. The submissions are made up, unless a test opens a real file."""

import csv

import pytest
from typer.testing import CliRunner

from nfr_metals.cli.commands import app
from nfr_metals.faults import Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.tasks.moving_in import move_in
from nfr_metals.tasks.moving_in.series import anchors
from nfr_metals.tasks.new_inventory import write_new
from tests.support import sample

# Guidebook 2023, 2.C.5, in g/t.
TABLE_3_3 = {"TSP": 4.5, "PM10": 3.5, "PM2.5": 1.7, "SOx": 1450, "Pb": 4.1, "Cd": 0.1}
TABLE_3_4 = {"TSP": 14800, "PM10": 11800, "PM2.5": 8800, "Pb": 5800}
TABLE_3_5 = {"TSP": 20, "PM10": 16, "PM2.5": 8, "SOx": 5000, "Pb": 1.1, "Cd": 0.05}


def long_table(path, *lines):
    path.write_text("\n".join(["year,nfr,pollutant,value,unit", *lines]), "utf-8")
    return path


def on_tables(year, nfr, *parts):
    """`parts` are pairs of a table and its tonnes."""
    yield f"{year},{nfr},activity,{sum(tonnes for _, tonnes in parts)},t"
    for name in parts[0][0]:
        yield f"{year},{nfr},{name},{sum(table[name] * tonnes for table, tonnes in parts)},g"


def written(folder, table, nfr):
    """The filled cells of each row, but for its category and source."""
    with (folder / f"{table}.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row.pop("nfr") == nfr]
    assert all("old.csv" in row.pop("source") for row in rows)
    return [{heading: cell for heading, cell in row.items() if cell} for row in rows]


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    work = tmp_path_factory.mktemp("moved")
    old = long_table(
        work / "old.csv",
        *on_tables(2016, "2C5", (TABLE_3_4, 1000)),
        *on_tables(2017, "2C5", (TABLE_3_4, 1000)),
        *on_tables(2018, "2C5", (TABLE_3_5, 2000)),
        *on_tables(2019, "2C5", (TABLE_3_5, 3000), (TABLE_3_3, 1000)),
        *(f"{year},2C6,activity,2,kt" for year in (2016, 2018, 2019)),
        *(f"{year},2C6,Pb,{kg},kg" for year, kg in ((2016, 8), (2017, 5), (2018, 4), (2019, 4))),
        *(f"{year},2C6,Hg,{key}," for year, key in ((2016, "NA"), (2017, "NA"), (2018, "IE"), (2019, "IE"))),
    )
    result = CliRunner().invoke(app, ["init", str(work / "new"), "--from", str(old), "--country", "AT"])
    assert result.exit_code == 0, result.exception
    return work / "new", " ".join(result.output.split())


def test_tables_that_reproduce_every_year_become_processes_and_technologies(moved):
    assert written(moved[0], "activity", "2C5") == [
        {"process": "primary", "unit": "kt", "2016": "0", "2017": "0", "2018": "0", "2019": "1"},
        {"process": "secondary", "unit": "kt", "2016": "1", "2017": "1", "2018": "2", "2019": "3"},
    ]
    technologies = [(row["year"], row["technology"]) for row in written(moved[0], "technologies", "2C5")]
    assert technologies == [("2017", "unabated"), ("2018", "eu-average"), ("2019", "eu-average")]
    assert written(moved[0], "factors", "2C5") == []


def test_other_numbers_get_a_factor_of_unknown_type_or_without_production_an_estimate(moved):
    (activity,) = written(moved[0], "activity", "2C6")
    assert (activity["process"], activity["2017"]) == ("total", "NE")
    assert written(moved[0], "factors", "2C6") == [
        {"process": "total", "pollutant": "Pb", "unit": "g/t", "type": "unknown", "2016": "4", "2018": "2", "2019": "2"}
    ]
    assert written(moved[0], "estimates", "2C6") == [{"pollutant": "Pb", "unit": "t", "covers": "all", "2017": "0.005"}]


def test_keys_are_runs_of_which_the_last_stays_open_and_a_lacking_figure_is_not_estimated(moved):
    keys = [tuple(row.values()) for row in written(moved[0], "notation_keys", "2C6")]
    assert [row for row in keys if row[0] in ("Hg", "Zn")] == [
        ("Hg", "NA", "2016", "2017"),
        ("Hg", "IE", "2018"),
        ("Zn", "NE", "2016"),
    ]
    assert [row["notation"] for row in written(moved[0], "notation_keys", "2C1")] == ["NE"] * 26


def test_the_file_becomes_previous_and_national_and_the_submission_is_the_next(moved):
    folder, _ = moved
    settings = read_settings(folder)
    assert (settings.years, settings.submission, settings.checks.only_new) == (range(2016, 2020), 2022, True)
    old = (folder.parent / "old.csv").read_bytes()
    assert (folder / "previous.csv").read_bytes() == (folder / "national.csv").read_bytes() == old


def test_it_says_how_each_category_was_taken_over_and_what_to_do_next(moved):
    _, printed = moved
    assert "Tables 3-4, 3-5 and 3-3 for SOx, PM2.5, PM10, TSP, Pb, Cd." in printed
    assert "Factors of unknown type for Pb. Estimates in 2017 for Pb." in printed
    assert "set last_year = 2020" in printed and "has no figures of 2C1, 2C2" in printed


def test_a_factor_is_anchored_only_where_it_turns_and_in_its_last_year():
    series = dict(zip(range(2000, 2009), [9, 9, 9, 7, 5, 3, 3, 3, 3], strict=True))
    assert anchors(series) == {2002: 9, 2005: 3, 2008: 3}
    assert anchors({2000: 4, 2005: 4}) == {2005: 4}


@pytest.mark.parametrize(
    ("line", "options", "says"),
    [
        ("2020,2C5,Pb,much,t", {"country": "AT"}, 'row 2, column value: found "much"'),
        ("2020,2C5,Pb,-1,t", {"country": "AT"}, "row 2: Pb of 2C5 in 2020 is below 0"),
        ("2020,1A1a,Pb,1,t", {"country": "AT"}, "no figures of 2C1"),
        ("2020,2C5,Pb,1,t", {"country": "AT", "chosen": ["2C6"]}, "no figures of 2C6"),
        ("2020,2C5,Pb,1,t", {}, "--country"),
    ],
)
def test_a_submission_that_cannot_be_taken_over_is_refused_and_leaves_no_folder(tmp_path, line, options, says):
    with pytest.raises(Refusal, match=says):
        move_in(tmp_path / "new", long_table(tmp_path / "old.csv", line), **options)
    assert not (tmp_path / "new").exists()


def test_a_folder_that_holds_a_table_already_is_refused(tmp_path):
    (tmp_path / "activity.tsv").write_text("year\tnfr\tamount\tunit\n", "utf-8")
    with pytest.raises(Refusal, match=r"activity\.tsv: it exists"):
        move_in(tmp_path, long_table(tmp_path / "old.csv", "2020,2C5,Pb,1,t"), "AT")


def test_a_file_that_cannot_be_written_takes_the_others_away_again(tmp_path):
    with pytest.raises(Refusal):
        write_new(tmp_path / "a" / "new", {"first.csv": "1", "first.csv/second.csv": "2"})
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_switzerlands_42_years_take_under_400_rows_and_keep_the_workbooks_own_words(tmp_path):
    moved = move_in(tmp_path, sample("submissions/annex-i-switzerland-2023.xlsx"))
    assert sum(map(len, moved.rows.values())) < 400
    assert read_settings(tmp_path).of("2C1").activity_name == "Iron and Steel"
    (aluminium,) = [row for row in moved.rows["activity"] if row["nfr"] == "2C3"]
    assert aluminium["2007"] == "NO"
