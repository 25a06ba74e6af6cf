"""`try`. The figures are made up. Secondary lead has 1.1 g/t of Pb (Table 3-5), and Tier 1 has 1.8 g/t (Table 3-1)."""

import subprocess
import sys

import pytest
import xlsxwriter

from nfr_metals.faults import Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.ingest.what_if import AS_IT_STANDS, WhatIf
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.trial import try_inventory
from tests.cli.test_commands import invoke
from tests.reports.test_annex_i import old_template
from tests.support import ROOT, contents, lead, near, publish, read, write

FEW_DRAWS = "[uncertainty]\ndraws = 100\n"
OWN_FACTOR = "nfr, process, pollutant, value, unit\n2C5, secondary, Pb, 4.5, g/t"


def secondary(*kilotonnes):
    rows = [f"{year}, 2C5, secondary, {amount}, kt" for year, amount in enumerate(kilotonnes, 2019)]
    return "\n".join(["year, nfr, process, amount, unit", *rows])


def tried(folder, out, what_if=AS_IT_STANDS):
    return try_inventory(folder, Outputs(out, folder), what_if)


def test_its_figures_and_findings_are_those_of_a_run_also_where_a_workbook_raises_them(folder, out):
    write(
        folder,
        (2019, 2021),
        FEW_DRAWS + "[ghg]",
        activity=secondary(10, 30, 10),
        facilities="facility_id, name, nfr, process\nA, Works, 2C5, secondary",
        releases="year, facility_id, pollutant, amount, unit\n2021, A, Pb, 900, kg",
        previous="year, nfr, pollutant, value, unit\n2019, 2C5, Pb, 1, t",
        stray="a, b\n1, 2",
    )
    old_template(folder / "national.xlsx")
    trial, run = tried(folder, out), publish(folder, out)
    assert {"annex-i", "annex-vi", "ignored-input", "series-jump"} <= set(trial.findings["check"].to_pylist())
    assert (trial.emissions, trial.findings) == (run.table("emissions"), run.table("findings"))
    assert (trial.comparison, trial.recalculations) == (None, run.table("recalculations"))


@pytest.mark.slow
@pytest.mark.parametrize("example", sorted(path.parent.name for path in ROOT.glob("inputs/*/inventory.toml")))
def test_nothing_moves_against_the_run_of_an_example(out, example):
    run = publish(ROOT / "inputs" / example, out)
    trial = tried(run.folder, out)
    assert (trial.emissions, trial.findings) == (run.table("emissions"), run.table("findings"))
    assert (trial.comparison.changes, trial.comparison.new_warnings, trial.comparison.reworded_warnings) == ([], [], [])


@pytest.mark.slow
def test_an_edit_shows_the_new_warnings_and_what_moves_and_writes_nothing(folder, out, tmp_path):
    publish(write(folder, (2019, 2020), FEW_DRAWS, activity=secondary(10, 10), stray="a, b\n1, 2"), out)
    write(folder, (2019, 2021), FEW_DRAWS, activity=secondary(10, 30, 30))
    before = contents(tmp_path)
    said = invoke("try", folder, "--out", out).output
    assert contents(tmp_path) == before
    assert "- series-jump 2C5" in said
    assert "stray.csv" not in said
    assert "+200 %" in said
    assert "revised from 10 to 30 kt" in said
    assert "nothing to compare with: 2C5 in 2021" in said
    with pytest.raises(Refusal, match="give --save a folder of its own"):
        invoke("try", folder, "--save", folder)
    assert contents(tmp_path) == before
    assert "has replaced tables of the run" in invoke("diff", out, out, "--out", out).output
    assert "has replaced tables of the run" in invoke("try", folder, "--out", out, "--save", out).output
    with pytest.raises(Refusal, match="`try` has replaced tables of the run"):
        invoke("submit", folder, "--out", out)


def test_changes_are_ranked_by_their_share_of_the_national_total(folder, out):
    national = "year, nfr, pollutant, value, unit\n2019, 1A1a, Pb, 99.55, t\n2020, 1A1a, Pb, 9.55, t"
    write(folder, (2019, 2021), activity=secondary(100, 100, 50), factors=OWN_FACTOR, national=national)
    changes = tried(folder, out, WhatIf(without=("factors",))).comparison.changes
    # Both years fall by 100 kt × (4.5 − 1.1) g/t = 0.34 t, of 9.55 + 0.45 t and of 99.55 + 0.45 t.
    # 2021 falls by half of that, and takes the total of 2020.
    assert [(own.year, own.national_share, own.is_significant) for own in changes] == [
        (2020, near(0.034), True),
        (2021, near(0.017), False),
        (2019, near(0.0034), False),
    ]


@pytest.mark.slow
def test_a_what_if_is_saved_against_the_folder_as_it_stands(folder, out):
    write(folder, activity=secondary(100, 100), factors=OWN_FACTOR)
    invoke("try", folder, "--without", "factors.csv", "--set", "category.2.C.5.Tier=1", "--save", out)
    (row,) = (row for row in read(out, "recalculations") if row["pollutant"] == "Pb")
    assert [float(row[name]) for name in ("previous", "current", "by_method")] == [near(0.45), near(0.18), near(-0.27)]
    assert sorted(path.name for path in (out / "tables").iterdir()) == ["findings.csv", "recalculations.csv"]


@pytest.mark.slow
def test_a_sheet_can_be_left_out_without_a_warning(folder, out):
    with xlsxwriter.Workbook(write(folder, activity=secondary(100, 100)) / "inventory.xlsx") as book:
        sheet = book.add_worksheet("factors")
        for number, line in enumerate(OWN_FACTOR.splitlines()):
            sheet.write_row(number, 0, line.split(", "))
    comparison = tried(folder, out, WhatIf(without=("factors",))).comparison
    assert ([own.current for own in comparison.changes], comparison.new_warnings) == ([near(0.11)], [])


def test_a_setting_joins_those_of_the_file_and_needs_no_quotes(folder):
    write(folder, options=lead('splice = "overlap"'))
    words = ["category.2c5.remainder=implied", "category.2C5.combustion_pollutants=[NOx,SO2]", "ghg.gwp = AR6"]
    settings = read_settings(folder, words)
    own = settings.of("2C5")
    assert (own.splice, own.remainder, own.combustion_pollutants) == ("overlap", "implied", ["NOx", "SOx"])
    assert settings.ghg.gwp == "AR6"


@pytest.mark.parametrize(
    ("what_if", "said"),
    [
        (WhatIf(("category.2C5.teir=1",)), r"--set: category.2C5.teir: unknown key.*did you mean tier"),
        (WhatIf(("category.2C55.tier=1",)), r"--set: category.2c55: .*did you mean 2C5"),
        (WhatIf(("category.2C5.tier=9",)), r"--set: category.2C5.tier = 9"),
        (WhatIf(("category.2C6.tier=1",)), r"--set: found \"2C6\"; the inventory has no such category"),
        (WhatIf(("category.2C5.splice_years=2019,2020",)), r"expected a list in square brackets"),
        (WhatIf(("category.2C5.tier=1", "Category.2.c.5.tier=2")), r"--set: category.2C5.tier is given twice"),
        (WhatIf(("tier",)), r"--set: found \"tier\"; expected KEY=VALUE"),
        (WhatIf(without=("factors",)), r"--without: found \"factors\"; the inventory has no such table"),
    ],
)
def test_a_what_if_that_cannot_be_meant_is_refused(folder, out, what_if, said):
    with pytest.raises(Refusal, match=said):
        tried(write(folder, activity=secondary(1, 1)), out, what_if)


@pytest.mark.slow
def test_it_imports_neither_dagster_nor_the_chapters_libraries(folder):
    words = [sys.executable, "-X", "importtime", "-m", "nfr_metals", "try", write(folder, activity=secondary(1, 1))]
    done = subprocess.run(words, capture_output=True, text=True, check=True, cwd=folder.parent)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert imported & {"duckdb", "dagster", "matplotlib", "docx"} == {"duckdb"}


@pytest.mark.slow
def test_an_edited_ratio_shows_the_projected_figures_that_move(folder, out):
    options, ratios = (
        FEW_DRAWS + "[projections]\nyears = [2030]",
        "scenario, year, nfr, pollutant, ratio\nWM, 2030, 2C5, Pb",
    )
    publish(write(folder, (2019, 2019), options, activity=secondary(100), projections=f"{ratios}, 1"), out)
    write(folder, (2019, 2019), options, activity=secondary(100), projections=f"{ratios}, 0.5")
    said = " ".join(invoke("try", folder, "--out", out).output.split())
    assert "Projected figures that move: 2." in said
    assert "2C5 Pb 2030 WM 0.11 0.055 t" in said


def test_leaving_out_the_plants_says_to_leave_out_what_names_them(folder, out):
    write(
        folder,
        activity=secondary(1, 1),
        facilities="facility_id, name, nfr, process\nA, Works, 2C5, secondary",
        facility_production="year, facility_id, amount, unit\n2020, A, 1, kt",
    )
    with pytest.raises(Refusal, match="leave them out too"):
        tried(folder, out, WhatIf(without=("facilities",)))
