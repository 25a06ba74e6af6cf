"""`submit` says what is still open before it says to hand in. The figures are made up."""

from tests.cli.test_commands import invoke
from tests.reports.test_annex_i import old_template
from tests.support import publish, write


def test_unexplained_warnings_and_a_lacking_year_come_first_also_where_a_note_explains_that_year(folder, out):
    write(
        folder,
        (2020, 2021),
        "[uncertainty]\ndraws = 100",
        activity="year, nfr, process, amount, unit\n2020, 2C5, secondary, 10, kt\n2021, 2C5, secondary, 50, kt",
        notes="nfr, topic, text\n2C5, annex-i, The workbook comes later.",
    )
    old_template(folder / "national.xlsx")
    publish(folder, out)
    said = invoke("submit", folder, "--out", out).output
    assert said.index("workbook lacks 2021") < said.index("- series-jump 2C5") < said.index("hand in")
    assert "Nothing is open" not in said
