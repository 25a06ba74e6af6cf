"""`submit` says what is still open before it says to hand in. The figures are made up."""

from dataclasses import fields

import pytest
from typer.testing import CliRunner

from nfr_metals.cli import display
from nfr_metals.cli.commands import app
from nfr_metals.faults import Refusal
from nfr_metals.schemas.tables.findings import INHERITED, NEW, FindingRow
from nfr_metals.storage import freezing
from nfr_metals.tasks.published import StillOpen
from tests.cli.test_commands import invoke
from tests.reports.test_annex_i import old_template
from tests.support import publish, write


@pytest.mark.slow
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


def test_an_interrupted_submit_says_whether_it_has_frozen_and_a_new_year_blames_only_the_settings(
    folder, out, monkeypatch
):
    def interrupted(done):
        def rename(*paths):
            done(*paths)
            raise KeyboardInterrupt

        monkeypatch.setattr(freezing, "rename", rename)
        result = CliRunner().invoke(app, ["submit", str(folder), "--out", str(out)])
        assert result.exit_code == 130
        return result.output

    activity, real = "year, nfr, process, amount, unit\n2020, 2C5, secondary, 10, kt", freezing.rename
    publish(write(folder, (2020, 2020), "[uncertainty]\ndraws = 100", activity=activity), out)
    assert "Nothing was frozen" in interrupted(lambda *_: None)
    assert "was frozen all the same" in interrupted(real)
    write(folder, (2020, 2020), "[uncertainty]\ndraws = 100", submission=2027)
    with pytest.raises(Refusal) as refusal:
        invoke("submit", folder, "--out", out)
    assert [fault.file for fault in refusal.value.faults] == ["inventory.toml (submission)"]


def test_it_says_how_many_of_the_open_warnings_are_inherited(folder, capsys):
    blank = dict.fromkeys((field.name for field in fields(FindingRow)), "") | {"check": "series-jump"}
    warnings = [FindingRow(**blank | {"status": status}) for status in (NEW, INHERITED, INHERITED)]
    display.submitted(folder, StillOpen(warnings, []))
    assert "3 warnings without an explanation: 1 new and 2 inherited." in capsys.readouterr().out
