"""`diff` on output folders. Secondary lead has 1.1 g/t of Pb."""

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.review.diff import diff
from tests.support import ROOT, lead, near, publish, write


@pytest.mark.slow
def test_output_folders_are_compared_by_cause_unless_a_table_was_edited(folder, tmp_path):
    activity = "year, nfr, process, amount, unit\n2019, 2C5, secondary, {}, kt"
    old, new = tmp_path / "old", tmp_path / "new"
    publish(write(folder, (2019, 2019), activity=activity.format(100)), old)
    publish(write(folder, (2019, 2019), lead("cap_at_threshold = true"), activity=activity.format(110)), new)
    # The frozen submission of the first release has 8 kt.
    for previous, more_kt in ((old, 10), (ROOT / "tests/data/format-1/submissions/2025", 102)):
        (row,) = [row for row in diff(previous, new).table.to_pylist() if row["pollutant"] == "Pb"]
        assert row["by_activity"] == row["difference"] == near(more_kt * 1.1e-3)
    (new / "tables" / "emissions.csv").write_text("edited")
    with pytest.raises(Refusal, match=r"emissions\.csv: it is missing, or has changed"):
        diff(old, new)
